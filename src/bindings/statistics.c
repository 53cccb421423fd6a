/* χ² over grids. After the arguments of the grid come the tier, and the groups of measurements as
 * lists of indices. */
#include "analysis/chi2.h"
#include "base/text.h"
#include "bindings/evaluation.h"
#include "bindings/measurements.h"
#include "bindings/native.h"
#include "bindings/origin.h"
#include "numerics/significance.h"

enum { TIER = GRID_ARGUMENTS + 1, GROUPS, MODE };
enum { MAX_GROUPS = 20000, MAX_DOF = 1000000, PARALLEL_POINTS = 4096 };

struct job {
    struct chi2_request request;
    enum winner_mode mode;
    void *results;
};

static double check_min_probability(lua_State *L)
{
    const bool given = lua_getfield(L, ARGUMENT_OPTIONS, "min_probability") != LUA_TNIL;
    const double least = given ? check_real(L, -1, "min_probability") : 0;
    if (!(least >= 0 && least <= 1))
        fail(L, "min_probability must lie in [0, 1], not %s", number_text(least).text);
    lua_pop(L, 1);
    return least;
}

/* Leaves its memory on the stack. */
static struct chi2_request check_request(lua_State *L)
{
    lua_settop(L, MODE);
    check_table(L, ARGUMENT_OPTIONS, "the options");
    check_table(L, GROUPS, "the groups");
    if (lua_rawlen(L, GROUPS) > MAX_GROUPS)
        fail(L, "at most %d sectors can be evaluated at once", MAX_GROUPS);
    struct chi2_request request = { host_catalogue(L), check_choice(L, TIER, "tier", tier_names),
                                    check_min_probability(L), (int)lua_rawlen(L, GROUPS) };
    struct group *groups = push_scratch(L, (size_t)request.group_count, sizeof *groups);
    lua_createtable(L, request.group_count, 0);
    for (int g = 0; g < request.group_count; g++) {
        lua_rawgeti(L, GROUPS, g + 1);
        check_table(L, -1, "a group");
        const int count = (int)lua_rawlen(L, -1);
        int *entries = push_scratch(L, (size_t)count, sizeof *entries);
        lua_rawseti(L, -3, g + 1);
        for (int i = 0; i < count; i++) {
            lua_rawgeti(L, -1, i + 1);
            entries[i] = check_entry(L, -1);
            lua_pop(L, 1);
        }
        groups[g] = (struct group){ count, entries };
        lua_pop(L, 1);
    }
    request.groups = groups;
    request.tables_folder = host_of(L)->folders.tables;
    return request;
}

static bool find_totals(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    double **results = job->results;
    return chi2_totals(grid, &job->request, results, results + job->request.group_count, error);
}

static bool find_leaders(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    return chi2_leaders(grid, &job->request, *(double **)job->results, error);
}

static bool find_winners(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    return chi2_winners(grid, &job->request, job->mode, job->results, error);
}

static bool find_explanation(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    return chi2_explain(grid, &job->request, job->results, error);
}

static int return_maps(lua_State *L, struct job *job, grid_work *work, int count)
{
    const struct evaluation evaluation = check_evaluation(L);
    job->results = push_result_buffers(L, &evaluation.shape, count);
    const int list = lua_gettop(L) - 1;
    evaluate(L, &evaluation, work, job);
    publish_results(L, list, &evaluation.shape);
    lua_pushvalue(L, list);
    push_shape(L, &evaluation.shape);
    return 5;
}

/* chi2_totals(<grid>, tier, groups) -> <findings>, {each group's χ²..., each group's dof...}, shape
 */
static int l_totals(lua_State *L)
{
    struct job job = { check_request(L) };
    return return_maps(L, &job, find_totals, 2 * job.request.group_count);
}

/* chi2_leaders(<grid>, tier, groups) -> <findings>, {the group with the largest χ², or 0}, shape */
static int l_leaders(lua_State *L)
{
    struct job job = { check_request(L) };
    return return_maps(L, &job, find_leaders, 1);
}

/* chi2_winners(<grid>, tier, groups, mode) -> <findings>, a boolean for each group */
static int l_winners(lua_State *L)
{
    static const char *const modes[] = { "grid", "y", "y-inverted", NULL };
    struct job job = { check_request(L) };
    job.mode = check_choice(L, MODE, "mode", modes);
    const struct evaluation evaluation = check_evaluation(L);
    const bool *wins = job.results = push_scratch(L, (size_t)job.request.group_count, sizeof(bool));
    evaluate(L, &evaluation, find_winners, &job);
    lua_createtable(L, job.request.group_count, 0);
    for (int g = 0; g < job.request.group_count; g++) {
        lua_pushboolean(L, wins[g]);
        lua_rawseti(L, -2, g + 1);
    }
    return 4;
}

/* chi2_explain(<grid>, tier, {group}) -> <findings>, a row for each entry */
static int l_explain(lua_State *L)
{
    struct job job = { check_request(L) };
    luaL_argcheck(L, job.request.group_count == 1, GROUPS, "one group expected");
    const int count = job.request.groups[0].count;
    const struct evaluation evaluation = check_evaluation(L);
    const struct explanation *rows = job.results = push_scratch(L, (size_t)count, sizeof *rows);
    evaluate(L, &evaluation, find_explanation, &job);
    lua_createtable(L, count, 0);
    for (int n = 0; n < count; n++) {
        lua_newtable(L);
        set_number(L, "prediction", rows[n].prediction);
        set_number(L, "probability", rows[n].probability);
        set_number(L, "value", rows[n].value);
        set_number(L, "sigma", rows[n].sigma);
        set_number(L, "chi2", rows[n].chi2);
        lua_pushinteger(L, (lua_Integer)rows[n].dof);
        lua_setfield(L, -2, "dof");
        lua_rawseti(L, -2, n + 1);
    }
    return 4;
}

static bool is_dof(double dof)
{
    return dof >= 0 && dof <= MAX_DOF && dof == (int)dof;
}

/* significance(chi2, dof) -> standard deviations */
static int l_significance(lua_State *L)
{
    struct array chi2 = check_reals(L, 1, "chi2"), dof = check_reals(L, 2, "dof");
    struct shape shape = chi2.shape;
    struct error error;
    check(L, shape_broadcast(&shape, &dof.shape, &error), &error);
    chi2 = array_broadcast(&chi2, &shape);
    dof = array_broadcast(&dof, &shape);
    const struct values result = push_buffer(L, ELEMENT_REAL, &shape);
    double *Z = (double *)result.array.data;

    const size_t count = shape_count(&shape);
    if (count > PARALLEL_POINTS)
        engine_start_threads(host_engine(L));
    const int threads = host_engine(L)->thread_count;
    size_t bad = count;
#pragma omp parallel for schedule(dynamic, PARALLEL_POINTS) reduction(min                          \
                                                                      : bad)                       \
    num_threads(threads) if (count > PARALLEL_POINTS)
    for (size_t i = 0; i < count; i++) {
        const double x = array_real(&chi2, i), k = array_real(&dof, i);
        if (x >= 0 && is_dof(k))
            Z[i] = significance(x, (int)k);
        else if (i < bad)
            bad = i;
    }
    if (bad < count && !(array_real(&chi2, bad) >= 0))
        fail(L, "chi2 must be zero or more, not %s", number_text(array_real(&chi2, bad)).text);
    if (bad < count)
        fail(L, "dof must be a whole number from 0 to %d, not %s", MAX_DOF,
             number_text(array_real(&dof, bad)).text);
    publish_values(L, -1, &result, false);
    return 1;
}

void open_statistics(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "chi2_totals", l_totals },        { "chi2_leaders", l_leaders },
        { "chi2_winners", l_winners },      { "chi2_explain", l_explain },
        { "significance", l_significance }, { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    open_origin(L);
}
