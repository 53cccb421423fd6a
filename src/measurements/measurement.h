/* One entry of the catalogue: one experiment's result for one observable (doc/measurements.md).
 * Masses are in GeV and lengths in cm. */
#pragma once

#include "base/checksum.h"
#include "measurements/table.h"
#include "observables/family.h"

enum signature { SIGNATURE_PROMPT, SIGNATURE_DISPLACED, SIGNATURE_INVISIBLE, SIGNATURE_FLAT };
extern const char *const signature_names[];

enum tier { TIER_SUMMARY, TIER_FULL };
extern const char *const tier_names[];

struct measurement {
    char *name; /* of the observable, as the entry spells it */
    char *experiment, *note;
    struct observable observable;
    struct sources sources;
    bool projection, superseded;

    enum signature signature;
    bool is_limit;
    double cl, sigma; /* a limit has one or both; `sigma` prevails */
    double mass[2];

    bool is_map; /* then the detector is built in, and `ctau` is the range searched */
    double ctau[2];
    double r_min, r_max, boost;
    double parent_mass, sibling_mass;

    struct table figures; /* the value, the summary or the user's curve */
    struct table_file {
        char *path; /* NULL if there is none */
        enum layout layout;
        size_t bytes, rows;
        struct checksum sha256;
    } file;
    struct table full; /* empty until it is needed */

    cJSON *definition; /* of a user's entry, with its curve written out */
};

/* `folder` is where a curve's file is looked for, and `home` the family of a built-in entry, or
 * NULL. Call measurement_free in either case. */
bool measurement_from_json(struct measurement *measurement, const struct registry *registry,
                           const struct family *home, const cJSON *json, const char *folder,
                           struct error *error);
void measurement_free(struct measurement *measurement);

/* The catalogue's name for an experiment that ALPaca spells otherwise. */
const char *experiment_name(const char *name);

static inline const struct table *measurement_table(const struct measurement *measurement,
                                                    enum tier tier)
{
    return tier == TIER_FULL && measurement->file.path ? &measurement->full : &measurement->figures;
}
