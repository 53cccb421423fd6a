#include "decays/three_mesons.h"

#include <string.h>

#define EACH_COUPLING(n) _Pragma("GCC unroll 4") for (int n = 0; n < LIGHT_COUPLINGS; n++) // NOLINT

/* K: the three-pion contact term is enhanced below the η′ and dropped above it. */
static double contact_factor(const struct decay_model *model, enum channel channel, double ma)
{
    if (channels[channel].meson[2] != PARTICLE_PI0)
        return 1;
    return ma < model->sm->mass[PARTICLE_ETA_PRIME] ? sqrt(model->three_pion_enhancement) : 0;
}

/*     M_contact = K/(3F₀²) { Σ_orders Tr(χ X P₁P₂P₃)
 *         + 4 Tr(T₃P₃) [ Tr(T₃X)(3s − m_a² − m₃² − 2m_π²) + ε Tr(T₃C_A)(3s − m_a² − 3m₃²) ] } */
void three_meson_amplitude_init(struct three_meson_amplitude *M, const struct decay_model *model,
                                enum channel channel, double ma,
                                const struct alp_content alp[LIGHT_COUPLINGS])
{
    const struct three_meson_model *mesons = &model->three_mesons[channel];
    const double *mass = model->sm->mass;
    M->model = mesons;
    M->ma2 = square(ma);
    for (int i = 0; i < 3; i++)
        M->m2[i] = square(mass[channels[channel].meson[i]]);

    const double K = contact_factor(model, channel, ma) / (3 * square(model->F0));
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        double X[3];
        alp_matrix(model, &alp[n], X);
        const double mixed = mesons->isovector * trace2(isospin_T3, X);
        const double direct = mesons->isovector * model->F0 * trace2(isospin_T3, alp[n].C_A);
        M->per_s[n] = 3 * K * (mixed + direct);
        M->constant[n] = K * (trace2(mesons->contact, X) -
                              mixed * (M->ma2 + M->m2[2] + 2 * square(mass[PARTICLE_PI0])) -
                              direct * (M->ma2 + 3 * M->m2[2]));
        for (int e = 0; e < mesons->exchange_count; e++)
            M->exchange[e][n] = trace2(mesons->exchanges[e].per_flavour, X);
    }
}

/* Scalar products for the pair (i, j) and the spectator k, and the squared masses. */
struct kinematics {
    double ij, ik, jk, ai, aj, ak;
    double a, i, j, k;
};

KERNEL_INLINE struct kinematics kinematics(double a, double i, double j, double k, double x_ij,
                                           double x_jk, double x_ik)
{
    const double ij = (x_ij - i - j) / 2, ik = (x_ik - i - k) / 2, jk = (x_jk - j - k) / 2;
    return (struct kinematics){ ij, ik, jk, i + ij + ik, j + ij + jk, k + ik + jk, a, i, j, k };
}

/* N, the numerator of a spin-2 exchange, with r = 1/m_f₂² [Cheng:2021kjg]. */
KERNEL_INLINE double tensor_numerator(struct kinematics p, double r)
{
    const double w0 = r * (p.k * (p.ai * p.j + p.aj * p.i) - p.a * (p.ik * p.j + p.jk * p.i));
    const double w1 = r * (2 * p.a * p.k - p.ak * (p.a + p.k));
    const double w2 = r * (2 * p.i * p.j + p.ij * (p.i + p.j));
    return -2 * (p.ai * p.jk + p.aj * p.ik) - 2 * w0 + w1 * w2 +
           (2 * p.ak - w1) * (2 * p.ij + w2) * (1.0 / 3);
}

/* M += coefficient · numerator / (m_R² − x − i m_R Γ_R). `spin` is a constant at each call. */
KERNEL_INLINE void add_exchange(const struct three_meson_amplitude *M, int e,
                                enum exchange_spin spin, const struct dalitz_batch *batch,
                                struct amplitude_values *values)
{
    const struct exchange R = M->model->exchanges[e];
    const int i = R.pair, j = (i + 1) % 3, k = (i + 2) % 3;
    const double a2 = M->ma2, i2 = M->m2[i], j2 = M->m2[j], k2 = M->m2[k];
    const double pole = square(R.mass), inverse_pole = 1 / pole, damping = R.mass * R.width;
    const double *x = batch->x[i], *x_jk = batch->x[j], *x_ik = batch->x[k];
    double coefficient[LIGHT_COUPLINGS];
    memcpy(coefficient, M->exchange[e], sizeof coefficient);

    const int count = padded(batch->count);
#pragma GCC ivdep
    for (int node = 0; node < count; node++) {
        const struct kinematics p = kinematics(a2, i2, j2, k2, x[node], x_jk[node], x_ik[node]);
        const double numerator = spin == SPIN_SCALAR   ? p.ak * p.ij
                                 : spin == SPIN_VECTOR ? x_ik[node] - x_jk[node]
                                                       : tensor_numerator(p, inverse_pole);
        const double counts = ((x[node] > R.from) & (x[node] < R.to)) ? 1 : 0;
        const double size = counts * numerator / (square(pole - x[node]) + square(damping));
        EACH_COUPLING(n)
        {
            values->re[n][node] += coefficient[n] * (size * (pole - x[node]));
            values->im[n][node] += coefficient[n] * (size * damping);
        }
    }
}

VECTORISED void three_meson_amplitude_at(const struct three_meson_amplitude *restrict M,
                                         const struct dalitz_batch *restrict batch,
                                         struct amplitude_values *restrict values)
{
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        FOR_EACH_POINT (node, batch->count) {
            values->re[n][node] = M->constant[n] + M->per_s[n] * batch->x[0][node];
            values->im[n][node] = 0;
        }
    }
    for (int e = 0; e < M->model->exchange_count; e++) {
        const enum exchange_spin spin = M->model->exchanges[e].spin;
        if (spin == SPIN_SCALAR)
            add_exchange(M, e, SPIN_SCALAR, batch, values);
        else if (spin == SPIN_VECTOR)
            add_exchange(M, e, SPIN_VECTOR, batch, values);
        else
            add_exchange(M, e, SPIN_TENSOR, batch, values);
    }
}

/* One partial sum per lane, so that the order of additions is the same on every processor. */
struct integral {
    struct three_meson_amplitude M;
    double sum[LIGHT_COUPLINGS][LIGHT_COUPLINGS][LANES];
};

VECTORISED static void accumulate(const struct dalitz_batch *batch, void *context)
{
    struct integral *integral = context;
    struct amplitude_values M;
    three_meson_amplitude_at(&integral->M, batch, &M);
    for (int first = 0; first < batch->count; first += LANES) {
        const double *weight = batch->weight + first;
        EACH_COUPLING(n)
        {
            EACH_COUPLING(m)
            {
                if (m > n)
                    continue;
                FOR_EACH_POINT (i, LANES)
                    integral->sum[n][m][i] += weight[i] * (M.re[n][first + i] * M.re[m][first + i] +
                                                           M.im[n][first + i] * M.im[m][first + i]);
            }
        }
    }
}

/* S, for identical mesons. */
static int symmetry_factor(const enum particle meson[3])
{
    if (meson[0] == PARTICLE_PI_PLUS)
        return 1;
    return meson[2] == meson[0] ? 6 : 2;
}

/* W_nm = F(m_a)² / (256π³ m_a³ S) ∫ ds dt Re(M_n M_m*) */
struct width_matrix three_meson_width(const struct decay_model *model, enum channel channel,
                                      double ma, const struct alp_content alp[LIGHT_COUPLINGS])
{
    const enum particle *meson = channels[channel].meson;
    const double *mass = model->sm->mass;
    const double m[3] = { mass[meson[0]], mass[meson[1]], mass[meson[2]] };
    struct integral integral = { 0 };
    three_meson_amplitude_init(&integral.M, model, channel, ma, alp);
    dalitz_integrate(model, ma, m, accumulate, &integral);

    const double factor = square(hadronic_form_factor(model, ma)) /
                          (256 * cube(M_PI * ma) * symmetry_factor(meson)) *
                          model->channel_factor[channel] / pow(2 * ma, model->three_meson_power);
    struct width_matrix width;
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        for (int k = 0; k <= n; k++) {
            double sum = 0;
            for (int lane = 0; lane < LANES; lane++)
                sum += integral.sum[n][k][lane];
            width.W[n][k] = width.W[k][n] = factor * sum;
        }
    }
    return width;
}
