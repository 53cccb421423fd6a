#include "families/beam_dumps/pointing.h"

enum { MARCUM_TERMS = 32 };

/* A Marcum function, with the Gaussian widened where the series would need more terms:
 *     Σ_{j ≥ 1} e^(−a) a^j/j! · Σ_{l < j} e^(−c) c^l/l!
 *     a = r²/σ̃²,   c = k²/σ̃²,   σ̃² = max(σ², r²/12) */
VECTORISED void share_within(const double *r2, const double *k2, const double *sigma2, double *out)
{
    double a[ENERGIES], c[ENERGIES], a_term[ENERGIES], c_term[ENERGIES];
    FOR_EACH_POINT (i, ENERGIES) {
        c[i] = 1 / greater(sigma2[i], r2[i] * (1.0 / 12));
        a[i] = r2[i] * c[i];
        a_term[i] = -a[i];
    }
    if (!k2) {
        vector_expm1(a_term, ENERGIES);
        FOR_EACH_POINT (i, ENERGIES)
            out[i] = -a_term[i];
        return;
    }
    FOR_EACH_POINT (i, ENERGIES) {
        c[i] *= k2[i];
        c_term[i] = -c[i];
    }
    vector_exp(a_term, ENERGIES);
    vector_exp(c_term, ENERGIES);

    double c_sum[ENERGIES] = { 0 }, sum[ENERGIES] = { 0 };
    for (int j = 1; j <= MARCUM_TERMS; j++) {
        const double inverse_j = 1.0 / j;
        FOR_EACH_POINT (i, ENERGIES) {
            a_term[i] *= a[i] * inverse_j;
            c_sum[i] += c_term[i];
            c_term[i] *= c[i] * inverse_j;
            sum[i] += a_term[i] * c_sum[i];
        }
    }
    FOR_EACH_POINT (i, ENERGIES)
        out[i] = sum[i];
}

/* The share that lands within `radius` of the beam's axis, at the aperture. */
KERNEL_INLINE void share_in_circle(const struct dump *dump, double radius, const double *E,
                                   const double *k2, const double *sigma2, double *out)
{
    const double angle = radius / (dump->distance + dump->length + dump->gap);
    double r2[ENERGIES];
    FOR_EACH_POINT (i, ENERGIES)
        r2[i] = square(angle * E[i]);
    share_within(r2, k2, sigma2, out);
}

/* An aperture off the axis covers the share φ of the ring from |R − d| to R + d, and for d < R all
 * that lies inside the ring. */
VECTORISED void share_pointing(const struct dump *dump, const double *E, const double *k2,
                               const double *sigma2, double *out)
{
    const double R = dump->radius, d = dump->offset;
    if (dump->missing_energy) {
        FOR_EACH_POINT (i, ENERGIES)
            out[i] = 1;
        return;
    }
    share_in_circle(dump, R + d, E, k2, sigma2, out);
    if (d == 0)
        return;
    double near[ENERGIES];
    share_in_circle(dump, fabs(R - d), E, k2, sigma2, near);
    /* (R² − max(R − d, 0)²)/(4Rd), in a form that keeps its digits for a small d */
    const double phi = d < R ? (2 * R - d) / (4 * R) : R / (4 * d), inside = d < R;
    FOR_EACH_POINT (i, ENERGIES)
        out[i] = inside * near[i] + phi * greater(out[i] - near[i], 0);
}
