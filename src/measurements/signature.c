/* The probability that an ALP leaves the signature that a search looks for. */
#include "measurements/search.h"

#include <string.h>

/* Below this exponent, SERIES_TERMS of its series give the chance of a decay to 1e-15. */
static const double SERIES_END = 0.1;
static const double SERIES_BOOST = 1e-3; /* of the parent; far below, the series could overflow */

/* The mass of what recoils: the other ALP, one particle, or two in the middle of their range. */
static double recoil_mass(const struct measurement *entry, double ma)
{
    const struct observable *observable = &entry->observable;
    if (observable->alps == 2)
        return ma;
    return entry->siblings == 2 ? (observable->pair_mass + observable->parent_mass - ma) / 2
                                : observable->sibling_mass;
}

/* The decay is isotropic in the parent's frame, so the ALP's energy in the laboratory is uniform.
 * The nodes are in its rapidity y, where βγ = sinh y. */
static void init_boost_average(struct search *search)
{
    const struct measurement *entry = search->entry;
    if (entry->momentum > 0) {
        search->node_count = 1;
        search->inverse_boost[0] = search->ma / entry->momentum;
        search->weight[0] = 1;
        return;
    }
    const double M = entry->observable.parent_mass;
    const double momentum = root_kallen(M, recoil_mass(entry, search->ma), search->ma) / (2 * M);
    const double y_star = asinh(momentum / search->ma), Y = asinh(entry->boost);
    search->node_count = entry->boost > 0 ? search->rule->count : 1;
    double sum = 0;
    for (int n = 0; n < search->node_count; n++) {
        const double boost =
            sinh(greater(y_star, Y) + lesser(y_star, Y) * (2 * search->rule->node[n] - 1));
        search->inverse_boost[n] = 1 / boost;
        sum += search->weight[n] = search->rule->weight[n] * boost;
    }
    for (int n = 0; n < search->node_count; n++)
        search->weight[n] /= sum;
}

/*     ⟨1 − exp(−x/βγ)⟩ = Σ_k (−1)^(k+1) ⟨(1/βγ)^k⟩ x^k / k! */
static void init_series(struct search *search)
{
    search->series_end = INFINITY;
    for (int k = 0; k < SERIES_TERMS; k++)
        search->series[k] = 0;
    for (int n = 0; n < search->node_count; n++) {
        search->series_end = lesser(SERIES_END / search->inverse_boost[n], search->series_end);
        double term = -search->weight[n];
        for (int k = 0; k < SERIES_TERMS; k++) {
            term *= -search->inverse_boost[n] / (k + 1);
            search->series[k] += term;
        }
    }
}

/* −r/L at each node and point, with L = βγ cτ. It is 0 for r = 0, whatever L. */
KERNEL_INLINE void decay_exponents(const struct search *search, double r, const double *ctau,
                                   int count, double *exponent)
{
    double per_boost[BLOCK_POINTS];
    FOR_EACH_POINT (i, count)
        per_boost[i] = -r / (r > 0 ? ctau[i] : 1);
    for (int n = 0; n < search->node_count; n++, exponent += padded(count))
        FOR_EACH_POINT (i, count)
            exponent[i] = per_boost[i] * search->inverse_boost[n];
}

/* A prompt ALP must decay within this radius, and any other must get past it. */
static double deciding_radius(const struct measurement *entry)
{
    return entry->signature == SIGNATURE_INVISIBLE ? entry->r_max : entry->r_min;
}

/* Whether r is so many decay lengths at every node and point. */
static bool is_beyond(const struct search *search, double r, double lengths, const double *ctau,
                      int count)
{
    double least = INFINITY;
    for (int n = 0; n < search->node_count; n++)
        least = lesser(search->inverse_boost[n], least);
    return r > 0 && count_above(ctau, count, r * least / lengths) == 0;
}

/* Whether the probability is the same, to the last bit, as for an ALP that decays at once. */
static bool decays_at_once(const struct search *search, const double *ctau, int count, double *p)
{
    enum { EXPM1_IS_MINUS_ONE = 40, EXP_IS_ZERO = 701 };
    const struct measurement *entry = search->entry;
    const bool prompt = entry->signature == SIGNATURE_PROMPT;
    *p = 0;
    for (int n = 0; prompt && n < search->node_count; n++)
        *p = lesser(*p + search->weight[n], 1);
    return is_beyond(search, deciding_radius(entry), prompt ? EXPM1_IS_MINUS_ONE : EXP_IS_ZERO,
                     ctau, count);
}

/*     prompt:     1 − exp(−r_min/L)
 *     displaced:  exp(−r_min/L) (1 − exp(−(r_max − r_min)/L))
 *     invisible:  exp(−r_max/L)                                   Manual, section 6.1. */
VECTORISED static void detector_probability(const struct search *search, const double *ctau,
                                            int count, double *p)
{
    const struct measurement *entry = search->entry;
    const bool prompt = entry->signature == SIGNATURE_PROMPT;
    const bool invisible = entry->signature == SIGNATURE_INVISIBLE;
    double at_once;
    if (decays_at_once(search, ctau, count, &at_once)) {
        FOR_EACH_POINT (i, count)
            p[i] = at_once;
        return;
    }
    const int items = search->node_count * padded(count);
    double f[GAUSS_MAX_POINTS * BLOCK_POINTS];
    if (invisible) {
        decay_exponents(search, entry->r_max, ctau, count, f);
        vector_exp(f, items);
    } else {
        decay_exponents(search, prompt ? entry->r_min : entry->r_max - entry->r_min, ctau, count,
                        f);
        vector_expm1(f, items);
    }
    if (entry->signature == SIGNATURE_DISPLACED) {
        double survival[GAUSS_MAX_POINTS * BLOCK_POINTS];
        decay_exponents(search, entry->r_min, ctau, count, survival);
        vector_exp(survival, items);
        FOR_EACH_POINT (i, items)
            f[i] *= survival[i];
    }

    FOR_EACH_POINT (i, count)
        p[i] = 0;
    const double *at_node = f;
    for (int n = 0; n < search->node_count; n++, at_node += padded(count))
        FOR_EACH_POINT (i, count)
            p[i] += search->weight[n] * fabs(at_node[i]);
    FOR_EACH_POINT (i, count)
        p[i] = lesser(p[i], 1);
}

/* For a prompt or an invisible signature, a long-lived ALP needs no exponentials. */
VECTORISED static void probability_by_series(const struct search *search, const double *ctau,
                                             int count, double *p)
{
    const bool prompt = search->entry->signature == SIGNATURE_PROMPT;
    const double r = deciding_radius(search->entry), end = search->series_end;
    double x[BLOCK_POINTS];
    FOR_EACH_POINT (i, count)
        x[i] = r / ctau[i];
    const int beyond = count_above(x, padded(count), end);
    if (beyond > 0)
        detector_probability(search, ctau, count, p);
    else
        memset(p, 0, (size_t)padded(count) * sizeof *p);
    if (beyond == padded(count))
        return;
    const double start = prompt ? 0 : 1, sign = prompt ? 1 : -1;
    FOR_EACH_POINT (i, count) {
        double decayed = 0;
#pragma GCC unroll 16
        for (int k = SERIES_TERMS - 1; k >= 0; k--)
            decayed = (decayed + search->series[k]) * x[i];
        p[i] = x[i] > end ? p[i] : start + sign * decayed;
    }
}

/* A map holds over its own lifetimes [t_min, t_max], and is continued beyond them:
 *     cτ > t_max, displaced:                          t_max/cτ
 *     cτ < t_min, invisible or `displaced_only`:      exp[κ (1 − t_min/cτ)] */
VECTORISED static void map_probability(const struct search *search, const double *ctau, int count,
                                       double *p)
{
    const struct measurement *entry = search->entry;
    const double t_min = entry->ctau[0], t_max = entry->ctau[1], kappa = search->fall;
    if (fades_when_prompt(entry)) {
        FOR_EACH_POINT (i, count)
            p[i] = lesser(kappa * (1 - t_min / ctau[i]), 0);
        vector_exp(p, count);
    } else {
        FOR_EACH_POINT (i, count)
            p[i] = 1;
    }
    if (entry->signature == SIGNATURE_DISPLACED)
        FOR_EACH_POINT (i, count)
            p[i] *= lesser(t_max / ctau[i], 1);
}

/* The manual's way to continue it, section 6.1:
 *     displaced:  expm1(−t_max/cτ) / expm1(−1)        invisible:  exp(1 − t_min/cτ) */
VECTORISED static void manual_map_probability(const struct measurement *entry, const double *ctau,
                                              int count, double *p)
{
    const double t_min = entry->ctau[0], t_max = entry->ctau[1];
    if (entry->signature == SIGNATURE_INVISIBLE) {
        FOR_EACH_POINT (i, count)
            p[i] = lesser(1 - t_min / ctau[i], 0);
        vector_exp(p, count);
        return;
    }
    FOR_EACH_POINT (i, count)
        p[i] = -t_max / ctau[i];
    vector_expm1(p, count);
    const double at_t_max = expm1(-1);
    FOR_EACH_POINT (i, count) {
        const double beyond = lesser(fabs(p[i] / at_t_max), 1);
        p[i] = ctau[i] <= t_max ? 1 : beyond;
    }
}

static bool can_be_produced(const struct search *search)
{
    const struct measurement *entry = search->entry;
    if (entry->is_map)
        return search->ma >= entry->mass[0] && search->ma <= entry->mass[1];
    return search->ma < entry->threshold;
}

VECTORISED void search_probability(struct search *search, enum conventions conventions,
                                   const double *ctau, const double *br_dark, int count,
                                   double *visible, double *P)
{
    const struct measurement *entry = search->entry;
    if (entry->signature == SIGNATURE_FLAT || !can_be_produced(search)) {
        const double everywhere = entry->signature == SIGNATURE_FLAT;
        FOR_EACH_POINT (i, count)
            P[i] = visible[i] = everywhere;
        return;
    }
    if (entry->is_map && conventions == CONVENTIONS_ALPACA_1_1) {
        manual_map_probability(entry, ctau, count, visible);
    } else if (entry->is_map) {
        map_probability(search, ctau, count, visible);
    } else {
        const bool has_series = entry->signature != SIGNATURE_DISPLACED &&
                                entry->boost >= SERIES_BOOST && deciding_radius(entry) > 0;
        if (search->node_count == 0) {
            init_boost_average(search);
            if (has_series)
                init_series(search);
        }
        (has_series ? probability_by_series : detector_probability)(search, ctau, count, visible);
    }
    /* A dark decay is missing energy at any lifetime. */
    const double dark_counts = entry->signature == SIGNATURE_INVISIBLE;
    FOR_EACH_POINT (i, count)
        P[i] = lesser(dark_counts * br_dark[i] + (1 - dark_counts * br_dark[i]) * visible[i], 1);
    for (int i = 0; entry->observable.alps == 2 && i < padded(count); i++)
        P[i] *= P[i]; /* both must leave the signature */
}
