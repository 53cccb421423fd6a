/* The INSPIRE keys of the papers that a calculation rests on. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stddef.h>

/* The keys of one input or measurement, separated by blanks. */
struct sources {
    char keys[256];
};

/* Fails unless the value is absent or a list of keys that fit and are safe inside \cite{}. */
bool sources_from_json(const cJSON *list, struct sources *sources);

/* A set of keys in the order of first use. Zeroed, it is empty. */
struct citations {
    char **keys;
    size_t count;
    bool incomplete; /* memory ran out */
};

/* Adds keys that are separated by blanks. */
void cite(struct citations *citations, const char *keys);
void citations_free(struct citations *citations);
