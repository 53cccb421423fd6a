/* Whatever the size of a tile and the number of threads, every point of a grid is visited once,
 * with the same bits. */
#include "analysis/grid.h"
#include "support.h"

enum { MASSES = 3, SCALES = 4, SETS = 23, POINTS = MASSES * SCALES * SETS };

struct seen {
    double ma, inverse_fa2, ctau, field[FIELDS];
    double visits;
};

static void note_block(struct worker *worker, const uint32_t *places, void *context)
{
    const struct coupling_block *block = &worker->points.block;
    const double *ctau = points_decays(&worker->points)->ctau;
    for (int i = 0; i < block->count; i++) {
        struct seen *seen = (struct seen *)context + places[i];
        seen->ma = worker->points.ma;
        seen->inverse_fa2 = block->inverse_fa2[i];
        seen->ctau = ctau[i];
        for (int field = 0; field < ELECTROWEAK_FIELDS_END; field++)
            seen->field[field] = block->field[field][i];
        seen->visits++;
    }
}

static bool note_progress(void *context, size_t done, size_t total)
{
    size_t *last = context;
    assert_in_range(done, *last, total);
    *last = done;
    return true;
}

static void visit(const struct grid_inputs *inputs, int threads, uint32_t tile_sets,
                  struct seen seen[POINTS])
{
    struct engine engine;
    struct grid grid;
    size_t done = 0;
    const struct progress progress = { note_progress, &done };
    memset(seen, 0, POINTS * sizeof *seen);
    assert_succeeds(engine_init(&engine, test_physics(), threads, &error) &&
                    grid_init(&grid, &engine, inputs, &progress, &error));
    grid.tile_sets = tile_sets;
    assert_succeeds(grid_visit(&grid, NEEDS_ELECTROWEAK, note_block, seen, &error));
    assert_int_equal(done, POINTS);
    grid_free(&grid);
    engine_free(&engine);
}

/* The scales lie along the last axis, out of order, and one is below the electroweak scale. */
static void make_sets(struct coupling_sets *sets)
{
    static const double scales[SCALES] = { 1e5, 5, 1e3, 1e4 };
    struct runner runner;
    runner_init(&runner, &test_physics()->running);
    sets_init(sets, &(struct shape){ 3, { SETS, 1, SCALES } }, NULL, (struct allocator){ 0 });
    for (size_t i = 0; i < (size_t)SETS * SCALES; i++) {
        const double scale = scales[i % SCALES];
        const enum basis basis = scale > 100 ? BASIS_DERIVATIVE_ABOVE : BASIS_RL_BELOW;
        struct couplings set;
        assert_succeeds(
            couplings_init(&set, basis, scale, 100, &error) &&
            set_standard_yukawas(&runner, &(struct flavour_rotations){ 0 }, &set, &error));
        set.values[0] = uniform(-1, 1);
        set.values[1] = uniform(-1, 1);
        assert_succeeds(sets_record(sets, i, &set, &error));
    }
}

static void check_tilings(const struct shape *of_masses)
{
    static double ma[POINTS], fa[MASSES] = { 1e4, 1e6, 1e5 }, br_dark;
    static struct seen whole[POINTS], tiled[POINTS];
    for (int i = 0; i < POINTS; i++)
        ma[i] = 0.3 - 0.05 * (i % 5);
    struct coupling_sets sets;
    make_sets(&sets);
    const struct grid_inputs inputs = {
        .ma = array_dense(ma, sizeof *ma, of_masses),
        .fa = array_dense(fa, sizeof *fa, &(struct shape){ 2, { MASSES, 1 } }),
        .br_dark = { (char *)&br_dark },
        .couplings = &sets,
        .running = run_options_default(),
        .model = test_model(HADRONS_CHIRAL),
    };
    visit(&inputs, 1, POINTS, whole);
    const struct shape shape = { 3, { SETS, MASSES, SCALES } };
    const struct array masses = array_broadcast(&inputs.ma, &shape);
    for (size_t i = 0; i < POINTS; i++) {
        struct couplings set;
        sets_get(&sets, shape_source(&sets.shape, &shape, i), &set);
        assert_exactly(whole[i].visits, 1);
        assert_exactly(whole[i].ma, array_real(&masses, i));
        assert_exactly(whole[i].inverse_fa2, 1 / square(fa[i / SCALES % MASSES]));
        assert_exactly(whole[i].field[FIELD_G], set.values[0]); /* c_G does not run */
        assert_exactly(whole[i].field[FIELD_LOG_CUTOFF], set.scale > 100 ? log(set.scale) : 0);
    }
    static const uint32_t sizes[] = { 1, 7, 2 * SETS, POINTS };
    for (int n = 0; n < COUNT_OF(sizes); n++) {
        for (int threads = 1; threads <= 3; threads += 2) {
            visit(&inputs, threads, sizes[n], tiled);
            assert_memory_equal(tiled, whole, sizeof whole);
        }
    }
    sets_free(&sets);
}

TEST(one_mass)
{
    check_tilings(&(struct shape){ 0 });
}

TEST(masses_along_their_own_axis)
{
    check_tilings(&(struct shape){ 2, { MASSES, 1 } });
}

TEST(masses_that_vary_with_the_sets)
{
    check_tilings(&(struct shape){ 3, { SETS, MASSES, SCALES } });
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_mass),
        cmocka_unit_test(masses_along_their_own_axis),
        cmocka_unit_test(masses_that_vary_with_the_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
