/* Every input of the theory. Constant once loaded, so threads share it; it must not be moved. */
#pragma once

#include "decays/model.h"
#include "processes/offshell.h"
#include "processes/oscillations.h"
#include "processes/production.h"
#include "processes/transition.h"

struct physics {
    struct sm sm;
    struct running_inputs running;
    struct decay_model decays[CONVENTIONS_COUNT];
    struct side channel_particles[CHANNEL_COUNT];
    struct production_inputs production;
    struct offshell_constants offshell[OFFSHELL_COUNT];
    struct oscillation_inputs oscillation;
    /* One standard deviation of the Standard Model's prediction. */
    double offshell_uncertainty[OFFSHELL_COUNT], oscillation_uncertainty[OSCILLATION_COUNT];
};

bool physics_load(struct physics *physics, const char *data_folder, struct error *error);
