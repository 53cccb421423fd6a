/* These integrals belong to a mass, not to a point, so fused multiply-adds cannot make a result
 * depend on its place in a block. */
#ifndef __clang__
#pragma GCC optimize("fp-contract=fast")
#endif

#include "decays/three_mesons.h"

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

/* The numerator of an exchange at LANES nodes, from `first` on. */
KERNEL_INLINE void numerator_at(const struct three_meson_amplitude *M, const struct exchange *R,
                                const struct dalitz_batch *batch, int first, double *numerator)
{
    const int i = R->pair, j = i == 2 ? 0 : i + 1, k = 3 - i - j;
    const double *x = batch->x[i] + first, *x_jk = batch->x[j] + first, *x_ik = batch->x[k] + first;
    const double a2 = M->ma2, i2 = M->m2[i], j2 = M->m2[j], k2 = M->m2[k];
    if (R->spin == SPIN_SCALAR) { /* (ak)(ij) */
        FOR_EACH_POINT (n, LANES)
            numerator[n] = (a2 + k2 - x[n]) * (x[n] - (i2 + j2)) * 0.25;
    } else if (R->spin == SPIN_VECTOR) {
        FOR_EACH_POINT (n, LANES)
            numerator[n] = x_ik[n] - x_jk[n];
    } else {
        FOR_EACH_POINT (n, LANES)
            numerator[n] = tensor_numerator(kinematics(a2, i2, j2, k2, x[n], x_jk[n], x_ik[n]),
                                            R->inverse_pole);
    }
}

/* M = M_contact + Σ coefficient · numerator / (m_R² − x − i m_R Γ_R) */
VECTORISED void three_meson_amplitude_at(const struct three_meson_amplitude *restrict M,
                                         const struct dalitz_batch *restrict batch,
                                         struct amplitude_values *restrict values)
{
    for (int first = 0; first < batch->count; first += LANES) {
        double re[LIGHT_COUPLINGS][LANES], im[LIGHT_COUPLINGS][LANES] = { { 0 } };
        EACH_COUPLING (c)
            FOR_EACH_POINT (n, LANES)
                re[c][n] = M->constant[c] + M->per_s[c] * batch->x[0][first + n];
        for (int e = 0; e < M->model->exchange_count; e++) {
            const struct exchange *R = &M->model->exchanges[e];
            const double *x = batch->x[R->pair] + first;
            const double pole = square(R->mass), damping = R->mass * R->width, from = R->from,
                         to = R->to;
            double numerator[LANES];
            numerator_at(M, R, batch, first, numerator);
            FOR_EACH_POINT (n, LANES) {
                const double counted = ((x[n] > from) & (x[n] < to)) ? numerator[n] : 0;
                const double size = counted / (square(pole - x[n]) + square(damping));
                EACH_COUPLING (c) {
                    re[c][n] += M->exchange[e][c] * (size * (pole - x[n]));
                    im[c][n] += M->exchange[e][c] * (size * damping);
                }
            }
        }
        EACH_COUPLING (c) {
            FOR_EACH_POINT (n, LANES) {
                values->re[c][first + n] = re[c][n];
                values->im[c][first + n] = im[c][n];
            }
        }
    }
}

/* One partial sum per lane, so that the order of additions does not depend on the vector width. */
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
        EACH_COUPLING (n) {
            EACH_COUPLING (m) {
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

/* F(m_a)² / (256π³ m_a³ S) */
static double phase_space_factor(const struct decay_model *model, enum channel channel, double ma)
{
    return square(hadronic_form_factor(model, ma)) /
           (256 * cube(M_PI * ma) * symmetry_factor(channels[channel].meson)) *
           model->channel_factor[channel] / pow(2 * ma, model->three_meson_power);
}

/* |numerator| ≤ constant + per_x · x on the whole Dalitz plot. */
struct numerator_bound {
    double constant, per_x;
};

/* Every scalar product lies between 0 and P, and (ij) ≤ x/2. A difference of two terms that are
 * not negative is at most the larger. */
static struct numerator_bound bound_numerator(const struct three_meson_amplitude *M,
                                              const struct exchange *R)
{
    const double a = M->ma2, i = M->m2[R->pair], j = M->m2[(R->pair + 1) % 3];
    const double k = M->m2[(R->pair + 2) % 3], P = (a + greater(greater(i, j), k)) / 2;
    if (R->spin != SPIN_TENSOR)
        return R->spin == SPIN_SCALAR ? (struct numerator_bound){ 0, P / 2 }
                                      : (struct numerator_bound){ a, 0 };
    const double r = R->inverse_pole, w0 = r * a * P * (i + j);
    const double w1 = r * greater(2 * a * k, P * (a + k));
    const double of_w2 = w1 + (2 * P + w1) / 3;
    return (struct numerator_bound){ 4 * P * P + 2 * w0 + of_w2 * r * 2 * i * j,
                                     of_w2 * r * (i + j) / 2 + (2 * P + w1) / 3 };
}

/* The triangle inequality for the norm (∫ ds dt |M|²)^½, over a plot that fits in a square of side
 * m_a², with ∫ dx |D|² ≤ π/(mΓ) and x² ≤ 2 (x − m²)² + 2m⁴. */
void three_meson_bound(const struct decay_model *model, enum channel channel, double ma,
                       const struct alp_content alp[LIGHT_COUPLINGS], double b[LIGHT_COUPLINGS])
{
    struct three_meson_amplitude M;
    three_meson_amplitude_init(&M, model, channel, ma, alp);
    const double unit = sqrt(phase_space_factor(model, channel, ma));
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        b[n] = unit * M.ma2 * (fabs(M.constant[n]) + fabs(M.per_s[n]) * M.ma2);
    for (int e = 0; e < M.model->exchange_count; e++) {
        const struct exchange *R = &M.model->exchanges[e];
        const struct numerator_bound N = bound_numerator(&M, R);
        const double peak = M_PI / (R->mass * R->width);
        const double norm = ma * (N.constant * sqrt(peak) +
                                  N.per_x * sqrt(2 * (M.ma2 + square(square(R->mass)) * peak)));
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            b[n] += unit * norm * fabs(M.exchange[e][n]);
    }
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

    const double factor = phase_space_factor(model, channel, ma);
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
