#include "observables/physics.h"

bool physics_load(struct physics *physics, const char *data_folder, struct error *error)
{
    *physics = (struct physics){ 0 };
    const struct sm *sm = &physics->sm;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!side_parse(channels[channel].name, &physics->channel_particles[channel], error))
            return false;
    return sm_load(&physics->sm, data_folder, error) &&
           running_inputs_load(&physics->running, sm, data_folder, error) &&
           decay_models_load(&physics->decays, sm, data_folder, error) &&
           production_inputs_load(&physics->production, sm, data_folder, error);
}

void physics_free(struct physics *physics)
{
    production_inputs_free(&physics->production);
}

int channel_to(const struct physics *physics, const struct side *particles)
{
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (side_equal(particles, &physics->channel_particles[channel]))
            return channel;
    return -1;
}
