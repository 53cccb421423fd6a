/* What the couplings of a block mean for every experiment
 * (doc/physics/beam-dumps.md, "Strengths"). */
#pragma once

#include "families/beam_dumps/inputs.h"
#include "observables/points.h"

struct strengths {
    double S[SOURCE_COUNT][BLOCK_POINTS]; /* before the cap */
    double absorption[BLOCK_POINTS];      /* κ_a, in 1/m */
    double log_ctau[BLOCK_POINTS];        /* in metres, with the floor on the width */
    double ratio_scale[BLOCK_POINTS];     /* what that floor leaves of a branching ratio */
    int coupled;                          /* a bit for each source with S > 0 at any point */
};

/* Worked out once per block. NULL if memory runs out. */
const struct strengths *points_strengths(struct points *points, const struct dump_inputs *inputs);
