/* Integrating the renormalisation group above the electroweak scale, for several sets at once. */
#pragma once

#include "couplings/beta.h"
#include "couplings/options.h"

/* What the integrator carries. Only the Yukawa matrices choose its steps. */
struct flow {
    struct yukawas yukawas;
    struct packed_lanes c[MULTIPLETS];
};

/* Scales are in GeV. */
bool flow_run(struct flow *flow, const struct boson_lanes *bosons,
              const struct trajectory *trajectory, const struct run_options *options, double from,
              double to, struct error *error);
