/* The family of doc/architecture.md, "Adding a family", taken through the catalogue and a grid. */
#include "support.h"

#include "analysis/families.h"
#include "analysis/grid.h"
#include "base/files.h"
#include "measurements/catalogue.h"

#include <string.h>

struct cavity {
    double length; /* 1/GeV */
};

static int tables_filled;

/* P = (g sin(m_a L)/m_a)², with g = c_γ/f_a */
static void fill_conversion(const struct mass_key *key, void *table)
{
    const struct cavity *cavity = key->subject;
    struct rate *P = table;
    P->factor = square(sin(key->ma * cavity->length) / key->ma);
    amplitude_add(&P->first, FIELD_GAMMA, 1);
#pragma omp atomic
    tables_filled++;
}

static bool predict_conversion(const struct observable *observable, struct points *points,
                               double *out)
{
    const struct mass_key key = { fill_conversion, observable->subject };
    const struct rate *P = points_table(points, key, sizeof *P);
    if (!P)
        return false;
    points_fill(points, 0, out);
    points_add_rate(points, P, 1, out);
    return true;
}

static const struct formula conversion = {
    .measure = "conversion",
    .unit = "1",
    .predict = predict_conversion,
};

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    (void)physics;
    (void)error;
    ((struct cavity *)state)->length = input_number(input_block(file, "cavity"), "length");
    return true;
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    (void)error;
    return strcmp(query->name, "P_cavity") == 0 ? resolved(observable, &conversion, state, 0)
                                                : NOT_MINE;
}

static void list(const void *state, const struct lister *lister)
{
    (void)state;
    lister->visit("P_cavity", &conversion, lister->context);
}

static const struct family cavity_family = {
    .name = "cavities",
    .data_file = "cavities.json",
    .state_size = sizeof(struct cavity),
    .load = load,
    .resolve = resolve,
    .list = list,
};

static struct registry registry_with_cavities(void)
{
    static const struct family *const only[] = { &cavity_family, NULL };
    static const char data[] =
        "{\"cavity\": {\"values\": {\"length\": 2}}, \"measurements\": [{\"observable\": "
        "\"P_cavity\", \"experiment\": \"First\", \"signature\": \"flat\", \"kind\": \"limit\", "
        "\"value\": 1e-9}]}";
    struct registry registry;
    assert_succeeds(file_write("cavities.json", data, strlen(data), &error));
    assert_succeeds(registry_init(&registry, test_physics(), only, ".", &error));
    return registry;
}

static bool keep_going(void *context, size_t done, size_t total)
{
    (void)context;
    return done <= total;
}

TEST(a_new_family_reaches_the_catalogue_and_the_grid)
{
    struct registry registry = registry_with_cavities();
    struct catalogue catalogue;
    assert_succeeds(catalogue_load(&catalogue, &registry, ".", &error));
    assert_int_equal(catalogue.count, 1);

    struct couplings set;
    assert_succeeds(couplings_init(&set, BASIS_RL_BELOW, 2, 100, &error));
    set.broken.gamma = 3;
    struct coupling_sets sets;
    sets_init(&sets, &(struct shape){ 0 }, &set, (struct allocator){ 0 });
    double ma[] = { 0.5, 1.5, 0.5 }, fa = 1e4, br_dark = 0, P[3];
    const struct grid_inputs inputs = {
        array_dense(ma, sizeof *ma, &(struct shape){ 1, { 3 } }),
        { (char *)&fa },
        { (char *)&br_dark },
        &sets,
        run_options_default(),
        .model = test_model(HADRONS_CHIRAL),
    };
    const struct progress progress = { keep_going };
    struct engine engine;
    struct grid grid;
    assert_succeeds(engine_init(&engine, test_physics(), 2, &error) &&
                    grid_init(&grid, &engine, &inputs, &progress, &error));
    for (int call = 0; call < 2; call++)
        assert_succeeds(
            grid_predict(&grid, &catalogue.entry[0]->observable, 1, (double *[]){ P }, &error));
    for (int i = 0; i < 3; i++)
        assert_near(P[i], square(3 / fa * sin(2 * ma[i]) / ma[i]), 1e-14, 0);
    assert_int_equal(tables_filled, 2); /* once for each mass, whatever the thread and the call */

    grid_free(&grid);
    engine_free(&engine);
    sets_free(&sets);
    catalogue_free(&catalogue);
    registry_free(&registry);
}

TEST(its_names_are_suggested_and_kept_to_their_function)
{
    struct registry registry = registry_with_cavities();
    struct observable observable;
    assert_fails(observable_resolve(&registry, (struct query){ "P_cavty" }, &observable, &error),
                 "did you mean 'P_cavity'");
    assert_fails(observable_resolve(&registry, (struct query){ "P_cavity", "decay_width" },
                                    &observable, &error),
                 "use conversion");
    registry_free(&registry);
}

TEST(a_missing_figure_is_named_with_its_block)
{
    static const char data[] = "{\"cavity\": {\"values\": {}}}";
    struct registry registry = registry_with_cavities();
    assert_succeeds(file_write("cavities.json", data, strlen(data), &error));
    struct observable observable;
    struct error error;
    assert_false(observable_resolve(&registry, (struct query){ "P_cavity" }, &observable, &error));
    assert_non_null(strstr(error.message, "'length' in 'cavity' must be a number"));
    registry_free(&registry);
}

/* The program never frees them, so only here can a sanitizer see what a family forgets. */
TEST(the_catalogue_loads_every_family_and_all_can_be_freed)
{
    struct registry registry;
    struct catalogue catalogue;
    const char *folder = test_registry()->data_folder;
    assert_succeeds(registry_init(&registry, test_physics(), families, folder, &error) &&
                    catalogue_load(&catalogue, &registry, folder, &error));
    for (int n = 0; families[n]; n++)
        assert_true(registry.states[n] || !families[n]->data_file);
    catalogue_free(&catalogue);
    registry_free(&registry);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_family_reaches_the_catalogue_and_the_grid),
        cmocka_unit_test(its_names_are_suggested_and_kept_to_their_function),
        cmocka_unit_test(a_missing_figure_is_named_with_its_block),
        cmocka_unit_test(the_catalogue_loads_every_family_and_all_can_be_freed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
