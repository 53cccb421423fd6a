/* K → π a at tree level in chiral perturbation theory (doc/physics/production.md;
 * [Bauer:2021wjo], [Cornella:2023kjq]). */
#pragma once

#include "base/inputs.h"
#include "couplings/rate.h"

struct kaon_inputs {
    double g8, g27_half, g27_three_halves, isospin_R;
    double complex epsilon;
};

struct kaon_inputs kaon_inputs_read(struct input block);

/* K_L or K_S = K⁰ · of_K0 + K̄⁰ · of_K0bar */
struct kaon_eigenstate {
    double complex of_K0, of_K0bar;
};

struct kaon_eigenstate kaon_eigenstate(const struct kaon_inputs *inputs, enum particle kaon);

/* m_a² − m_π² in GeV², for a denominator: it stays as far from zero as the π⁰ is wide. */
double off_pion_pole(double distance);

/* The flavour-diagonal couplings that feed the weak transition; v = c^V_dd − c^V_ss. */
struct kaon_couplings {
    double G, u, d, s, v;
};

/* W in GeV², for the charged kaon or the neutral one. */
double kaon_weak_amplitude(const struct sm *sm, const struct kaon_inputs *inputs, bool charged,
                           double ma, struct kaon_couplings c);

/* Γ(K → π a) in GeV for f_a = 1 GeV, in an open channel. */
struct rate kaon_width(const struct sm *sm, const struct kaon_inputs *inputs, enum particle kaon,
                       double ma);
