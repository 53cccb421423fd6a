/* Which group excludes a point most strongly. */
#pragma once

#include "analysis/reduction.h"

/* Free it with `free`. NULL after a failure. */
struct winners *winners_new(const struct shape *shape, int group_count, enum winner_mode mode,
                            struct error *error);

/* May be called by several threads at once. Spoils the sums. */
void winners_record(struct winners *winners, enum statistic statistic, struct sums *sums,
                    const uint32_t *places, int count);
void winners_list(const struct winners *winners, bool *wins);

/* The quantity that grows with the strength of an exclusion. */
enum quantity leading_quantity(enum statistic statistic);

/* At each point the first group with the largest positive value, or -1. */
void find_leaders(const struct sums *sums, int group_count, enum quantity quantity, int count,
                  double *leader);
