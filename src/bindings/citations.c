/* The INSPIRE keys of the papers behind a prediction, and behind the running. */
#include "bindings/guards.h"
#include "bindings/native.h"
#include "bindings/observable.h"

#include <stdlib.h>

static void release_citations(void *citations)
{
    citations_free(citations);
    free(citations);
}

static struct citations *push_citations(lua_State *L)
{
    return push_guarded(L, sizeof(struct citations), release_citations)->object;
}

static int return_keys(lua_State *L, const struct citations *citations)
{
    if (citations->incomplete)
        fail(L, "not enough memory");
    lua_createtable(L, (int)citations->count, 0);
    for (size_t i = 0; i < citations->count; i++) {
        lua_pushstring(L, citations->keys[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

/* observable_sources(name, measure, s?, lightest, heaviest, hadronic_model?) -> keys */
static int l_observable_sources(lua_State *L)
{
    const struct observable observable = check_observable(L, 1, 2, 3);
    const double lightest = check_real(L, 4, "a mass"), heaviest = check_real(L, 5, "a mass");
    const int hadrons =
        luaL_checkoption(L, 6, hadronic_model_names[HADRONS_CHIRAL], hadronic_model_names);
    const struct decay_model *model = host_decay_model(L, CONVENTIONS_DEFAULT, hadrons);
    struct citations *citations = push_citations(L);
    observable.formula->cite(&observable, &(struct citing){ model, lightest, heaviest, citations });
    return return_keys(L, citations);
}

/* running_sources(from_above, to_below) -> keys */
static int l_running_sources(lua_State *L)
{
    const bool from_above = lua_toboolean(L, 1), to_below = lua_toboolean(L, 2);
    const struct physics *physics = host_physics(L);
    struct citations *citations = push_citations(L);
    running_cite(&physics->running, from_above, to_below, citations);
    return return_keys(L, citations);
}

void open_citations(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "observable_sources", l_observable_sources },
        { "running_sources", l_running_sources },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
