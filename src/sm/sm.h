/* The Standard Model at low energy, as every rate uses it (doc/physics/standard-model.md).
 * Masses, widths and scales are in GeV. */
#pragma once

#include "base/citations.h"
#include "numerics/mat3.h"
#include "numerics/quadrature.h"
#include "sm/particles.h"

enum { FLAVOUR_REGIONS = 4 }; /* with 3, 4, 5 and 6 quarks */
enum { FINE_RULE_POINTS = 24 };

struct sm {
    double mass[PARTICLE_COUNT], width[PARTICLE_COUNT], decay_constant[PARTICLE_COUNT];
    double GF;
    double s2w;       /* sin²θ_W at m_Z */
    double alpha_0;   /* α of real photons */
    double alpha_Z;   /* α at m_Z */
    double hbar;      /* GeV ps */
    double hbar_c;    /* GeV cm */
    double picobarns; /* in 1/GeV² */
    struct mat3 ckm;

    double threshold[FLAVOUR_REGIONS - 1]; /* c, b, t */
    double freeze;                         /* α_s is constant below */
    double alpha_floor;                    /* a lighter ALP takes α_em at this scale */
    struct gauge_anchor {
        double scale, alpha_s, alpha_em;
    } anchor[FLAVOUR_REGIONS]; /* a known point of each region */
    struct gauss_rule rule;    /* 16 points */
    struct fine_rule {
        double node[FINE_RULE_POINTS], weight[FINE_RULE_POINTS];
    } fine_rule; /* Gauss-Legendre on (0, 1) too */

    struct sources particle_sources, higgs_sources;
};

bool sm_load(struct sm *sm, const char *data_folder, struct error *error);

double alpha_s(const struct sm *sm, double mu);
double alpha_em(const struct sm *sm, double mu);

/* R(μ), to which the MS-bar mass of every quark is proportional. */
double quark_mass_running(const struct sm *sm, double mu);

/* The standard parametrisation. */
struct mat3 ckm_matrix(double Vus, double Vub, double Vcb, double delta);

/* √λ(M², m1², m2²), factored so that it keeps its digits near threshold; 0 at and below it. */
static inline double root_kallen(double M, double m1, double m2)
{
    if (m2 >= M - m1)
        return 0;
    return sqrt((M - m1 - m2) * (M - m1 + m2) * (M + m1 - m2) * (M + m1 + m2));
}
