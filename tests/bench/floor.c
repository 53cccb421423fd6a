/* The floor of a piece of work: the time that its vector exponentials and logarithms take by
 * themselves, and that of writing its results. This file is linked into a copy of the program,
 * whose calls of those functions pass through the counters below. It reports when the program ends.
 */
#include "base/memory.h"
#include "numerics/simd.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCH = 1024 };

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
COUNTED(log1p)
// NOLINTEND(bugprone-reserved-identifier)

VECTORISED static void fill_arguments(double sign, double *x)
{
    FOR_EACH_POINT (i, BATCH)
        x[i] = sign * 0.01 * (i + 1);
}

static double time_function(const char *name, void (*function)(double *, int), long count,
                            double sign)
{
    const double started = omp_get_wtime();
#pragma omp parallel for
    for (long done = 0; done < count; done += BATCH) {
        _Alignas(64) double x[BATCH];
        fill_arguments(sign, x);
        function(x, BATCH);
    }
    printf("%.1f million %s, ", 1e-6 * (double)count, name);
    return omp_get_wtime() - started;
}

static double time_writing(size_t count)
{
    const double started = omp_get_wtime();
    volatile double *results = malloc(sizeof *results * (count + 1));
    if (!results)
        abort();
    prefer_large_pages((void *)results, sizeof *results * count);
#pragma omp parallel for
    for (size_t i = 0; i < count; i++)
        results[i] = (double)i;
    const double seconds = omp_get_wtime() - started;
    free((void *)results);
    printf("%.1f million results\n", 1e-6 * (double)count);
    return seconds;
}

/* Prints what it has counted, and on the last line the seconds. FLOOR_RESULTS is the number of
 * values that the work returns. */
static void report(void)
{
    const char *results = getenv("FLOOR_RESULTS");
    double seconds = time_function("exp", __real_vector_exp, exp_count, -1);
    seconds += time_function("expm1", __real_vector_expm1, expm1_count, -1);
    seconds += time_function("log", __real_vector_log, log_count, 1);
    seconds += time_function("log1p", __real_vector_log1p, log1p_count, 1);
    seconds += time_writing(results ? strtoul(results, NULL, 10) : 0);
    printf("%g\n", seconds);
}

__attribute__((constructor)) static void report_at_exit(void)
{
    atexit(report);
}
