/* With the Standard Model's Yukawa matrices, the runs from all scales lie on one trajectory and
 * differ only in their flavour basis. So the evolution to the default electroweak scale is kept for
 * a few stations on the way, and a run is integrated only as far as the next of them. */
#pragma once

#include "couplings/evolution.h"
#include "couplings/flow.h"
#include "couplings/inputs.h"

enum { STATIONS = 9 };

/* Each thread needs its own. A station is set up, and its directions are run, on first use. */
struct stations {
    const struct running_inputs *inputs;
    struct trajectory_nodes nodes;
    double scale[STATIONS]; /* GeV, ascending */
    bool ready[STATIONS];
    struct station {
        struct mass_basis standard;
        struct evolution evolution; /* in the basis where Y_u and Y_e are diagonal at the station */
    } at[STATIONS];
};

void stations_init(struct stations *stations, const struct running_inputs *inputs);

/* Takes a flow from the start of an evolution to its end. */
bool stations_run(const struct evolution *evolution, struct flow *flow, struct error *error);
