/* Mixing of the ALP with π⁰, η and η′, to first order in ε = F₀/f_a, for f_a = 1 GeV
 * (doc/physics/decays.md; [Aloni:2018vki], [Ovchynnikov:2025gpx]). */
#pragma once

#include "decays/model.h"

/* The couplings that mesons feel: c_G, c_u, c_d, c_s. */
enum { LIGHT_COUPLINGS = 4 };
extern const int light_fields[LIGHT_COUPLINGS];

/* Diagonal flavour matrices. */
extern const double isospin_T3[3], nonstrange_Tn[3], quark_charges[3];

static inline double trace2(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double trace3(const double a[3], const double b[3], const double c[3])
{
    return a[0] * b[0] * c[0] + a[1] * b[1] * c[1] + a[2] * b[2] * c[2];
}

/* What the ALP is made of, for one of the light couplings equal to 1. */
struct alp_content {
    double theta[NEUTRAL_MESONS]; /* ϑ_P */
    double c_G, C_A[3];
};

void meson_mixing_init(struct decay_model *model, double eta_angle);
struct alp_content alp_content(const struct decay_model *model, double ma, int light_coupling);

/* X, the ALP's flavour matrix in the basis of the vertices. */
void alp_matrix(const struct decay_model *model, const struct alp_content *alp, double X[3]);

/* F(m_a), by which hadronic amplitudes fall at high mass. */
double hadronic_form_factor(const struct decay_model *model, double ma);
