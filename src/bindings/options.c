#include "bindings/options.h"

#include "bindings/native.h"

/* Pushes the option, unless it is absent. The caller clears the stack. */
static bool has(lua_State *L, int options, const char *key)
{
    return lua_getfield(L, options, key) != LUA_TNIL;
}

static enum integrator check_integrator(lua_State *L)
{
    static const char *const names[] = { "ode", "scipy", "leadinglog", "symbolic", "no_rge", NULL };
    static const enum integrator integrators[] = { INTEGRATOR_ODE, INTEGRATOR_ODE,
                                                   INTEGRATOR_LEADING_LOG, INTEGRATOR_LEADING_LOG,
                                                   INTEGRATOR_NO_RGE };
    return integrators[check_choice(L, -1, "integrator", names)];
}

/* The default already meets any looser request. */
static void tighten(lua_State *L, const char *key, struct run_options *running)
{
    const double tolerance = check_real(L, -1, key);
    if (!(tolerance >= 0))
        fail(L, "%s must not be negative, but is %s", key, describe(L, -1));
    running->tolerance = clamp(tolerance, RUN_TOLERANCE_FINEST, running->tolerance);
}

static enum hadronic_model check_hadronic_model(lua_State *L, int options,
                                                enum conventions conventions)
{
    const bool old = conventions == CONVENTIONS_ALPACA_1_1;
    if (!has(L, options, "hadronic_model"))
        return old ? HADRONS_ALPACA : HADRONS_CHIRAL;
    const int model = check_choice(L, -1, "hadronic_model", hadronic_model_names);
    if (old && model != HADRONS_ALPACA)
        fail(L, "conventions = 'alpaca-1.1' implies hadronic_model = 'alpaca', not '%s'",
             hadronic_model_names[model]);
    return model;
}

struct theory_options check_theory_options(lua_State *L, int index)
{
    static const char *const betas[] = { "full", "ytop", NULL };
    static const char *const conventions[] = { "default", "alpaca-1.1", NULL };
    static const char *const methods[] = { "RK23", "RK45", "DOP853", "BDF", NULL };
    check_table(L, index, "the options");
    luaL_checkstack(L, 10, NULL);
    const int top = lua_gettop(L);
    struct theory_options options = { run_options_default(), CONVENTIONS_DEFAULT };

    if (has(L, index, "integrator"))
        options.running.integrator = check_integrator(L);
    if (has(L, index, "beta"))
        options.running.top_only = check_choice(L, -1, "beta", betas) == 1;
    if (has(L, index, "match_tildecouplings"))
        options.running.match_tilde = check_flag(L, -1, "match_tildecouplings");
    if (has(L, index, "method")) /* one eighth-order method is at least as good as each of them */
        check_choice(L, -1, "method", methods);
    if (has(L, index, "rtol"))
        tighten(L, "rtol", &options.running);
    if (has(L, index, "atol"))
        tighten(L, "atol", &options.running);
    if (has(L, index, "conventions"))
        options.conventions = check_choice(L, -1, "conventions", conventions);
    options.hadrons = check_hadronic_model(L, index, options.conventions);
    options.decays = host_decay_model(L, options.conventions, options.hadrons);
    options.running.low_factor = options.decays->low_running_factor;
    lua_settop(L, top);
    return options;
}

/* same_theory(options, options) -> whether they mean the same, however they are spelt */
static int l_same_theory(lua_State *L)
{
    const struct theory_options a = check_theory_options(L, 1), b = check_theory_options(L, 2);
    lua_pushboolean(L, a.decays == b.decays && run_options_equal(&a.running, &b.running));
    return 1;
}

/* hadronic_models() -> { name, ... }, the default first */
static int l_hadronic_models(lua_State *L)
{
    lua_createtable(L, HADRONIC_MODELS, 0);
    for (int model = 0; model < HADRONIC_MODELS; model++) {
        lua_pushstring(L, hadronic_model_names[model]);
        lua_rawseti(L, -2, model + 1);
    }
    return 1;
}

/* hadronic_model(options) -> the name of the one that they select */
static int l_hadronic_model(lua_State *L)
{
    lua_pushstring(L, hadronic_model_names[check_theory_options(L, 1).hadrons]);
    return 1;
}

void open_options(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "same_theory", l_same_theory },
        { "hadronic_models", l_hadronic_models },
        { "hadronic_model", l_hadronic_model },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
