/* χ² of one measurement for a given prediction (doc/physics/statistics.md). */
#include "support.h"

#include "measurements/comparison.h"
#include "measurements/full_tables.h"

#include <stdlib.h>
#include <string.h>

static struct catalogue catalogue;

static struct measurement *entry_named(const char *name, const char *experiment)
{
    const struct observable observable = test_observable(name, NULL);
    struct measurement *found = NULL;
    for (int i = 0; i < catalogue.count; i++)
        if (observable_same_name(&catalogue.entry[i]->observable, &observable) &&
            strcmp(catalogue.entry[i]->experiment, experiment) == 0)
            found = catalogue.entry[i];
    assert_non_null(found);
    return found;
}

static const char *tables_folder(void)
{
    const char *folder = getenv("ALPACA_TABLES");
    return folder && *folder && catalogue_has_tables(&catalogue, folder) ? folder : NULL;
}

static struct search search_at(struct measurement *entry, enum tier tier, double ma)
{
    if (tier == TIER_FULL && entry->file.path)
        assert_succeeds(measurement_load_table(entry, tables_folder(), &error));
    struct search search;
    search_init(&search, entry, tier, &test_physics()->sm.rule, ma);
    return search;
}

struct point {
    double prediction, ctau, br_dark, min_probability, cl;
};

struct verdict {
    double chi2, dof, ratio, likelihood, limit;
};

static struct verdict judge(struct search search, struct point point)
{
    double value[LANES], ctau[LANES], br_dark[LANES];
    for (int i = 0; i < LANES; i++) {
        value[i] = point.prediction;
        ctau[i] = point.ctau;
        br_dark[i] = point.br_dark;
    }
    struct comparison out;
    const struct question question = { WANT_ALL, confidence_level(point.cl > 0 ? point.cl : 0.95),
                                       CONVENTIONS_DEFAULT, point.min_probability };
    compare(&search, &(struct predictions){ 1, value, ctau, br_dark }, &question, &out);
    return (struct verdict){ out.chi2[0], out.dof[0], out.ratio[0], out.likelihood[0],
                             out.limit[0] };
}

static void assert_no_chi2(struct verdict verdict)
{
    assert_true(verdict.chi2 == 0 && verdict.dof == 0);
}

static void assert_ignored(struct verdict verdict)
{
    assert_no_chi2(verdict);
    assert_true(verdict.ratio == 0 && verdict.likelihood == 0 && isnan(verdict.limit));
}

TEST(a_measurement_adds_the_theory_uncertainty_on_the_side_of_the_prediction)
{
    const struct search cms = search_at(entry_named("Bs -> mu mu", "CMS"), TIER_SUMMARY, 1);
    const struct verdict low = judge(cms, (struct point){ 3.64e-9 });
    assert_digits(low.chi2, "0.1919192");
    assert_exactly(low.dof, 1);
    const struct result measured = cms.result;
    const double high = measured.central + 2 * hypot(measured.right, 1.2e-10);
    assert_near(judge(cms, (struct point){ high }).chi2, 4, 1e-14, 0);
    assert_exactly(judge(cms, (struct point){ measured.central }).chi2, 0);
    assert_exactly(judge(cms, (struct point){ measured.central }).dof, 1);
    assert_exactly(judge(cms, (struct point){ 1e200 }).chi2, 1e300);
    assert_ignored(judge(cms, (struct point){ NAN }));
}

TEST(a_limit_counts_only_when_it_is_exceeded)
{
    const struct search lhcb = search_at(entry_named("B0 -> mu mu", "LHCb"), TIER_SUMMARY, 1);
    const struct verdict above = judge(lhcb, (struct point){ 3e-10 });
    assert_digits(above.chi2, "13.421479");
    assert_exactly(above.dof, 1);
    assert_no_chi2(judge(lhcb, (struct point){ 2e-10 }));
    assert_no_chi2(judge(lhcb, (struct point){ 2.6e-10 }));
}

TEST(an_unlikely_signature_is_left_out)
{
    const struct search belle = search_at(entry_named("B+ -> K+ a", "Belle II"), TIER_SUMMARY, 2);
    assert_exactly(judge(belle, (struct point){ 1e-5, 20, .min_probability = 0.017 }).dof, 1);
    assert_ignored(judge(belle, (struct point){ 1e-5, 20, .min_probability = 0.018 }));
}

TEST(dark_decays_meet_the_limit_of_a_stable_alp)
{
    const struct search na62 = search_at(entry_named("K+ -> pi+ a", "NA62"), TIER_FULL, 0.2);
    assert_digits(judge(na62, (struct point){ 1e-11, INFINITY, 0 }).chi2, "5.564944");
    assert_digits(judge(na62, (struct point){ 1e-11, 0, 1 }).chi2, "5.564944");
    assert_digits(judge(na62, (struct point){ 1e-11, 0.001, 0.9 }).chi2, "0.990282");
}

TEST(a_measured_value_limits_the_signal_on_both_sides_of_the_standard_model)
{
    const struct search cms = search_at(entry_named("Bs -> mu mu", "CMS"), TIER_SUMMARY, 1);
    const double standard = observable_standard_value(&cms.entry->observable, 1);
    assert_digits(standard, "3.67515e-9");
    const struct verdict none = judge(cms, (struct point){ standard });
    assert_true(none.ratio == 0 && none.likelihood == 0 && none.chi2 > 0);
    assert_near(none.limit, 1.019596e-9, 1e-5, 0);
    const struct verdict low = judge(cms, (struct point){ standard - 1e-9 });
    assert_near(low.limit, -7.54339e-10, 1e-5, 0);
    assert_near(low.ratio, -1e-9 / low.limit, 1e-14, 0);
    assert_near(low.likelihood, low.chi2 - none.chi2, 1e-14, 0);
    assert_exactly(judge(cms, (struct point){ 1e200 }).ratio, 1e150);
}

TEST(an_excess_does_not_count_against_a_small_signal)
{
    const struct search belle = search_at(entry_named("B+ -> K+ a", "Belle II"), TIER_FULL, 2.05);
    const struct verdict none = judge(belle, (struct point){ 0, INFINITY });
    assert_true(none.ratio == 0 && none.likelihood == 0);
    assert_digits(none.chi2, "6.428");
    assert_digits(none.limit, "1.163985e-5");
    const struct verdict large = judge(belle, (struct point){ 2e-5, INFINITY });
    assert_digits(large.ratio, "1.718235");
    assert_digits(large.likelihood, "14.87708");
    assert_digits(large.chi2, "21.30544");
}

TEST(the_likelihood_of_a_limit_does_not_depend_on_the_level_asked_for)
{
    const struct search babar = search_at(entry_named("B+ -> K+ tau mu", "BaBar"), TIER_SUMMARY, 3);
    const double twice = 2 * babar.result.central;
    const struct verdict at_90 = judge(babar, (struct point){ twice, .cl = 0.9 });
    const struct verdict at_95 = judge(babar, (struct point){ twice });
    assert_near(at_90.ratio, 2, 1e-14, 0);
    assert_digits(at_90.ratio / at_95.ratio, "1.1916");
    assert_exactly(at_90.likelihood, at_95.likelihood);
    assert_digits(at_95.likelihood / square(at_95.ratio), "3.841459");
}

TEST(limits_from_values_and_counts)
{
    const struct level at_90 = confidence_level(0.9), near_95 = confidence_level(0.95 + 1e-15);
    assert_near(LEVEL_95.z, near_95.z, 1e-13, 0);
    assert_near(LEVEL_95.events, near_95.events, 1e-13, 0);
    assert_digits(limit_scale(SCALING_POISSON, &at_90, &LEVEL_95), "1.3010");
    assert_digits(limit_from_value(0, 1, &LEVEL_95), "1.959964");
    assert_digits(limit_from_value(2, 1, &LEVEL_95), "3.655984");
    assert_digits(limit_from_value(9, 1, &LEVEL_95), "10.64485");
    assert_digits(limit_from_value(-2, 1, &LEVEL_95), "1.051763");
    assert_digits(limit_from_value(-9, 1, &LEVEL_95), "1.051763");
    assert_exactly(limit_from_value(-1, 0, &LEVEL_95), 0);
    for (int decade = -3; decade <= 300; decade += 3)
        assert_digits(
            limit_from_count(&(struct event_count){ 0, pow(10, decade), 0, 1 }, &LEVEL_95),
            "2.995732");
    assert_digits(limit_from_count(&(struct event_count){ 1, 0, 0, 1 }, &LEVEL_95), "4.743865");
    assert_digits(limit_from_count(&(struct event_count){ 100, 100, 10, 1 }, &LEVEL_95),
                  "29.00005");
    assert_digits(limit_from_count(&(struct event_count){ 3, 1.22, 0.26, 1 }, &at_90), "5.535220");
    /* The Gaussian limit, and a background far above what was seen. */
    assert_near(limit_from_count(&(struct event_count){ 1000000, 1e6, 0, 1 }, &LEVEL_95), 1960,
                2e-3, 0);
    assert_near(limit_from_count(&(struct event_count){ 1000, 1e6, 0, 1 }, &LEVEL_95),
                LEVEL_95.events / (1 - 1e-3), 1e-7, 0);
}

static double either(double chance, double rare, double usual)
{
    return uniform(0, 1) < chance ? rare : usual;
}

/* Predictions scatter about the limit. Returns how many points count. */
static int check_shortcut_at(struct search *search)
{
    const int count = (int)uniform(1, BLOCK_POINTS + 1);
    const double middle = search->applies ? fabs(search->lowest_limit) : 1;
    const double highest = log_uniform(1, 1e6);
    double value[BLOCK_POINTS], ctau[BLOCK_POINTS], br_dark[BLOCK_POINTS];
    for (int i = 0; i < BLOCK_POINTS; i++) {
        value[i] = middle * log_uniform(1e-2, highest);
        ctau[i] = either(0.1, INFINITY, log_uniform(1e-4, 1e6));
        br_dark[i] = either(0.5, 0, either(0.2, 1, uniform(0, 1)));
        ctau[i] = br_dark[i] == 1 ? 0 : ctau[i];
    }
    const struct predictions predictions = { count, value, ctau, br_dark };
    struct question question = { WANT_ALL, confidence_level(uniform(0.5, 0.999)) };
    struct comparison whole, quick;
    compare(search, &predictions, &question, &whole);
    double to_beat[BLOCK_POINTS], ceiling[BLOCK_POINTS];
    for (int i = 0; i < padded(count); i++)
        to_beat[i] = whole.ratio[i] * log_uniform(1e-2, 1e4);
    ratio_ceiling(search, &predictions, &question.level, ceiling);

    for (question.wanted = WANT_CHI2; question.wanted <= (WANT_CHI2 | WANT_RATIO);
         question.wanted++) {
        const bool any = compare_quickly(search, &predictions, &question, to_beat, &quick);
        for (int i = 0; (question.wanted & WANT_CHI2) && i < count; i++) {
            assert_exactly(any ? quick.chi2[i] : 0, whole.chi2[i]);
            assert_exactly(any ? quick.dof[i] : 0, whole.dof[i]);
        }
        for (int i = 0; (question.wanted & WANT_RATIO) && i < count; i++)
            assert_exactly(greater(any ? quick.ratio[i] : 0, to_beat[i]),
                           greater(whole.ratio[i], to_beat[i]));
    }
    int counted = 0;
    for (int i = 0; i < count; i++) {
        assert_true(whole.ratio[i] == 0 || whole.ratio[i] <= ceiling[i]);
        assert_true(whole.ratio[i] >= 0 && isfinite(whole.ratio[i] + whole.likelihood[i]));
        counted += whole.dof[i] > 0;
    }
    return counted;
}

static void check_shortcut(enum tier tier)
{
    for (int index = 0; index < catalogue.count; index++) {
        struct measurement *entry = catalogue.entry[index];
        int counted = 0;
        for (int trial = 0; trial < 40; trial++) {
            struct search search =
                search_at(entry, tier, uniform(entry->mass[0], lesser(entry->mass[1], 99)));
            counted += check_shortcut_at(&search);
        }
        assert_true(counted > 0);
    }
}

TEST(skipping_points_below_a_summary_changes_no_bit)
{
    check_shortcut(TIER_SUMMARY);
}

TEST(skipping_points_below_a_full_table_changes_no_bit)
{
    check_shortcut(TIER_FULL);
}

/* The average over the boost, with the C library's exponentials and no shortcut. */
static double plain_probability(const struct search *search, double ctau)
{
    const struct measurement *entry = search->entry;
    double sum = 0;
    for (int n = 0; n < search->node_count; n++) {
        const double k = search->inverse_boost[n] / ctau;
        sum += search->weight[n] *
               (entry->signature == SIGNATURE_PROMPT ? -expm1(-k * entry->r_min)
                : entry->signature == SIGNATURE_INVISIBLE
                    ? exp(-k * entry->r_max)
                    : exp(-k * entry->r_min) * -expm1(-k * (entry->r_max - entry->r_min)));
    }
    return sum;
}

static void check_lifetimes_at(struct search search)
{
    static const double no_dark[BLOCK_POINTS];
    double ctau[BLOCK_POINTS], visible[BLOCK_POINTS], P[BLOCK_POINTS], central[BLOCK_POINTS];
    for (int i = 0; i < BLOCK_POINTS; i++)
        ctau[i] = 1e-12 * pow(1e24, (double)i / BLOCK_POINTS);
    search_probability(&search, 0, ctau, no_dark, BLOCK_POINTS, visible, P);
    search_central(&search, ctau, BLOCK_POINTS, central);
    for (int i = 0; i < BLOCK_POINTS; i++) {
        double same[LANES], alone[LANES];
        for (int lane = 0; lane < LANES; lane++)
            same[lane] = ctau[i];
        search_probability(&search, 0, same, no_dark, 1, alone, P);
        assert_exactly(alone[0], visible[i]);
        if (search.node_count > 0)
            assert_near(visible[i], plain_probability(&search, ctau[i]), 1e-12, 1e-290);
        search_central(&search, same, 1, alone);
        assert_true(alone[0] == central[i] || (isnan(alone[0]) && isnan(central[i])));
    }
}

TEST(the_shortcuts_for_short_and_long_lifetimes_hold_alone_and_in_a_block)
{
    for (int index = 0; index < catalogue.count; index++) {
        struct measurement *entry = catalogue.entry[index];
        check_lifetimes_at(
            search_at(entry, TIER_SUMMARY, uniform(entry->mass[0], lesser(entry->mass[1], 99))));
    }
}

/* Whatever is reported is a proper result, on each node in mass and lifetime and beside it.
 * Returns how many are. */
static int check_nodes_at(struct search search)
{
    int reported = 0;
    const struct table *table = search.table;
    for (size_t node = 0; node <= table->lifetime_count; node += 1 + table->lifetime_count / 4) {
        const double at = node < table->lifetime_count ? table->ctau[node] : 1;
        const double ctau[LANES] = { at, nextafter(at, 0), nextafter(at, INFINITY), 0, INFINITY };
        double central[LANES];
        search_central(&search, ctau, LANES, central);
        for (int i = 0; i < LANES; i++) {
            const struct result result = search_result(&search, central[i]);
            if (isnan(result.central))
                continue;
            assert_true(isfinite(result.central + result.left + result.right));
            assert_true(result.left >= 0 && result.right >= 0);
            assert_true(!search.entry->is_limit || (result.central > 0 && result.right > 0));
            reported++;
        }
    }
    return reported;
}

TEST(full_tables_give_proper_results_on_their_nodes)
{
    for (int index = 0; index < catalogue.count; index++) {
        struct measurement *entry = catalogue.entry[index];
        const struct table *table = search_at(entry, TIER_FULL, 1).table;
        int reported = 0;
        for (size_t row = 0; entry->file.path && row < table->count; row++) {
            const double ma = table->mass[row];
            reported += check_nodes_at(search_at(entry, TIER_FULL, nextafter(ma, 0)));
            reported += check_nodes_at(search_at(entry, TIER_FULL, ma));
            reported += check_nodes_at(search_at(entry, TIER_FULL, nextafter(ma, INFINITY)));
        }
        assert_true(reported > 0 || !entry->file.path);
    }
}

TEST(skipped)
{
}

/* cmocka's own skip() prints "not ok", which TAP counts as a failure. */
#define full_tables_test(name)                                                                     \
    {                                                                                              \
        tables_folder() ? #name : #name " # SKIP the full tables are not installed",               \
            tables_folder() ? (name) : skipped                                                     \
    }

int main(void)
{

    assert_succeeds(catalogue_load(&catalogue, test_registry(), source_path("data"), &error));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_measurement_adds_the_theory_uncertainty_on_the_side_of_the_prediction),
        cmocka_unit_test(a_limit_counts_only_when_it_is_exceeded),
        cmocka_unit_test(an_unlikely_signature_is_left_out),
        full_tables_test(dark_decays_meet_the_limit_of_a_stable_alp),
        cmocka_unit_test(a_measured_value_limits_the_signal_on_both_sides_of_the_standard_model),
        full_tables_test(an_excess_does_not_count_against_a_small_signal),
        cmocka_unit_test(the_likelihood_of_a_limit_does_not_depend_on_the_level_asked_for),
        cmocka_unit_test(limits_from_values_and_counts),
        cmocka_unit_test(skipping_points_below_a_summary_changes_no_bit),
        full_tables_test(skipping_points_below_a_full_table_changes_no_bit),
        cmocka_unit_test(the_shortcuts_for_short_and_long_lifetimes_hold_alone_and_in_a_block),
        full_tables_test(full_tables_give_proper_results_on_their_nodes),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    catalogue_free(&catalogue);
    return failures;
}
