/* The couplings of the axion literature (doc/physics/astrophysics.md, "Effective couplings"):
 *
 *     (g_aγγ/4) a F F̃  +  Σ_f (g_af/2m_f) ∂_μa f̄ γ^μ γ₅ f */
#pragma once

#include "observables/points.h"

/* g_agg and g_sd are in 1/GeV, the others pure numbers. Only the ceilings read g_sd. */
enum effective_coupling { G_AGG, G_AE, G_AMU, G_AP, G_AN, G_SD, EFFECTIVE_COUPLINGS };
extern const char *const effective_names[EFFECTIVE_COUPLINGS + 1]; /* ends with NULL */

struct baryon_inputs {
    double m_p, m_n, m_Lambda;        /* GeV */
    double Delta_u, Delta_d, Delta_s; /* the quarks' shares of the proton's spin */
    double f_1, g_1;                  /* the vector and axial form factors of Λ → n */
    struct sources sources;
};

struct baryon_inputs baryon_inputs_read(const struct sm *sm, struct input_file *file);

static inline double nucleon_mass(const struct baryon_inputs *baryons)
{
    return (baryons->m_p + baryons->m_n) / 2;
}

struct effective_couplings {
    double g[EFFECTIVE_COUPLINGS][BLOCK_POINTS];
    double photon_re[BLOCK_POINTS], photon_im[BLOCK_POINTS]; /* C_γγ */
};

/* Worked out once for each block. NULL if memory runs out. */
const struct effective_couplings *points_effective_couplings(struct points *points,
                                                             const struct baryon_inputs *baryons);
