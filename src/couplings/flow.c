#include "couplings/flow.h"

#include "numerics/ode.h"

#include <string.h>

struct system {
    const struct trajectory *trajectory;
    bool top_only;
    struct mat3 top_projector; /* w w†, with w the left-handed top at the starting scale */
    int batches;
    const struct boson_lanes *bosons;
};

static int batches_of(const struct flow *flow)
{
    return (flow->count + SETS_AT_ONCE - 1) / SETS_AT_ONCE;
}

void flow_init(struct flow *flow, const struct yukawas *yukawas, int count)
{
    flow->count = count;
    flow->state.yukawas = *yukawas;
    memset(flow->bosons, 0, sizeof flow->bosons);
    memset(flow->state.c, 0, (size_t)batches_of(flow) * sizeof *flow->state.c);
}

static int flow_slope(double t, const double *y, double *dydt, void *context)
{
    const struct system *system = context;
    const struct flow_state *flow = (const struct flow_state *)y;
    struct flow_state *slope = (struct flow_state *)dydt;
    const struct gauge_couplings gauge = trajectory_gauge(system->trajectory, t);

    const struct yukawas *loops = &flow->yukawas;
    struct yukawas top;
    if (system->top_only) {
        top = (struct yukawas){ { mat3_product(system->top_projector, loops->Y[TYPE_UP]) } };
        loops = &top;
    }
    yukawa_slope(&flow->yukawas, loops, &gauge, &slope->yukawas);
    for (int batch = 0; batch < system->batches; batch++)
        coupling_slope(flow->c[batch], &system->bosons[batch], loops, &gauge, slope->c[batch]);
    return 0;
}

static struct mat3 top_projector(const struct yukawas *yukawas)
{
    const struct mat3 U = mat3_svd(yukawas->Y[TYPE_UP]).left;
    return mat3_product(mat3_product(U, mat3_diagonal(0, 0, 1)), mat3_adjoint(U));
}

/* In t. The scale of change grows with the distance to Λ_QCD, and shrinks with a large y_t. */
static double likely_step(double t, const struct yukawas *yukawas)
{
    const struct mat3 Y = yukawas->Y[TYPE_UP];
    const double top_squared = creal(mat3_trace(mat3_product(Y, mat3_adjoint(Y))));
    return clamp(3 / top_squared, 0.1, greater(t / 4, 0.5));
}

bool flow_run(struct flow *flow, const struct trajectory *trajectory,
              const struct run_options *options, double from, double to, struct error *error)
{
    struct system system = {
        .trajectory = trajectory,
        .top_only = options->top_only && options->integrator != INTEGRATOR_NO_RGE,
        .batches = batches_of(flow),
        .bosons = flow->bosons,
    };
    if (system.top_only)
        system.top_projector = top_projector(&flow->state.yukawas);

    const double start = log(from), end = log(to);
    const size_t reals =
        YUKAWA_REALS + (size_t)system.batches * sizeof *flow->state.c / sizeof(double);
    double *y = (double *)&flow->state;
    if (options->integrator == INTEGRATOR_LEADING_LOG) {
        struct flow_state slope;
        flow_slope(start, y, (double *)&slope, &system);
        for (size_t i = 0; i < reals; i++)
            y[i] += (end - start) * ((double *)&slope)[i];
        return true;
    }
    const struct ode ode = {
        .slope = flow_slope,
        .context = &system,
        .dimension = reals,
        .controlled = YUKAWA_REALS,
        .tolerance = options->tolerance,
        .first_step = likely_step(start, &flow->state.yukawas),
    };
    return ode_solve(&ode, start, end, y, error) ||
           failure_in(error, "running from %g to %g GeV", from, to);
}
