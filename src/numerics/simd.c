#include "numerics/simd.h"

#include "numerics/scalar.h"

/* These declarations make gcc call glibc's libmvec without -ffast-math. */
#if defined(__x86_64__) && !defined(__clang__) && defined(__GLIBC__)
#if __GLIBC_PREREQ(2, 35)
#pragma omp declare simd notinbranch
double exp(double);
#pragma omp declare simd notinbranch
double expm1(double);
#pragma omp declare simd notinbranch
double log(double);
#pragma omp declare simd notinbranch
double log1p(double);
#endif
#endif

/* libmvec falls back to slow scalar code below this. Clamping needs a loop of its own. */
static const double LOWEST_EXPONENT = -700;

VECTORISED void vector_exp(double *x, int count)
{
    for (double *lane = x; lane < x + count; lane += LANES) {
        double kept[LANES];
        FOR_EACH_POINT (i, LANES) {
            kept[i] = lane[i] < LOWEST_EXPONENT ? 0 : 1;
            lane[i] = greater(LOWEST_EXPONENT, lane[i]);
        }
        FOR_EACH_POINT (i, LANES)
            lane[i] = kept[i] * exp(lane[i]);
    }
}

VECTORISED void vector_expm1(double *x, int count)
{
    FOR_EACH_POINT (i, count)
        x[i] = greater(LOWEST_EXPONENT, x[i]);
    for (double *lane = x; lane < x + count; lane += LANES)
        FOR_EACH_POINT (i, LANES)
            lane[i] = expm1(lane[i]);
}

VECTORISED void vector_log(double *x, int count)
{
    for (double *lane = x; lane < x + count; lane += LANES)
        FOR_EACH_POINT (i, LANES)
            lane[i] = log(lane[i]);
}

VECTORISED void vector_log1p(double *x, int count)
{
    for (double *lane = x; lane < x + count; lane += LANES)
        FOR_EACH_POINT (i, LANES)
            lane[i] = log1p(lane[i]);
}

VECTORISED int count_above(const double *value, int count, double threshold)
{
    long above = 0;
#pragma omp simd reduction(+ : above)
    for (int i = 0; i < count; i++)
        above += value[i] > threshold;
    return (int)above;
}
