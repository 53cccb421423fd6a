#include "decays/two_body.h"

#include "decays/dalitz.h"
#include "decays/loops.h"

struct alp_at_mass alp_at_mass(const struct decay_model *model, double ma)
{
    struct alp_at_mass alp = { model, ma, alpha_em(model->sm, ma), alpha_s(model->sm, ma) };
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        alp.content[n] = alp_content(model, ma, n);
    return alp;
}

static double fermion_mass(const struct alp_at_mass *alp, enum fermion f)
{
    return alp->model->sm->mass[fermions[f].particle];
}

static double complex fermion_loop(const struct alp_at_mass *alp, enum fermion f)
{
    return loop_B1(square(2 * fermion_mass(alp, f) / alp->ma));
}

/*     Γ(f f̄) = N_f m_f² |c_eff|² √(m_a² − 4m_f²) / (8π)
 *     c_eff = c_f − 12/(4π)² [Q_f² α² c_γ + (4/3) α_s² c_G] [ln(m_a²/m_f²) − 11/3 + g(τ)]
 * Manual, section 5.1.2; [Bauer:2017ris]. */
static struct rate fermion_width(const struct alp_at_mass *alp, enum fermion f)
{
    const double ma = alp->ma, mf = fermion_mass(alp, f);
    const double complex loop =
        -12 * LOOP_FACTOR * (2 * log(ma / mf) - 11.0 / 3 + loop_g(square(2 * mf / ma)));
    struct rate width = { fermions[f].colours * mf * mf * sqrt((ma - 2 * mf) * (ma + 2 * mf)) /
                          (8 * M_PI) };
    amplitude_add(&width.first, axial_field(f), 1);
    amplitude_add(&width.first, FIELD_GAMMA, square(fermions[f].charge * alp->alpha) * loop);
    if (is_quark(f))
        amplitude_add(&width.first, FIELD_G, 4.0 / 3 * square(alp->alpha_s) * loop);
    return width;
}

/*     Γ(ℓ_i ℓ_j) = m_a √(z₊z₋) [ |c^V|² (m_i − m_j)² z₊ + |c^A|² (m_i + m_j)² z₋ ] / (16π)
 * with z± = 1 − (m_i ± m_j)²/m_a², both charge states; [Calibbi:2020jvd]. */
static struct rate lepton_flavour_width(const struct alp_at_mass *alp,
                                        const struct channel_row *row)
{
    const double ma = alp->ma;
    const double mi = fermion_mass(alp, row->fermion[0]), mj = fermion_mass(alp, row->fermion[1]);
    const double z_plus = (ma - (mi + mj)) * (ma + (mi + mj)) / square(ma);
    const double z_minus = (ma - (mi - mj)) * (ma + (mi - mj)) / square(ma);
    struct rate width = { ma * sqrt(z_plus * z_minus) / (16 * M_PI) };
    amplitude_add_complex(&width.first, pair_vector_field(row->pair), (mi - mj) * sqrt(z_plus));
    amplitude_add_complex(&width.second, pair_axial_field(row->pair), (mi + mj) * sqrt(z_minus));
    return width;
}

/*     Γ(g g) = α_s² m_a³ |c_G + ½ Σ c_q B_q|² (1 + (83/4) α_s/π) / (8π³)
 * Manual, section 5.1.3; [Bauer:2017ris], [Bauer:2021mvw]. */
static struct rate gluon_width(const struct alp_at_mass *alp)
{
    struct rate width = { square(alp->alpha_s) * cube(alp->ma / (2 * M_PI)) *
                          (1 + 83.0 / 4 * alp->alpha_s / M_PI) };
    amplitude_add(&width.first, FIELD_G, 1);
    for (int q = 0; q < FERMION_COUNT; q++)
        if (is_quark(q))
            amplitude_add(&width.first, axial_field(q), fermion_loop(alp, q) / 2);
    return width;
}

/* C_mesons = −6 F(m_a) [ Σ_P ϑ_P Tr(T_P Q²)/ε + c_G Tr(κ Q²) ] */
static double photon_coupling_of_mesons(const struct alp_at_mass *alp,
                                        const struct alp_content *content)
{
    const struct decay_model *model = alp->model;
    double poles = 0;
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        poles += content->theta[P] * trace3(model->T[P], quark_charges, quark_charges) / model->F0;
    return -6 * hadronic_form_factor(model, alp->ma) *
           (model->vmd_factor * poles +
            content->c_G * trace3(model->kappa, quark_charges, quark_charges));
}

/* m̃, which cuts off the two-loop logarithm: the lightest hadron for a light quark. */
static const enum particle infrared_cutoff[FERMION_COUNT] = {
    [FERMION_U] = PARTICLE_PI0,   [FERMION_D] = PARTICLE_PI0,    [FERMION_S] = PARTICLE_K_PLUS,
    [FERMION_C] = PARTICLE_CHARM, [FERMION_B] = PARTICLE_BOTTOM,
};

/*     Γ(γγ) = α² m_a³ |C_γγ|² / (64π³)
 *     C_γγ = c_γ + Σ_{e,μ,τ,c,b} N_f Q_f² c_f B_f + (1 − v) C_mesons + v C_quarks
 *     C_quarks = Σ_{u,d,s} 3Q_q² c_q B_q − (α_s²/2π²) c_G Σ_q 3Q_q² B_q ln(m_a²/m̃_q²)
 * Manual, section 5.1.1; [Bauer:2017ris], [Bauer:2020jbp]. */
static struct rate photon_width(const struct alp_at_mass *alp)
{
    const double v = ramp(alp->model->photon_ramp, alp->ma);
    struct rate width = { square(alp->alpha) * cube(alp->ma / (4 * M_PI)) };
    amplitude_add(&width.first, FIELD_GAMMA, 1);
    for (int f = 0; f < FERMION_COUNT; f++) {
        const double complex loop = photon_weight(f) * fermion_loop(alp, f);
        const bool in_mesons = f == FERMION_U || f == FERMION_D || f == FERMION_S;
        amplitude_add(&width.first, axial_field(f), in_mesons ? v * loop : loop);
        if (is_quark(f))
            amplitude_add(&width.first, FIELD_G,
                          -v * square(alp->alpha_s / M_PI) * loop *
                              log(alp->ma / alp->model->sm->mass[infrared_cutoff[f]]));
    }
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add(&width.first, light_fields[n],
                      (1 - v) * photon_coupling_of_mesons(alp, &alp->content[n]));
    return width;
}

/* factor · [F(m_a) m_ρ⁺² Tr(X T) / F₀³]², the form of both anomalous vector-meson widths. */
static struct rate anomalous_width(const struct alp_at_mass *alp, double factor, const double T[3])
{
    const struct decay_model *model = alp->model;
    const double vertex = hadronic_form_factor(model, alp->ma) *
                          square(model->sm->mass[PARTICLE_RHO_PLUS]) / cube(model->F0);
    struct rate width = { factor };
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        double X[3];
        alp_matrix(model, &alp->content[n], X);
        amplitude_add(&width.first, light_fields[n], vertex * trace2(X, T));
    }
    return width;
}

/*     Γ(γπ⁺π⁻) = 3α F² m_ρ⁺⁴ [Tr(X Q T₃)]² / (2048π⁶ F₀⁶ m_a³)
 *                 ∫ ds s (m_a² − s)³ (1 − 4m_π²/s)^(3/2) |D_ρ⁰(s)|²        [Fujiwara:1984mp] */
static struct rate gamma_pi_pi_width(const struct alp_at_mass *alp)
{
    const struct sm *sm = alp->model->sm;
    const double ma = alp->ma, threshold = square(2 * sm->mass[PARTICLE_PI_PLUS]);
    const double m_rho = sm->mass[PARTICLE_RHO0], width_rho = sm->width[PARTICLE_RHO0];
    const struct s_rule rule = s_rule_between(alp->model, threshold, square(ma));
    double integral = 0;
    for (int node = 0; node < s_rule_count(&rule); node++) {
        double weight;
        const double s = s_rule_node(&rule, node, &weight);
        integral += weight * s * cube(greater(square(ma) - s, 0) * sqrt(1 - threshold / s)) /
                    (square(square(m_rho) - s) + square(m_rho * width_rho));
    }
    double QT3[3];
    for (int q = 0; q < 3; q++)
        QT3[q] = quark_charges[q] * isospin_T3[q];
    const double factor = 3 * alp->alpha * integral / (2048 * cube(M_PI * M_PI * ma));
    return anomalous_width(alp, factor * knots_at(&alp->model->gamma_pi_pi_factor, ma), QT3);
}

/*     Γ(ωω) = 9 F² m_ρ⁺⁴ [Tr(X T_n)]² (m_a² − 4m_ω²)^(3/2) / (4096π⁵ F₀⁶)     [Fujiwara:1984mp] */
static struct rate omega_width(const struct alp_at_mass *alp)
{
    const double ma = alp->ma, m = alp->model->sm->mass[PARTICLE_OMEGA];
    const double factor = 9 * cube(sqrt((ma - 2 * m) * (ma + 2 * m))) / (4096 * pow(M_PI, 5));
    return anomalous_width(alp, factor, nonstrange_Tn);
}

static struct rate open_width(const struct alp_at_mass *alp, const struct channel_row *row)
{
    switch (row->formula) {
    case FORMULA_FERMIONS:
        return fermion_width(alp, row->fermion[0]);
    case FORMULA_LEPTON_FLAVOUR:
        return lepton_flavour_width(alp, row);
    case FORMULA_GLUONS:
        return gluon_width(alp);
    case FORMULA_PHOTONS:
        return photon_width(alp);
    case FORMULA_GAMMA_PI_PI:
        return gamma_pi_pi_width(alp);
    case FORMULA_OMEGAS:
        return omega_width(alp);
    default:
        return (struct rate){ 0 };
    }
}

struct rate two_body_width(const struct alp_at_mass *alp, enum channel channel)
{
    if (alp->ma <= channel_threshold(alp->model->sm, channel))
        return (struct rate){ 0 };
    struct rate width = open_width(alp, &channels[channel]);
    width.factor *= alp->model->channel_factor[channel];
    return width;
}
