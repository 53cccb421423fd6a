/* The ALP at one mass, in one hadronic model: what it is made of, and how it couples to photons and
 * gluons (doc/physics/decays.md). Widths and production rates alike take these from here.
 * Everything is for f_a = 1 GeV, and first order in ε = F₀/f_a. */
#pragma once

#include "decays/model.h"

/* Where the light couplings are in a block. The first lacks the loops of `heavy_quarks`. */
extern const int light_fields[LIGHT_COUPLINGS];

enum { HEAVY_QUARKS = 2 };
extern const enum fermion heavy_quarks[HEAVY_QUARKS];

/* For one of the light couplings equal to 1. */
struct alp_content {
    double C_A[3];                /* diag(c_u, c_d, c_s)/2 */
    double theta[NEUTRAL_MESONS]; /* the mixing angles */
    double X[3];                  /* the ALP's flavour matrix in the vertices of hadrons */
    double photons;               /* C_mesons, its photon coupling through the mesons */
};

struct alp_at_mass {
    const struct decay_model *model;
    double ma, alpha, alpha_s;
    double form_factor;                   /* F(m_a) */
    double complex loop[FERMION_COUNT];   /* B_f */
    double heavy_loop[HEAVY_QUARKS];      /* c_G′ per c_c and per c_b */
    double pole_distance[NEUTRAL_MESONS]; /* d_P, GeV² */
    struct alp_content content[LIGHT_COUPLINGS];
};

struct alp_at_mass alp_at_mass(const struct decay_model *model, double ma);

/* Θ_P: real, signed and without F. It scales as 1/f_a. */
struct amplitude mixing_angle(const struct alp_at_mass *alp, enum neutral_meson meson);

/* C_γγ and C_gg: the couplings to two real photons and gluons, normalised as c_γ and c_G. */
struct amplitude photon_coupling(const struct alp_at_mass *alp);
struct amplitude gluon_coupling(const struct alp_at_mass *alp);

/* These add coefficient · c_n for a light coupling, and coefficient · c̃. */
void amplitude_add_light(struct amplitude *amplitude, const struct alp_at_mass *alp,
                         enum light_coupling n, double complex coefficient);
void amplitude_add_anomaly(struct amplitude *amplitude, const struct alp_at_mass *alp,
                           double complex coefficient);

static inline double fermion_mass(const struct alp_at_mass *alp, enum fermion f)
{
    return alp->model->sm->mass[fermions[f].particle];
}

/* K(m_a) */
static inline double channel_factor(const struct alp_at_mass *alp, enum channel channel)
{
    return knots_at(&alp->model->channel_factor[channel], alp->ma);
}
