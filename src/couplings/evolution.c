#include "couplings/evolution.h"

#include "numerics/ode.h"
#include "numerics/simd.h"

#include <string.h>

/* What the integrator carries. Only the Yukawa matrices choose its steps. */
struct state {
    struct yukawas yukawas;
    struct packed_lanes c[MULTIPLETS];
};

enum { STATE_REALS = sizeof(struct state) / sizeof(double) };

struct system {
    const struct trajectory *trajectory;
    bool top_only;
    struct mat3 top_projector; /* w w†, with w the left-handed top at the starting scale */
    struct boson_lanes bosons;
};

static int state_slope(double t, const double *y, double *dydt, void *context)
{
    const struct system *system = context;
    const struct state *state = (const struct state *)y;
    struct state *slope = (struct state *)dydt;
    const struct gauge_couplings gauge = trajectory_gauge(system->trajectory, t);

    const struct yukawas *loops = &state->yukawas;
    struct yukawas top;
    if (system->top_only) {
        top = (struct yukawas){ { mat3_product(system->top_projector, loops->Y[TYPE_UP]) } };
        loops = &top;
    }
    yukawa_slope(&state->yukawas, loops, &gauge, &slope->yukawas);
    coupling_slope(state->c, &system->bosons, loops, &gauge, slope->c);
    return 0;
}

static struct mat3 top_projector(const struct yukawas *yukawas)
{
    const struct mat3 U = mat3_svd(yukawas->Y[TYPE_UP]).left;
    return mat3_product(mat3_product(U, mat3_diagonal(0, 0, 1)), mat3_adjoint(U));
}

static bool integrate(const struct evolution *evolution, struct system *system, struct state *state,
                      struct error *error)
{
    const double from = log(evolution->from), to = log(evolution->to);
    double *y = (double *)state;
    if (evolution->options.integrator == INTEGRATOR_LEADING_LOG) {
        struct state slope;
        state_slope(from, y, (double *)&slope, system);
        for (int i = 0; i < STATE_REALS; i++)
            y[i] += (to - from) * ((double *)&slope)[i];
        return true;
    }
    const struct ode ode = {
        .slope = state_slope,
        .context = system,
        .dimension = STATE_REALS,
        .controlled = YUKAWA_REALS,
        .tolerance = evolution->options.tolerance,
        /* The scale of change grows with the distance to Λ_QCD. */
        .first_step = greater(from / 4, 0.5),
    };
    return ode_solve(&ode, from, to, y, error) ||
           failure_in(error, "running from %g to %g GeV", evolution->from, evolution->to);
}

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
    struct system system = {
        .trajectory = evolution->trajectory,
        .top_only =
            evolution->options.top_only && evolution->options.integrator != INTEGRATOR_NO_RGE,
    };
    if (system.top_only)
        system.top_projector = top_projector(&evolution->start);
    struct state state = { .yukawas = evolution->start };
    for (int lane = 0; lane < count; lane++) {
        for (int n = 0; n < MATRIX_REALS; n++)
            state.c[n / 9].e[n % 9 / 3][n % 3][lane] = unit_entry(directions[lane], n);
        system.bosons.G[lane] = directions[lane] == MATRIX_REALS;
        system.bosons.B[lane] = directions[lane] == MATRIX_REALS + 1;
        system.bosons.W[lane] = directions[lane] == MATRIX_REALS + 2;
    }
    if (!integrate(evolution, &system, &state, error))
        return false;

    for (int lane = 0; lane < count; lane++) {
        for (int n = 0; n < MATRIX_REALS; n++)
            evolution->change[directions[lane]][n] =
                state.c[n / 9].e[n % 9 / 3][n % 3][lane] - unit_entry(directions[lane], n);
        evolution->known[directions[lane]] = true;
    }
    evolution->end = state.yukawas;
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
    for (int first = 0; first < count || !evolution->end_known; first += SETS_AT_ONCE) {
        const int batch = count - first < SETS_AT_ONCE ? count - first : SETS_AT_ONCE;
        if (!run_directions(evolution, missing + first, batch, error))
            return false;
    }
    return true;
}

static void matrix_weights(const struct mat3 *c, double weight[9])
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            weight[3 * i + j] = i <= j ? creal(c->e[i][j]) : cimag(c->e[j][i]);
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

void evolution_init(struct evolution *evolution, const struct trajectory *trajectory,
                    const struct yukawas *start, double from, double to,
                    const struct run_options *options)
{
    evolution->trajectory = trajectory;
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
