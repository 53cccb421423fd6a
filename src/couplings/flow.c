#include "couplings/flow.h"

#include "numerics/ode.h"

enum { FLOW_REALS = sizeof(struct flow) / sizeof(double) };

struct system {
    const struct trajectory *trajectory;
    bool top_only;
    struct mat3 top_projector; /* w w†, with w the left-handed top at the starting scale */
    struct boson_lanes bosons;
};

static int flow_slope(double t, const double *y, double *dydt, void *context)
{
    const struct system *system = context;
    const struct flow *flow = (const struct flow *)y;
    struct flow *slope = (struct flow *)dydt;
    const struct gauge_couplings gauge = trajectory_gauge(system->trajectory, t);

    const struct yukawas *loops = &flow->yukawas;
    struct yukawas top;
    if (system->top_only) {
        top = (struct yukawas){ { mat3_product(system->top_projector, loops->Y[TYPE_UP]) } };
        loops = &top;
    }
    yukawa_slope(&flow->yukawas, loops, &gauge, &slope->yukawas);
    coupling_slope(flow->c, &system->bosons, loops, &gauge, slope->c);
    return 0;
}

static struct mat3 top_projector(const struct yukawas *yukawas)
{
    const struct mat3 U = mat3_svd(yukawas->Y[TYPE_UP]).left;
    return mat3_product(mat3_product(U, mat3_diagonal(0, 0, 1)), mat3_adjoint(U));
}

bool flow_run(struct flow *flow, const struct boson_lanes *bosons,
              const struct trajectory *trajectory, const struct run_options *options, double from,
              double to, struct error *error)
{
    struct system system = {
        .trajectory = trajectory,
        .top_only = options->top_only && options->integrator != INTEGRATOR_NO_RGE,
        .bosons = *bosons,
    };
    if (system.top_only)
        system.top_projector = top_projector(&flow->yukawas);

    const double start = log(from), end = log(to);
    double *y = (double *)flow;
    if (options->integrator == INTEGRATOR_LEADING_LOG) {
        struct flow slope;
        flow_slope(start, y, (double *)&slope, &system);
        for (int i = 0; i < FLOW_REALS; i++)
            y[i] += (end - start) * ((double *)&slope)[i];
        return true;
    }
    const struct ode ode = {
        .slope = flow_slope,
        .context = &system,
        .dimension = FLOW_REALS,
        .controlled = YUKAWA_REALS,
        .tolerance = options->tolerance,
        /* The scale of change grows with the distance to Λ_QCD. */
        .first_step = greater(start / 4, 0.5),
    };
    return ode_solve(&ode, start, end, y, error) ||
           failure_in(error, "running from %g to %g GeV", from, to);
}
