/* Integrating the renormalisation group above the electroweak scale, for several sets at once. */
#pragma once

#include "couplings/beta.h"
#include "couplings/options.h"

/* Enough for all the directions of couplings that are diagonal in flavour. */
enum { FLOW_BATCHES = 5, FLOW_SETS = FLOW_BATCHES * SETS_AT_ONCE };

/* Set n is lane n % SETS_AT_ONCE of batch n / SETS_AT_ONCE. The lanes to spare are zeros. */
struct flow {
    int count;
    struct boson_lanes bosons[FLOW_BATCHES];
    /* What the integrator carries. Only the Yukawa matrices choose its steps. */
    struct flow_state {
        struct yukawas yukawas;
        struct packed_lanes c[FLOW_BATCHES][MULTIPLETS];
    } state;
};

/* Zero couplings, for `count` sets. */
void flow_init(struct flow *flow, const struct yukawas *yukawas, int count);

/* Scales are in GeV. */
bool flow_run(struct flow *flow, const struct trajectory *trajectory,
              const struct run_options *options, double from, double to, struct error *error);
