#include "families/astrophysics/effective.h"

#include "sm/light_quarks.h"

static const double ROUNDING = 1e-14;

const char *const effective_names[EFFECTIVE_COUPLINGS + 1] = {
    [G_AGG] = "g_agg", [G_AE] = "g_ae", [G_AMU] = "g_amu",
    [G_AP] = "g_ap",   [G_AN] = "g_an", [G_SD] = "g_sd",
};

struct baryon_inputs baryon_inputs_read(const struct sm *sm, struct input_file *file)
{
    const struct input nucleons = input_block(file, "nucleons");
    return (struct baryon_inputs){
        .m_p = sm->mass[PARTICLE_PROTON],
        .m_n = sm->mass[PARTICLE_NEUTRON],
        .m_Lambda = sm->mass[PARTICLE_LAMBDA],
        .Delta_u = input_number(nucleons, "Delta_u"),
        .Delta_d = input_number(nucleons, "Delta_d"),
        .Delta_s = input_number(nucleons, "Delta_s"),
        .f_1 = input_number(nucleons, "f_1"),
        .g_1 = input_number(nucleons, "g_1"),
        .sources = input_block_sources(file, "nucleons"),
    };
}

/*     g_aγγ = ±α |C_γγ|/(π f_a),  with the sign of Re C_γγ */
KERNEL_INLINE void photon_coupling_at(struct points *points, const double *inverse_fa,
                                      struct effective_couplings *out)
{
    const struct amplitude C = photon_coupling(&points_decay_forms(points)->alp);
    const double unit = points->physics->sm.alpha_0 / M_PI;
    amplitude_evaluate(&C, &points->block, out->photon_re, out->photon_im);
    FOR_EACH_POINT (i, points->block.count) {
        const double re = out->photon_re[i], modulus = sqrt(square(re) + square(out->photon_im[i]));
        out->g[G_AGG][i] = unit * (re < 0 ? -modulus : modulus) * inverse_fa[i];
    }
}

/* Δu ĉ₁ + Δd ĉ₂ + Δs ĉ_s. What rounding leaves of terms that cancel is no coupling. */
KERNEL_INLINE double spin_sum(struct baryon_inputs b, double first, double second, double strange)
{
    const double sum = b.Delta_u * first + b.Delta_d * second + b.Delta_s * strange;
    return fabs(sum) < ROUNDING * fabs(first) ? 0 : sum;
}

/*     g_ap = (Δu ĉ_u + Δd ĉ_d + Δs ĉ_s) m_p/f_a,    ĉ_q = c_q + 2 c_G κ_q
 * and u ↔ d for the neutron, at zero momentum transfer; [GrillidiCortona:2015jxo]. */
KERNEL_INLINE void nucleon_couplings_at(const struct points *points, struct baryon_inputs b,
                                        const double *inverse_fa, struct effective_couplings *out)
{
    const struct sm *sm = &points->physics->sm;
    const struct coupling_block *block = &points->block;
    const double kappa_u = anomaly_share(sm, PARTICLE_UP),
                 kappa_d = anomaly_share(sm, PARTICLE_DOWN),
                 kappa_s = anomaly_share(sm, PARTICLE_STRANGE);
    FOR_EACH_POINT (i, block->count) {
        const double c_G = block->field[FIELD_G][i];
        const double u = block->field[axial_field(FERMION_U)][i] + 2 * c_G * kappa_u,
                     d = block->field[axial_field(FERMION_D)][i] + 2 * c_G * kappa_d,
                     s = block->field[axial_field(FERMION_S)][i] + 2 * c_G * kappa_s;
        out->g[G_AP][i] = spin_sum(b, u, d, s) * b.m_p * inverse_fa[i];
        out->g[G_AN][i] = spin_sum(b, d, u, s) * b.m_n * inverse_fa[i];
    }
}

VECTORISED static void fill_couplings(const struct block_key *key, struct points *points,
                                      void *shared)
{
    struct effective_couplings *out = shared;
    const struct coupling_block *block = &points->block;
    const double m_e = points->physics->sm.mass[PARTICLE_ELECTRON],
                 m_mu = points->physics->sm.mass[PARTICLE_MUON];
    double inverse_fa[BLOCK_POINTS];
    FOR_EACH_POINT (i, block->count) {
        inverse_fa[i] = sqrt(block->inverse_fa2[i]);
        out->g[G_AE][i] = block->field[axial_field(FERMION_E)][i] * m_e * inverse_fa[i];
        out->g[G_AMU][i] = block->field[axial_field(FERMION_MU)][i] * m_mu * inverse_fa[i];
        out->g[G_SD][i] = sqrt(abs2(complex_field(block, pair_vector_field(PAIR_DS), i)) +
                               abs2(complex_field(block, pair_axial_field(PAIR_DS), i))) *
                          inverse_fa[i];
    }
    photon_coupling_at(points, inverse_fa, out);
    nucleon_couplings_at(points, *(const struct baryon_inputs *)key->subject, inverse_fa, out);
}

const struct effective_couplings *points_effective_couplings(struct points *points,
                                                             const struct baryon_inputs *baryons)
{
    return points_shared(points, (struct block_key){ fill_couplings, baryons },
                         sizeof(struct effective_couplings));
}
