/* The loop functions of the dipole ℓ_j → ℓ_i γ (doc/physics/precision.md, "Dipoles";
 * [Bauer:2021mvw], [Cornella:2019uxs], [Buen-Abad:2021fwq]). Masses are in GeV. */
#pragma once

#include "numerics/scalar.h"

#include <stdbool.h>

/* The ALP and a lepton k in the loop, in 1/GeV². No mass is neglected. */
struct lepton_loop {
    double complex I_0, I_i, I_j;
};

/* For i = j. */
struct lepton_loop diagonal_lepton_loop(double m_j, double m_k, double ma);

/* For i < j the integral over the Feynman parameter v follows an arc in the complex plane, which
 * avoids the thresholds. */
enum { ARC_NODES = 79 };

struct arc {
    double complex v[ARC_NODES], rest[ARC_NODES]; /* v and 1 − v */
};

void arc_init(struct arc *arc);
struct lepton_loop changing_lepton_loop(const struct arc *arc, double m_i, double m_j, double m_k,
                                        double ma);

/* The ALP and a photon in the loop, for x = m_a²/m_j²: h_s for i = j, and h_c for i < j. */
double complex photon_loop_same(double x);
double complex photon_loop_changing(double x);

/* The same with a loop of a fermion f between the ALP and the photons. */
enum { BARR_ZEE_NODES = 80 };

struct barr_zee {
    double complex (*h)(double x);
    double threshold; /* (2m_f/m_j)² */
    double y[BARR_ZEE_NODES];
    double complex h_of_y[BARR_ZEE_NODES];
};

void barr_zee_init(struct barr_zee *loop, double complex (*h)(double x), double m_f, double m_j);

/* B_f, given h(x). */
double complex barr_zee_at(const struct barr_zee *loop, double x, double complex h_of_x);
