#include "decays/meson_mixing.h"

const int light_fields[LIGHT_COUPLINGS] = { FIELD_G, DIAGONAL_FERMION + FERMION_U,
                                            DIAGONAL_FERMION + FERMION_D,
                                            DIAGONAL_FERMION + FERMION_S };

const double isospin_T3[3] = { 0.5, -0.5, 0 };
const double nonstrange_Tn[3] = { 0.5, 0.5, 0 };
const double quark_charges[3] = { 2.0 / 3, -1.0 / 3, -1.0 / 3 };

void meson_mixing_init(struct decay_model *model, double eta_angle)
{
    const double *mass = model->sm->mass;
    const double m[3] = { mass[PARTICLE_UP], mass[PARTICLE_DOWN], mass[PARTICLE_STRANGE] };
    model->F0 = model->sm->decay_constant[PARTICLE_PI_PLUS] / M_SQRT2;
    for (int q = 0; q < 3; q++) {
        const bool strange = q == 2;
        const double T8 = (strange ? -2 : 1) / sqrt(12), T0 = 1 / sqrt(6);
        model->chi[q] = 2 * square(mass[PARTICLE_PI0]) * m[q] / (m[0] + m[1]);
        model->kappa[q] = 1 / m[q] / (1 / m[0] + 1 / m[1] + 1 / m[2]);
        model->T[NEUTRAL_PION][q] = model->E[NEUTRAL_PION][q] = isospin_T3[q];
        model->T[NEUTRAL_ETA][q] = cos(eta_angle) * T8 - sin(eta_angle) * T0;
        model->T[NEUTRAL_ETA_PRIME][q] = sin(eta_angle) * T8 + cos(eta_angle) * T0;
        /* The vertices were fitted with sin θ = −1/3. */
        model->E[NEUTRAL_ETA][q] = (strange ? -1 : 1) / sqrt(6);
        model->E[NEUTRAL_ETA_PRIME][q] = (strange ? 2 : 1) / sqrt(12);
    }
    for (int P = NEUTRAL_ETA; P < NEUTRAL_MESONS; P++)
        model->isospin_mixing[P] = 2 * trace3(isospin_T3, model->chi, model->T[P]);
}

/* m_a² − m_P², but on the pole the value that gives the height of a Breit-Wigner peak. */
static double pole_distance(const struct sm *sm, enum particle meson, double ma)
{
    const double distance = square(ma) - square(sm->mass[meson]);
    const double floor = sm->mass[meson] * sm->width[meson];
    return fabs(distance) < floor ? floor : distance;
}

/*     h_P = 2ε Tr[ T_P (c_G χκ − m_a² (C_A + c_G κ)) ] / d_P
 *     ϑ_P = h_P + Σ_R μ_PR h_R / d_P                            */
struct alp_content alp_content(const struct decay_model *model, double ma, int light_coupling)
{
    struct alp_content alp = { .c_G = light_coupling == 0 };
    double source[3], d[NEUTRAL_MESONS], h[NEUTRAL_MESONS];
    for (int q = 0; q < 3; q++) {
        alp.C_A[q] = light_coupling == 1 + q ? 0.5 : 0;
        source[q] = alp.c_G * model->chi[q] * model->kappa[q] -
                    square(ma) * (alp.C_A[q] + alp.c_G * model->kappa[q]);
    }
    for (int P = 0; P < NEUTRAL_MESONS; P++) {
        d[P] = pole_distance(model->sm, neutral_mesons[P], ma);
        alp.theta[P] = h[P] = 2 * model->F0 * trace2(model->T[P], source) / d[P];
    }
    for (int R = NEUTRAL_ETA; R < NEUTRAL_MESONS; R++) {
        alp.theta[NEUTRAL_PION] += model->isospin_mixing[R] * h[R] / d[NEUTRAL_PION];
        alp.theta[R] += model->isospin_mixing[R] * h[NEUTRAL_PION] / d[R];
    }
    return alp;
}

/* X = Σ_P r_P ϑ_P E_P + ε c_G κ, where r_P keeps the u and d content of the mixing. */
void alp_matrix(const struct decay_model *model, const struct alp_content *alp, double X[3])
{
    for (int q = 0; q < 3; q++) {
        X[q] = model->F0 * alp->c_G * model->kappa[q];
        for (int P = 0; P < NEUTRAL_MESONS; P++)
            X[q] += model->T[P][0] / model->E[P][0] * alp->theta[P] * model->E[P][q];
    }
}

double hadronic_form_factor(const struct decay_model *model, double ma)
{
    const struct knots *F = &model->form_factor;
    return knots_at(F, ma) * pow(lesser(F->x[F->count - 1] / ma, 1), model->form_factor_power);
}
