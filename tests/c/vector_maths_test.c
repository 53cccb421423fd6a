/* The vector exponentials and logarithms, against the C library's in long double. */
#include "numerics/simd.h"
#include "support.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 1 << 14 };

/* Arguments are uniform in the range, or have a uniform logarithm there if it has one sign. */
static const struct range {
    void (*vector)(double *, int);
    long double (*exact)(long double);
    double from, to, most_ulps;
} ranges[] = {
    { vector_exp, expl, -700, 709, 1.5 },
    { vector_exp, expl, -2, 2, 1.5 },
    { vector_expm1, expm1l, -700, 709, 2.5 },
    { vector_expm1, expm1l, -2, 2, 2.5 },
    { vector_expm1, expm1l, -1e-320, -1, 2.5 },
    { vector_log, logl, 1e-323, 1.7e308, 2 },
    { vector_log, logl, 0.25, 4, 2 },
    { vector_log, logl, 1 - 1e-9, 1 + 1e-9, 2 },
    { vector_log1p, log1pl, 1e-320, 1.7e308, 2.5 },
    { vector_log1p, log1pl, -1e-20, -0.999999999, 2.5 },
    { vector_log1p, log1pl, -0.999, 3, 2.5 },
};

static double draw(const struct range *range)
{
    const double u = drand48(), from = range->from, to = range->to;
    if ((from < 0) != (to < 0))
        return from + u * (to - from);
    return copysign(exp((1 - u) * log(fabs(from)) + u * log(fabs(to))), from);
}

static double x[SAMPLES], y[SAMPLES];

static void sample(const struct range *range)
{
    for (int i = 0; i < SAMPLES; i++)
        x[i] = y[i] = draw(range);
    range->vector(y, SAMPLES);
}

TEST(errors_are_a_few_units_of_the_last_place)
{
    /* Where long double is double, as on Apple silicon, the reference has an error of its own. */
    const double of_reference = (double)(LDBL_EPSILON / DBL_EPSILON);
    for (const struct range *range = ranges; range < ranges + COUNT_OF(ranges); range++) {
        sample(range);
        for (int i = 0; i < SAMPLES; i++) {
            const long double exact = range->exact(x[i]);
            const double size = fabs((double)exact), ulp = nextafter(size, INFINITY) - size;
            assert_at_most((double)(fabsl(y[i] - exact) / ulp), range->most_ulps + of_reference);
        }
    }
}

TEST(a_point_has_the_same_bits_at_any_place_in_a_block_of_any_length)
{
    for (const struct range *range = ranges; range < ranges + COUNT_OF(ranges); range++) {
        sample(range);
        for (int count = 1; count <= 2 * BLOCK_POINTS; count++) {
            const int first = 3 * count;
            double block[2 * BLOCK_POINTS];
            memcpy(block, x + first, sizeof block);
            range->vector(block, count);
            assert_memory_equal(block, y + first, (size_t)count * sizeof *block);
        }
    }
}

static void check_edges(void (*vector)(double *, int), const double at[LANES],
                        const double expected[LANES])
{
    double got[LANES];
    memcpy(got, at, sizeof got);
    vector(got, LANES);
    for (int i = 0; i < LANES; i++) {
        if (isfinite(expected[i]))
            assert_near(got[i], expected[i], DBL_EPSILON, 0);
        else
            assert_true(isnan(expected[i]) ? isnan(got[i]) : got[i] == expected[i]);
    }
}

TEST(the_ends_of_the_ranges)
{
    const double inf = INFINITY, ln_max = log(DBL_MAX);
    const double powers[] = { -inf, -1e300, -701, 0, 710, 1e300, inf, NAN };
    check_edges(vector_exp, powers, (double[]){ 0, 0, 0, 1, inf, inf, inf, NAN });
    check_edges(vector_expm1, powers, (double[]){ -1, -1, -1, 0, inf, inf, inf, NAN });
    check_edges(vector_log, (double[]){ -inf, -1, -0.0, 0, 1, DBL_MAX, inf, NAN },
                (double[]){ NAN, NAN, -inf, -inf, 0, ln_max, inf, NAN });
    check_edges(vector_log1p, (double[]){ -inf, -2, -1, 0, DBL_MIN, DBL_MAX, inf, NAN },
                (double[]){ NAN, NAN, -inf, 0, DBL_MIN, ln_max, inf, NAN });
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_are_a_few_units_of_the_last_place),
        cmocka_unit_test(a_point_has_the_same_bits_at_any_place_in_a_block_of_any_length),
        cmocka_unit_test(the_ends_of_the_ranges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
