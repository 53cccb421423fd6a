/* One entry of the catalogue: one experiment's result for one observable (doc/measurements.md).
 * Masses are in GeV and lengths in cm. */
#pragma once

#include "base/checksum.h"
#include "curves/curve.h"
#include "measurements/limits.h"
#include "measurements/table.h"
#include "observables/family.h"

enum signature { SIGNATURE_PROMPT, SIGNATURE_DISPLACED, SIGNATURE_INVISIBLE, SIGNATURE_FLAT };
extern const char *const signature_names[];

enum tier { TIER_SUMMARY, TIER_FULL };
extern const char *const tier_names[];

/* How far an entry can be trusted. */
enum validation {
    VALIDATION_NONE = -1,
    VALIDATION_CHECKED,
    VALIDATION_CALIBRATED,
    VALIDATION_UNCHECKED
};
extern const char *const validation_names[];

struct measurement {
    char *id;   /* permanent: its first names. That of a user's entry begins with "own: " */
    char *name; /* of the observable, as the entry spells it */
    char *experiment, *note;
    cJSON *aliases; /* the experiment's former names, the oldest first; or NULL */
    struct observable observable;
    const struct family *family; /* whose sector has it */
    struct sources sources;
    bool projection, superseded, retired;
    bool once_listed; /* superseded, but not in an earlier release */
    enum validation validation;
    char *overlap; /* shared by the entries that rest on the same data; or NULL */

    enum signature signature;
    bool is_limit;
    bool has_level;     /* a bound without one is the same at every level */
    struct level level; /* of a limit; 95% if it has none */
    double sigma;       /* of a limit, if it is given; it then prevails over the level in χ² */
    enum scaling scaling;
    bool is_count; /* then `figures` has the limit at 95% */
    struct event_count count;

    double mass[2];
    int veto_count;
    double (*veto)[2]; /* open intervals of mass */
    double threshold;  /* the mass from which on the ALP cannot be made */
    int siblings;      /* how many particles recoil against it */

    bool is_map; /* then the detector is built in, and `ctau` is the range searched */
    double ctau[2];
    bool displaced_only; /* a displaced map that cannot see a prompt decay */
    double r_min, r_max;
    double boost;    /* βγ of the parent */
    double momentum; /* of an ALP without a parent; else 0 */

    struct table figures; /* the value, the summary or the user's curve */
    struct curve curve;   /* the user's curve as it was read, and the warnings on the entry */
    struct table_file {
        char *path; /* NULL if there is none */
        enum layout layout;
        size_t bytes, rows;
        struct checksum sha256;
    } file;
    struct table full; /* empty until it is needed */

    cJSON *extras;     /* the keys that only its family reads; or NULL */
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

/* NULL if it has none. */
static inline const char *validation_name(const struct measurement *measurement)
{
    const enum validation validation = measurement->validation;
    return validation == VALIDATION_NONE ? NULL : validation_names[validation];
}

/* The tier that the entry really has when `tier` is asked for, once its table has been loaded. */
static inline enum tier measurement_tier(const struct measurement *measurement, enum tier tier)
{
    return measurement->full.fault ? TIER_SUMMARY : tier;
}

static inline const struct table *measurement_table(const struct measurement *measurement,
                                                    enum tier tier)
{
    const bool full = measurement_tier(measurement, tier) == TIER_FULL && measurement->file.path;
    return full ? &measurement->full : &measurement->figures;
}
