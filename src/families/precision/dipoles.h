/* The dipole of ℓ_j → ℓ_i γ, from which g − 2, the electric dipole moments and the radiative decays
 * follow (doc/physics/precision.md, "Dipoles"). */
#pragma once

#include "families/precision/loops.h"
#include "families/precision/vertices.h"

/* The groups of fields that a formula with a dipole asks for. */
enum { DIPOLE_NEEDS = NEEDS_ELECTROWEAK | NEEDS_LEPTON_RUN };

/* The Barr-Zee loop has the fermions below the electroweak scale, and the top quark. */
enum { LOOP_TOP = FERMION_COUNT, LOOP_FERMIONS };

struct dipole_inputs {
    const struct sm *sm;
    double alpha; /* at zero momentum */
    struct arc arc;
    struct barr_zee same[LEPTON_COUNT][LOOP_FERMIONS], changing[LEPTON_COUNT][LOOP_FERMIONS];
    struct sources sources;
};

void dipole_inputs_read(struct dipole_inputs *inputs, const struct sm *sm, struct input_file *file);

/* Each writes its value at the points of the block, and is false if memory runs out. */

/* The ALP's part of (g − 2)/2. */
bool anomalous_moment(const struct dipole_inputs *inputs, struct points *points, int j,
                      double *out);

/* |d| in e cm. */
bool electric_dipole_moment(const struct dipole_inputs *inputs, struct points *points, int j,
                            double *out);

/* BR(ℓ_j → ℓ_i γ) */
bool radiative_ratio(const struct dipole_inputs *inputs, struct points *points, int i, int j,
                     double *out);
