/* The integrals over the Dalitz plot, and the bound that lets most of them be skipped. */
#include "support.h"

#include "decays/widths.h"

#include <gsl/gsl_integration.h>

static bool is_open(enum channel channel, double ma)
{
    return channels[channel].formula == FORMULA_THREE_MESONS &&
           ma > channel_threshold(&test_physics()->sm, channel);
}

static void add_weights(const struct dalitz_batch *batch, void *area)
{
    for (int i = 0; i < padded(batch->count); i++)
        *(double *)area += batch->weight[i];
}

/* The length of the range of t, for the masses { m_a, m₁ = m₂, m₃ }. */
static double t_range(double s, void *masses)
{
    const double *m = masses;
    return root_kallen(sqrt(s), m[1], m[1]) * root_kallen(m[0], m[2], sqrt(s)) / s;
}

TEST(weights_add_up_to_the_area_of_the_plot)
{
    static const double masses[] = { 0.83, 1, 1.5, 2.2, 5, 10, 99 };
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(1000);
    for (int i = 0; i < COUNT_OF(masses); i++) {
        double m[3] = { masses[i], 0.14, 0.548 }, area = 0, expected, error;
        gsl_integration_qags(&(gsl_function){ t_range, m }, square(2 * m[1]), square(m[0] - m[2]),
                             0, 1e-9, 1000, workspace, &expected, &error);
        dalitz_integrate(test_physics()->decays, m[0], (const double[]){ m[1], m[1], m[2] },
                         add_weights, &area);
        assert_near(area, expected, 1e-6, 0);
    }
    gsl_integration_workspace_free(workspace);
}

/* The largest error, 2.2e-5, is that of π⁺π⁻π⁰ at 0.771 GeV. */
TEST(a_finer_rule_moves_no_width_by_more_than_3e_5)
{
    static const double masses[] = { 0.42, 0.771, 1.12, 1.6, 2.11, 2.5, 4, 10, 30, 99 };
    static struct decay_model fine;
    const struct decay_model *model = test_physics()->decays;
    fine = *model;
    assert_succeeds(gauss_rule_init(&fine.rule, GAUSS_MAX_POINTS, &error));
    for (int i = 0; i < COUNT_OF(masses); i++) {
        const struct alp_at_mass alp = alp_at_mass(model, masses[i]);
        for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
            if (!is_open(channel, alp.ma))
                continue;
            const struct width_matrix got = three_meson_width(model, channel, alp.ma, alp.content);
            const struct width_matrix best = three_meson_width(&fine, channel, alp.ma, alp.content);
            for (int n = 0; n < LIGHT_COUPLINGS; n++)
                for (int k = 0; k <= n; k++)
                    assert_near(got.W[n][k], best.W[n][k], 0,
                                3e-5 * sqrt(best.W[n][n] * best.W[k][k]));
        }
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
        return nextafter(channel_threshold(sm, channel), INFINITY);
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
        const struct decay_model *model = &test_physics()->decays[trial % 3 == 2];
        struct decay_forms forms;
        struct coupling_block block;
        decay_forms_init(&forms, model, trial_mass(trial));
        fill_randomly(&block, BLOCK_POINTS);
        double sum[BLOCK_POINTS] = { 0 };
        for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
            if (!is_open(channel, forms.alp.ma))
                continue;
            double b[LIGHT_COUPLINGS], width[BLOCK_POINTS];
            three_meson_bound(model, channel, forms.alp.ma, forms.alp.content, b);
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
        decay_forms_init(&fresh, test_physics()->decays, log_uniform(1.4, 20));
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
                assert_exactly(got.channel[channel][0], expected.channel[channel][0]);
            assert_exactly(got.total[0], expected.total[0]);
            integrated += forms.three_mesons_known;
            skipped += unbounded.three_mesons_known && !forms.three_mesons_known;
        }
    }
    assert_true(skipped > 10 && integrated > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_add_up_to_the_area_of_the_plot),
        cmocka_unit_test(a_finer_rule_moves_no_width_by_more_than_3e_5),
        cmocka_unit_test(the_bound_is_never_below_the_width),
        cmocka_unit_test(skipping_the_integrals_changes_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
