/* These integrals belong to a mass, not to a point, so fused multiply-adds cannot make a result
 * depend on its place in a block. */
#ifndef __clang__
#pragma GCC optimize("fp-contract=fast")
#endif

#include "decays/three_mesons.h"

#define EACH_COUPLING(n) _Pragma("GCC unroll 4") for (int n = 0; n < LIGHT_COUPLINGS; n++) // NOLINT

void three_meson_amplitude_init(struct three_meson_amplitude *M, const struct alp_at_mass *alp,
                                enum channel channel)
{
    const struct decay_model *model = alp->model;
    M->model = &model->three_mesons[channel];
    M->ma2 = square(alp->ma);
    for (int i = 0; i < 3; i++)
        M->m2[i] = square(model->sm->mass[channels[channel].meson[i]]);
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        M->contact[n] = model->formulas->contact(alp, channel, &alp->content[n]);
        for (int e = 0; e < M->model->exchange_count; e++)
            M->exchange[e][n] = trace2(M->model->exchanges[e].per_flavour, alp->content[n].X);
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

/* The numerator of a vector that couples through its field strength [Ecker:1988te]. */
KERNEL_INLINE double chiral_numerator(struct kinematics p)
{
    return 4 * (p.ai * p.jk - p.aj * p.ik);
}

/* The numerator of an exchange at LANES nodes, from `first` on. */
KERNEL_INLINE void numerator_at(const struct three_meson_amplitude *M, const struct exchange *R,
                                const struct dalitz_batch *batch, int first, double *numerator)
{
    const int i = R->pair, j = i == 2 ? 0 : i + 1, k = 3 - i - j;
    const double *x = batch->x[i] + first, *x_jk = batch->x[j] + first, *x_ik = batch->x[k] + first;
    const double a2 = M->ma2, i2 = M->m2[i], j2 = M->m2[j], k2 = M->m2[k];
    if (R->form == EXCHANGE_SCALAR) { /* (ak)(ij) */
        FOR_EACH_POINT (n, LANES)
            numerator[n] = (a2 + k2 - x[n]) * (x[n] - (i2 + j2)) * 0.25;
    } else if (R->form == EXCHANGE_VECTOR) {
        FOR_EACH_POINT (n, LANES)
            numerator[n] = x_ik[n] - x_jk[n];
    } else if (R->form == EXCHANGE_CHIRAL_VECTOR) {
        FOR_EACH_POINT (n, LANES)
            numerator[n] = chiral_numerator(kinematics(a2, i2, j2, k2, x[n], x_jk[n], x_ik[n]));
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
                re[c][n] = M->contact[c].constant + M->contact[c].per_s * batch->x[0][first + n] +
                           M->contact[c].per_t * batch->x[1][first + n];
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

/* K F(m_a)² / (256π³ m_a³ S) */
static double phase_space_factor(const struct alp_at_mass *alp, enum channel channel)
{
    return square(alp->form_factor) / (256 * cube(M_PI * alp->ma) * symmetry_factor(channel)) *
           channel_factor(alp, channel) / pow(2 * alp->ma, alp->model->three_meson_power);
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
    if (R->form == EXCHANGE_SCALAR)
        return (struct numerator_bound){ 0, P / 2 };
    if (R->form != EXCHANGE_TENSOR)
        return (struct numerator_bound){ R->form == EXCHANGE_VECTOR ? a : 4 * P * P, 0 };
    const double r = R->inverse_pole, w0 = r * a * P * (i + j);
    const double w1 = r * greater(2 * a * k, P * (a + k));
    const double of_w2 = w1 + (2 * P + w1) / 3;
    return (struct numerator_bound){ 4 * P * P + 2 * w0 + of_w2 * r * 2 * i * j,
                                     of_w2 * r * (i + j) / 2 + (2 * P + w1) / 3 };
}

/* The triangle inequality for the norm (∫ ds dt |M|²)^½, over a plot that fits in a square of side
 * m_a², with ∫ dx |D|² ≤ π/(mΓ) and x² ≤ 2 (x − m²)² + 2m⁴. */
void three_meson_bound(const struct alp_at_mass *alp, enum channel channel,
                       double b[LIGHT_COUPLINGS])
{
    struct three_meson_amplitude M;
    three_meson_amplitude_init(&M, alp, channel);
    const double unit = sqrt(phase_space_factor(alp, channel));
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        b[n] = unit * M.ma2 *
               (fabs(M.contact[n].constant) +
                (fabs(M.contact[n].per_s) + fabs(M.contact[n].per_t)) * M.ma2);
    for (int e = 0; e < M.model->exchange_count; e++) {
        const struct exchange *R = &M.model->exchanges[e];
        const struct numerator_bound N = bound_numerator(&M, R);
        const double peak = M_PI / (R->mass * R->width);
        const double norm =
            alp->ma * (N.constant * sqrt(peak) +
                       N.per_x * sqrt(2 * (M.ma2 + square(square(R->mass)) * peak)));
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            b[n] += unit * norm * fabs(M.exchange[e][n]);
    }
}

/* W_nm = K F(m_a)² / (256π³ m_a³ S) ∫ ds dt Re(M_n M_m*) */
struct width_matrix three_meson_width(const struct alp_at_mass *alp, enum channel channel)
{
    const enum particle *meson = channels[channel].meson;
    const double *mass = alp->model->sm->mass;
    const double m[3] = { mass[meson[0]], mass[meson[1]], mass[meson[2]] };
    struct integral integral = { 0 };
    three_meson_amplitude_init(&integral.M, alp, channel);
    dalitz_integrate(alp->model, alp->ma, m, accumulate, &integral);

    const double factor = phase_space_factor(alp, channel);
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
