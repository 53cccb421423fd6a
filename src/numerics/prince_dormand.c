#include "numerics/prince_dormand.h"

#include "numerics/simd.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

enum { STAGES = 13, ORDER = 8 };

/* So many components are summed together, in registers. */
enum { CHUNK_PARTS = 8, CHUNK = 4 * CHUNK_PARTS };
typedef double chunk_part __attribute__((vector_size(4 * sizeof(double))));

/* RK8(7)13M: P. J. Prince and J. R. Dormand, J. Comput. Appl. Math. 7 (1981) 67.
 *     k_s = f(t + c_s h, y + h Σ_r a_sr k_r) */
static const struct stage {
    double c, a[STAGES];
} stages[STAGES] = {
    { 0, { 0 } },
    { 0.05555555555555555, { 0.05555555555555555 } },
    { 0.08333333333333333, { 0.020833333333333332, 0.0625 } },
    { 0.125, { 0.03125, 0, 0.09375 } },
    { 0.3125, { 0.3125, 0, -1.171875, 1.171875 } },
    { 0.375, { 0.0375, 0, 0, 0.1875, 0.15 } },
    { 0.1475,
      { 0.04791013711111111, 0, 0, 0.11224871277777777, -0.02550567377777778,
        0.012846823888888888 } },
    { 0.465,
      { 0.01691798978729228, 0, 0, 0.3878482784860432, 0.03597736985150033, 0.19697021421566607,
        -0.17271385234050185 } },
    { 0.5648654513822595,
      { 0.0690957533591923, 0, 0, -0.6342479767288541, -0.16119757522460407, 0.13865030945882525,
        0.9409286140357562, 0.21163632648194397 } },
    { 0.65,
      { 0.1835569968390454, 0, 0, -2.4687680843155926, -0.29128688781630047, -0.026473020233117376,
        2.8478387641928005, 0.2813873314698498, 0.12374489986331466 } },
    { 0.9246562776405044,
      { -1.2154248173958881, 0, 0, 16.672608665945774, 0.915741828416818, -6.056605804357471,
        -16.00357359415618, 14.849303086297663, -13.371575735289849, 5.134182648179638 } },
    { 1,
      { 0.25886091643826425, 0, 0, -4.774485785489205, -0.4350930137770325, -3.0494833320722416,
        5.5779200399360995, 6.15583158986104, -5.062104586736939, 2.193926173180679,
        0.13462799865933495 } },
    { 1,
      { 0.8224275996265075, 0, 0, -11.658673257277664, -0.7576221166909362, 0.7139735881595816,
        12.075774986890057, -2.127659113920403, 1.9901662070489554, -0.23428647154404028,
        0.17589857770794226, 0 } },
};

/* The weights of the k_s in the step, and in the estimate of its error. */
// clang-format off
static const double step_weight[STAGES] = {
    0.041747491141530244, 0, 0, 0, 0,
    -0.05545232861123931, 0.2393128072011801, 0.703510669403443, -0.7597596138144609,
    0.6605630309222863, 0.15818748251012332, -0.2381095387528628, 0.25,
};
static const double error_weight[STAGES] = {
    -0.012194277465176744, 0, 0, 0, 0,
    -0.7731539478765578, 0.07192809284993823, 1.763834521196444, -1.787182038027448,
    0.7829855527544889, -0.07877188662899604, 0.28255398319730723, -0.25,
};
// clang-format on

static size_t in_whole_chunks(size_t dimension)
{
    return (dimension + CHUNK - 1) / CHUNK * CHUNK;
}

/* sum = Σ_s weight[s] k_s over the first stages, each of `length` numbers. */
KERNEL_INLINE void weigh_slopes(const double *weight, int count, const double *k, size_t length,
                                double *restrict sum)
{
    for (size_t first = 0; first < length; first += CHUNK) {
        chunk_part part[CHUNK_PARTS] = { 0 };
        for (int s = 0; s < count; s++) {
            const chunk_part *slope = (const chunk_part *)(k + s * length + first);
            if (weight[s] == 0)
                continue;
#pragma GCC unroll 8
            for (int n = 0; n < CHUNK_PARTS; n++)
                part[n] += weight[s] * slope[n];
        }
#pragma GCC unroll 8
        for (int n = 0; n < CHUNK_PARTS; n++)
            ((chunk_part *)(sum + first))[n] = part[n];
    }
}

VECTORISED static void take_step(double *k, const gsl_odeiv2_system *system, double t, double h,
                                 double *y, double *error)
{
    const size_t dimension = system->dimension, length = in_whole_chunks(dimension);
    double *sum = k + STAGES * length;
    for (int s = 0; s < STAGES; s++) {
        weigh_slopes(stages[s].a, s, k, length, sum);
#pragma omp simd
        for (size_t i = 0; i < dimension; i++)
            sum[i] = y[i] + h * sum[i];
        system->function(t + stages[s].c * h, sum, k + s * length, system->params);
    }
    weigh_slopes(step_weight, STAGES, k, length, sum);
#pragma omp simd
    for (size_t i = 0; i < dimension; i++)
        y[i] += h * sum[i];
    weigh_slopes(error_weight, STAGES, k, length, sum);
#pragma omp simd
    for (size_t i = 0; i < dimension; i++)
        error[i] = h * sum[i];
}

/* The k_s, and one more vector. */
static void *new_state(size_t dimension)
{
    const size_t bytes = (STAGES + 1) * in_whole_chunks(dimension) * sizeof(double);
    void *state = aligned_alloc(LANES * sizeof(double), bytes);
    return state ? memset(state, 0, bytes) : NULL;
}

/* It takes no slope from the driver, and gives none. */
static int apply(void *state, size_t dimension, double t, double h, double y[], double error[],
                 const double slope_before[], double slope_after[], const gsl_odeiv2_system *system)
{
    (void)slope_before;
    memset(slope_after, 0, dimension * sizeof *slope_after);
    take_step(state, system, t, h, y, error);
    return GSL_SUCCESS;
}

static int set_driver(void *state, const gsl_odeiv2_driver *driver)
{
    (void)state;
    (void)driver;
    return GSL_SUCCESS;
}

static int reset(void *state, size_t dimension)
{
    (void)state;
    (void)dimension;
    return GSL_SUCCESS;
}

static unsigned order(void *state)
{
    (void)state;
    return ORDER;
}

const gsl_odeiv2_step_type prince_dormand = {
    .name = "prince_dormand",
    .alloc = new_state,
    .apply = apply,
    .set_driver = set_driver,
    .reset = reset,
    .order = order,
    .free = free,
};
