/* χ² of one measurement for a block of points (doc/physics/statistics.md). */
#pragma once

#include "measurements/search.h"

/* Arrays of padded(count) items. */
struct predictions {
    int count;
    const double *value; /* the plain observable, without any signature probability */
    const double *ctau, *br_dark;
    double uncertainty; /* of the theory */
};

struct comparison {
    double probability[BLOCK_POINTS];
    double central[BLOCK_POINTS], sigma[BLOCK_POINTS]; /* that the prediction was held against */
    double chi2[BLOCK_POINTS], dof[BLOCK_POINTS];
};

void compare(struct search *search, const struct predictions *in, double min_probability,
             struct comparison *out);

/* Only χ² and dof, with the same bits, skipping the points that cannot reach a limit.
 * False if all would be zero; they are then not written. */
bool compare_quickly(struct search *search, const struct predictions *predictions,
                     double min_probability, struct comparison *out);
