#include "processes/physics.h"

#include "processes/observable.h"

/* The keys are resolved like any other name, so that an alias cannot silently give zero. */
static bool read_uncertainties(struct physics *physics, struct input block, struct error *error)
{
    for (const cJSON *entry = block.node ? block.node->child : NULL; entry; entry = entry->next) {
        struct observable observable;
        if (!observable_resolve(physics, entry->string, MEASURE_ANY, 0, &observable, error))
            return failure_in(error, "%s", block.file->path);
        const double sigma = input_number(block, entry->string);
        if (observable.kind == OBSERVABLE_OFFSHELL)
            physics->offshell_uncertainty[observable.index] = sigma;
        else if (observable.kind == OBSERVABLE_OSCILLATION)
            physics->oscillation_uncertainty[observable.index] = sigma;
        else
            return failure(error, "%s: '%s' has no Standard Model part", block.file->path,
                           entry->string);
    }
    return true;
}

bool physics_load(struct physics *physics, const char *data_folder, struct error *error)
{
    *physics = (struct physics){ 0 };
    const struct sm *sm = &physics->sm;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!side_parse(channels[channel].name, &physics->channel_particles[channel], error))
            return false;
    struct input_file file;
    if (!sm_load(&physics->sm, data_folder, error) ||
        !running_inputs_load(&physics->running, sm, data_folder, error) ||
        !decay_models_load(physics->decays, sm, data_folder, error) ||
        !input_open(&file, data_folder, "production.json", error))
        return false;
    production_inputs_read(&physics->production, sm, &file);
    offshell_read(physics->offshell, sm, &physics->production.kaon, &file);
    oscillation_inputs_read(&physics->oscillation, sm, &file);
    const bool known = read_uncertainties(physics, input_block(&file, "theory_uncertainty"), error);
    return input_close(&file) && known;
}
