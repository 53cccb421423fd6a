/* One measurement at one ALP mass, for blocks of points that differ in lifetime and prediction
 * (doc/physics/statistics.md). cτ is the proper decay length in cm, dark sector included, and may
 * be zero or infinite. */
#pragma once

#include "measurements/measurement.h"
#include "numerics/simd.h"

/* A signal Δ is allowed for −below < Δ < above. */
struct allowed {
    double above, below;
};

enum { SERIES_TERMS = 9 };

struct search {
    const struct measurement *entry;
    const struct table *table;
    const struct gauss_rule *rule;
    double ma;

    bool applies;
    struct result result; /* if it does not depend on the lifetime */
    double lowest_limit;  /* over all lifetimes */

    const double *column[2]; /* of a map: ln(limit) by lifetime, at the two nearest masses */
    double column_weight[2];
    double fall; /* κ, the rate at which a map fades below its shortest lifetime */

    int node_count; /* of the average over the ALP's boost; 0 until it is needed */
    double inverse_boost[GAUSS_MAX_POINTS], weight[GAUSS_MAX_POINTS];
    double series[SERIES_TERMS], series_end; /* of the chance to decay within r, in r/cτ */

    struct bounds {      /* what a comparison has worked out for this mass */
        double cl;       /* of `allowed`; NaN until it is needed */
        double standard; /* x_SM */
        struct allowed allowed, at_95;
    } bounds;
};

/* For TIER_FULL the entry's table must have been loaded. `rule` has 16 points. */
void search_init(struct search *search, const struct measurement *entry, enum tier tier,
                 const struct gauss_rule *rule, double ma);

/* The arrays below have padded(count) valid items, and count ≤ BLOCK_POINTS. */

/* The limit or measured value; NaN where the search does not apply. */
void search_central(const struct search *search, const double *ctau, int count, double *central);

/* The result with that central value: a limit u is (u, 0, σ). */
struct result search_result(const struct search *search, double central);

/* P, that the ALP leaves the signature searched for. `visible` is the same for an ALP that decays
 * to Standard Model particles. */
void search_probability(struct search *search, enum conventions conventions, const double *ctau,
                        const double *br_dark, int count, double *visible, double *P);

static inline bool fades_when_prompt(const struct measurement *entry)
{
    return entry->ctau[0] > 0 && (entry->displaced_only || entry->signature == SIGNATURE_INVISIBLE);
}

/* σ = fixed + relative · limit */
struct limit_width {
    double fixed, relative;
};

/* Unless σ is given, the half-normal tail above the limit holds 1 − cl. Manual, section 7. */
static inline struct limit_width limit_width(const struct measurement *entry)
{
    if (entry->sigma > 0)
        return (struct limit_width){ entry->sigma, 0 };
    return (struct limit_width){ 0, sqrt(M_2_PI) * (1 - entry->level.cl) / entry->level.cl };
}
