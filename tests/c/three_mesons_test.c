/* The integrals over the Dalitz plot, and the bound that lets most of them be skipped. */
#include "support.h"

#include "decays/widths.h"

#include <gsl/gsl_integration.h>

static bool is_open(const struct alp_at_mass *alp, enum channel channel)
{
    return channels[channel].formula == FORMULA_THREE_MESONS &&
           channel_is_open(alp->model, channel, alp->ma);
}

static void add_weights(const struct dalitz_batch *batch, void *area)
{
    for (int i = 0; i < padded(batch->count); i++)
        *(double *)area += batch->weight[i];
}

/* The length of the range of t, for the masses { m_a, m₁, m₂, m₃ }. */
static double t_range(double s, void *masses)
{
    const double *m = masses;
    return root_kallen(sqrt(s), m[1], m[2]) * root_kallen(m[0], m[3], sqrt(s)) / s;
}

TEST(weights_add_up_to_the_area_of_the_plot)
{
    static const double masses[] = { 0.83, 1, 1.5, 2.2, 5, 10, 99 };
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(1000);
    for (int i = 0; i < 2 * COUNT_OF(masses); i++) {
        double m[4] = { masses[i / 2], 0.14, i % 2 ? 0.135 : 0.14, 0.548 }, area = 0, expected,
               error;
        gsl_integration_qags(&(gsl_function){ t_range, m }, square(m[1] + m[2]),
                             square(m[0] - m[3]), 0, 1e-9, 1000, workspace, &expected, &error);
        dalitz_integrate(test_model(HADRONS_ALPACA), m[0], m + 1, add_weights, &area);
        assert_near(area, expected, 1e-6, 0);
    }
    gsl_integration_workspace_free(workspace);
}

static void compare_with_finer_rule(const struct decay_model *model, double ma, double dalitz_error,
                                    double vector_error)
{
    static struct decay_model fine;
    fine = *model;
    assert_succeeds(gauss_rule_init(&fine.rule, GAUSS_MAX_POINTS, &error));
    const struct alp_at_mass alp = alp_at_mass(model, ma), finer = alp_at_mass(&fine, ma);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        assert_near(two_body_width(&alp, channel).factor, two_body_width(&finer, channel).factor,
                    vector_error, 0);
        if (!is_open(&alp, channel))
            continue;
        const struct width_matrix got = three_meson_width(&alp, channel);
        const struct width_matrix best = three_meson_width(&finer, channel);
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            for (int k = 0; k <= n; k++)
                assert_near(got.W[n][k], best.W[n][k], 0,
                            dalitz_error * sqrt(best.W[n][n] * best.W[k][k]));
    }
}

/* The largest error of the model "alpaca", 2.2e-5, is that of π⁺π⁻π⁰ at 0.771 GeV. */
TEST(a_finer_rule_moves_no_width_by_more_than_its_stated_error)
{
    static const double masses[] = { 0.42, 0.771, 1.12, 1.3, 1.6, 2.11, 2.5, 3.4, 4, 10, 30, 99 };
    for (int i = 0; i < COUNT_OF(masses); i++) {
        compare_with_finer_rule(test_model(HADRONS_ALPACA), masses[i], 3e-5, 3e-5);
        compare_with_finer_rule(test_model(HADRONS_CHIRAL), masses[i], 2e-4, 4e-4);
    }
}

/* Sizes over three decades, with either sign; a third of the couplings vanish. */
static void fill_randomly(struct coupling_block *block, int count)
{
    block->count = count;
    for (int field = 0; field < FIELDS; field++) {
        for (int i = 0; i < BLOCK_POINTS; i++) {
            const double sign = floor(uniform(-1, 2));
            block->field[field][i] = sign * log_uniform(1e-3, 1);
        }
    }
}

/* Most lie where the crossover is decided; the first ones are on the poles and thresholds. */
static double trial_mass(int trial)
{
    const struct sm *sm = &test_physics()->sm;
    if (trial < NEUTRAL_MESONS)
        return sm->mass[neutral_mesons[trial]];
    const int channel = trial - NEUTRAL_MESONS;
    if (channel < CHANNEL_COUNT && channels[channel].formula == FORMULA_THREE_MESONS)
        return nextafter(final_state_mass(sm, channel), INFINITY);
    return log_uniform(0.4, trial % 4 ? 4 : 99);
}

static double bound_at(const double b[LIGHT_COUPLINGS], const struct coupling_block *block, int i)
{
    double root = 0;
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        root += b[n] * fabs(block->field[light_fields[n]][i]);
    return square(root);
}

TEST(the_bound_is_never_below_the_width)
{
    for (int trial = 0; trial < 120; trial++) {
        const struct decay_model *model =
            trial % 3 == 2 ? &test_physics()->decays.alpaca_1_1 : test_model(HADRONS_ALPACA);
        struct decay_forms forms;
        struct coupling_block block;
        decay_forms_init(&forms, model, trial_mass(trial));
        fill_randomly(&block, BLOCK_POINTS);
        double sum[BLOCK_POINTS] = { 0 };
        for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
            if (!is_open(&forms.alp, channel))
                continue;
            double b[LIGHT_COUPLINGS], width[BLOCK_POINTS];
            three_meson_bound(&forms.alp, channel, b);
            width_before_crossover(&forms, channel, &block, width);
            /* For a positive matrix, the diagonal settles it for all couplings. */
            for (int n = 0; n < LIGHT_COUPLINGS; n++)
                assert_at_most(forms.three_mesons[channel].W[n][n], square(b[n]));
            for (int i = 0; i < block.count; i++) {
                assert_at_most(width[i], bound_at(b, &block, i));
                sum[i] += width[i];
            }
        }
        for (int i = 0; i < block.count; i++)
            assert_at_most(sum[i], bound_at(forms.three_meson_bound, &block, i));
    }
}

TEST(skipping_the_integrals_changes_no_bit)
{
    int skipped = 0, integrated = 0;
    for (int trial = 0; trial < 30; trial++) {
        struct decay_forms fresh, unbounded;
        decay_forms_init(&fresh, test_model(HADRONS_ALPACA), log_uniform(1.4, 20));
        unbounded = fresh;
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            unbounded.three_meson_bound[n] = 1e100;
        for (int point = 0; point < 4; point++) {
            struct coupling_block block;
            struct decay_widths got, expected;
            struct decay_forms forms = fresh;
            fill_randomly(&block, 1);
            decay_widths(&forms, &block, &got);
            decay_widths(&unbounded, &block, &expected);
            for (int channel = 0; channel < CHANNEL_DARK; channel++)
                assert_exactly(channel_width(&forms, &block, &got, channel)[0],
                               channel_width(&unbounded, &block, &expected, channel)[0]);
            assert_exactly(got.total[0], expected.total[0]);
            integrated += forms.three_mesons_known;
            skipped += unbounded.three_mesons_known && !forms.three_mesons_known;
        }
    }
    assert_true(skipped > 10 && integrated > 10);
}

static bool has_integrated(const struct decay_forms *forms)
{
    return forms->three_mesons_known || forms->two_vectors_known;
}

TEST(the_chiral_total_needs_no_integral_above_1_8_GeV)
{
    static const double masses[] = { 1.79, 1.8, 2.5, 3.49, 3.5, 20 };
    for (int i = 0; i < COUNT_OF(masses); i++) {
        struct decay_forms forms;
        struct coupling_block block;
        struct decay_widths widths;
        decay_forms_init(&forms, test_model(HADRONS_CHIRAL), masses[i]);
        fill_randomly(&block, BLOCK_POINTS);
        decay_widths(&forms, &block, &widths);
        channel_width(&forms, &block, &widths, CHANNEL_MU_MU);
        const double hadrons = channel_width(&forms, &block, &widths, CHANNEL_HADRONS)[0];
        assert_int_equal(has_integrated(&forms), masses[i] < 1.8);

        channel_width(&forms, &block, &widths, CHANNEL_GLUONS);
        assert_int_equal(has_integrated(&forms), masses[i] < 3.5);
        assert_exactly(channel_width(&forms, &block, &widths, CHANNEL_HADRONS)[0], hadrons);
    }
}

/* ∫ E dm_a over ∫ P dm_a from 1.1 to 1.8 GeV, for c_G, for c_s and for c_u = −c_d. */
TEST(mesons_and_partons_of_the_chiral_model_agree_on_average)
{
    enum { STEPS = 70, SETS = 3 };
    static const double light[SETS][LIGHT_COUPLINGS] = { { 1 }, { 0, 0, 0, 1 }, { 0, 1, -1 } };
    static const char *const expected[SETS] = { "0.65", "0.99", "1.4" };
    struct coupling_block block = { .count = SETS };
    for (int set = 0; set < SETS; set++)
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            block.field[light_fields[n]][set] = light[set][n];
    double sum[GROUP_MESONS + 1][SETS] = { 0 };
    for (int step = 0; step < STEPS; step++) {
        struct decay_forms forms;
        decay_forms_init(&forms, test_model(HADRONS_CHIRAL), 1.1 + 0.7 * (step + 0.5) / STEPS);
        for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
            if (channels[channel].group == GROUP_DERIVED)
                continue;
            double width[BLOCK_POINTS];
            width_before_crossover(&forms, channel, &block, width);
            for (int set = 0; set < SETS; set++)
                sum[channels[channel].group][set] += width[set];
        }
    }
    for (int set = 0; set < SETS; set++)
        assert_digits(sum[GROUP_MESONS][set] / sum[GROUP_PARTONS][set], expected[set]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_add_up_to_the_area_of_the_plot),
        cmocka_unit_test(a_finer_rule_moves_no_width_by_more_than_its_stated_error),
        cmocka_unit_test(the_bound_is_never_below_the_width),
        cmocka_unit_test(the_chiral_total_needs_no_integral_above_1_8_GeV),
        cmocka_unit_test(mesons_and_partons_of_the_chiral_model_agree_on_average),
        cmocka_unit_test(skipping_the_integrals_changes_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
