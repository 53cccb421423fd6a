#include "decays/alp_at_mass.h"

#include "decays/electroweak.h"
#include "decays/loops.h"

const int light_fields[LIGHT_COUPLINGS] = { FIELD_G, DIAGONAL_FERMION + FERMION_U,
                                            DIAGONAL_FERMION + FERMION_D,
                                            DIAGONAL_FERMION + FERMION_S };

const enum fermion heavy_quarks[HEAVY_QUARKS] = { FERMION_C, FERMION_B };

/* m_a² − m_P², but on the pole the value that gives the height of a Breit-Wigner peak. */
static double pole_distance(const struct sm *sm, enum particle meson, double ma)
{
    const double distance = square(ma) - square(sm->mass[meson]);
    const double floor = sm->mass[meson] * sm->width[meson];
    return fabs(distance) < floor ? floor : distance;
}

/* F(m_a), by which hadronic amplitudes fall at high mass. */
static double hadronic_form_factor(const struct decay_model *model, double ma)
{
    const struct knots *F = &model->form_factor;
    return knots_at(F, ma) * pow(lesser(F->x[F->count - 1] / ma, 1), model->form_factor_power);
}

struct alp_at_mass alp_at_mass(const struct decay_model *model, double ma)
{
    struct alp_at_mass alp = {
        .model = model,
        .ma = ma,
        .alpha = alpha_em(model->sm, greater(ma, model->sm->alpha_floor)),
        .alpha_s = alpha_s(model->sm, ma),
        .form_factor = hadronic_form_factor(model, ma),
    };
    for (int f = 0; f < FERMION_COUNT; f++)
        alp.loop[f] = loop_B1(square(2 * fermion_mass(&alp, f) / ma));
    for (int h = 0; h < HEAVY_QUARKS; h++)
        alp.heavy_loop[h] = model->heavy_quark_weight * creal(alp.loop[heavy_quarks[h]]);
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        alp.pole_distance[P] = pole_distance(model->sm, neutral_mesons[P], ma);
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        if (n != LIGHT_GLUON)
            alp.content[n].C_A[n - LIGHT_UP] = 0.5;
        model->formulas->mix(&alp, n == LIGHT_GLUON, &alp.content[n]);
    }
    return alp;
}

void amplitude_add_light(struct amplitude *amplitude, const struct alp_at_mass *alp,
                         enum light_coupling n, double complex coefficient)
{
    amplitude_add(amplitude, light_fields[n], coefficient);
    for (int h = 0; n == LIGHT_GLUON && h < HEAVY_QUARKS; h++)
        amplitude_add(amplitude, axial_field(heavy_quarks[h]), alp->heavy_loop[h] * coefficient);
}

void amplitude_add_anomaly(struct amplitude *amplitude, const struct alp_at_mass *alp,
                           double complex coefficient)
{
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add_light(amplitude, alp, n, alp->model->anomaly[n] * coefficient);
}

struct amplitude mixing_angle(const struct alp_at_mass *alp, enum neutral_meson meson)
{
    struct amplitude theta = { 0 };
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add_light(&theta, alp, n, alp->content[n].theta[meson]);
    return theta;
}

/*     C_gg = c_G + ½ Σ_q c_q B_q
 * Manual, section 5.1.3; [Bauer:2017ris]. */
struct amplitude gluon_coupling(const struct alp_at_mass *alp)
{
    struct amplitude C = { 0 };
    amplitude_add(&C, FIELD_G, 1);
    for (int q = 0; q < FERMION_COUNT; q++)
        if (is_quark(q))
            amplitude_add(&C, axial_field(q), alp->loop[q] / 2);
    add_top_to_gluons(&C, alp);
    return C;
}

/* m̃, which cuts off the two-loop logarithm: the lightest hadron for a light quark. */
static const enum particle infrared_cutoff[FERMION_COUNT] = {
    [FERMION_U] = PARTICLE_PI0,   [FERMION_D] = PARTICLE_PI0,    [FERMION_S] = PARTICLE_K_PLUS,
    [FERMION_C] = PARTICLE_CHARM, [FERMION_B] = PARTICLE_BOTTOM,
};

/*     C_γγ = c_γ + Σ_{e,μ,τ,c,b} N_f Q_f² c_f B_f + (1 − v) C_mesons + v C_quarks
 *     C_quarks = Σ_{u,d,s} 3Q_q² c_q B_q − (α_s²/2π²) c̃ Σ_q 3Q_q² B_q ln(m_a²/m̃_q²)
 * Manual, section 5.1.1; [Bauer:2017ris], [Bauer:2020jbp]. */
struct amplitude photon_coupling(const struct alp_at_mass *alp)
{
    const double v = ramp(alp->model->photon_ramp, alp->ma);
    struct amplitude C = { 0 };
    amplitude_add(&C, FIELD_GAMMA, 1);
    for (int f = 0; f < FERMION_COUNT; f++) {
        const double complex loop = photon_weight(f) * alp->loop[f];
        amplitude_add(&C, axial_field(f), is_light_quark(f) ? v * loop : loop);
        if (is_quark(f))
            amplitude_add_anomaly(&C, alp,
                                  -v * square(alp->alpha_s / M_PI) * loop *
                                      log(alp->ma / alp->model->sm->mass[infrared_cutoff[f]]));
    }
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add_light(&C, alp, n, (1 - v) * alp->content[n].photons);
    add_top_and_W_to_photons(&C, alp);
    return C;
}
