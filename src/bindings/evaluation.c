#include "bindings/evaluation.h"

#include "bindings/options.h"

struct evaluation check_evaluation(lua_State *L)
{
    struct evaluation evaluation;
    struct grid_inputs *inputs = &evaluation.inputs;
    inputs->ma = check_reals(L, ARGUMENT_MA, "ma");
    inputs->couplings = check_sets(L, ARGUMENT_COUPLINGS, "couplings");
    inputs->fa = check_reals(L, ARGUMENT_FA, "fa");
    inputs->br_dark = check_reals(L, ARGUMENT_BR_DARK, "br_dark");
    const struct theory_options options = check_theory_options(L, ARGUMENT_OPTIONS);
    inputs->running = options.running;
    inputs->conventions = options.conventions;
    inputs->model = options.decays;
    struct error error;
    check(L, grid_shape(inputs, &evaluation.shape, &error), &error);
    return evaluation;
}

struct listener {
    lua_State *L;
    int callback; /* its place on the stack, or 0 */
    bool failed;  /* the callback's error is then on top */
};

/* The callback runs protected: an error must not unwind through the library. */
static bool report(void *context, size_t done, size_t total)
{
    struct listener *listener = context;
    lua_State *L = listener->L;
    if (listener->callback && !host_of(L)->interrupted) {
        lua_pushvalue(L, listener->callback);
        lua_pushinteger(L, (lua_Integer)done);
        lua_pushinteger(L, (lua_Integer)total);
        listener->failed = lua_pcall(L, 2, 0, 0) != LUA_OK;
    }
    return !listener->failed && !host_of(L)->interrupted;
}

void evaluate(lua_State *L, const struct evaluation *evaluation, grid_work *work, void *context)
{
    luaL_checkstack(L, 8, NULL);
    struct listener listener = { L };
    if (lua_getfield(L, ARGUMENT_OPTIONS, "callback") != LUA_TNIL) {
        if (!lua_isfunction(L, -1))
            fail(L, "callback must be a function, not %s", describe(L, -1));
        listener.callback = lua_gettop(L);
    }
    engine_start_threads(host_engine(L));
    const struct progress progress = { report, &listener };
    struct grid grid;
    struct error error;
    const bool done = grid_init(&grid, host_engine(L), &evaluation->inputs, &progress, &error) &&
                      work(&grid, context, &error);
    const struct grid_findings findings = grid.findings;
    const bool ratio_above_one = engine_take_ratio_above_one(host_engine(L));
    const bool bounds_lost = host_engine(L)->bounds_lost;
    host_engine(L)->bounds_lost = false;
    grid_free(&grid);
    if (listener.failed)
        lua_error(L);
    check(L, done, &error);

    if (findings.non_hermitian)
        warn_if_not_hermitian(L, findings.non_hermitian);
    /* The bounds plot hatches where the effective theory fails, and needs no warning of it. */
    const bool warns = lua_getfield(L, ARGUMENT_OPTIONS, "marks_cutoff") == LUA_TNIL;
    lua_pop(L, 1);
    if (findings.above_cutoff && warns)
        warn_once(L, "ma exceeds the cut-off 4π fa at some points, where the effective theory does "
                     "not hold");
    if (findings.heaviest > 2 * host_physics(L)->sm.mass[PARTICLE_W])
        warn_once(L, "ma exceeds twice the W's mass at some points, where the widths lack a → WW, "
                     "ZZ and t t̄");
    if (bounds_lost)
        warn_once(L, "couplings that match_run brought below the electroweak scale have lost their "
                     "Z, Higgs and top bounds; pass the couplings from before match_run");
    if (ratio_above_one && warns)
        warn_once(L, "a branching ratio exceeds 1: fa is too small for the effective theory to "
                     "hold at some points");
    lua_pop(L, 1);
    lua_pushnumber(L, findings.lightest);
    lua_pushnumber(L, findings.heaviest);
    lua_pushboolean(L, findings.from_above);
}

double **push_result_buffers(lua_State *L, const struct shape *shape, int count)
{
    luaL_checkstack(L, 4, NULL);
    lua_createtable(L, count, 0);
    double **results = push_scratch(L, (size_t)count, sizeof *results);
    for (int n = 0; n < count; n++) {
        results[n] = (double *)push_buffer(L, ELEMENT_REAL, shape).array.data;
        lua_rawseti(L, -3, n + 1);
    }
    return results;
}

void publish_results(lua_State *L, int list, const struct shape *shape)
{
    for (lua_Integer n = 1; lua_rawgeti(L, list, n) != LUA_TNIL; n++) {
        const struct array array = array_dense(lua_touserdata(L, -1), sizeof(double), shape);
        publish_values(L, -1, &(struct values){ ELEMENT_REAL, array }, false);
        lua_rawseti(L, list, n);
    }
    lua_pop(L, 1);
}
