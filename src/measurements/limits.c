#include "measurements/limits.h"

#include "numerics/scalar.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_gamma.h>
#include <stddef.h>

const char *const scaling_names[] = { "gaussian", "poisson", NULL };

const struct level LEVEL_95 = { false, 0.95, 1.959963984540054, 2.995732273553991 };

struct level confidence_level(double cl)
{
    if (cl != CL_PUBLISHED && cl != LEVEL_95.cl)
        return (struct level){ false, cl, gsl_cdf_ugaussian_Qinv((1 - cl) / 2), -log1p(-cl) };
    struct level level = LEVEL_95;
    level.published = cl == CL_PUBLISHED;
    return level;
}

double limit_scale(enum scaling scaling, const struct level *published, const struct level *level)
{
    if (level->published)
        return 1;
    return scaling == SCALING_POISSON ? level->events / published->events : level->z / published->z;
}

/* The floor keeps a limit that has fallen to the Standard Model's value from excluding all. */
double limit_on_signal(double u, double standard)
{
    return greater(u - standard, u / 4);
}

/* ln(μʲ/j!) */
static double log_poisson_term(int j, double mu)
{
    return j == 0 ? 0 : j * log(mu) - gsl_sf_lnfact((unsigned)j);
}

/* ln Σ μʲ/j! over j = 0 … n, summed outwards from its largest term. GSL's distribution function
 * would underflow for μ ≫ n. */
static double log_poisson_sum(int n, double mu)
{
    const int peak = (int)lesser(mu, n);
    double sum = 1, term = 1;
    for (int j = peak; j > 0 && term > DBL_EPSILON; j--)
        sum += term *= j / mu;
    term = 1;
    for (int j = peak + 1; j <= n && term > DBL_EPSILON; j++)
        sum += term *= mu / j;
    return log_poisson_term(peak, mu) + log(sum);
}

/* The CLs limit s₀ on the signal events, for n observed over a background b [Read:2002hq]:
 *     F(s₀ + b) = (1 − CL) F(b),    F(μ) = Σ e^−μ μʲ/j! over j = 0 … n
 * ln F is concave, so Newton's steps fall straight to s₀ from any point above it. */
static double cls_events(int n, double b, const struct level *level)
{
    const double without_signal = log_poisson_sum(n, b);
    double s = 2.0 * n + 100, step = s;
    while (step > 1e-9 * s) {
        const double with_signal = log_poisson_sum(n, s + b);
        const double slope = exp(log_poisson_term(n, s + b) - with_signal);
        step = (s - (with_signal - without_signal) - level->events) / slope;
        s -= step;
    }
    return s;
}

/*     U = per_event √(s₀² + z² δ²),  with δ the error of the background */
double limit_from_count(const struct event_count *count, const struct level *level)
{
    return count->per_event * hypot(cls_events(count->observed, count->background, level),
                                    level->z * count->background_error);
}

/* The Gaussian CLs limit. A deficit beyond 2σ speaks against the Standard Model, not the ALP:
 *     U = σ [t − Φ⁻¹((1 − CL) Φ(t))],    t = max(excess/σ, −2) */
double limit_from_value(double excess, double sigma, const struct level *level)
{
    if (sigma == 0)
        return greater(excess, 0);
    const double e = greater(excess, -2 * sigma);
    return e - sigma * gsl_cdf_ugaussian_Pinv((1 - level->cl) * gsl_cdf_ugaussian_P(e / sigma));
}
