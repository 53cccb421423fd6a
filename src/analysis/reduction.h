/* A call of `reduce` under way, as the sources of terms and the reducers see it. */
#pragma once

#include "analysis/reduce.h"

/* One member's terms over a block: padded(count) values, or NULL where all are zero. */
struct terms {
    const double *value[TERM_QUANTITIES];
};

/* One group's values over a block. Aligned, so that no two threads write to one cache line. */
struct sums {
    _Alignas(128) double value[QUANTITY_COUNT][BLOCK_POINTS];
    bool started; /* if not, all are zero and unset */
};

/* That a member belongs to a group. */
struct link {
    int group;
    int position; /* in it, from 1 */
    int overlap;  /* of the group's members that share their data with this one, or -1 */
};

struct reduction {
    const struct request *request;
    const struct outputs *outputs;
    unsigned wanted; /* the bits of the quantities */

    int member_count;
    const struct member **member; /* of all groups, by rising rank */
    int *first;                   /* member m has link[first[m]] to link[first[m + 1] − 1] */
    struct link *link;
    int overlap_count;
    int *overlap_group;

    struct sums *sums;            /* [thread * group_count + group] */
    double (*best)[BLOCK_POINTS]; /* the largest q, at [thread * overlap_count + overlap] */
    struct winners *winners;
};

/* One thread's work on one block. */
struct tally {
    _Alignas(64) double largest_ratio[BLOCK_POINTS]; /* of all members so far */
    const struct reduction *reduction;
    int count;
    struct sums *sums;
    double (*best)[BLOCK_POINTS];
    size_t nonzero_terms;
};

static inline bool wants(const struct reduction *reduction, enum quantity quantity)
{
    return reduction->wanted & quantity_bit(quantity);
}

/* Between the start and the finish, add the members' terms in their order. */
void tally_start(struct tally *tally, const struct reduction *reduction, int thread, int count);
void tally_add(struct tally *tally, int member, const struct terms *terms);
void tally_finish(struct tally *tally, const uint32_t *places);

/* At each point, a ratio below which this member's changes no output. */
void tally_ratio_to_beat(const struct tally *tally, int member, double *floor);

/* Feeds the reduction with the terms that it computes. */
bool compute_terms(const struct grid *grid, struct reduction *reduction, struct error *error);
