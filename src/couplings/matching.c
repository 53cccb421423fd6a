/* doc/physics/running.md, "Rotation to the mass basis" and "Matching"; [Bauer:2020jbp].
 * Scales and masses are in GeV, couplings have no unit, and s², c² belong to the weak angle. */
#include "couplings/matching.h"

/*     A = L_t/4 + 3/8 − (3/4)(1 − x + ln x)/(1 − x)²        x = m_t²/m_W²
 *     W = 3α/(2π s²) · (1 − x + x ln x)/(1 − x)² */
void matching_init(struct matching *matching, const struct running_inputs *inputs,
                   const struct yukawas *yukawas, double scale)
{
    const double *mass = inputs->sm->mass;
    const struct gauge_couplings gauge = trajectory_gauge(&inputs->trajectory, log(scale));
    const double x = square(mass[PARTICLE_TOP] / mass[PARTICLE_W]);
    matching->basis = mass_basis_of(yukawas);
    matching->alpha = electromagnetic_coupling(&gauge);
    matching->s2 = weak_mixing(&gauge);
    matching->L_t = 2 * log(scale / mass[PARTICLE_TOP]);
    matching->L_W = 2 * log(scale / mass[PARTICLE_W]);
    matching->L_Z = 2 * log(scale / mass[PARTICLE_Z]);
    matching->A = matching->L_t / 4 + 3.0 / 8 - 0.75 * (1 - x + log(x)) / square(1 - x);
    matching->W =
        3 * matching->alpha / (2 * M_PI * matching->s2) * (1 - x + x * log(x)) / square(1 - x);
}

/* c_γ = c_W + c_B,   c_γZ = c² c_W − s² c_B,   c_Z = c⁴ c_W + s⁴ c_B,   c_f → U_f† c_f U_f */
struct broken_couplings rotate_to_mass_basis(const struct matching *matching,
                                             const struct unbroken_couplings *c)
{
    const double s2 = matching->s2, c2 = 1 - s2;
    const struct mat3 *left[FERMION_TYPE_COUNT] = { &c->qL, &c->qL, &c->lL };
    const struct mat3 *right[FERMION_TYPE_COUNT] = { &c->uR, &c->dR, &c->eR };
    struct broken_couplings rotated = {
        .G = c->G,
        .W = c->W,
        .gamma = c->W + c->B,
        .gammaZ = c2 * c->W - s2 * c->B,
        .Z = square(c2) * c->W + square(s2) * c->B,
    };
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        rotated.L[f] = mat3_rotate(*left[f], matching->basis.of[f].left);
        rotated.R[f] = mat3_rotate(*right[f], matching->basis.of[f].right);
    }
    rotated.nuL = rotated.L[TYPE_LEPTON];
    return rotated;
}

/* The couplings that run in the matching loops. */
struct loop_couplings {
    double top; /* y_t² c_tt */
    double W, gammaZ, Z;
};

static double real_trace(const struct mat3 *c)
{
    return creal(mat3_trace(*c));
}

/* k_W = c_W + δ_W,   k_γZ = c_γZ + c² δ_W − s² δ_B,   k_Z = c_Z + c⁴ δ_W + s⁴ δ_B,   δ = c̃ − c */
struct tilde_bosons tilde_bosons(const struct broken_couplings *c, double s2, bool tilde)
{
    const double c2 = 1 - s2;
    const double uL = real_trace(&c->L[TYPE_UP]), uR = real_trace(&c->R[TYPE_UP]);
    const double eL = real_trace(&c->L[TYPE_LEPTON]), eR = real_trace(&c->R[TYPE_LEPTON]);
    const double dR = real_trace(&c->R[TYPE_DOWN]);
    const double delta_W = tilde ? -(3 * uL + eL) / 2 : 0;
    const double delta_B = tilde ? (8 * uR + 2 * dR - uL) / 6 + eR - eL / 2 : 0;
    return (struct tilde_bosons){
        .gamma = creal(c->gamma) + delta_W + delta_B,
        .W = creal(c->W) + delta_W,
        .gammaZ = creal(c->gammaZ) + c2 * delta_W - s2 * delta_B,
        .Z = creal(c->Z) + square(c2) * delta_W + square(s2) * delta_B,
        .delta_W = delta_W,
        .delta_B = delta_B,
    };
}

static struct loop_couplings loop_couplings(const struct matching *matching, bool tilde,
                                            const struct broken_couplings *c)
{
    const double y_t = matching->basis.of[TYPE_UP].value[2];
    const struct tilde_bosons k = tilde_bosons(c, matching->s2, tilde);
    return (struct loop_couplings){ square(y_t) * top_coupling(c), k.W, k.gammaZ, k.Z };
}

/* For weak isospin T₃ and charge Q, with z = (T₃ − Q s²)/(s²c²):
 *     Δ_L = 3/(8π²) { y_t² c_tt (T₃ − Q s²) L_t
 *         + α² [ k_W (L_W − 19/6)/(2s⁴) + 2Q z k_γZ (L_Z − 13/6) + z² k_Z (L_Z − 19/6) ] } */
static double left_shift(const struct matching *m, const struct loop_couplings *k, double T3,
                         double Q)
{
    const double s2 = m->s2, z = (T3 - Q * s2) / (s2 * (1 - s2));
    const double bosons = k->W * (m->L_W - 19.0 / 6) / (2 * square(s2)) +
                          2 * Q * z * k->gammaZ * (m->L_Z - 13.0 / 6) +
                          square(z) * k->Z * (m->L_Z - 19.0 / 6);
    return 6 * LOOP_FACTOR * (k->top * (T3 - Q * s2) * m->L_t + square(m->alpha) * bosons);
}

/*     Δ_R = 3/(8π²) { −y_t² c_tt Q s² L_t
 *         + α² Q² [ 2 k_γZ (L_Z − 13/6)/c² − k_Z (L_Z − 19/6)/c⁴ ] } */
static double right_shift(const struct matching *m, const struct loop_couplings *k, double Q)
{
    const double c2 = 1 - m->s2;
    const double bosons =
        2 * k->gammaZ * (m->L_Z - 13.0 / 6) / c2 - k->Z * (m->L_Z - 19.0 / 6) / square(c2);
    return 6 * LOOP_FACTOR * (-k->top * Q * m->s2 * m->L_t + square(m->alpha * Q) * bosons);
}

/* V† K V, with K = −A (P c_uL + c_uL P) + P (c_uL[3,3] + (2A − 1) c_uR[3,3] − W k_W). */
static struct mat3 flavour_changing_term(const struct matching *m, const struct loop_couplings *k,
                                         const struct broken_couplings *c)
{
    const struct mat3 *uL = &c->L[TYPE_UP], *uR = &c->R[TYPE_UP];
    struct mat3 K = { 0 };
    for (int i = 0; i < 3; i++) {
        K.e[2][i] -= m->A * uL->e[2][i];
        K.e[i][2] -= m->A * uL->e[i][2];
    }
    K.e[2][2] += uL->e[2][2] + (2 * m->A - 1) * uR->e[2][2] - m->W * k->W;
    return mat3_rotate(K, m->basis.ckm);
}

static void remove_top(struct mat3 *c)
{
    for (int i = 0; i < 3; i++)
        c->e[2][i] = c->e[i][2] = 0;
}

void match_to_low_energy(const struct matching *matching, bool tilde, struct broken_couplings *c)
{
    static const double T3[FERMION_TYPE_COUNT] = { 0.5, -0.5, -0.5 };
    static const double Q[FERMION_TYPE_COUNT] = { 2.0 / 3, -1.0 / 3, -1 };
    const struct loop_couplings k = loop_couplings(matching, tilde, c);
    const double y_t = matching->basis.of[TYPE_UP].value[2];

    c->L[TYPE_DOWN] = mat3_combine(1, c->L[TYPE_DOWN], square(y_t) * LOOP_FACTOR,
                                   flavour_changing_term(matching, &k, c));
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        c->L[f] = mat3_shift(c->L[f], left_shift(matching, &k, T3[f], Q[f]));
        c->R[f] = mat3_shift(c->R[f], right_shift(matching, &k, Q[f]));
    }
    c->nuL = mat3_shift(c->nuL, left_shift(matching, &k, 0.5, 0));
    remove_top(&c->L[TYPE_UP]);
    remove_top(&c->R[TYPE_UP]);
    c->W = c->gammaZ = c->Z = 0;
}
