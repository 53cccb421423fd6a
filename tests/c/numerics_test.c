/* src/numerics, against closed forms and against other algorithms. */
#include "support.h"

#include "numerics/minimiser.h"
#include "numerics/ode.h"
#include "numerics/prince_dormand.h"
#include "numerics/significance.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>

static struct mat3 random_matrix(void)
{
    struct mat3 a;
    for (int n = 0; n < 9; n++) {
        const double re = uniform(-1, 1), im = uniform(-1, 1);
        a.e[n / 3][n % 3] = CMPLX(re, im);
    }
    return a;
}

/* A product of three complex plane rotations. */
static struct mat3 random_unitary(void)
{
    struct mat3 U = mat3_identity();
    for (int p = 0; p < 3; p++) {
        const int q = (p + 1) % 3;
        const double angle = uniform(0, 2 * M_PI), phase = uniform(0, 2 * M_PI);
        struct mat3 turn = mat3_identity();
        turn.e[p][p] = turn.e[q][q] = cos(angle);
        turn.e[p][q] = sin(angle) * cexp(I * phase);
        turn.e[q][p] = -conj(turn.e[p][q]);
        U = mat3_product(U, turn);
    }
    return U;
}

static struct mat3 sandwich(struct mat3 left, const double value[3], struct mat3 right)
{
    return mat3_product(mat3_product(left, mat3_diagonal(value[0], value[1], value[2])),
                        mat3_adjoint(right));
}

static struct svd checked_svd(struct mat3 a)
{
    const struct svd svd = mat3_svd(a);
    assert_true(0 <= svd.value[0] && svd.value[0] <= svd.value[1] && svd.value[1] <= svd.value[2]);
    assert_same_matrix(mat3_product(mat3_adjoint(svd.left), svd.left), mat3_identity(), 1e-14);
    assert_same_matrix(mat3_product(mat3_adjoint(svd.right), svd.right), mat3_identity(), 1e-14);
    assert_same_matrix(sandwich(svd.left, svd.value, svd.right), a, 1e-14 * svd.value[2]);
    return svd;
}

TEST(svd_rebuilds_random_matrices)
{
    for (int trial = 0; trial < 500; trial++) {
        const struct mat3 a = random_matrix();
        const struct svd svd = checked_svd(a);
        assert_near(svd.value[0] * svd.value[1] * svd.value[2], cabs(mat3_determinant(a)), 0,
                    1e-13);
    }
}

TEST(svd_keeps_the_digits_of_small_values)
{
    static const double value[3] = { 1e-12, 1e-6, 1 };
    for (int trial = 0; trial < 100; trial++) {
        const struct svd svd = checked_svd(sandwich(random_unitary(), value, mat3_identity()));
        for (int i = 0; i < 3; i++)
            assert_near(svd.value[i], value[i], 1e-14, 0);
    }
}

TEST(svd_completes_zero_and_equal_values)
{
    static const double spectra[][3] = { { 0, 0, 0 }, { 0, 0, 1 }, { 0, 1, 1 },
                                         { 1, 1, 1 }, { 1, 1, 2 }, { 0, 1e-9, 1 } };
    for (int s = 0; s < COUNT_OF(spectra); s++) {
        checked_svd(mat3_diagonal(spectra[s][2], spectra[s][0], spectra[s][1]));
        for (int trial = 0; trial < 100; trial++) {
            const struct mat3 left = random_unitary();
            const struct mat3 right = trial % 2 ? random_unitary() : mat3_identity();
            const struct svd svd = checked_svd(sandwich(left, spectra[s], right));
            for (int i = 0; i < 3; i++)
                assert_near(svd.value[i], spectra[s][i], 0, 1e-14);
        }
    }
    checked_svd((struct mat3){ { { 1, 1, 1 }, { 1, 1, 1 }, { 1, 1, 1 } } });
    checked_svd((struct mat3){ { { 1, 2, 3 }, { 0, 0, 0 }, { 0, 0, 0 } } });
    checked_svd((struct mat3){ { { 1, 2, 3 }, { 4, 5, 7 }, { 0, 0, 0 } } });
}

TEST(rotation_is_exactly_hermitian_and_spares_the_identity)
{
    const struct mat3 a = random_matrix(), U = random_unitary();
    const struct mat3 h = mat3_combine(1, a, 1, mat3_adjoint(a)), rotated = mat3_rotate(h, U);
    assert_same_matrix(rotated, mat3_product(mat3_adjoint(U), mat3_product(h, U)), 1e-14);
    assert_same_matrix(rotated, mat3_adjoint(rotated), 0);
    assert_same_matrix(mat3_rotate(mat3_diagonal(0.3, 0.3, 0.3), U), mat3_diagonal(0.3, 0.3, 0.3),
                       0);
}

TEST(gauss_rules_are_exact_for_polynomials)
{
    for (int count = 2; count <= GAUSS_MAX_POINTS; count += 2) {
        struct gauss_rule rule;
        assert_succeeds(gauss_rule_init(&rule, count, &error));
        for (int power = 0; power < 2 * count; power++) {
            double sum = 0;
            for (int i = 0; i < rule.count; i++)
                sum += rule.weight[i] * pow(rule.node[i], power);
            assert_near(sum, 1.0 / (power + 1), 1e-14, 0);
        }
    }
}

TEST(lower_node_agrees_with_a_linear_search)
{
    static const double nodes[] = { 0, 1, 1, 2, 3, 3, 3, 5, 8, 9 };
    for (size_t count = 2; count <= COUNT_OF(nodes); count++) {
        for (int half = -2; half <= 20; half++) {
            size_t expected = 0;
            while (expected + 2 < count && nodes[expected + 1] <= half / 2.0)
                expected++;
            assert_int_equal(lower_node(nodes, count, half / 2.0), expected);
        }
    }
}

TEST(interpolation_is_linear_inside_and_constant_outside)
{
    static const struct knots knots = { 3, { 1, 2, 4 }, { 10, 20, 0 } };
    static const double cases[][2] = { { -INFINITY, 10 }, { 1, 10 }, { 1.25, 12.5 }, { 2, 20 },
                                       { 3.5, 5 },        { 4, 0 },  { 1e300, 0 } };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_exactly(knots_at(&knots, cases[i][0]), cases[i][1]);
    assert_exactly(knots_at(&(struct knots){ 1, { 5 }, { 7 } }, 100), 7);
    assert_exactly(bracket_linear((const double[]){ 1, 2, 2 }, 3, 2).weight, 0);
}

TEST(ramp_of_no_length_is_a_step)
{
    static const double slope[2] = { 1, 3 }, step[2] = { 1, 1 };
    assert_exactly(ramp(slope, 1), 0);
    assert_exactly(ramp(slope, 1.5), 0.25);
    assert_exactly(ramp(slope, 3), 1);
    assert_exactly(ramp(step, 1), 0);
    assert_exactly(ramp(step, nextafter(1, 2)), 1);
}

TEST(significance_inverts_the_chi2_tail)
{
    for (int dof = 1; dof <= 500; dof += 1 + dof / 4) {
        for (int step = 1; step <= 40; step++) {
            const double chi2 = dof + (step - 2) * sqrt(dof) / 2;
            const double Z = gsl_cdf_ugaussian_Qinv(gsl_cdf_chisq_Q(chi2, dof) / 2);
            assert_near(significance(chi2, dof), Z, 2e-10, 2e-13);
        }
    }
}

/* p = exp(−x) for two degrees of freedom and (1 + x) exp(−x) for four, at χ² = 2x. */
TEST(significance_holds_where_the_tail_underflows)
{
    for (int step = 0; step < 200; step++) {
        const double x = 100 * pow(1.1, step);
        assert_near(gsl_sf_log_erfc(significance(2 * x, 2) / M_SQRT2), -x, 1e-11, 0);
        assert_near(gsl_sf_log_erfc(significance(2 * x, 4) / M_SQRT2), log1p(x) - x, 1e-11, 0);
    }
}

TEST(significance_is_finite_and_never_falls)
{
    static const int dofs[] = { 1, 2, 3, 10, 51, 178, 500 };
    for (int d = 0; d < COUNT_OF(dofs); d++) {
        double last = significance(0, dofs[d]);
        assert_exactly(last, 0);
        for (int step = -3000; step <= 3000; step++) {
            const double chi2 = pow(10, step / 400.0 + 290 * pow(step / 3000.0, 9));
            const double Z = significance(chi2, dofs[d]);
            assert_at_most(last, Z + 2e-13); /* the accuracy of a vanishing Z */
            last = Z;
        }
        assert_near(significance(INFINITY, dofs[d]), 1e150, 1e-15, 0);
    }
    assert_exactly(significance(100, 0), 0);
}

static int oscillator(double t, const double *y, double *dydt, void *context)
{
    (void)t;
    (void)context;
    dydt[0] = y[1];
    dydt[1] = -y[0];
    return 0;
}

static int explosion(double t, const double *y, double *dydt, void *context)
{
    (void)t;
    (void)context;
    dydt[0] = square(y[0]);
    return 0;
}

TEST(ode_runs_in_both_directions)
{
    const struct ode ode = { oscillator, NULL, 2, 2, 1e-12, 0.1 };
    double y[2] = { 0, 1 };
    assert_succeeds(ode_solve(&ode, 0, 10, y, &error));
    assert_near(CMPLX(y[1], y[0]), cexp(10 * I), 1e-10, 0);
    assert_succeeds(ode_solve(&ode, 10, -1, y, &error));
    assert_near(CMPLX(y[1], y[0]), cexp(-I), 1e-10, 0);
}

enum { RING = 37 };

static int driven_ring(double t, const double *y, double *dydt, void *context)
{
    (void)context;
    for (int i = 0; i < RING; i++)
        dydt[i] = sin(i * t) - y[i] * y[(i + 1) % RING];
    return 0;
}

TEST(step_and_its_error_are_those_of_gsl)
{
    const gsl_odeiv2_step_type *types[] = { &prince_dormand, gsl_odeiv2_step_rk8pd };
    const gsl_odeiv2_system system = { driven_ring, NULL, RING, NULL };
    double y[2][RING], error[2][RING], slope[RING];
    for (int i = 0; i < RING; i++)
        y[0][i] = y[1][i] = uniform(-1, 1);
    for (int n = 0; n < 2; n++) {
        gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(types[n], RING);
        assert_int_equal(gsl_odeiv2_step_order(step), 8);
        assert_int_equal(gsl_odeiv2_step_apply(step, 1, 0.7, y[n], error[n], NULL, slope, &system),
                         0);
        gsl_odeiv2_step_free(step);
    }
    for (int i = 0; i < RING; i++) {
        assert_near(y[0][i], y[1][i], 0, 1e-13);
        assert_near(error[0][i], error[1][i], 0, 1e-13);
    }
}

TEST(ode_reports_a_pole)
{
    const struct ode ode = { explosion, NULL, 1, 1, 1e-6, 0.1 };
    double y = 1;
    assert_fails(ode_solve(&ode, 0, 2, &y, &error), "cannot be solved");
}

/* The context counts down the calls that are allowed. */
static bool valley(const double *x, double *value, void *context)
{
    *value = 3 + square(1 - x[0]) + 100 * square(x[1] - square(x[0]));
    return --*(int *)context > 0;
}

TEST(minimiser_follows_a_curved_valley_and_can_be_stopped)
{
    int calls_left = 10000;
    const struct minimisation problem = { valley, &calls_left, 2, 0.5, 1e-7, 2000 };
    double x[2] = { -1.2, 1 }, value = NAN;
    assert_succeeds(minimise(&problem, x, &value, &error));
    assert_near(CMPLX(x[0], x[1]), CMPLX(1, 1), 1e-5, 0);
    assert_near(value, 3, 1e-10, 0);

    calls_left = 10;
    assert_fails(minimise(&problem, x, &value, &error), "the minimisation failed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(svd_rebuilds_random_matrices),
        cmocka_unit_test(svd_keeps_the_digits_of_small_values),
        cmocka_unit_test(svd_completes_zero_and_equal_values),
        cmocka_unit_test(rotation_is_exactly_hermitian_and_spares_the_identity),
        cmocka_unit_test(gauss_rules_are_exact_for_polynomials),
        cmocka_unit_test(lower_node_agrees_with_a_linear_search),
        cmocka_unit_test(interpolation_is_linear_inside_and_constant_outside),
        cmocka_unit_test(ramp_of_no_length_is_a_step),
        cmocka_unit_test(significance_inverts_the_chi2_tail),
        cmocka_unit_test(significance_holds_where_the_tail_underflows),
        cmocka_unit_test(significance_is_finite_and_never_falls),
        cmocka_unit_test(ode_runs_in_both_directions),
        cmocka_unit_test(step_and_its_error_are_those_of_gsl),
        cmocka_unit_test(ode_reports_a_pole),
        cmocka_unit_test(minimiser_follows_a_curved_valley_and_can_be_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
