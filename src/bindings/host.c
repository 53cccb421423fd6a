#include "bindings/host.h"

#include "analysis/families.h"

#include <stdlib.h>

const struct physics *host_physics(lua_State *L)
{
    struct host *host = host_of(L);
    if (host->physics)
        return host->physics;
    struct error error;
    struct physics *physics = malloc(sizeof *physics);
    if (physics ? physics_load(physics, host->folders.data, &error) : out_of_memory(&error))
        return host->physics = physics;
    if (physics)
        physics_free(physics);
    free(physics);
    fail(L, "%s", error.message);
}

const struct decay_model *host_decay_model(lua_State *L, enum conventions conventions,
                                           enum hadronic_model hadrons)
{
    const struct sm *sm = &host_physics(L)->sm;
    struct host *host = host_of(L);
    struct decay_models *models = &host->physics->decays;
    struct error error;
    if (hadrons == HADRONS_ALPACA)
        check(L, decay_models_load_alpaca(models, sm, host->folders.data, &error), &error);
    return decay_model_of(models, conventions, hadrons);
}

const struct registry *host_registry(lua_State *L)
{
    struct host *host = host_of(L);
    struct error error;
    if (!host->registry.states)
        check(L,
              registry_init(&host->registry, host_physics(L), families, host->folders.data, &error),
              &error);
    return &host->registry;
}

struct engine *host_engine(lua_State *L)
{
    struct host *host = host_of(L);
    struct error error;
    if (!host->engine.workers)
        check(L, engine_init(&host->engine, host_physics(L), host->threads, &error), &error);
    return &host->engine;
}

struct runner *host_runner(lua_State *L)
{
    return &host_engine(L)->workers[0].runner;
}

struct catalogue *host_catalogue(lua_State *L)
{
    struct host *host = host_of(L);
    struct error error;
    if (host->catalogue.count == 0 &&
        !catalogue_load(&host->catalogue, host_registry(L), host->folders.data, &error)) {
        catalogue_free(&host->catalogue);
        fail(L, "%s", error.message);
    }
    return &host->catalogue;
}
