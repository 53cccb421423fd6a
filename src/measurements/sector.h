/* A named choice of measurements, and its files (doc/formats.md). */
#pragma once

#include "measurements/catalogue.h"

/* All experiments of an observable, or one. The catalogue need not have either. */
struct selection {
    char *observable;
    double s;         /* GeV², or 0 */
    char *experiment; /* or NULL */
    char *key;        /* observable_key(observable) */
};

struct sector {
    char *name, *tex;
    char *description, *color, *ls; /* or NULL */
    double lw;                      /* or 0 */
    size_t count;
    struct selection *selections; /* none repeats, or is covered by, another */
};

/* Call sector_free in either case. */
bool sector_from_json(struct sector *sector, const cJSON *json, struct error *error);
bool sector_load(struct sector *sector, const char *path, struct error *error);
void sector_free(struct sector *sector);

/* NULL if memory runs out. */
cJSON *sector_to_json(const struct sector *sector);
