#include "production/kaons.h"

#include "base/names.h"

double off_pion_pole(double distance)
{
    const double pion_width = 1e-9; /* GeV²: m Γ of the π⁰ */
    return fabs(distance) < pion_width ? pion_width : distance;
}

struct kaon_inputs kaon_inputs_read(struct input block)
{
    return (struct kaon_inputs){
        input_number(block, "g8"),
        input_number(block, "g27_half"),
        input_number(block, "g27_three_halves"),
        input_number(block, "isospin_R"),
        input_number(block, "epsilon_abs") *
            cexp(I * radians(input_number(block, "epsilon_phase_deg"))),
    };
}

struct kaon_eigenstate kaon_eigenstate(const struct kaon_inputs *inputs, enum particle kaon)
{
    const double norm = sqrt(2 * (1 + abs2(inputs->epsilon)));
    return (struct kaon_eigenstate){
        (1 + inputs->epsilon) / norm, (kaon == PARTICLE_KL ? 1 : -1) * (1 - inputs->epsilon) / norm
    };
}

/*     W = −(G_F/√2) V_ud V_us (f_π²/4) Σ_operators g X
 *     X = Δ (n_G c_G + n_u c_u + n_d c_d + n_s c_s) + x (c_s − c_d) + v (K + P − x) + A T_π + B T_η
 * x, K and P are the squared masses of the ALP, the kaon and the pion, and Δ = K − P. */
double kaon_weak_amplitude(const struct sm *sm, const struct kaon_inputs *inputs, bool charged,
                           double ma, struct kaon_couplings c)
{
    const double x = square(ma), K = square(sm->mass[charged ? PARTICLE_K_PLUS : PARTICLE_K0]);
    const double P = square(sm->mass[charged ? PARTICLE_PI_PLUS : PARTICLE_PI0]), Delta = K - P;

    /* Mixing with the π⁰ and the η, to first order in the isospin breaking δ. */
    const double delta = charged ? 2 * Delta * inputs->isospin_R : 0;
    const double d_pi = off_pion_pole(x - P);
    const double d_eta = x - (4 * K - P) / 3;
    const double t_pi = x * (c.u - c.d) / d_pi;
    const double t_eta = (x * (c.u + c.d - 2 * c.s) + 8.0 / 3 * Delta * c.G) / d_eta;
    const double T_pi = t_pi + delta * (4 * c.G - t_eta) / (6 * d_pi);
    const double T_eta = t_eta + delta * (4 * c.G + 2 * t_eta - 3 * t_pi) / (6 * d_eta);

    // clang-format off
    const struct { bool charged; double g, n_G, n_u, n_d, n_s, A, B; } operators[] = {
        { true,  inputs->g8,               8.0 / 3, 2,  1,  1, P - x,         x - (2 * K + P) / 3 },
        { true,  inputs->g27_half,         0,       4,  3, -7, P - x,         x - 4 * K + 3 * P },
        { true,  inputs->g27_three_halves, 0,       4, -3, -1, 4 * P - 3 * K - x, x - K },
        { false, inputs->g8,               8.0 / 3, 0,  3,  1, 2 * K - P - x, x - (2 * K + P) / 3 },
    };
    // clang-format on
    double sum = 0;
    for (int i = 0; i < COUNT_OF(operators); i++) {
        const typeof(*operators) *o = &operators[i];
        const double X = Delta * (o->n_G * c.G + o->n_u * c.u + o->n_d * c.d + o->n_s * c.s) +
                         x * (c.s - c.d) + c.v * (K + P - x) + o->A * T_pi + o->B * T_eta;
        sum += o->charged == charged ? o->g * X : 0;
    }
    const double ckm = creal(sm->ckm.e[0][0] * sm->ckm.e[0][1]);
    return -sm->GF / M_SQRT2 * ckm * square(sm->decay_constant[PARTICLE_PI_PLUS]) * sum / 4;
}

/*     Γ = |𝒜|² √λ / (16π M³),   a_sd = W − Δ c^V_sd/2,   a_ds = W − Δ c^V_ds/2
 * 𝒜 is a_sd for the K⁺; the K⁰ has a_sd/√2 and the K̄⁰ has −a_ds/√2. */
struct rate kaon_width(const struct sm *sm, const struct kaon_inputs *inputs, enum particle kaon,
                       double ma)
{
    static const struct {
        int field;
        struct kaon_couplings unit;
    } weak_terms[] = {
        { FIELD_G, { .G = 1 } },
        { DIAGONAL_FERMION + FERMION_U, { .u = 1 } },
        { DIAGONAL_FERMION + FERMION_D, { .d = 1 } },
        { DIAGONAL_FERMION + FERMION_S, { .s = 1 } },
        { FIELD_VECTOR_D_MINUS_S, { .v = 1 } },
    };
    const bool charged = kaon == PARTICLE_K_PLUS;
    const double M = sm->mass[kaon], m = sm->mass[charged ? PARTICLE_PI_PLUS : PARTICLE_PI0];
    const struct kaon_eigenstate state = kaon_eigenstate(inputs, kaon);
    const double complex of_sd = charged ? 1 : state.of_K0 / M_SQRT2;
    const double complex of_ds = charged ? 0 : -state.of_K0bar / M_SQRT2;

    struct rate width = { root_kallen(M, m, ma) / (16 * M_PI * cube(M)) };
    for (int i = 0; i < COUNT_OF(weak_terms); i++)
        amplitude_add(&width.first, weak_terms[i].field,
                      (of_sd + of_ds) *
                          kaon_weak_amplitude(sm, inputs, charged, ma, weak_terms[i].unit));
    amplitude_add_complex(&width.first, pair_vector_field(PAIR_SD), -of_sd * (M * M - m * m) / 2);
    amplitude_add_complex(&width.first, pair_vector_field(PAIR_DS), -of_ds * (M * M - m * m) / 2);
    return width;
}
