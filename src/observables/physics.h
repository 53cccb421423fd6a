/* The inputs that the families share. Constant once loaded, so threads share it; it must not be
 * moved. */
#pragma once

#include "decays/models.h"
#include "observables/transition.h"
#include "production/production.h"

struct physics {
    struct sm sm;
    struct running_inputs running;
    struct decay_models decays;
    struct side channel_particles[CHANNEL_COUNT];
    struct production_inputs production;
};

/* Call physics_free in either case. */
bool physics_load(struct physics *physics, const char *data_folder, struct error *error);
void physics_free(struct physics *physics);

/* The channel in which the ALP decays to these particles, or −1. */
int channel_to(const struct physics *physics, const struct side *particles);
