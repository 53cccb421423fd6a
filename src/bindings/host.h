/* The program's state, which a Lua state carries with it. */
#pragma once

#include "analysis/engine.h"
#include "bindings/checks.h"
#include "measurements/catalogue.h"

#include <pthread.h>
#include <signal.h>

struct folders {
    char lua[PATH_MAX], data[PATH_MAX], modules[PATH_MAX], tables[PATH_MAX];
};

struct host {
    struct folders folders;
    int threads; /* 0 for OpenMP's default */
    volatile sig_atomic_t interrupted;

    /* Each is loaded on first use, and stays until the program ends. */
    struct physics *physics;
    struct registry registry;
    struct engine engine;
    struct catalogue catalogue;

    /* Until the reader has been joined, the registry and the catalogue are its alone. */
    bool is_reading_ahead;
    pthread_t reader;
};

static inline struct host *host_of(lua_State *L)
{
    return *(struct host **)lua_getextraspace(L);
}

const struct physics *host_physics(lua_State *L);
const struct decay_model *host_decay_model(lua_State *L, enum conventions conventions,
                                           enum hadronic_model hadrons);
const struct registry *host_registry(lua_State *L);
struct engine *host_engine(lua_State *L);
struct runner *host_runner(lua_State *L);
struct catalogue *host_catalogue(lua_State *L);

/* Has a second core load the catalogue, for a script that is about to need it. It is only a hint:
 * whatever fails there is tried again by host_catalogue. */
void host_read_ahead(lua_State *L);

/* Waits for that, as must be done before a fork. */
void host_catch_up(struct host *host);
