/* The coupling sets that were reduced last, kept for all threads and calls. A sampler often changes
 * the mass or f_a alone, and a figure or a limit comes back to the scales of its grid many times.
 * A set is found by all its bits, so no result depends on what came before. */
#pragma once

#include "couplings/reduction.h"

#include <pthread.h>
#include <stdint.h>

enum { KNOWN_SETS = 1024, KNOWN_SET_SLOTS = 2 * KNOWN_SETS };

struct known_set;

struct known_sets {
    pthread_mutex_t lock;
    int count;
    struct known_set *set;          /* NULL until the first is kept */
    uint16_t slot[KNOWN_SET_SLOTS]; /* a hash table of places in `set`, from 1 */
};

void known_sets_init(struct known_sets *known);
void known_sets_free(struct known_sets *known);

/* What reduce_set gives. Any thread may ask. */
bool known_sets_reduce(struct known_sets *known, struct runner *runner, const struct couplings *set,
                       const struct run_options *options, unsigned needs,
                       struct reduced_couplings *reduced, struct error *error);
