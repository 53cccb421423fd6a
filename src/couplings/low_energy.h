/* Running below the electroweak scale, upward or downward (doc/physics/running.md).
 * Only three numbers move: c_fR gains δ_f·1 and c_fL loses it, for f = u, d, e. */
#pragma once

#include "couplings/couplings.h"
#include "couplings/inputs.h"
#include "couplings/options.h"

/* The couplings that drive it: c_G, c_γ, and the diagonal axial coupling of each fermion. */
enum { DIAGONAL_G, DIAGONAL_GAMMA, DIAGONAL_FERMION, DIAGONALS = DIAGONAL_FERMION + FERMION_COUNT };

/* δ_f = Σ_n shift[f][n] c_n, with the c_n at the starting scale. */
struct low_running {
    double shift[FERMION_TYPE_COUNT][DIAGONALS];
};

/* The latest run, at the end of each stretch between thresholds. Another from the same scale takes
 * over what they have in common. It is empty with a count of 0. */
struct low_memory {
    double from;
    struct run_options options;
    int count;
    struct low_stop {
        double scale;
        struct low_running running;
    } stops[FERMION_COUNT + FLAVOUR_REGIONS + 1];
};

bool low_running_solve(struct low_running *running, const struct running_inputs *inputs,
                       struct low_memory *memory, double from, double to,
                       const struct run_options *options, struct error *error);

/* Both take a set in BASIS_RL_BELOW. */
double complex diagonal_coupling(const struct broken_couplings *c, int n);
void low_running_apply(const struct low_running *running, struct broken_couplings *c);
