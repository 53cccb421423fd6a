/* What running needs from data/. Constant once loaded, so threads share it. */
#pragma once

#include "sm/sm.h"
#include "sm/trajectory.h"

struct running_inputs {
    const struct sm *sm;
    struct trajectory trajectory;
    double default_ew_scale; /* GeV */
    double quark_stop;       /* GeV; quark couplings do not run below it */
};

bool running_inputs_load(struct running_inputs *inputs, const struct sm *sm,
                         const char *data_folder, struct error *error);
