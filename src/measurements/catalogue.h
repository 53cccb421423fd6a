/* All measurements, family by family, and then the users'. Entries are only ever added, so an index
 * stays valid. */
#pragma once

#include "measurements/measurement.h"

struct catalogue {
    const struct registry *registry;
    int count;
    struct measurement **entry;
    cJSON *families; /* {"name", "sectors"} of each that has measurements or default sectors */
    char repository[256], commit[64]; /* of the full tables */
};

/* Call catalogue_free in either case. */
bool catalogue_load(struct catalogue *catalogue, const struct registry *registry,
                    const char *data_folder, struct error *error);
void catalogue_free(struct catalogue *catalogue);

/* Adds a user's entry, a list of them, or a file like data/measurements.json: all or nothing.
 * `folder` is where curves are looked for: empty, or ending in a slash. */
bool catalogue_add(struct catalogue *catalogue, const cJSON *json, const char *folder,
                   struct error *error);
bool catalogue_add_file(struct catalogue *catalogue, const char *path, struct error *error);
