/* Predictions, the decay channels, and the Standard Model's couplings. */
#include "bindings/evaluation.h"
#include "bindings/native.h"
#include "bindings/observable.h"

enum { MAX_OBSERVABLES = 100000 };

struct predictions {
    struct observable *observables;
    int count;
    double **results;
};

static bool predict_all(const struct grid *grid, void *context, struct error *error)
{
    const struct predictions *job = context;
    return grid_predict(grid, job->observables, job->count, job->results, error);
}

/* predict(<grid>, {name or Observable, ...}, measure?, s?) -> <findings>, {result, ...} */
static int l_predict(lua_State *L)
{
    enum { NAMES = GRID_ARGUMENTS + 1, MEASURE, S };
    lua_settop(L, S);
    check_table(L, NAMES, "the names");
    if (lua_rawlen(L, NAMES) > MAX_OBSERVABLES)
        fail(L, "at most %d observables can be computed at once", MAX_OBSERVABLES);
    struct predictions job = { .count = (int)lua_rawlen(L, NAMES) };
    job.observables = push_scratch(L, (size_t)job.count, sizeof *job.observables);
    for (int n = 0; n < job.count; n++) {
        lua_rawgeti(L, NAMES, n + 1);
        job.observables[n] = check_observable(L, lua_gettop(L), MEASURE, S);
        lua_pop(L, 1);
    }
    const struct evaluation evaluation = check_evaluation(L);
    job.results = push_result_buffers(L, &evaluation.shape, job.count);
    const int list = lua_gettop(L) - 1;
    evaluate(L, &evaluation, predict_all, &job);
    publish_results(L, list, &evaluation.shape);
    lua_pushvalue(L, list);
    return 4;
}

/* channels() -> { {name, parts, hadronic, sum, pdg}, ... } */
static int l_channels(lua_State *L)
{
    const struct physics *physics = host_physics(L);
    lua_newtable(L);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        const struct channel_row *row = &channels[channel];
        const struct side *particles = &physics->channel_particles[channel];
        lua_newtable(L);
        lua_pushfstring(L, "a -> %s", row->name);
        lua_setfield(L, -2, "name");
        set_integer(L, "parts", row->parts);
        set_flag(L, "hadronic", row->group == GROUP_PARTONS || row->group == GROUP_MESONS);
        set_flag(L, "sum", row->formula == FORMULA_SUM || row->formula == FORMULA_HADRONS);
        lua_newtable(L);
        for (int i = 0; i < particles->count; i++) {
            lua_pushinteger(L, side_pdg_code(particles, i));
            lua_rawseti(L, -2, i + 1);
        }
        lua_setfield(L, -2, "pdg");
        lua_rawseti(L, -2, channel + 1);
    }
    return 1;
}

/* standard_model(scale) -> {alpha_s, alpha_em, GF} */
static int l_standard_model(lua_State *L)
{
    const double scale = check_real(L, 1, "the scale");
    const struct sm *sm = &host_physics(L)->sm;
    lua_createtable(L, 0, 3);
    set_number(L, "alpha_s", alpha_s(sm, scale));
    set_number(L, "alpha_em", alpha_em(sm, scale));
    set_number(L, "GF", sm->GF);
    return 1;
}

void open_predictions(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "predict", l_predict },
        { "channels", l_channels },
        { "standard_model", l_standard_model },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
