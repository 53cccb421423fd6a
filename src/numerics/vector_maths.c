/* The exponentials and logarithms are plain arithmetic without branches or tables, which any
 * compiler vectorises. This file alone may fuse multiply-adds, which makes it a quarter faster. */
#include "numerics/simd.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

/* ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
static const double LN2_HIGH = 0x1.62e42feep-1, LN2_LOW = 0x1.a39ef35793c76p-33;

/* Adding this rounds to a whole number, and leaves that number in the lowest bits. */
static const double ROUNDER = 0x1.8p52;

static const double LOWEST_EXPONENT = -700, HIGHEST_EXPONENT = 709;

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023 };

union number {
    double value;
    uint64_t bits;
};

KERNEL_INLINE uint64_t bits_of(double value)
{
    return (union number){ .value = value }.bits;
}

KERNEL_INLINE double from_bits(uint64_t bits)
{
    return (union number){ .bits = bits }.value;
}

/* e^r − 1 for |r| ≤ ln(2) / 2, from the [6/6] Padé approximant of e^r, whose error is 2e-19:
 *     e^r = (E + r O) / (E − r O),   so   e^r − 1 = r + r (r O − (E − 2 O)) / (E − r O).
 * The second form keeps the rounding errors in a small term. */
KERNEL_INLINE double expm1_near_zero(double r)
{
    const double z = r * r;
    const double O = 332640 + z * (10080 + z * 42);
    const double E_minus_2O = z * (55440 + z * (756 + z));
    const double difference = r * O - E_minus_2O;
    return r + r * difference / (2 * O - difference);
}

/* e^x − 1 if `one` is 1, and e^x if it is 0. With x = k ln 2 + r, e^x = 2^k e^r. */
KERNEL_INLINE double exp_minus(double one, double x)
{
    const double rounded = x * M_LOG2E + (ROUNDER + EXPONENT_BIAS);
    const double k = rounded - (ROUNDER + EXPONENT_BIAS);
    const double two_to_k = from_bits(bits_of(rounded) << FRACTION_BITS);
    const double r = x - k * LN2_HIGH - k * LN2_LOW;
    const double inside = two_to_k * expm1_near_zero(r) + (two_to_k - one);
    const double below = x < LOWEST_EXPONENT ? 0 - one : inside;
    return x > HIGHEST_EXPONENT ? INFINITY : below;
}

/* ln(1 + f) for 1/√2 ≤ 1 + f ≤ √2. With s = f / (2 + f), it is
 *     2 artanh s = f − s (f − s² P(s²)),   P(z) = 2/3 + 2z/5 + 2z²/7 + ...
 * Here P is that series' Chebyshev interpolant on 0 ≤ z ≤ (3 − 2√2)². */
KERNEL_INLINE double log1p_near_zero(double f)
{
    const double s = f / (2 + f), z = s * s, z2 = z * z;
    const double P =
        (0.666666666666667 + z * 0.39999999999899505) +
        z2 * ((0.28571428625975487 + z * 0.2222221113479508) +
              z2 * ((0.18182889125261723 + z * 0.15331721600556042) + z2 * 0.14616449685043403));
    return f - s * (f - z * P);
}

/* The k of a positive number 2^k m with 1/√2 ≤ m < √2, from its bits, in the exponent's place. */
KERNEL_INLINE uint64_t exponent_of(uint64_t bits)
{
    return (bits - bits_of(M_SQRT1_2)) & (UINT64_MAX << FRACTION_BITS);
}

/* ln(2^k (1 + f)). Few processors convert vectors of integers, so k is read as a fraction. */
KERNEL_INLINE double log_of_parts(uint64_t exponent, double f)
{
    const double k =
        from_bits((exponent >> FRACTION_BITS) ^ bits_of(0x1p52 + 2048)) - (0x1p52 + 2048);
    return k * M_LN2 + log1p_near_zero(f);
}

/* The given logarithm of x if x is positive and finite, and else what log(x) is. */
KERNEL_INLINE double with_special_cases(double x, double logarithm)
{
    const double not_positive = x == 0 ? -INFINITY : NAN;
    const double positive = x <= DBL_MAX ? logarithm : x;
    return x > 0 ? positive : not_positive;
}

KERNEL_INLINE double log_of(double x)
{
    const uint64_t normalised = bits_of(x * 0x1p54) - (UINT64_C(54) << FRACTION_BITS);
    const uint64_t bits = x < DBL_MIN ? normalised : bits_of(x), exponent = exponent_of(bits);
    return with_special_cases(x, log_of_parts(exponent, from_bits(bits - exponent) - 1));
}

KERNEL_INLINE double log1p_of(double x)
{
    const double sum = 1 + x;
    const uint64_t exponent = exponent_of(bits_of(sum));
    /* What the sum has rounded away, over 2^k; in two steps, since 2^−1024 is not normal. */
    const double lost = (x - (sum - 1)) * from_bits(bits_of(2) - exponent) * 0.5;
    const double f = from_bits(bits_of(sum) - exponent) - 1 + lost;
    return with_special_cases(sum, log_of_parts(exponent, f));
}

VECTORISED void vector_exp(double *x, int count)
{
    FOR_EACH_POINT (i, count)
        x[i] = exp_minus(0, x[i]);
}

VECTORISED void vector_expm1(double *x, int count)
{
    FOR_EACH_POINT (i, count)
        x[i] = exp_minus(1, x[i]);
}

VECTORISED void vector_log(double *x, int count)
{
    FOR_EACH_POINT (i, count)
        x[i] = log_of(x[i]);
}

VECTORISED void vector_log1p(double *x, int count)
{
    FOR_EACH_POINT (i, count)
        x[i] = log1p_of(x[i]);
}
