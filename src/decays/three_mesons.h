/* a → P₁P₂P₃: a contact term and the exchange of resonances, for f_a = 1 GeV
 * (doc/physics/decays.md, "Three mesons"; [Aloni:2018vki], [Ovchynnikov:2025gpx]). */
#pragma once

#include "decays/alp_at_mass.h"
#include "decays/dalitz.h"

/* The coefficients of M at one mass, for each light coupling. */
struct three_meson_amplitude {
    const struct three_meson_model *model;
    double ma2, m2[3]; /* squared masses */
    struct contact_term contact[LIGHT_COUPLINGS];
    double exchange[MAX_EXCHANGES][LIGHT_COUPLINGS];
};

struct amplitude_values {
    _Alignas(64) double re[LIGHT_COUPLINGS][DALITZ_BATCH], im[LIGHT_COUPLINGS][DALITZ_BATCH];
};

/* Γ = Σ c_n W_nm c_m, in GeV. */
struct width_matrix {
    double W[LIGHT_COUPLINGS][LIGHT_COUPLINGS];
};

void three_meson_amplitude_init(struct three_meson_amplitude *M, const struct alp_at_mass *alp,
                                enum channel channel);

/* M at the nodes of a batch, without F(m_a). */
void three_meson_amplitude_at(const struct three_meson_amplitude *M,
                              const struct dalitz_batch *batch, struct amplitude_values *values);

/* Numbers b_n such that three_meson_width ≤ (Σ b_n |c_n|)² for any couplings. They are loose,
 * but cost next to nothing. */
void three_meson_bound(const struct alp_at_mass *alp, enum channel channel,
                       double b[LIGHT_COUPLINGS]);

/* The integral over the Dalitz plot, for an open channel. */
struct width_matrix three_meson_width(const struct alp_at_mass *alp, enum channel channel);
