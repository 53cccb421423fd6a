#include "bindings/observable.h"

#include "bindings/fields.h"
#include "bindings/json.h"
#include "bindings/native.h"

#include <string.h>

#define OBSERVABLE_TYPE "Observable"

struct named_observable {
    struct observable observable;
    char name[]; /* as the user spelt it */
};

static struct query check_query(lua_State *L, int name, int measure, int s)
{
    const char *wanted = check_text(L, measure, "measure");
    return (struct query){
        .s = lua_isnoneornil(L, s) ? 0 : check_real(L, s, "s"),
        .name = check_text(L, name, "the transition"),
        .measure = strcmp(wanted, "any") == 0 ? NULL : wanted,
    };
}

static struct observable resolve(lua_State *L, struct query query)
{
    struct observable observable;
    struct error error;
    check(L, observable_resolve(host_registry(L), query, &observable, &error), &error);
    return observable;
}

struct observable check_observable(lua_State *L, int name, int measure, int s)
{
    const struct named_observable *given = luaL_testudata(L, name, OBSERVABLE_TYPE);
    return given ? given->observable : resolve(L, check_query(L, name, measure, s));
}

/* new_observable(name, measure, s?, entry?) -> Observable. `entry` has keys of a measurement that
 * the family reads. */
static int l_new(lua_State *L)
{
    lua_settop(L, 4);
    struct query query = check_query(L, 1, 2, 3);
    if (!lua_isnil(L, 4))
        query.entry = push_json_of(L, 4, JSON_TO_READ)->object;
    const struct observable observable = resolve(L, query);
    const size_t size = strlen(query.name) + 1;
    struct named_observable *made =
        push_with_fields(L, OBSERVABLE_TYPE, sizeof *made + size, FIELDS_VALUE);
    made->observable = observable;
    memcpy(made->name, query.name, size);
    return 1;
}

/* observable_name(Observable) -> name, s? */
static int l_name(lua_State *L)
{
    const struct named_observable *given = luaL_testudata(L, 1, OBSERVABLE_TYPE);
    if (!given)
        fail(L, "expected an Observable, not %s", describe(L, 1));
    lua_pushstring(L, given->name);
    if (given->observable.s == 0)
        return 1;
    lua_pushnumber(L, given->observable.s);
    return 2;
}

/* observable(name, measure, s?) -> key, TeX, unit, family, measure. Fails for a name that cannot
 * be predicted. */
static int l_describe(lua_State *L)
{
    const struct observable observable = check_observable(L, 1, 2, 3);
    lua_pushstring(L, observable.key.text);
    lua_pushstring(L, observable_tex(&observable).text);
    lua_pushstring(L, observable_unit(&observable));
    lua_pushstring(L, observable.family->name);
    lua_pushstring(L, observable.formula->measure);
    return 5;
}

/* observable_key(name) -> the spelling that all its names share */
static int l_key(lua_State *L)
{
    const struct named_observable *given = luaL_testudata(L, 1, OBSERVABLE_TYPE);
    lua_pushstring(L, observable_key(given ? given->name : check_text(L, 1, "an observable")).text);
    return 1;
}

static void append_process(const char *name, const struct formula *formula, void *context)
{
    lua_State *L = context;
    lua_createtable(L, 0, 2);
    set_string(L, "name", name);
    set_string(L, "measure", formula->measure);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

/* processes() -> { {name, measure}, ... }, some of them more than once */
static int l_processes(lua_State *L)
{
    const struct registry *registry = host_registry(L);
    struct error error;
    lua_newtable(L);
    check(L, registry_list(registry, &(struct lister){ append_process, L }, &error), &error);
    return 1;
}

void open_observable(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "new_observable", l_new }, { "observable", l_describe }, { "observable_name", l_name },
        { "observable_key", l_key }, { "processes", l_processes }, { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    new_type_with_fields(L, OBSERVABLE_TYPE, NULL);
    lua_setfield(L, -2, "observable_metatable");
}
