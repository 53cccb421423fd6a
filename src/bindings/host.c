#include "bindings/host.h"

#include "analysis/families.h"
#include "base/system.h"

#include <stdlib.h>

enum { READER_STACK = 1 << 20 }; /* bytes; some systems give a thread far less */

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
    host_catch_up(host);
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

static bool load_catalogue(struct host *host, struct error *error)
{
    if (catalogue_load(&host->catalogue, &host->registry, host->folders.data, error))
        return true;
    catalogue_free(&host->catalogue);
    return false;
}

struct catalogue *host_catalogue(lua_State *L)
{
    struct host *host = host_of(L);
    struct error error;
    host_registry(L); /* which waits for the reader */
    if (host->catalogue.count == 0)
        check(L, load_catalogue(host, &error), &error);
    return &host->catalogue;
}

static void try_catalogue(void *host)
{
    load_catalogue(host, &(struct error){ 0 });
}

/* In a locale of its own, since the script may change the program's meanwhile. */
static void *read_catalogue(void *host)
{
    try_in_plain_locale(try_catalogue, host);
    return NULL;
}

void host_read_ahead(lua_State *L)
{
    struct host *host = host_of(L);
    const int threads = host->threads > 0 ? host->threads : omp_get_max_threads();
    if (threads == 1 || host->is_reading_ahead || host->catalogue.count > 0)
        return;
    host_registry(L);
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return;
    host->is_reading_ahead = pthread_attr_setstacksize(&attributes, READER_STACK) == 0 &&
                             pthread_create(&host->reader, &attributes, read_catalogue, host) == 0;
    pthread_attr_destroy(&attributes);
    if (host->is_reading_ahead)
        move_thread_off(host->reader, current_processor());
}

void host_catch_up(struct host *host)
{
    if (host->is_reading_ahead)
        pthread_join(host->reader, NULL);
    host->is_reading_ahead = false;
}
