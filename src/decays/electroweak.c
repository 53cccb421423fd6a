#include "decays/electroweak.h"

#include "decays/loops.h"

/*     C_γZ(q²) = k_γZ + (1/2 − 4s_w²/3) c_tt T_t(q²)
 * [Bauer:2017ris], [Bauer:2020jbp], [Bonilla:2021ufe]. */
struct amplitude photon_Z_coupling(const struct sm *sm, double ma, double q2)
{
    struct amplitude C = { 0 };
    amplitude_add(&C, FIELD_K_GAMMA_Z, 1);
    amplitude_add(&C, FIELD_TOP,
                  (0.5 - 4 * sm->s2w / 3) * loop_triangle(sm->mass[PARTICLE_TOP], ma, q2));
    return C;
}

static double faded_in(const struct alp_at_mass *alp)
{
    return ramp(alp->model->electroweak_ramp, alp->ma);
}

static double tau_of(const struct alp_at_mass *alp, enum particle particle)
{
    return square(2 * alp->model->sm->mass[particle] / alp->ma);
}

/*     C_γγ += h [ (4/3) c_tt B_t + 2α_Z k_W B_W/(π s_w²) ],   B_W = 1 − (τ − 1) f(τ)²
 * [Bauer:2017ris]. */
void add_top_and_W_to_photons(struct amplitude *C, const struct alp_at_mass *alp)
{
    const double h = faded_in(alp);
    if (h == 0)
        return;
    const struct sm *sm = alp->model->sm;
    const double tau = tau_of(alp, PARTICLE_W);
    const double complex f = loop_f(tau), B_W = 1 - (tau - 1) * f * f;
    amplitude_add(C, FIELD_TOP, h * TOP_PHOTON_WEIGHT * loop_B1(tau_of(alp, PARTICLE_TOP)));
    amplitude_add(C, FIELD_K_W, h * 2 * sm->alpha_Z * B_W / (M_PI * sm->s2w));
}

/*     C_gg += h c_tt B_t/2 */
void add_top_to_gluons(struct amplitude *C, const struct alp_at_mass *alp)
{
    const double h = faded_in(alp);
    if (h > 0)
        amplitude_add(C, FIELD_TOP, h * loop_B1(tau_of(alp, PARTICLE_TOP)) / 2);
}

/*     J = 1/(π m_Z²) ∫ du q² (1 − q²/m_a²)³ / cosh u,   q² = m_Z² + m_Z Γ_Z sinh u
 * from q² = 0 to m_a². The substitution flattens the Z's peak. */
static double Z_line_shape(const struct sm *sm, double ma)
{
    const struct fine_rule *rule = &sm->fine_rule;
    const double mZ = sm->mass[PARTICLE_Z], peak_width = mZ * sm->width[PARTICLE_Z];
    const double first = asinh(-square(mZ) / peak_width);
    const double range = asinh((ma - mZ) * (ma + mZ) / peak_width) - first;
    double sum = 0;
    for (int n = 0; n < FINE_RULE_POINTS; n++) {
        const double u = first + range * rule->node[n], q2 = square(mZ) + peak_width * sinh(u);
        sum += rule->weight[n] * q2 * cube(1 - q2 / square(ma)) / cosh(u);
    }
    return range * sum / (M_PI * square(mZ));
}

/*     Γ(γ Z) = h α₀ α_Z m_a³ |C_γZ(0)|² J / (32π³ s_w² c_w²)
 * [Bauer:2017ris], [Bonilla:2021ufe]. */
struct rate photon_Z_width(const struct alp_at_mass *alp)
{
    const struct sm *sm = alp->model->sm;
    return (struct rate){
        faded_in(alp) * sm->alpha_0 * sm->alpha_Z * cube(alp->ma / M_PI) *
            Z_line_shape(sm, alp->ma) / (32 * sm->s2w * (1 - sm->s2w)),
        photon_Z_coupling(sm, alp->ma, 0),
    };
}

void cite_electroweak(const struct decay_model *model, double heaviest, struct citations *citations)
{
    if (heaviest > model->electroweak_ramp[0])
        cite(citations, "Bauer:2017ris Bauer:2020jbp Bonilla:2021ufe");
}
