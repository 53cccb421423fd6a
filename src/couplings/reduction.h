/* From a set of couplings as the user gave it to the few real numbers that observables read. This
 * is the work per coupling set. */
#pragma once

#include "couplings/block.h"
#include "couplings/runner.h"

/* Fills the fields that every observable has, and the groups in `needs`. */
bool reduce_set(struct runner *runner, const struct couplings *set,
                const struct run_options *options, unsigned needs,
                struct reduced_couplings *reduced, struct error *error);

/* Point i of the block gets sets[i], for all padded(block->count) of them. */
void block_take_sets(struct coupling_block *block, const struct reduced_couplings *const *sets,
                     unsigned needs);
