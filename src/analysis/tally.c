/* The reducers: a sum; the largest ratio with its member; and the largest q within each overlap,
 * which then joins the sum. */
#include "analysis/winners.h"

static const double zero[BLOCK_POINTS];

void tally_start(struct tally *tally, const struct reduction *reduction, int thread, int count)
{
    const int group_count = reduction->request->group_count;
    tally->reduction = reduction;
    tally->count = count;
    tally->sums = reduction->sums + (ptrdiff_t)thread * group_count;
    tally->best = reduction->best + (ptrdiff_t)thread * reduction->overlap_count;
    tally->nonzero_terms = 0;
    for (int g = 0; g < group_count; g++)
        tally->sums[g].started = false;
    for (int i = 0; i < padded(count); i++)
        tally->largest_ratio[i] = 0;
    for (int overlap = 0; overlap < reduction->overlap_count; overlap++)
        for (int i = 0; i < padded(count); i++)
            tally->best[overlap][i] = -INFINITY;
}

KERNEL_INLINE void start_sums(struct sums *sums, const struct reduction *reduction, int count)
{
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (wants(reduction, quantity))
            FOR_EACH_POINT (i, count)
                sums->value[quantity][i] = 0;
    sums->started = true;
}

KERNEL_INLINE void add_up(double *sum, const double *term, int count)
{
    if (term)
        FOR_EACH_POINT (i, count)
            sum[i] += term[i];
}

/* The first member wins a tie. */
KERNEL_INLINE void keep_strongest(struct sums *sums, const double *ratio, int position, int count)
{
    double *largest = sums->value[QUANTITY_RATIO], *strongest = sums->value[QUANTITY_STRONGEST];
    FOR_EACH_POINT (i, count) {
        strongest[i] = ratio[i] > largest[i] ? position : strongest[i];
        largest[i] = greater(ratio[i], largest[i]);
    }
}

KERNEL_INLINE void keep_best(double *best, const double *q, const double *applies, int count)
{
    q = q ? q : zero;
    if (applies)
        FOR_EACH_POINT (i, count)
            best[i] = applies[i] > 0 ? greater(q[i], best[i]) : best[i];
}

VECTORISED void tally_add(struct tally *tally, int member, const struct terms *terms)
{
    const struct reduction *reduction = tally->reduction;
    const int count = tally->count;
    const double *ratio = terms->value[QUANTITY_RATIO], *q = terms->value[QUANTITY_LIKELIHOOD];
    for (int k = reduction->first[member]; k < reduction->first[member + 1]; k++) {
        const struct link *link = &reduction->link[k];
        struct sums *sums = &tally->sums[link->group];
        if (!sums->started)
            start_sums(sums, reduction, count);
        add_up(sums->value[QUANTITY_CHI2], terms->value[QUANTITY_CHI2], count);
        add_up(sums->value[QUANTITY_DOF], terms->value[QUANTITY_DOF], count);
        add_up(sums->value[QUANTITY_APPLIES], terms->value[QUANTITY_APPLIES], count);
        if (ratio)
            keep_strongest(sums, ratio, link->position, count);
        if (link->overlap < 0)
            add_up(sums->value[QUANTITY_LIKELIHOOD], q, count);
        else
            keep_best(tally->best[link->overlap], q, terms->value[QUANTITY_APPLIES], count);
    }
    if (ratio)
        FOR_EACH_POINT (i, count)
            tally->largest_ratio[i] = greater(ratio[i], tally->largest_ratio[i]);
    if (reduction->outputs->nonzero_terms)
        for (int quantity = 0; quantity < QUANTITY_APPLIES; quantity++)
            for (int i = 0; terms->value[quantity] && i < count; i++)
                tally->nonzero_terms += terms->value[quantity][i] != 0;
}

VECTORISED void tally_ratio_to_beat(const struct tally *tally, int member, double *floor)
{
    const struct reduction *reduction = tally->reduction;
    const struct outputs *outputs = reduction->outputs;
    const bool for_each_group = outputs->map[QUANTITY_RATIO] || outputs->map[QUANTITY_STRONGEST];
    const double least = for_each_group || outputs->leader ? 0 : 1; /* that a winner has */
    FOR_EACH_POINT (i, tally->count)
        floor[i] = greater(tally->largest_ratio[i], least);
    for (int k = reduction->first[member]; for_each_group && k < reduction->first[member + 1];
         k++) {
        const struct sums *sums = &tally->sums[reduction->link[k].group];
        const double *largest = sums->started ? sums->value[QUANTITY_RATIO] : zero;
        FOR_EACH_POINT (i, tally->count)
            floor[i] = lesser(largest[i], floor[i]);
    }
}

static void add_overlaps(struct tally *tally)
{
    for (int overlap = 0; overlap < tally->reduction->overlap_count; overlap++) {
        struct sums *sums = &tally->sums[tally->reduction->overlap_group[overlap]];
        const double *best = tally->best[overlap];
        for (int i = 0; sums->started && i < tally->count; i++)
            sums->value[QUANTITY_LIKELIHOOD][i] += best[i] > -INFINITY ? best[i] : 0;
    }
}

static void store_maps(const struct tally *tally, enum quantity quantity, const uint32_t *places)
{
    for (int g = 0; g < tally->reduction->request->group_count; g++) {
        const struct sums *sums = &tally->sums[g];
        double *map = tally->reduction->outputs->map[quantity][g];
        for (int i = 0; i < tally->count; i++)
            map[places[i]] = sums->started ? sums->value[quantity][i] : 0;
    }
}

void tally_finish(struct tally *tally, const uint32_t *places)
{
    const struct reduction *reduction = tally->reduction;
    const struct outputs *outputs = reduction->outputs;
    add_overlaps(tally);
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (outputs->map[quantity])
            store_maps(tally, quantity, places);
    if (outputs->nonzero_terms) {
#pragma omp atomic
        *outputs->nonzero_terms += tally->nonzero_terms;
    }
    if (outputs->leader) {
        double leader[BLOCK_POINTS];
        find_leaders(tally->sums, reduction->request->group_count,
                     leading_quantity(outputs->statistic), tally->count, leader);
        for (int i = 0; i < tally->count; i++)
            outputs->leader[places[i]] = leader[i] + 1;
    }
    if (outputs->wins)
        winners_record(reduction->winners, outputs->statistic, tally->sums, places, tally->count);
}
