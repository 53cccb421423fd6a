/* The floor of the 1000 × 1000 map: the time that its exponentials and logarithms take by
 * themselves, and that of writing its three results. The linker passes the map's calls of the
 * vector functions through the counters below. */
#include "analysis/families.h"
#include "analysis/reduce.h"
#include "measurements/catalogue.h"

#include <gsl/gsl_errno.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { SIDE = 1000, POINTS = SIDE * SIDE, BATCH = 1024, RESULTS = 3 };

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
#define COUNTED(name)                                                                              \
    static atomic_long name##_count;                                                               \
    void __real_vector_##name(double *x, int count);                                               \
    void __wrap_vector_##name(double *x, int count);                                               \
    void __wrap_vector_##name(double *x, int count)                                                \
    {                                                                                              \
        name##_count += padded(count);                                                             \
        __real_vector_##name(x, count);                                                            \
    }
COUNTED(exp)
COUNTED(expm1)
COUNTED(log)
// NOLINTEND(bugprone-reserved-identifier)

static void require(bool succeeded, const struct error *error)
{
    if (!succeeded) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}

static bool keep_going(void *context, size_t done, size_t total)
{
    return done <= total && !context;
}

static struct grid_inputs top_philic_inputs(struct runner *runner)
{
    static double ma[SIDE], fa[SIDE], br_dark;
    static struct coupling_sets sets;
    const struct shape row = { 1, { SIDE } }, column = { 2, { SIDE, 1 } };
    sets_init(&sets, &column, NULL, (struct allocator){ 0 });
    struct error error;
    for (int i = 0; i < SIDE; i++) {
        ma[i] = 0.01 * pow(1e3, i / (SIDE - 1.0));
        fa[i] = 1e3 * pow(1e5, i / (SIDE - 1.0));
        struct couplings set;
        require(couplings_init(&set, BASIS_DERIVATIVE_ABOVE, 4 * M_PI * fa[i], 100, &error) &&
                    set_standard_yukawas(runner, &(struct flavour_rotations){ 0 }, &set, &error),
                &error);
        set.unbroken.uR.e[2][2] = 1;
        require(sets_record(&sets, (size_t)i, &set, &error), &error);
    }
    return (struct grid_inputs){ array_dense(ma, sizeof *ma, &row),
                                 array_dense(fa, sizeof *fa, &column),
                                 { (char *)&br_dark },
                                 &sets,
                                 run_options_default() };
}

static void evaluate_map(const char *data, const char *tables)
{
    static struct physics physics;
    static double chi2[POINTS], dof[POINTS];
    static struct member members[SIDE];
    static const struct member *listed[SIDE];
    struct error error;
    struct engine engine;
    struct catalogue catalogue;
    struct registry registry;
    require(physics_load(&physics, data, &error) && engine_init(&engine, &physics, 0, &error) &&
                registry_init(&registry, &physics, families, data, &error) &&
                catalogue_load(&catalogue, &registry, data, &error),
            &error);
    struct group all = { 0, listed };
    for (int i = 0; i < catalogue.count; i++) {
        members[i] = (struct member){ i, .entry = catalogue.entry[i], .in_catalogue = true };
        if (!catalogue.entry[i]->projection && !catalogue.entry[i]->superseded)
            listed[all.count++] = &members[i];
    }
    struct grid_inputs inputs = top_philic_inputs(&engine.workers[0].runner);
    inputs.model = &physics.decays.of[HADRONS_CHIRAL];
    const struct request request = {
        1,          (const struct group *[]){ &all }, tables ? TIER_FULL : TIER_SUMMARY, tables, 0,
        LEVEL_95.cl
    };
    const struct outputs outputs = { { (double *[]){ chi2 }, (double *[]){ dof } } };
    struct grid grid;
    require(grid_init(&grid, &engine, &inputs, &(struct progress){ keep_going }, &error) &&
                reduce(&(struct source){ grid.shape, &grid }, &request, &outputs, &error),
            &error);
    grid_free(&grid);
    catalogue_free(&catalogue);
    engine_free(&engine);
    registry_free(&registry);
    physics_free(&physics);
}

static double time_function(const char *name, void (*function)(double *, int), long count,
                            double sign)
{
    const double started = omp_get_wtime();
#pragma omp parallel for
    for (long done = 0; done < count; done += BATCH) {
        double x[BATCH];
#pragma omp simd
        for (int i = 0; i < BATCH; i++)
            x[i] = sign * 0.01 * (i + 1);
        function(x, BATCH);
    }
    const double seconds = omp_get_wtime() - started;
    printf("%-6s %5.1f million  %5.1f ms\n", name, 1e-6 * (double)count, 1e3 * seconds);
    return seconds;
}

static double time_writing(void)
{
    const double started = omp_get_wtime();
    volatile double *results = malloc(sizeof *results * RESULTS * POINTS);
    require(results != NULL, &(struct error){ "not enough memory" });
    prefer_large_pages((void *)results, sizeof *results * RESULTS * POINTS);
#pragma omp parallel for
    for (int i = 0; i < RESULTS * POINTS; i++)
        results[i] = i;
    const double seconds = omp_get_wtime() - started;
    free((void *)results);
    printf("writing three maps    %5.1f ms\n", 1e3 * seconds);
    return seconds;
}

/* floor DATA_FOLDER */
int main(int argc, char **argv)
{
    if (argc != 2)
        return EXIT_FAILURE;
    gsl_set_error_handler_off();
    evaluate_map(argv[1], getenv("ALPACA_TABLES"));
    double seconds = time_function("exp", __real_vector_exp, exp_count, -1);
    seconds += time_function("expm1", __real_vector_expm1, expm1_count, -1);
    seconds += time_function("log", __real_vector_log, log_count, 1);
    seconds += time_writing();
    printf("floor                 %5.1f ms\n", 1e3 * seconds);
    return EXIT_SUCCESS;
}
