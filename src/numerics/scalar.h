/* Small functions of real and complex numbers. */
#pragma once

#include <complex.h>
#include <math.h>

#ifndef CMPLX /* glibc defines it for gcc only */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

static inline double square(double x)
{
    return x * x;
}

static inline double cube(double x)
{
    return x * x * x;
}

/* |z|² */
static inline double abs2(double complex z)
{
    return square(creal(z)) + square(cimag(z));
}

/* Unlike fmin and fmax these vectorise; they give `b` if either is NaN. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return lesser(greater(x, low), high);
}

static inline double radians(double degrees)
{
    return degrees * M_PI / 180;
}

/* Σ a[k] x^k */
static inline double polynomial(const double *a, int count, double x)
{
    double sum = 0;
    for (int k = count - 1; k >= 0; k--)
        sum = sum * x + a[k];
    return sum;
}

/* For qsort; neither may be NaN. */
static inline int compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}
