#include "families/astrophysics/weights.h"

#include "decays/loops.h"

/* Far beyond opaque, and far from overflowing when it meets a rate and a volume. */
static const double LARGEST_WEIGHT = 1e100;

/*     δ_ℓ = −Q²/(m² + Q²) [ B_ℓ − 1 + (2m_ℓ/Q)² asinh²(Q/2m_ℓ) ]
 * [Ferreira:2022xlw]. */
static double complex virtual_loop(double m, double m_l, double Q)
{
    if (Q == 0)
        return 0;
    const double x = Q / (2 * m_l);
    return -square(Q) / (square(m) + square(Q)) *
           (loop_B1(square(2 * m_l / m)) - 1 + square(asinh(x) / x));
}

struct virtual_loops virtual_loops(const struct sm *sm, double ma, double Q)
{
    return (struct virtual_loops){ virtual_loop(ma, sm->mass[PARTICLE_ELECTRON], Q),
                                   virtual_loop(ma, sm->mass[PARTICLE_MUON], Q) };
}

/*     W = (α/(π f_a))² |C_γγ + c_e δ_e + c_μ δ_μ|² */
KERNEL_INLINE void primakoff_weight(const struct sm *sm, struct virtual_loops delta,
                                    const struct effective_couplings *effective,
                                    const struct coupling_block *block, double *out)
{
    const double *c_e = block->field[axial_field(FERMION_E)],
                 *c_mu = block->field[axial_field(FERMION_MU)];
    const double unit = square(sm->alpha_0 / M_PI);
    FOR_EACH_POINT (i, block->count) {
        const double complex C = CMPLX(effective->photon_re[i], effective->photon_im[i]);
        out[i] =
            unit * abs2(C + c_e[i] * delta.electron + c_mu[i] * delta.muon) * block->inverse_fa2[i];
    }
}

KERNEL_INLINE void squared(const double *g, int count, double *out)
{
    FOR_EACH_POINT (i, count)
        out[i] = square(g[i]);
}

/* A quadratic form in the isoscalar and the isovector coupling of the nucleons. */
struct isospin_form {
    double plus_plus, plus_minus, minus_minus;
};

/*     nucleons:      W = A (g₊ − g₋)² + B (g₊ + g₋)² + C (g₊² − g₋²)    [Carenza:2019pxu]
 *     pion_contact:  W = 4 g₋²/g_A²                                      [Choi:2021ign]
 *     pion_pole:     W = (4/3) g_A² (g₋² + 2g₊²) */
static struct isospin_form isospin_form(enum weight weight, const struct stellar_inputs *inputs)
{
    const double A = inputs->nucleon_form[0], B = inputs->nucleon_form[1],
                 C = inputs->nucleon_form[2];
    const double g_A2 = square(inputs->baryons.Delta_u - inputs->baryons.Delta_d);
    if (weight == WEIGHT_NUCLEONS)
        return (struct isospin_form){ A + B + C, 2 * (B - A), A + B - C };
    if (weight == WEIGHT_PION_CONTACT)
        return (struct isospin_form){ 0, 0, 4 / g_A2 };
    return (struct isospin_form){ 8 * g_A2 / 3, 0, 4 * g_A2 / 3 };
}

/*     g₊ = (g_ap + g_an)/2,    g₋ = (g_ap − g_an)/2 · m_π²/max(m_π², m² − m_π²)
 * The isovector coupling passes through a pion. Its fall at high mass is kept and, to be safe, not
 * its peak. */
KERNEL_INLINE void nucleon_weight(struct isospin_form form, const struct points *points,
                                  const struct effective_couplings *effective, double *out)
{
    const double m_pi2 = square(points->physics->sm.mass[PARTICLE_PI0]);
    const double pion = m_pi2 / greater(m_pi2, square(points->ma) - m_pi2);
    const double *g_ap = effective->g[G_AP], *g_an = effective->g[G_AN];
    FOR_EACH_POINT (i, points->block.count) {
        const double plus = (g_ap[i] + g_an[i]) / 2, minus = (g_ap[i] - g_an[i]) / 2 * pion;
        out[i] = form.plus_plus * square(plus) + form.plus_minus * plus * minus +
                 form.minus_minus * square(minus);
    }
}

/*     W = [ |c^V_ds|² f₁² Δ² (Σ² − m²) + |c^A_ds|² g₁² Σ² (Δ² − m²) ] / (4f_a²)
 * with Δ = m_Λ − m_n and Σ = m_Λ + m_n, for m < Δ; [Camalich:2020wac]. */
KERNEL_INLINE void hyperon_weight(const struct baryon_inputs *baryons, double m,
                                  const struct coupling_block *block, double *out)
{
    const double Delta = baryons->m_Lambda - baryons->m_n, Sigma = baryons->m_Lambda + baryons->m_n;
    const double vector = square(baryons->f_1 * Delta) * (square(Sigma) - square(m)) / 4,
                 axial = square(baryons->g_1 * Sigma) * (square(Delta) - square(m)) / 4;
    FOR_EACH_POINT (i, block->count)
        out[i] = (vector * abs2(complex_field(block, pair_vector_field(PAIR_DS), i)) +
                  axial * abs2(complex_field(block, pair_axial_field(PAIR_DS), i))) *
                 block->inverse_fa2[i];
}

/*     W = Γ(hadrons) + Γ(eμ),  without the dark sector */
KERNEL_INLINE void other_decays_weight(struct points *points, double *out)
{
    const double *hadrons = points_unit_width(points, CHANNEL_HADRONS),
                 *leptons = points_unit_width(points, CHANNEL_E_MU);
    FOR_EACH_POINT (i, points->block.count)
        out[i] = (hadrons[i] + leptons[i]) * points->block.inverse_fa2[i];
}

VECTORISED void weight_evaluate(enum weight weight, const struct stellar_inputs *inputs,
                                const struct virtual_loops *loops,
                                const struct effective_couplings *effective, struct points *points,
                                double *out)
{
    const int count = points->block.count;
    switch (weight) {
    case WEIGHT_PRIMAKOFF:
        primakoff_weight(inputs->sm, *loops, effective, &points->block, out);
        break;
    case WEIGHT_PHOTONS:
        squared(effective->g[G_AGG], count, out);
        break;
    case WEIGHT_ELECTRONS:
        squared(effective->g[G_AE], count, out);
        break;
    case WEIGHT_MUONS:
        squared(effective->g[G_AMU], count, out);
        break;
    case WEIGHT_NUCLEONS:
    case WEIGHT_PION_CONTACT:
    case WEIGHT_PION_POLE:
        nucleon_weight(isospin_form(weight, inputs), points, effective, out);
        break;
    case WEIGHT_HYPERON:
        hyperon_weight(&inputs->baryons, points->ma, &points->block, out);
        break;
    default:
        other_decays_weight(points, out);
    }
    FOR_EACH_POINT (i, count)
        out[i] = lesser(out[i], LARGEST_WEIGHT);
}
