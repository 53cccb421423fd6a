/* Looking names up, and suggesting the nearest one to a name that is not found. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <string.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Most names differ in their first letter, which spares the call. */
static inline bool same_name(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

struct suggestion {
    const char *wanted;
    const char *nearest; /* NULL until a candidate has been offered */
    int distance;
};

/* Keeps the candidate, which must outlive the suggestion, if it is the nearest so far. */
void suggestion_offer(struct suggestion *suggestion, const char *candidate);

/* "unknown WHAT 'wanted'; did you mean 'nearest'?" */
void suggestion_report(const struct suggestion *suggestion, const char *what, struct error *error);

/* For qsort, on an array of strings. */
int compare_names(const void *a, const void *b);

/* The index of `name` in a NULL-terminated list, or -1. */
int name_index(const char *const names[], const char *name);

/* The same, with an error that suggests the nearest name and lists them all. */
int name_lookup(const char *const names[], const char *name, const char *what, struct error *error);
