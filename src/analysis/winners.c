#include "analysis/winners.h"

#include "numerics/significance.h"

#include <stdlib.h>
#include <string.h>

static const double WINNING_SIGNIFICANCE = 2;

/* For each column, the winners at the best rank so far. "Anywhere" is one column of one rank. */
struct winners {
    enum winner_mode mode;
    size_t rows, columns, groups;
    bool *wins;    /* [column * groups + group] */
    size_t rank[]; /* of each column: higher is better; 0 for none yet */
};

struct winners *winners_new(const struct shape *shape, int group_count, enum winner_mode mode,
                            struct error *error)
{
    if (mode != WINNERS_ANYWHERE && shape->rank != 2) {
        error_set(error, "this mode needs a two-dimensional grid, not one of shape %s; use 'grid'",
                  shape_text(shape).text);
        return NULL;
    }
    const size_t groups = (size_t)group_count;
    const size_t columns = mode == WINNERS_ANYWHERE ? 1 : shape->extent[1];
    struct winners *winners = calloc(1, sizeof *winners + columns * (sizeof(size_t) + groups));
    if (winners)
        *winners = (struct winners){ mode, shape->extent[0], columns, groups,
                                     (bool *)(winners->rank + columns) };
    else
        (void)out_of_memory(error);
    return winners;
}

enum quantity leading_quantity(enum statistic statistic)
{
    static const enum quantity quantities[] = {
        [STATISTIC_CHI2] = QUANTITY_CHI2,
        [STATISTIC_RATIO] = QUANTITY_RATIO,
        [STATISTIC_LIKELIHOOD] = QUANTITY_LIKELIHOOD,
    };
    return quantities[statistic];
}

VECTORISED void find_leaders(const struct sums *sums, int group_count, enum quantity quantity,
                             int count, double *leader)
{
    double largest[BLOCK_POINTS];
    FOR_EACH_POINT (i, count) {
        largest[i] = 0;
        leader[i] = -1;
    }
    for (int g = 0; g < group_count; g++) {
        if (!sums[g].started)
            continue;
        const double *value = sums[g].value[quantity];
        FOR_EACH_POINT (i, count) {
            leader[i] = value[i] > largest[i] ? g : leader[i];
            largest[i] = greater(value[i], largest[i]);
        }
    }
}

static double significance_at(const struct sums *sums, int i)
{
    return significance(sums->value[QUANTITY_CHI2][i], (int)sums->value[QUANTITY_DOF][i]);
}

/* Replaces each χ² by its significance, or by 0 where it cannot win, and gives the largest.
 * Since Z ≤ √χ², few of them need the tail of the distribution. */
static void rank_by_significance(struct sums *sums, int group_count, int count,
                                 const double *leader, double *best)
{
    for (int i = 0; i < count; i++)
        best[i] = greater(leader[i] >= 0 ? significance_at(&sums[(int)leader[i]], i) : 0,
                          WINNING_SIGNIFICANCE);
    for (struct sums *group = sums; group < sums + group_count; group++) {
        double *value = group->value[QUANTITY_CHI2];
        for (int i = 0; group->started && i < count; i++) {
            value[i] = value[i] >= square(best[i]) * (1 - 1e-9) ? significance_at(group, i) : 0;
            best[i] = greater(value[i], best[i]);
        }
    }
}

static void record_win(struct winners *winners, int group, size_t place)
{
    const size_t row = place / winners->columns, column = place % winners->columns;
    const size_t rank = winners->mode == WINNERS_ANYWHERE   ? 1
                        : winners->mode == WINNERS_LAST_ROW ? row + 1
                                                            : winners->rows - row;
    bool *wins = winners->wins + column * winners->groups;
    if (rank > winners->rank[column]) {
        winners->rank[column] = rank;
        memset(wins, 0, winners->groups * sizeof *wins);
    }
    if (rank == winners->rank[column])
        wins[group] = true;
}

void winners_record(struct winners *winners, enum statistic statistic, struct sums *sums,
                    const uint32_t *places, int count)
{
    const int group_count = (int)winners->groups;
    const enum quantity quantity = leading_quantity(statistic);
    double leader[BLOCK_POINTS], best[BLOCK_POINTS];
    find_leaders(sums, group_count, quantity, count, leader);
    if (statistic == STATISTIC_CHI2) {
        rank_by_significance(sums, group_count, count, leader, best);
    } else {
        const double least = statistic == STATISTIC_RATIO ? 1 : square(WINNING_SIGNIFICANCE);
        for (int i = 0; i < count; i++)
            best[i] = greater(leader[i] >= 0 ? sums[(int)leader[i]].value[quantity][i] : 0, least);
    }
#pragma omp critical(winners)
    for (int g = 0; g < group_count; g++)
        for (int i = 0; sums[g].started && i < count; i++)
            if (sums[g].value[quantity][i] == best[i])
                record_win(winners, g, places[i]);
}

void winners_list(const struct winners *winners, bool *wins)
{
    memset(wins, 0, winners->groups * sizeof *wins);
    for (size_t i = 0; i < winners->columns * winners->groups; i++)
        wins[i % winners->groups] |= winners->wins[i];
}
