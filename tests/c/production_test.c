/* The inner steps of doc/physics/production.md and offshell.md. */
#include "support.h"

#include "families/flavour/oscillations.h"

#include <gsl/gsl_integration.h>
#include <string.h>

static int production_with(const char *form_factor)
{
    for (int i = 0; i < production_count; i++)
        if (productions[i].form_factor && strcmp(productions[i].form_factor, form_factor) == 0)
            return i;
    fail_msg("no production has the form factor %s", form_factor);
    return 0;
}

static double form_factor(const char *name, double q2)
{
    return form_factor_at(&test_physics()->production.of[production_with(name)].form_factor, q2);
}

static void check_form_factor(const struct reference_case *reference)
{
    assert_near(form_factor(case_text(reference, "name"), case_number(reference, "q2")),
                case_number(reference, "expect"), case_number(reference, "rtol"), 0);
}

TEST(reference_form_factor)
{
    assert_int_equal(check_reference("production", "form_factor", check_form_factor), 36);
}

TEST(form_factors_at_zero_momentum)
{
    const double angle = test_physics()->production.eta_angle;
    assert_digits(form_factor("f0_BK", 0), "0.3354");
    assert_digits(angle * 180 / M_PI, "40.64");
    assert_digits(M_SQRT1_2 * cos(angle) * form_factor("f0_Deta", 0), "0.354");
    assert_digits(M_SQRT1_2 * sin(angle) * form_factor("f0_Detap", 0), "0.253");
}

static double loop_integrand(double y, void *tau)
{
    return log(fabs(1 - 4 * y * (1 - y) / *(double *)tau));
}

/* D(τ) = −2 − ∫₀¹ ln(1 − 4y(1−y)/τ − i0) dy; the argument is negative on a stretch of length β. */
TEST(charm_loop_is_its_integral)
{
    static const double taus[] = { 1e-3, 0.3, 0.99, 1.01, 5, 70, 1e4 };
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(1000);
    for (int i = 0; i < COUNT_OF(taus); i++) {
        double tau = taus[i], integral, error;
        const double beta = sqrt(greater(1 - tau, 0));
        double points[] = { 0, beta > 0 ? (1 - beta) / 2 : 0.25, 0.5 };
        gsl_integration_qagp(&(gsl_function){ loop_integrand, &tau }, points, 3, 1e-10, 0, 1000,
                             workspace, &integral, &error);
        assert_near(charm_loop_D(tau), CMPLX(-2 - 2 * integral, M_PI * beta), 0, 1e-9);
    }
    gsl_integration_workspace_free(workspace);
    assert_digits(creal(charm_loop_D(square(2 * 4.183))), "-1.99042");
    assert_near(charm_loop_D(1e20), -2, 1e-15, 0);
}

/* [Bauer:2021wjo], in 1e-11 GeV at f_a = 1 TeV. */
static double octet_amplitude(struct kaon_couplings c)
{
    return -1e8 * kaon_weak_amplitude(&test_physics()->sm, &(struct kaon_inputs){ .g8 = 5 }, true,
                                      1e-9, c);
}

TEST(weak_kaon_amplitude_of_a_massless_alp)
{
    assert_digits(octet_amplitude((struct kaon_couplings){ .G = 1 }), "3.50");
    assert_digits(octet_amplitude((struct kaon_couplings){ .u = 0.5 }), "0.86");
    assert_digits(octet_amplitude((struct kaon_couplings){ .d = 1 }), "0.86");
    assert_digits(octet_amplitude((struct kaon_couplings){ .s = 1 }), "0.86");
    assert_digits(octet_amplitude((struct kaon_couplings){ .v = 1 }), "1.01");
}

TEST(octet_amplitudes_obey_the_isospin_one_half_rule)
{
    struct sm sm = test_physics()->sm;
    sm.mass[PARTICLE_K0] = sm.mass[PARTICLE_K_PLUS];
    sm.mass[PARTICLE_PI0] = sm.mass[PARTICLE_PI_PLUS];
    const struct kaon_inputs octet = { .g8 = 3.61 };
    for (int trial = 0; trial < 50; trial++) {
        struct kaon_couplings c;
        c.G = uniform(-1, 1);
        c.u = c.d = uniform(-1, 1);
        c.s = uniform(-1, 1);
        c.v = uniform(-1, 1);
        const double ma = uniform(0, 0.35);
        assert_near(kaon_weak_amplitude(&sm, &octet, false, ma, c),
                    kaon_weak_amplitude(&sm, &octet, true, ma, c), 1e-11, 0);
    }
}

TEST(resonant_fraction_is_the_beam_average_of_the_peak)
{
    const double beam_spread = 5.5e-3;
    const double average =
        sqrt(M_PI / 8) * test_physics()->sm.width[PARTICLE_UPSILON_3S] / beam_spread;
    assert_digits(average, "2.313e-3");
    for (int i = 0; i < production_count; i++)
        assert_near(test_physics()->production.of[i].resonant_fraction,
                    productions[i].parent == PARTICLE_UPSILON_3S ? average : 0, 1e-3, 0);
}

/* With P_s = P_t = −1/m_a² the light ALP's U and Y are the heavy one's without evolution. The
 * propagators meet for m₁ = M, where both are 1/(M² − m_a²), and η = 1 for m_a ≤ μ₀. */
TEST(light_and_heavy_mixing_agree_for_equal_propagators)
{
    struct input_file file;
    struct error problem;
    struct oscillation_inputs inputs;
    assert_true(input_open(&file, source_path("data"), "flavour.json", &problem));
    oscillation_inputs_read(&inputs, &test_physics()->sm, &file);
    assert_true(input_close(&file));
    const double M = inputs.sm->mass[PARTICLE_BS], light_mass = 1, heavy_mass = 10;
    inputs.of[OSCILLATING_BS].m1 = M;
    inputs.of[OSCILLATING_BS].mu0 = heavy_mass;
    const struct oscillation_form light = oscillation_form(&inputs, OSCILLATING_BS, light_mass);
    const struct oscillation_form heavy = oscillation_form(&inputs, OSCILLATING_BS, heavy_mass);
    const double ratio = -square(heavy_mass) / (square(M) - square(light_mass));
    assert_true(light.predicted && heavy.predicted);
    assert_near(light.U, ratio * heavy.U, 1e-14, 0);
    assert_near(light.Y, ratio * heavy.Y, 1e-14, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_form_factor),
        cmocka_unit_test(form_factors_at_zero_momentum),
        cmocka_unit_test(charm_loop_is_its_integral),
        cmocka_unit_test(weak_kaon_amplitude_of_a_massless_alp),
        cmocka_unit_test(octet_amplitudes_obey_the_isospin_one_half_rule),
        cmocka_unit_test(resonant_fraction_is_the_beam_average_of_the_peak),
        cmocka_unit_test(light_and_heavy_mixing_agree_for_equal_propagators),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
