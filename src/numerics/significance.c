/* The tail underflows at 38σ, so a large χ² is worked out in logarithms. */
#include "numerics/significance.h"

#include "numerics/scalar.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_gamma.h>
#include <stdbool.h>

enum { NEWTON_STEPS = 2 };

static const double LARGE_X = 500; /* x = χ²/2 */

/* Once the terms fall, those below this share of their sum change no bit of it. */
static const double NEGLIGIBLE = 0x1p-55;

/* p = Σ e^(−x) x^a / a!  over a = dof/2 − 1, dof/2 − 2, ... ≥ 0,  plus erfc(√x) for an odd dof. */
static double tail(double x, int dof)
{
    const bool odd = dof % 2;
    double sum = 0, term = odd ? M_2_SQRTPI * sqrt(x) : 1;
    for (int j = 1; j <= dof / 2 && term > NEGLIGIBLE * sum; j++) {
        sum += term;
        term *= x / (j + 0.5 * odd);
    }
    return exp(-x) * sum + (odd ? erfc(sqrt(x)) : 0);
}

static double deviations_of_tail(double p)
{
    return p < 1 ? gsl_cdf_ugaussian_Qinv(p / 2) : 0;
}

/* ln erfc(√x), for a large x */
static double log_erfc_of_root(double x)
{
    const double u = 1 / x;
    return -x - log(M_PI * x) / 2 + log1p(u * (-0.5 + u * (0.75 - u * 1.875)));
}

/* ln Γ(1 + twice/2), by the duplication formula at half-integers. */
static double log_half_factorial(int twice)
{
    const unsigned n = (unsigned)(twice + 1) / 2;
    if (twice % 2 == 0)
        return gsl_sf_lnfact(n);
    return gsl_sf_lnfact(2 * n) - gsl_sf_lnfact(n) - 2 * n * M_LN2 + log(M_PI) / 2;
}

/* The logarithm of the sum in `tail`, outwards from its largest term. */
static double log_poisson_sum(double x, int dof)
{
    const double lowest = (dof % 2) / 2.0;
    const int last = dof / 2 - 1, peak = (int)clamp(x - lowest, 0, last);
    double sum = 1, term = 1;
    for (int j = peak; j > 0 && term > NEGLIGIBLE; j--)
        sum += term *= (lowest + j) / x;
    term = 1;
    for (int j = peak + 1; j <= last && term > NEGLIGIBLE; j++)
        sum += term *= x / (lowest + j);
    return (lowest + peak) * log(x) - log_half_factorial(2 * peak + dof % 2) - x + log(sum);
}

/* ln p for a large x and dof ≥ 2. */
static double log_tail(double x, int dof)
{
    const double sum = log_poisson_sum(x, dof);
    if (dof % 2 == 0)
        return sum;
    const double rest = log_erfc_of_root(x);
    return greater(sum, rest) + log1p(exp(-fabs(sum - rest)));
}

double significance(double chi2, int dof)
{
    if (dof == 0 || chi2 / 2 == 0)
        return 0;
    chi2 = lesser(chi2, CHI2_MAX);
    if (dof == 1)
        return sqrt(chi2);
    if (chi2 / 2 < LARGE_X)
        return deviations_of_tail(tail(chi2 / 2, dof));

    const double log_p = log_tail(chi2 / 2, dof);
    if (log_p > -600)
        return deviations_of_tail(exp(log_p));
    double Z = sqrt(-2 * log_p - log(-M_PI * log_p));
    for (int step = 0; step < NEWTON_STEPS && log_p >= -1e6; step++)
        Z += (log_erfc_of_root(Z * Z / 2) - log_p) / (Z + 1 / Z);
    return Z;
}
