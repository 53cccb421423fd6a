#include "couplings/evolution.h"

#include "couplings/stations.h"
#include "numerics/simd.h"

#include <string.h>

/* Direction 9m + 3i + j is entry [i][j] of packed matrix m, except that 9m is the whole identity:
 * a flavour-universal coupling then costs one direction. c_G, c_B and c_W come last. */
static double unit_entry(int direction, int entry)
{
    const bool universal = direction % 9 == 0 && entry / 9 == direction / 9 && entry % 9 % 4 == 0;
    return universal || entry == direction;
}

static bool run_directions(struct evolution *evolution, const int *directions, int count,
                           struct error *error)
{
    struct flow flow;
    flow_init(&flow, &evolution->start, count);
    for (int k = 0; k < count; k++) {
        const int lane = k % SETS_AT_ONCE;
        struct packed_lanes *c = flow.state.c[k / SETS_AT_ONCE];
        struct boson_lanes *bosons = &flow.bosons[k / SETS_AT_ONCE];
        for (int n = 0; n < MATRIX_REALS; n++)
            c[n / 9].e[n % 9 / 3][n % 3][lane] = unit_entry(directions[k], n);
        bosons->G[lane] = directions[k] == MATRIX_REALS;
        bosons->B[lane] = directions[k] == MATRIX_REALS + 1;
        bosons->W[lane] = directions[k] == MATRIX_REALS + 2;
    }
    if (!stations_run(evolution, &flow, error))
        return false;

    for (int k = 0; k < count; k++) {
        const struct packed_lanes *c = flow.state.c[k / SETS_AT_ONCE];
        for (int n = 0; n < MATRIX_REALS; n++)
            evolution->change[directions[k]][n] =
                c[n / 9].e[n % 9 / 3][n % 3][k % SETS_AT_ONCE] - unit_entry(directions[k], n);
        evolution->known[directions[k]] = true;
    }
    evolution->end = flow.state.yukawas;
    evolution->end_known = true;
    return true;
}

static bool run_missing_directions(struct evolution *evolution, const double weight[DIRECTIONS],
                                   struct error *error)
{
    int missing[DIRECTIONS], count = 0;
    for (int k = 0; k < DIRECTIONS; k++)
        if (weight[k] != 0 && !evolution->known[k])
            missing[count++] = k;
    for (int first = 0; first < count || !evolution->end_known; first += FLOW_SETS) {
        const int share = count - first < FLOW_SETS ? count - first : FLOW_SETS;
        if (!run_directions(evolution, missing + first, share, error))
            return false;
    }
    return true;
}

static void matrix_weights(const struct mat3 *c, double weight[9])
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            weight[3 * i + j] = packed_entry(c, i, j);
    weight[4] -= weight[0];
    weight[8] -= weight[0];
}

static void add_packed(struct mat3 *c, const double packed[9])
{
    for (int i = 0; i < 3; i++) {
        c->e[i][i] += packed[3 * i + i];
        for (int j = i + 1; j < 3; j++) {
            c->e[i][j] += CMPLX(packed[3 * i + j], packed[3 * j + i]);
            c->e[j][i] = conj(c->e[i][j]);
        }
    }
}

VECTORISED static void add_changes(const struct evolution *evolution,
                                   const double weight[DIRECTIONS], double sum[MATRIX_REALS])
{
    for (int k = 0; k < DIRECTIONS; k++) {
        if (weight[k] == 0)
            continue;
#pragma omp simd
        for (int n = 0; n < MATRIX_REALS; n++)
            sum[n] += weight[k] * evolution->change[k][n];
    }
}

void evolution_init(struct evolution *evolution, struct stations *stations,
                    const struct yukawas *start, double from, double to,
                    const struct run_options *options)
{
    evolution->stations = stations;
    evolution->options = *options;
    evolution->from = from;
    evolution->to = to;
    evolution->start = *start;
    evolution->end_known = false;
    memset(evolution->known, 0, sizeof evolution->known);
}

bool evolution_apply(struct evolution *evolution, struct unbroken_couplings *c, struct error *error)
{
    struct mat3 *matrix[MULTIPLETS] = { &c->qL, &c->uR, &c->dR, &c->lL, &c->eR };
    double weight[DIRECTIONS] = { 0 };
    if (evolution->options.integrator != INTEGRATOR_NO_RGE) {
        for (size_t m = 0; m < MULTIPLETS; m++)
            matrix_weights(matrix[m], weight + 9 * m);
        weight[MATRIX_REALS] = creal(c->G);
        weight[MATRIX_REALS + 1] = creal(c->B);
        weight[MATRIX_REALS + 2] = creal(c->W);
    }
    if (!run_missing_directions(evolution, weight, error))
        return false;

    double change[MATRIX_REALS] = { 0 };
    add_changes(evolution, weight, change);
    for (size_t m = 0; m < MULTIPLETS; m++)
        add_packed(matrix[m], change + 9 * m);
    return true;
}
