/* Reading a file of data/. The first missing figure is remembered and reported by input_close,
 * so that a loader reads as a plain list of assignments. */
#pragma once

#include "base/citations.h"
#include "base/json.h"

#include <complex.h>
#include <limits.h>

struct input_file {
    char path[PATH_MAX];
    cJSON *root;
    bool failed;
    struct error *error;
};

/* An object within the file. */
struct input {
    struct input_file *file;
    const cJSON *node;
};

bool input_open(struct input_file *file, const char *folder, const char *name, struct error *error);
bool input_close(struct input_file *file);

/* The "values" of a top-level block, and its "cite". */
struct input input_block(struct input_file *file, const char *name);
struct sources input_block_sources(struct input_file *file, const char *name);

struct input input_child(struct input parent, const char *key);
bool input_has(struct input parent, const char *key);
bool input_flag(struct input parent, const char *key); /* false if absent */
double input_number(struct input parent, const char *key);
double input_number_or(struct input parent, const char *key, double fallback);
double complex input_complex(struct input parent, const char *key);
void input_numbers(struct input parent, const char *key, double *out, int count);

/* A list of one to `capacity` numbers; returns how many. */
int input_list(struct input parent, const char *key, double *out, int capacity);

/* Copies a string, which must fit. */
void input_text(struct input parent, const char *key, char *out, size_t size);

/* The index of a string member in a NULL-terminated list. */
int input_choice(struct input parent, const char *key, const char *const choices[]);

/* The object's own "cite". */
struct sources input_sources(struct input parent);

/* Remembers that a member is not what it must be. */
void input_reject(struct input parent, const char *key, const char *expected);
