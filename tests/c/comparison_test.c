/* χ² of one measurement for a given prediction (doc/physics/statistics.md). */
#include "support.h"

#include "measurements/comparison.h"
#include "measurements/full_tables.h"

#include <stdlib.h>

static struct catalogue catalogue;

static struct measurement *entry_named(const char *name, const char *experiment)
{
    const struct observable observable = test_observable(name, NULL);
    const int index = catalogue_find(&catalogue, &observable, experiment);
    assert_true(index >= 0);
    return catalogue.entry[index];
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
    double prediction, ctau, br_dark, uncertainty, min_probability;
};

struct verdict {
    double chi2, dof;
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
    compare(&search, &(struct predictions){ 1, value, ctau, br_dark, point.uncertainty },
            point.min_probability, &out);
    return (struct verdict){ out.chi2[0], out.dof[0] };
}

static void assert_ignored(struct verdict verdict)
{
    assert_true(verdict.chi2 == 0 && verdict.dof == 0);
}

TEST(a_measurement_adds_the_theory_uncertainty_on_the_side_of_the_prediction)
{
    const struct search cms = search_at(entry_named("Bs -> mu mu", "CMS"), TIER_SUMMARY, 1);
    const struct verdict low = judge(cms, (struct point){ 3.64e-9, .uncertainty = 1.2e-10 });
    assert_digits(low.chi2, "0.1919192");
    assert_exactly(low.dof, 1);
    const struct result measured = cms.result;
    assert_near(judge(cms, (struct point){ measured.central + 2 * measured.right }).chi2, 4, 1e-14,
                0);
    assert_exactly(judge(cms, (struct point){ measured.central }).chi2, 0);
    assert_exactly(judge(cms, (struct point){ measured.central }).dof, 1);
    assert_exactly(judge(cms, (struct point){ 1e200 }).chi2, 1e300);
    assert_ignored(judge(cms, (struct point){ NAN }));
}

TEST(a_limit_counts_only_when_it_is_exceeded)
{
    const struct search lhcb = search_at(entry_named("B0 -> mu mu", "LHCb"), TIER_SUMMARY, 1);
    const struct verdict above = judge(lhcb, (struct point){ 3e-10, .uncertainty = 1 });
    assert_digits(above.chi2, "13.421479");
    assert_exactly(above.dof, 1);
    assert_ignored(judge(lhcb, (struct point){ 2e-10 }));
    assert_ignored(judge(lhcb, (struct point){ 2.6e-10 }));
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
    const struct predictions predictions = { count, value, ctau, br_dark, 0 };
    struct comparison whole, quick;
    compare(search, &predictions, 0, &whole);
    const bool any = compare_quickly(search, &predictions, 0, &quick);
    int counted = 0;
    for (int i = 0; i < count; i++) {
        assert_exactly(any ? quick.chi2[i] : 0, whole.chi2[i]);
        assert_exactly(any ? quick.dof[i] : 0, whole.dof[i]);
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

/* Whatever is reported is a proper result, on each node in mass and lifetime and beside it. */
static void check_nodes_at(struct search search)
{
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
        }
    }
}

TEST(full_tables_give_proper_results_on_their_nodes)
{
    for (int index = 0; index < catalogue.count; index++) {
        struct measurement *entry = catalogue.entry[index];
        const struct table *table = search_at(entry, TIER_FULL, 1).table;
        for (size_t row = 0; entry->file.path && row < table->count; row++) {
            const double ma = table->mass[row];
            check_nodes_at(search_at(entry, TIER_FULL, nextafter(ma, 0)));
            check_nodes_at(search_at(entry, TIER_FULL, ma));
            check_nodes_at(search_at(entry, TIER_FULL, nextafter(ma, INFINITY)));
        }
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
        cmocka_unit_test(skipping_points_below_a_summary_changes_no_bit),
        full_tables_test(skipping_points_below_a_full_table_changes_no_bit),
        full_tables_test(full_tables_give_proper_results_on_their_nodes),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    catalogue_free(&catalogue);
    return failures;
}
