#include "decays/loops.h"

#include <gsl/gsl_sf_dilog.h>

double complex loop_f(double tau)
{
    if (tau >= 1)
        return asin(1 / sqrt(tau));
    return CMPLX(M_PI_2, log(square(1 + sqrt(1 - tau)) / tau) / 2);
}

double complex loop_B1(double tau)
{
    if (tau > 1000) /* the two terms cancel */
        return -(1.0 / 3 + (8.0 / 45 + 4 / (35 * tau)) / tau) / tau;
    const double complex f = loop_f(tau);
    return 1 - tau * f * f;
}

double complex loop_triangle(double m, double ma, double q2)
{
    const double threshold = square(2 * m);
    const double complex at_alp = loop_f(threshold / square(ma));
    const double complex at_q2 = q2 > 0 ? loop_f(threshold / q2) : 0;
    return threshold / (q2 - square(ma)) * (at_alp * at_alp - at_q2 * at_q2);
}

double complex loop_g(double tau)
{
    const double beta = sqrt(1 - tau);
    if (beta < 1e-7) /* the bracket vanishes with β */
        return CMPLX(7.0 / 3 - 4 * M_LN2 / 3, 2 * M_PI / 3);
    const double y = tau / square(1 + beta), log_y = log(y);
    const double complex bracket =
        CMPLX(square(log_y) / 4 + M_PI * M_PI / 12 + gsl_sf_dilog(-y), M_PI_2 * log_y);
    return 7.0 / 3 - 2 / (3 * beta) * bracket;
}
