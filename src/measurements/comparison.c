#include "measurements/comparison.h"

#include "numerics/significance.h"

#include <string.h>

/* An invisible map gives the limit u for an ALP that may decay in the detector. Dark decays are
 * seen with the efficiency of a stable ALP, whose limit is u∞:  x = x₀ [b + (1 − b) p u∞/u]. */
static void apply_dark_limit(const struct search *search, const struct predictions *in,
                             const double *visible, double *signal, double *central)
{
    if (count_above(in->br_dark, in->count, 0) == 0)
        return;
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

/* x, the part of the prediction that the search sees. Also fills `probability` and `central`. */
KERNEL_INLINE void observe(struct search *search, const struct predictions *in,
                           enum conventions conventions, double *x, struct comparison *out)
{
    double visible[BLOCK_POINTS];
    search_probability(search, conventions, in->ctau, in->br_dark, in->count, visible,
                       out->probability);
    search_central(search, in->ctau, in->count, out->central);
    FOR_EACH_POINT (i, in->count)
        x[i] = out->probability[i] * in->value[i];
    if (search->entry->is_map && search->entry->signature == SIGNATURE_INVISIBLE)
        apply_dark_limit(search, in, visible, x, out->central);
}

/* The goodness of fit. Manual, section 7. */
KERNEL_INLINE void find_chi2(const struct search *search, const double *x, int count,
                             double min_probability, struct comparison *out)
{
    const bool is_limit = search->entry->is_limit;
    if (is_limit) {
        const struct limit_width width = limit_width(search->entry);
        FOR_EACH_POINT (i, count)
            out->sigma[i] = width.fixed + width.relative * out->central[i];
    } else {
        const double left = search->applies ? search->result.left : NAN;
        const double right = search->applies ? search->result.right : NAN;
        FOR_EACH_POINT (i, count)
            out->sigma[i] = x[i] > out->central[i] ? right : left;
    }

    /* A limit counts only when it is exceeded, and ignores the theory's uncertainty.
     * A NaN on either side fails the comparison with `least`. */
    const double least = is_limit ? 0 : -INFINITY;
    const double theory = is_limit ? 0 : square(search->entry->observable.uncertainty);
    FOR_EACH_POINT (i, count) {
        const double excess = x[i] - out->central[i];
        const double chi2 = lesser(square(excess) / (square(out->sigma[i]) + theory), CHI2_MAX);
        const bool counts = (excess > least) & (out->probability[i] >= min_probability);
        out->chi2[i] = (counts & (excess != 0)) ? chi2 : 0;
        out->dof[i] = counts ? 1 : 0;
    }
}

/* U₊ and U₋ at the search's mass; for a map, per unit of its limit. */
static struct allowed allowed_signal(const struct search *search, const struct level *level)
{
    const struct measurement *entry = search->entry;
    const double standard = search->bounds.standard;
    if (!search->applies || isnan(standard))
        return (struct allowed){ NAN, NAN };
    if (entry->is_count)
        return (struct allowed){ level->cl == LEVEL_95.cl ? search->result.central
                                                          : limit_from_count(&entry->count, level),
                                 INFINITY };
    if (entry->is_limit) {
        const double k = entry->has_level ? limit_scale(entry->scaling, &entry->level, level) : 1;
        const double u = entry->is_map ? 1 : search->result.central;
        return (struct allowed){ limit_on_signal(k * u, standard), INFINITY };
    }
    const struct result result = search->result;
    const double excess = entry->projection ? 0 : result.central - standard;
    const double theory = entry->observable.uncertainty;
    return (struct allowed){
        limit_from_value(excess, hypot(result.right, theory), level),
        entry->signature == SIGNATURE_FLAT
            ? limit_from_value(-excess, hypot(result.left, theory), level)
            : INFINITY,
    };
}

static const struct bounds *bounds_at(struct search *search, const struct level *level)
{
    struct bounds *bounds = &search->bounds;
    const double cl = level->published ? CL_PUBLISHED : level->cl;
    if (bounds->cl == cl)
        return bounds;
    if (isnan(bounds->cl)) {
        const struct measurement *entry = search->entry;
        bounds->standard = entry->signature == SIGNATURE_FLAT
                               ? observable_standard_value(&entry->observable, search->ma)
                               : 0;
        bounds->at_95 = allowed_signal(search, &LEVEL_95);
    }
    bounds->cl = cl;
    bounds->allowed = cl == LEVEL_95.cl ? bounds->at_95 : allowed_signal(search, level);
    return bounds;
}

/*     r = Δ/U₊ for Δ > 0,    −Δ/U₋ for Δ < 0,    with the signal Δ = x − x_SM */
KERNEL_INLINE void find_ratio(const struct search *search, struct allowed allowed, const double *x,
                              int count, double min_probability, const struct comparison *seen,
                              double *ratio, double *limit)
{
    const double standard = search->bounds.standard;
    const double per_limit = search->entry->is_map ? allowed.above : 0;
    const double fixed = search->entry->is_map ? 0 : allowed.above;
    FOR_EACH_POINT (i, count) {
        const double signal = x[i] - standard, above = fixed + per_limit * seen->central[i];
        const double U = signal < 0 ? -allowed.below : above;
        const double r = lesser(signal / U, RATIO_MAX);
        const bool applies = (above >= 0) & (fabs(signal) >= 0) & /* neither is NaN */
                             (seen->probability[i] >= min_probability);
        ratio[i] = (applies & (signal != 0)) ? r : 0;
        limit[i] = applies ? U : NAN;
    }
}

/* q = z² r², or z² r without background, with z and r at 95%. So q = 3.84 where r = 1. */
KERNEL_INLINE void likelihood_of_limit(const struct search *search, const double *ratio, int count,
                                       double *q)
{
    const double linear = search->entry->scaling == SCALING_POISSON;
    const double at_the_limit = square(LEVEL_95.z);
    FOR_EACH_POINT (i, count)
        q[i] = lesser(at_the_limit * ratio[i] * (linear + (1 - linear) * ratio[i]), CHI2_MAX);
}

/* G = (y − c)²/σ², with the variance on the side of y. */
KERNEL_INLINE double split_gaussian(double distance, double left_variance, double right_variance)
{
    const double G =
        lesser(square(distance) / (distance > 0 ? right_variance : left_variance), CHI2_MAX);
    return distance != 0 ? G : 0;
}

/* q = G(x) − G(x_SM). A projection expects the Standard Model's value. */
KERNEL_INLINE void likelihood_of_value(const struct search *search, const double *x,
                                       const double *limit, int count, double *q)
{
    const struct measurement *entry = search->entry;
    const struct result result = search->applies ? search->result : (struct result){ 0 };
    const double standard = search->bounds.standard;
    const double c = entry->projection ? standard : result.central;
    const bool cut_off_at_zero = entry->signature != SIGNATURE_FLAT && result.left >= 0.9 * c;
    const double theory = square(entry->observable.uncertainty);
    const double left =
        square(cut_off_at_zero ? greater(result.left, result.right) : result.left) + theory;
    const double right = square(result.right) + theory;
    const double without_alp = split_gaussian(standard - c, left, right);
    FOR_EACH_POINT (i, count) {
        const double change = split_gaussian(x[i] - c, left, right) - without_alp;
        q[i] = isnan(limit[i]) ? 0 : change;
    }
}

VECTORISED void compare(struct search *search, const struct predictions *in,
                        const struct question *question, struct comparison *out)
{
    const double least = question->min_probability;
    double x[BLOCK_POINTS];
    observe(search, in, question->conventions, x, out);
    if (question->wanted & WANT_CHI2)
        find_chi2(search, x, in->count, least, out);
    if (!(question->wanted & (WANT_RATIO | WANT_LIKELIHOOD)))
        return;

    const struct bounds *bounds = bounds_at(search, &question->level);
    find_ratio(search, bounds->allowed, x, in->count, least, out, out->ratio, out->limit);
    if (!(question->wanted & WANT_LIKELIHOOD))
        return;
    if (!search->entry->is_limit) {
        likelihood_of_value(search, x, out->limit, in->count, out->likelihood);
    } else if (bounds->cl == LEVEL_95.cl) {
        likelihood_of_limit(search, out->ratio, in->count, out->likelihood);
    } else {
        double ratio[BLOCK_POINTS], limit[BLOCK_POINTS];
        find_ratio(search, bounds->at_95, x, in->count, least, out, ratio, limit);
        likelihood_of_limit(search, ratio, in->count, out->likelihood);
    }
}

/* The signature probability is at most 1, and no limit of a map is below its lowest. */
VECTORISED void ratio_ceiling(struct search *search, const struct predictions *in,
                              const struct level *level, double *ceiling)
{
    const struct bounds *bounds = bounds_at(search, level);
    const double unit = search->applies && search->entry->is_map ? search->lowest_limit : 1;
    const double room = 1 + 1e-9, standard = bounds->standard; /* for rounding */
    const double up = room / (bounds->allowed.above * unit), down = -room / bounds->allowed.below;
    FOR_EACH_POINT (i, in->count) {
        const double signal = in->value[i] - standard;
        ceiling[i] = signal * (signal < 0 ? down : up);
    }
}

static void scatter(const double *few, const int *place, int count, double *all)
{
    memset(all, 0, BLOCK_POINTS * sizeof *all);
    for (int i = 0; i < count; i++)
        all[place[i]] = few[i];
}

/* Compares the points whose mark exceeds the threshold. */
static bool compare_marked(struct search *search, const struct predictions *in,
                           const struct question *question, const double *mark, double threshold,
                           struct comparison *out)
{
    const int suspects = count_above(mark, in->count, threshold);
    if (suspects == 0)
        return false;
    if (padded(suspects) == padded(in->count)) {
        compare(search, in, question, out);
        return true;
    }

    int place[BLOCK_POINTS + 1] = { 0 }, count = 0;
    for (int i = 0; i < in->count; i++) {
        place[count] = i;
        count += mark[i] > threshold;
    }
    _Alignas(64) double value[BLOCK_POINTS], ctau[BLOCK_POINTS], br_dark[BLOCK_POINTS];
    for (int i = 0; i < padded(count); i++) {
        const int from = place[i < count ? i : 0];
        value[i] = in->value[from];
        ctau[i] = in->ctau[from];
        br_dark[i] = in->br_dark[from];
    }
    struct comparison few;
    compare(search, &(struct predictions){ count, value, ctau, br_dark }, question, &few);
    if (question->wanted & WANT_CHI2) {
        scatter(few.chi2, place, count, out->chi2);
        scatter(few.dof, place, count, out->dof);
    }
    if (question->wanted & WANT_RATIO)
        scatter(few.ratio, place, count, out->ratio);
    return true;
}

/* Marks with 1 the points whose r may beat the other, or that may exceed a limit. */
VECTORISED static void mark_contenders(struct search *search, const struct predictions *in,
                                       const struct question *question, const double *to_beat,
                                       double *mark)
{
    const double lowest = question->wanted & WANT_CHI2 ? search->lowest_limit : INFINITY;
    ratio_ceiling(search, in, &question->level, mark);
    FOR_EACH_POINT (i, in->count)
        mark[i] = ((mark[i] > to_beat[i]) | (in->value[i] > lowest)) ? 1 : 0;
}

bool compare_quickly(struct search *search, const struct predictions *in,
                     const struct question *question, const double *to_beat, struct comparison *out)
{
    static const double nothing[BLOCK_POINTS];
    if (!search->applies)
        return false;
    const unsigned wanted = question->wanted;
    if ((wanted & WANT_LIKELIHOOD) || ((wanted & WANT_CHI2) && !search->entry->is_limit)) {
        compare(search, in, question, out);
        return true;
    }
    if (wanted == WANT_CHI2)
        return compare_marked(search, in, question, in->value, search->lowest_limit, out);
    _Alignas(64) double mark[BLOCK_POINTS];
    mark_contenders(search, in, question, to_beat ? to_beat : nothing, mark);
    return compare_marked(search, in, question, mark, 0, out);
}

struct allowed allowed_change(struct search *search, const double *ctau, const double *br_dark,
                              const struct question *question)
{
    double one[LANES], seen[BLOCK_POINTS];
    for (int lane = 0; lane < LANES; lane++)
        one[lane] = 1;
    struct comparison out;
    observe(search, &(struct predictions){ 1, one, ctau, br_dark }, question->conventions, seen,
            &out);
    const struct allowed U = bounds_at(search, &question->level)->allowed;
    const double above = search->entry->is_map ? U.above * out.central[0] : U.above;
    if (isnan(above))
        return (struct allowed){ NAN, NAN };
    return seen[0] > 0 ? (struct allowed){ above / seen[0], U.below / seen[0] }
                       : (struct allowed){ INFINITY, INFINITY };
}
