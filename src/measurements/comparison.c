#include "measurements/comparison.h"

#include "numerics/significance.h"

#include <string.h>

/* An invisible map gives the limit u for an ALP that may decay in the detector. Dark decays are
 * seen with the efficiency of a stable ALP, whose limit is u∞:  x = x₀ [b + (1 − b) p u∞/u]. */
static void apply_dark_limit(const struct search *search, const struct predictions *in,
                             const double *visible, double *signal, double *central)
{
    double forever[LANES], stable[LANES];
    for (int i = 0; i < LANES; i++)
        forever[i] = INFINITY;
    search_central(search, forever, 1, stable);
    for (int i = 0; i < in->count && !isnan(stable[0]); i++) {
        const double b = in->br_dark[i];
        if (b == 0)
            continue;
        const double decaying =
            isnan(central[i]) ? 0 : (1 - b) * visible[i] * stable[0] / central[i];
        signal[i] = in->value[i] * (b + decaying);
        central[i] = stable[0];
    }
}

VECTORISED void compare(struct search *search, const struct predictions *in, double min_probability,
                        struct comparison *out)
{
    const bool is_limit = search->entry->is_limit;
    double visible[BLOCK_POINTS], signal[BLOCK_POINTS];
    search_probability(search, in->ctau, in->br_dark, in->count, visible, out->probability);
    search_central(search, in->ctau, in->count, out->central);
    FOR_EACH_POINT (i, in->count)
        signal[i] = out->probability[i] * in->value[i];
    if (search->entry->is_map && search->entry->signature == SIGNATURE_INVISIBLE)
        apply_dark_limit(search, in, visible, signal, out->central);

    if (is_limit) {
        const struct limit_width width = limit_width(search->entry);
        FOR_EACH_POINT (i, in->count)
            out->sigma[i] = width.fixed + width.relative * out->central[i];
    } else {
        const double left = search->applies ? search->result.left : NAN;
        const double right = search->applies ? search->result.right : NAN;
        FOR_EACH_POINT (i, in->count)
            out->sigma[i] = signal[i] > out->central[i] ? right : left;
    }

    /* A limit counts only when it is exceeded, and ignores the theory's uncertainty.
     * A NaN on either side fails the comparison with `least`. */
    const double least = is_limit ? 0 : -INFINITY;
    const double theory = is_limit ? 0 : square(in->uncertainty);
    FOR_EACH_POINT (i, in->count) {
        const double excess = signal[i] - out->central[i];
        const double chi2 = lesser(square(excess) / (square(out->sigma[i]) + theory), CHI2_MAX);
        const bool counts = (excess > least) & (out->probability[i] >= min_probability);
        out->chi2[i] = (counts & (excess != 0)) ? chi2 : 0;
        out->dof[i] = counts ? 1 : 0;
    }
}

/* The signature probability is at most 1, so a prediction below the lowest limit is allowed. */
bool compare_quickly(struct search *search, const struct predictions *in, double min_probability,
                     struct comparison *out)
{
    if (!search->applies)
        return false;
    const int suspects = search->entry->is_limit
                             ? count_above(in->value, in->count, search->lowest_limit)
                             : in->count;
    if (suspects == 0)
        return false;
    if (padded(suspects) == padded(in->count)) {
        compare(search, in, min_probability, out);
        return true;
    }

    int place[BLOCK_POINTS + 1] = { 0 }, count = 0;
    for (int i = 0; i < in->count; i++) {
        place[count] = i;
        count += in->value[i] > search->lowest_limit;
    }
    double value[BLOCK_POINTS], ctau[BLOCK_POINTS], br_dark[BLOCK_POINTS];
    for (int i = 0; i < padded(count); i++) {
        const int from = place[i < count ? i : 0];
        value[i] = in->value[from];
        ctau[i] = in->ctau[from];
        br_dark[i] = in->br_dark[from];
    }
    struct comparison few;
    compare(search, &(struct predictions){ count, value, ctau, br_dark, in->uncertainty },
            min_probability, &few);
    memset(out->chi2, 0, sizeof out->chi2);
    memset(out->dof, 0, sizeof out->dof);
    for (int i = 0; i < count; i++) {
        out->chi2[place[i]] = few.chi2[i];
        out->dof[place[i]] = few.dof[i];
    }
    return true;
}
