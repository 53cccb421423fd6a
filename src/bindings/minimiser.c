#include "numerics/minimiser.h"
#include "bindings/host.h"
#include "bindings/native.h"

struct objective {
    lua_State *L;
    int dimension;
    bool failed; /* the function's error is then on top */
};

/* The function runs protected: an error must not unwind through GSL. */
static bool call_objective(const double *x, double *value, void *context)
{
    struct objective *objective = context;
    lua_State *L = objective->L;
    lua_pushvalue(L, 1);
    for (int i = 0; i < objective->dimension; i++)
        lua_pushnumber(L, x[i]);
    objective->failed = lua_pcall(L, objective->dimension, 1, 0) != LUA_OK;
    if (objective->failed)
        return false;
    *value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return isfinite(*value);
}

/* minimise(f, start, first_step, tolerance, max_iterations) -> best point, least value.
 * f takes the coordinates as its arguments. */
static int l_minimise(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    check_table(L, 2, "the start");
    const size_t dimension = lua_rawlen(L, 2);
    if (dimension < 1 || dimension > MINIMISER_MAX_DIMENSION)
        fail(L, "a fit takes from 1 to %d free parameters, not %zu", MINIMISER_MAX_DIMENSION,
             dimension);
    struct objective objective = { L, (int)dimension };
    const struct minimisation problem = {
        call_objective,
        &objective,
        objective.dimension,
        check_real(L, 3, "the first step"),
        check_real(L, 4, "the tolerance"),
        (int)check_integer(L, 5, "the iterations", 1, 1000000),
    };
    luaL_checkstack(L, MINIMISER_MAX_DIMENSION + 4, NULL);
    double x[MINIMISER_MAX_DIMENSION], value = 0;
    for (int i = 0; i < objective.dimension; i++) {
        lua_rawgeti(L, 2, i + 1);
        x[i] = check_real(L, -1, "a coordinate");
        lua_pop(L, 1);
    }
    struct error error;
    const bool found = minimise(&problem, x, &value, &error);
    if (objective.failed)
        return lua_error(L);
    check(L, found, &error);

    lua_createtable(L, objective.dimension, 0);
    for (int i = 0; i < objective.dimension; i++) {
        lua_pushnumber(L, x[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushnumber(L, value);
    return 2;
}

void open_minimiser(lua_State *L)
{
    lua_pushcfunction(L, l_minimise);
    lua_setfield(L, -2, "minimise");
}
