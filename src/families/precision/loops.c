#include "families/precision/loops.h"

static const double PRESCRIPTION = 1e-10; /* Im p/Re p, in place of i0 */
static const double ARC_FIRST = -27, ARC_STEP = 0.5;
static const double BARR_ZEE_STEP = 0.25, NODE_CLEARANCE = 1e-5;

/* The next three skip the library's slow care for overflow, which these masses cannot cause. */
static double complex principal_log(double complex z)
{
    return CMPLX(log(abs2(z)) / 2, atan2(cimag(z), creal(z)));
}

static double complex either_root(double complex z)
{
    const double larger = sqrt((sqrt(abs2(z)) + fabs(creal(z))) / 2),
                 other = cimag(z) / (2 * larger);
    return creal(z) >= 0 ? CMPLX(larger, other) : CMPLX(other, larger);
}

static double complex inverse(double complex z)
{
    return conj(z) * (1 / abs2(z));
}

struct pole_integrals {
    double complex J2, J3;
};

static bool is_far(double complex w)
{
    return abs2(w) > square(4);
}

/* Enough for all digits of the series in 1/w. */
static int series_terms(double complex w)
{
    return abs2(w) > square(1e4) ? 5 : 28;
}

/* For a root w of the denominator, and u = 1 − w:
 *     J₂ = w + w² ln(−u/w) = −Σ w⁻ⁿ/(n + 2),   J₃ = w/2 + w J₂ = −Σ w⁻ⁿ/(n + 3) */
static struct pole_integrals pole_integrals(double complex w, double complex u)
{
    const double complex z = inverse(w);
    if (!is_far(w)) {
        const double complex J2 = w + w * w * principal_log(-u * z);
        return (struct pole_integrals){ J2, w * (0.5 + J2) };
    }
    double complex J3 = 0;
    for (int n = series_terms(w) - 1; n >= 0; n--)
        J3 = J3 * z - 1.0 / (n + 3);
    return (struct pole_integrals){ J3 * z - 0.5, J3 };
}

/* (J₊ − J₋)/r. Two far roots may nearly coincide, so their series are subtracted term by term, with
 * 1/w₊ − 1/w₋ = −r/m_a². */
static struct pole_integrals pole_differences(const double complex w[2], const double complex u[2],
                                              double complex r, double ma)
{
    if (!is_far(w[0]) || !is_far(w[1])) {
        const struct pole_integrals plus = pole_integrals(w[0], u[0]);
        const struct pole_integrals minus = pole_integrals(w[1], u[1]);
        const double complex inverse_r = inverse(r);
        return (struct pole_integrals){ (plus.J2 - minus.J2) * inverse_r,
                                        (plus.J3 - minus.J3) * inverse_r };
    }
    const double complex z[2] = { inverse(w[0]), inverse(w[1]) };
    double complex J3 = 0, slope = 0;
    for (int n = series_terms(abs2(w[0]) < abs2(w[1]) ? w[0] : w[1]) - 1; n >= 0; n--) {
        slope = slope * z[1] + J3;
        J3 = J3 * z[0] - 1.0 / (n + 3);
    }
    return (struct pole_integrals){ -(J3 + slope * z[1]) / (ma * ma), -slope / (ma * ma) };
}

/* (b ± r)/(2p), whose product is m²/p. The one that would lose its digits comes from that. */
static void stable_roots(double complex b, double complex r, double complex inverse_p, double m,
                         double complex root[2])
{
    const int larger = creal(b * conj(r)) >= 0 ? 0 : 1;
    const double complex sum = larger == 0 ? b + r : b - r;
    root[larger] = 0.5 * sum * inverse_p;
    root[1 - larger] = 2 * m * m * inverse(sum);
}

struct feynman_integrals {
    double complex K0, K1;
};

/*     K₀ = ∫₀¹ dw w²/Δ = (J₂₊ − J₂₋)/r,   K₁ = ∫₀¹ dw w² (1 − w)/Δ = K₀ − (J₃₊ − J₃₋)/r
 *     Δ = (1 − w)(m_a² − w p) + w m_k²,   r² = λ(p, m_k², m_a²)
 * All is built on p − m_k², so that a light ALP's mass is not rounded away where p = m_k². */
static struct feynman_integrals feynman_integrals(double complex p, double m_k, double ma)
{
    const double complex shift = I * PRESCRIPTION * p, gap = (p - m_k * m_k) + shift;
    const double complex inverse_p = inverse(p + shift);
    const double complex r = either_root((gap - ma * (ma + 2 * m_k)) * (gap - ma * (ma - 2 * m_k)));
    double complex w[2], u[2];
    stable_roots(gap + ma * ma, r, inverse_p, ma, w);
    stable_roots((p + shift) + (m_k - ma) * (m_k + ma), -r, inverse_p, m_k, u);

    const struct pole_integrals difference = pole_differences(w, u, r, ma);
    return (struct feynman_integrals){ difference.J2, difference.J2 - difference.J3 };
}

struct lepton_loop diagonal_lepton_loop(double m_j, double m_k, double ma)
{
    const struct feynman_integrals K = feynman_integrals(m_j * m_j, m_k, ma);
    return (struct lepton_loop){ creal(K.K0), creal(K.K1) / 2, creal(K.K1) / 2 };
}

/* v = z/(1 + z) with z = i eᵗ, in even steps of t. */
void arc_init(struct arc *arc)
{
    for (int n = 0; n < ARC_NODES; n++) {
        const double complex z = I * exp(ARC_FIRST + n * ARC_STEP);
        arc->rest[n] = inverse(1 + z);
        arc->v[n] = z * arc->rest[n];
    }
}

/*     I₀ = ∫₀¹ dv K₀,   I_j = ∫₀¹ dv v K₁,   I_i = ∫₀¹ dv (1 − v) K₁
 *     p = v m_j² + (1 − v) m_i² */
struct lepton_loop changing_lepton_loop(const struct arc *arc, double m_i, double m_j, double m_k,
                                        double ma)
{
    struct lepton_loop loop = { 0 };
    for (int n = 0; n < ARC_NODES; n++) {
        const double complex v = arc->v[n], rest = arc->rest[n], dv = ARC_STEP * v * rest;
        const struct feynman_integrals K =
            feynman_integrals(v * (m_j * m_j) + rest * (m_i * m_i), m_k, ma);
        loop.I_0 += dv * K.K0;
        loop.I_i += dv * rest * K.K1;
        loop.I_j += dv * v * K.K1;
    }
    return loop;
}

/*     h_s = 1 − x/3 + x² ln x/6 + (2 + x) √x φ/3
 *     φ = √(4 − x) arccos(√x/2) for x < 4, else −√(x − 4) arcosh(√x/2)
 * Its terms cancel for a heavy ALP, which takes the expansion in 1/x. */
double complex photon_loop_same(double x)
{
    const double l = log(x);
    if (x >= 1000) {
        const double series[] = { l + 1.5, 4 * l / 3 - 8.0 / 9, 3 * l - 2.75, 8 * l - 124.0 / 15 };
        return polynomial(series, 4, 1 / x);
    }
    const double root = sqrt(x);
    const double phi = x < 4 ? sqrt(4 - x) * acos(root / 2) : -sqrt(x - 4) * acosh(root / 2);
    return 1 - x / 3 + x * x * l / 6 + (2 + x) * root * phi / 3;
}

/*     h_c = 1 + [ x² ln x/(x − 1) + (1 − x)(ln(1 − x) − iπ) ]/2           for x < 1
 *         = ln x + 1 + [ ln x/(x − 1) − (x − 1) ln(1 − 1/x) ]/2           for x > 1 */
double complex photon_loop_changing(double x)
{
    if (x == 1)
        return 1.5;
    const double l = log(x);
    if (x < 1)
        return 1 + (x * x * l / (x - 1) + (1 - x) * (log1p(-x) - I * M_PI)) / 2;
    return l + 1 + (l / (x - 1) - (x - 1) * log1p(-1 / x)) / 2;
}

void barr_zee_init(struct barr_zee *loop, double complex (*h)(double x), double m_f, double m_j)
{
    loop->h = h;
    loop->threshold = square(2 * m_f / m_j);
    for (int n = 0; n < BARR_ZEE_NODES; n++) {
        loop->y[n] = loop->threshold * square(cosh((n + 0.5) * BARR_ZEE_STEP));
        loop->h_of_y[n] = h(loop->y[n]);
    }
}

/*     B_f = (2m_f/m_j)² ∫₀^∞ du [h(y) − h(x)]/(y − x),   y = (2 m_f cosh u/m_j)²
 * by the midpoint rule. At a node that x falls on, x steps aside. */
double complex barr_zee_at(const struct barr_zee *loop, double x, double complex h_of_x)
{
    double complex sum = 0;
    for (int n = 0; n < BARR_ZEE_NODES; n++) {
        const double y = loop->y[n], aside = y * (1 + NODE_CLEARANCE);
        if (fabs(y - x) < NODE_CLEARANCE * x)
            sum += (loop->h_of_y[n] - loop->h(aside)) / (y - aside);
        else
            sum += (loop->h_of_y[n] - h_of_x) / (y - x);
    }
    return loop->threshold * BARR_ZEE_STEP * sum;
}
