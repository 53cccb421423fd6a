/* Statistics of groups of measurements. The functions on an evaluation take
 *     evaluation, groups, what, cl, options
 * and give the findings of bindings/evaluation.h first, or three nils for stored terms. */
#include "base/text.h"
#include "bindings/evaluation.h"
#include "bindings/groups.h"
#include "bindings/measurements.h"
#include "bindings/native.h"
#include "bindings/results.h"
#include "numerics/significance.h"

enum { EVALUATION = 1, GROUPS, WHAT, CL, MODE = ARGUMENT_OPTIONS + 1 };
enum { MAX_GROUPS = 20000, MAX_DOF = 1000000, PARALLEL_POINTS = 4096 };
enum { MANY_MAPS = 16, MOST_JOINT_POINTS = 1 << 19 };

struct job {
    const struct chi2_evaluation *evaluation;
    struct request request;
    struct outputs outputs;
    double **maps; /* those of all quantities */
    struct explanation *rows;
};

/* Leaves its memory on the stack. */
static struct job check_job(lua_State *L)
{
    lua_settop(L, MODE);
    const struct chi2_evaluation *evaluation = check_chi2_evaluation(L, EVALUATION);
    if (!evaluation->is_saved)
        check_not_collected(L, evaluation->inputs.couplings);
    check_table(L, GROUPS, "the groups");
    check_table(L, ARGUMENT_OPTIONS, "the options");
    if (lua_rawlen(L, GROUPS) > MAX_GROUPS)
        fail(L, "at most %d sectors can be evaluated at once", MAX_GROUPS);
    const int count = (int)lua_rawlen(L, GROUPS);
    const struct group **groups = push_scratch(L, (size_t)count, sizeof(struct group *));
    for (int g = 0; g < count; g++, lua_pop(L, 1)) {
        lua_rawgeti(L, GROUPS, g + 1);
        groups[g] = check_group(L, -1);
        if (!evaluation->is_saved)
            check_computable(L, groups[g]);
    }
    return (struct job){ evaluation,
                         { count, groups, evaluation->tier, host_of(L)->folders.tables,
                           evaluation->min_probability, check_cl(L, CL) } };
}

static bool reduce_grid(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    return reduce(&(struct source){ grid->shape, grid }, &job->request, &job->outputs, error);
}

static void run(lua_State *L, struct job *job)
{
    const struct chi2_evaluation *evaluation = job->evaluation;
    if (!evaluation->is_saved) {
        evaluate(L, &(struct evaluation){ evaluation->inputs }, reduce_grid, job);
        return;
    }
    const struct source source = { evaluation->shape, NULL,
                                   evaluation->places.data ? &evaluation->places : NULL };
    struct error error;
    check(L, reduce(&source, &job->request, &job->outputs, &error), &error);
    lua_settop(L, lua_gettop(L) + 3);
}

/* As push_result_buffers, but many maps share one buffer. They are written side by side, which is
 * several times faster in large pages, and one map alone is too small for those. Any one that is
 * kept holds the memory of all. */
static double **push_joint_buffers(lua_State *L, const struct shape *shape, int count)
{
    const size_t points = shape_count(shape);
    if (count < MANY_MAPS || points > MOST_JOINT_POINTS)
        return push_result_buffers(L, shape, count);
    lua_createtable(L, count, 0);
    double **maps = push_scratch(L, (size_t)count, sizeof *maps);
    double *buffer = push_scratch(L, (size_t)count * points, sizeof *buffer);
    for (int n = 0; n < count; n++) {
        maps[n] = buffer + (size_t)n * points;
        lua_pushvalue(L, -1);
        lua_rawseti(L, -4, n + 1);
    }
    lua_pop(L, 1);
    return maps;
}

/* Leaves the findings on top of the stack, and gives the index of the list of the maps' buffers. */
static int find_maps(lua_State *L, struct job *job,
                     double **(*push_buffers)(lua_State *, const struct shape *, int))
{
    check_table(L, WHAT, "the quantities");
    luaL_argcheck(L, lua_rawlen(L, WHAT) <= QUANTITY_COUNT, WHAT, "too many");
    const int count = (int)lua_rawlen(L, WHAT), groups = job->request.group_count;
    job->maps = push_buffers(L, &job->evaluation->shape, count * groups);
    const int list = lua_gettop(L) - 1;
    for (int n = 0; n < count; n++, lua_pop(L, 1)) {
        lua_rawgeti(L, WHAT, n + 1);
        const int quantity = check_choice(L, -1, "quantity", quantity_names);
        luaL_argcheck(L, !job->outputs.map[quantity], WHAT, "distinct quantities expected");
        job->outputs.map[quantity] = job->maps + (ptrdiff_t)n * groups;
    }
    run(L, job);
    return list;
}

/* reduce(evaluation, groups, { quantity, ... }, cl, options) -> <findings>, { map, ... }: those of
 * all groups for the first quantity, then for the next */
static int l_reduce(lua_State *L)
{
    struct job job = check_job(L);
    const int list = find_maps(L, &job, push_result_buffers);
    publish_results(L, list, &job.evaluation->shape);
    lua_pushvalue(L, list);
    return 4;
}

/* prepare(evaluation, groups, { quantity, ... }, cl, options, joint?) -> <findings>. The evaluation
 * keeps the maps. */
static int l_prepare(lua_State *L)
{
    struct job job = check_job(L);
    const int list =
        find_maps(L, &job, lua_toboolean(L, MODE) ? push_joint_buffers : push_result_buffers);
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        double *const *maps = job.outputs.map[quantity];
        for (int g = 0; maps && g < job.request.group_count; g++, lua_pop(L, 2)) {
            lua_rawgeti(L, GROUPS, g + 1);
            lua_rawgeti(L, list, maps + g - job.maps + 1);
            const struct array values =
                array_dense(maps[g], sizeof(double), &job.evaluation->shape);
            keep_map(L, (struct map){ NULL, check_group(L, -2), quantity, job.request.cl, values },
                     -2, -1);
        }
    }
    return 3;
}

/* count_terms(evaluation, groups, nil, cl, options) -> <findings>, how many are not zero */
static int l_count_terms(lua_State *L)
{
    struct job job = check_job(L);
    size_t count = 0;
    job.outputs.nonzero_terms = &count;
    run(L, &job);
    lua_pushinteger(L, (lua_Integer)count);
    return 4;
}

/* leaders(evaluation, groups, statistic, cl, options) -> <findings>, the leading group or 0 */
static int l_leaders(lua_State *L)
{
    struct job job = check_job(L);
    job.outputs.statistic = check_choice(L, WHAT, "statistic", statistic_names);
    job.outputs.leader = *push_result_buffers(L, &job.evaluation->shape, 1);
    const int list = lua_gettop(L) - 1;
    run(L, &job);
    publish_results(L, list, &job.evaluation->shape);
    lua_rawgeti(L, list, 1);
    return 4;
}

/* winners(evaluation, groups, statistic, cl, options, mode) -> <findings>, a flag for each group */
static int l_winners(lua_State *L)
{
    static const char *const modes[] = { "grid", "y", "y-inverted", NULL };
    struct job job = check_job(L);
    job.outputs.statistic = check_choice(L, WHAT, "statistic", statistic_names);
    job.outputs.mode = check_choice(L, MODE, "mode", modes);
    job.outputs.wins = push_scratch(L, (size_t)job.request.group_count, sizeof(bool));
    run(L, &job);
    lua_createtable(L, job.request.group_count, 0);
    for (int g = 0; g < job.request.group_count; g++) {
        lua_pushboolean(L, job.outputs.wins[g]);
        lua_rawseti(L, -2, g + 1);
    }
    return 4;
}

static bool explain_grid(const struct grid *grid, void *context, struct error *error)
{
    const struct job *job = context;
    return explain(grid, &job->request, job->rows, error);
}

/* explain(evaluation, { group }, nil, cl, options) -> <findings>, a row for each member */
static int l_explain(lua_State *L)
{
    struct job job = check_job(L);
    luaL_argcheck(L, !job.evaluation->is_saved, EVALUATION, "it is a saved one");
    luaL_argcheck(L, job.request.group_count == 1, GROUPS, "one group expected");
    const int count = job.request.groups[0]->count;
    const struct explanation *rows = job.rows = push_scratch(L, (size_t)count, sizeof *rows);
    evaluate(L, &(struct evaluation){ job.evaluation->inputs }, explain_grid, &job);
    lua_createtable(L, count, 0);
    for (int n = 0; n < count; n++) {
        lua_newtable(L);
        set_number(L, "prediction", rows[n].prediction);
        set_number(L, "probability", rows[n].probability);
        set_number(L, "value", rows[n].value);
        set_number(L, "sigma", rows[n].sigma);
        set_number(L, "chi2", rows[n].chi2);
        set_integer(L, "dof", (lua_Integer)rows[n].dof);
        set_number(L, "limit", rows[n].limit);
        set_number(L, "ratio", rows[n].ratio);
        set_number(L, "likelihood_ratio", rows[n].outranked ? 0 : rows[n].likelihood);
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
    /* Looking at a saved result must not need the physics, which the engine would load. */
    struct engine *engine = &host_of(L)->engine;
    const bool parallel = count > PARALLEL_POINTS && engine->workers;
    if (parallel)
        engine_start_threads(engine);
    const int threads = parallel ? engine->thread_count : 1;
    size_t bad = count;
    // clang-format off
#pragma omp parallel for schedule(dynamic, PARALLEL_POINTS) reduction(min : bad) \
    num_threads(threads) if (parallel)
    // clang-format on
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
        { "reduce", l_reduce },
        { "prepare", l_prepare },
        { "count_terms", l_count_terms },
        { "leaders", l_leaders },
        { "winners", l_winners },
        { "explain", l_explain },
        { "significance", l_significance },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
