/* A process absorbs ALPs at the net rate W · R. The weight W holds the couplings, and so is all
 * that differs between the points of a block (doc/physics/astrophysics.md, "Rates"). */
#pragma once

#include "families/astrophysics/star.h"

enum weight {
    WEIGHT_PRIMAKOFF,
    WEIGHT_PHOTONS,
    WEIGHT_ELECTRONS,
    WEIGHT_MUONS,
    WEIGHT_NUCLEONS,
    WEIGHT_PION_CONTACT,
    WEIGHT_PION_POLE,
    WEIGHT_HYPERON,
    WEIGHT_OTHER_DECAYS,
    WEIGHTS
};

/* δ_e and δ_μ: what a lepton's loop adds to C_γγ, per c_ℓ, where one photon is off its shell. */
struct virtual_loops {
    double complex electron, muon;
};

struct virtual_loops virtual_loops(const struct sm *sm, double ma, double Q);

/* One weight at each point of the block. */
void weight_evaluate(enum weight weight, const struct stellar_inputs *inputs,
                     const struct virtual_loops *loops, const struct effective_couplings *effective,
                     struct points *points, double *out);
