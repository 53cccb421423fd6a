/* The ALPs that leave a star, from transparent to opaque (doc/physics/astrophysics.md, "Escape and
 * trapping"). The rates are worked out once per mass, and the escape once per block. */
#pragma once

#include "families/astrophysics/star.h"

struct escaping {
    double luminosity[ENERGIES][BLOCK_POINTS]; /* ℓ in GeV², as measured in the star */
    double omega[ENERGIES];                    /* GeV */
};

/* NULL if memory runs out. */
const struct escaping *points_escaping(struct points *points, const struct star *star);
