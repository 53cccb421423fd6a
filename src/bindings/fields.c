#include "bindings/fields.h"

#include <string.h>

enum { METATABLE = 1, OWN_FIELD };

void *take_fields(lua_State *L, const char *type, size_t size, int user_values)
{
    void *object = memset(lua_newuserdatauv(L, size, user_values), 0, size);
    lua_insert(L, -2);
    lua_setiuservalue(L, -2, FIELDS_VALUE);
    luaL_setmetatable(L, type);
    return object;
}

void *push_with_fields(lua_State *L, const char *type, size_t size, int user_values)
{
    lua_createtable(L, 0, 4);
    return take_fields(L, type, size, user_values);
}

/* Leaves so many arguments, and the first one's fields on top. */
static void push_fields(lua_State *L, int arguments)
{
    if (lua_type(L, 1) != LUA_TUSERDATA || !lua_getmetatable(L, 1) ||
        !lua_rawequal(L, -1, lua_upvalueindex(METATABLE)))
        fail(L, "this metamethod does not belong to %s", describe(L, 1));
    lua_pop(L, 1);
    lua_settop(L, arguments);
    lua_getiuservalue(L, 1, FIELDS_VALUE);
}

static bool found_in_top(lua_State *L)
{
    lua_pushvalue(L, 2);
    return lua_gettable(L, -2) != LUA_TNIL;
}

static int get_field(lua_State *L)
{
    const lua_CFunction own = lua_tocfunction(L, lua_upvalueindex(OWN_FIELD));
    push_fields(L, 2);
    if (found_in_top(L) || (own && lua_type(L, 2) == LUA_TSTRING && own(L)) ||
        (luaL_getmetafield(L, 1, "__methods") == LUA_TTABLE && found_in_top(L)))
        return 1;
    if (luaL_getmetafield(L, 1, "__computed") == LUA_TNIL)
        return 0;
    lua_pushvalue(L, 1);
    lua_pushvalue(L, 2);
    lua_call(L, 2, 1);
    return 1;
}

static int set_field(lua_State *L)
{
    push_fields(L, 3);
    if (lua_isnil(L, 2) || !lua_rawequal(L, 2, 2))
        fail(L, "a key must not be %s", describe(L, 2));
    lua_insert(L, 2);
    lua_rawset(L, 2);
    return 0;
}

static int next_field(lua_State *L)
{
    push_fields(L, 2);
    lua_insert(L, 2);
    return lua_next(L, 2) ? 2 : 0;
}

static int walk_fields(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(METATABLE));
    lua_pushcclosure(L, next_field, 1);
    lua_pushvalue(L, 1);
    return 2;
}

static int count_fields(lua_State *L)
{
    push_fields(L, 1);
    lua_pushinteger(L, (lua_Integer)lua_rawlen(L, -1));
    return 1;
}

void new_type_with_fields(lua_State *L, const char *type, lua_CFunction own)
{
    static const luaL_Reg metamethods[] = {
        { "__index", get_field },
        { "__newindex", set_field },
        { "__pairs", walk_fields },
        { "__len", count_fields },
        { NULL, NULL },
    };
    luaL_newmetatable(L, type);
    lua_pushvalue(L, -1);
    if (own)
        lua_pushcfunction(L, own);
    else
        lua_pushnil(L);
    luaL_setfuncs(L, metamethods, 2);
}
