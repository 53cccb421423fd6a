/* The share of ALPs that fly towards the aperture (doc/physics/beam-dumps.md, "Nodes, pointing and
 * parents"). An ALP has a transverse momentum k in a random direction, plus a Gaussian
 * ∝ exp(−p_T²/σ²). Each array has ENERGIES numbers, the squares in GeV²; NULL stands for k = 0. */
#pragma once

#include "families/beam_dumps/dump.h"

/* The share with p_T < r. */
void share_within(const double *r2, const double *k2, const double *sigma2, double *out);

/* G(k, σ, E) */
void share_pointing(const struct dump *dump, const double *E, const double *k2,
                    const double *sigma2, double *out);
