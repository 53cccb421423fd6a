/* From a set of couplings as the user gave it to the few real numbers that observables read. This
 * is the work per coupling set. */
#pragma once

#include "couplings/block.h"
#include "couplings/runner.h"

/* A set on its way down. */
struct descended_set {
    struct runner *runner;
    const struct run_options *options;
    /* In BASIS_MASS_EW, at its own scale Λ and at μ_EW. NULL for a set given below μ_EW. */
    const struct couplings *at_cutoff, *at_ew_scale;
    const struct couplings *matched; /* in BASIS_RL_BELOW, at the lesser of Λ and μ_EW */
};

/* Fills the fields that every observable has, and the groups in `needs`. */
bool reduce_set(struct runner *runner, const struct couplings *set,
                const struct run_options *options, unsigned needs,
                struct reduced_couplings *reduced, struct error *error);

/* Point i of the block gets sets[i], for all padded(block->count) of them. */
void block_take_sets(struct coupling_block *block, const struct reduced_couplings *const *sets,
                     unsigned needs);
