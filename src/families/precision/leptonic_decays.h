/* π⁺, K⁺ → ℓ ν a at leading order in chiral perturbation theory (doc/physics/precision.md;
 * [Altmannshofer:2022ckw], [Bauer:2021wjo]). */
#pragma once

#include "families/precision/hadron_decays.h"

/* What the width is quadratic in: the charge that the weak vertex fails to conserve, the mixing
 * with the neutral mesons, and the lepton's axial coupling. */
enum { LEPTONIC_W, LEPTONIC_THETA, LEPTONIC_C, LEPTONIC_COUPLINGS };

struct leptonic_form {
    double width[LEPTONIC_COUPLINGS][LEPTONIC_COUPLINGS]; /* GeV for f_a = 1 GeV; symmetric */
    double theta_of_gluon, theta_of_quark[3];             /* u, d, s */
};

/* For an open row of `hadron_decays`. */
struct leptonic_form leptonic_form(const struct hadron_inputs *inputs, int decay, double ma);

/* out += factor · Γ, with Γ in GeV. The block needs NEEDS_WEAK_CHARGES. */
void add_leptonic_width(const struct leptonic_form *form, int decay,
                        const struct coupling_block *block, double factor, double *out);
