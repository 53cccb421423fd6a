/* What is remembered between calls: the tables of each mass, and the reduced sets of couplings. */
#include "analysis/grid.h"
#include "support.h"

static int tables_filled;

static void fill_with_mass(const struct mass_key *key, void *table)
{
    *(double *)table = key->ma;
    tables_filled++;
}

static bool was_kept(struct mass_cache *cache, struct mass_key key)
{
    const int before = tables_filled;
    key.fill = fill_with_mass;
    assert_exactly(*(const double *)mass_cache_get(cache, &key, sizeof(double)), key.ma);
    return tables_filled == before;
}

TEST(the_cache_drops_what_was_used_least_recently)
{
    enum { MASSES = 3000 };
    struct mass_cache cache;
    mass_cache_init(&cache);
    for (int n = 1; n <= MASSES; n++)
        assert_false(was_kept(&cache, (struct mass_key){ .ma = n }));
    assert_true(was_kept(&cache, (struct mass_key){ .ma = 1 }));

    mass_cache_trim(&cache, cache.bytes / 2);
    assert_int_equal(cache.count, MASSES / 2);
    assert_true(was_kept(&cache, (struct mass_key){ .ma = 1 }));
    assert_true(was_kept(&cache, (struct mass_key){ .ma = MASSES }));
    assert_false(was_kept(&cache, (struct mass_key){ .ma = 2 }));
    mass_cache_free(&cache);
}

TEST(every_part_of_a_key_counts)
{
    struct mass_cache cache;
    mass_cache_init(&cache);
    const struct mass_key keys[] = {
        { .ma = 1 },
        { .ma = 1, .item = 1 },
        { .ma = 1, .s = 1 },
        { .ma = 1, .subject = &tables_filled },
        { .ma = 1, .model = test_model(HADRONS_CHIRAL) },
    };
    for (int n = 0; n < 2 * COUNT_OF(keys); n++)
        assert_int_equal(was_kept(&cache, keys[n % COUNT_OF(keys)]), n >= COUNT_OF(keys));
    mass_cache_free(&cache);
}

/* More sets than it can hold, each asked for with other options and needs, and then again. */
TEST(a_known_set_is_the_one_that_would_be_computed)
{
    static struct known_sets known;
    static struct runner runner;
    known_sets_init(&known);
    runner_init(&runner, &test_physics()->running);
    struct couplings set;
    assert_succeeds(couplings_init(&set, BASIS_DERIVATIVE_ABOVE, 1e3, 100, &error) &&
                    set_standard_yukawas(&runner, &(struct flavour_rotations){ 0 }, &set, &error));
    for (int n = 0; n < 4 * KNOWN_SETS; n++) {
        struct run_options options = run_options_default();
        options.integrator = uniform(0, 1) < 0.5 ? INTEGRATOR_ODE : INTEGRATOR_LEADING_LOG;
        const bool needs_top = uniform(0, 1) < 0.5;
        const unsigned needs = needs_top ? NEEDS_ELECTROWEAK : 0;
        set.unbroken.uR.e[2][2] = floor(uniform(0, KNOWN_SETS / 2.0));
        struct reduced_couplings recalled, computed;
        assert_succeeds(
            known_sets_reduce(&known, &runner, &set, &options, needs, &recalled, &error) &&
            reduce_set(&runner, &set, &options, needs, &computed, &error));
        const size_t fields = needs_top ? ELECTROWEAK_FIELDS_END : LOW_ENERGY_FIELDS_END;
        assert_memory_equal(recalled.field, computed.field, fields * sizeof(double));
    }
    known_sets_free(&known);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cache_drops_what_was_used_least_recently),
        cmocka_unit_test(every_part_of_a_key_counts),
        cmocka_unit_test(a_known_set_is_the_one_that_would_be_computed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
