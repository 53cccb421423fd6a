/* What the couplings of a block mean for every experiment. Each function works once per block, and
 * gives NULL if memory runs out. */
#pragma once

#include "families/beam_dumps/inputs.h"
#include "observables/points.h"

struct strength {
    double S[BLOCK_POINTS]; /* before the cap */
    bool couples;           /* at any point */
};

const struct strength *source_strength(struct points *points, const struct dump_inputs *inputs,
                                       enum source source);

/* What becomes of an ALP on its way. */
struct fate {
    double absorption[BLOCK_POINTS];  /* κ_a, in 1/m */
    double log_ctau[BLOCK_POINTS];    /* in metres, with the floor on the width */
    double ratio_scale[BLOCK_POINTS]; /* what that floor leaves of a branching ratio */
};

const struct fate *alp_fate(struct points *points, const struct dump_inputs *inputs);
