#include "bindings/sets.h"

#include <limits.h>

#define SETS_TYPE "alpaca.sets"

static int collect_sets(lua_State *L)
{
    struct coupling_sets *sets = luaL_checkudata(L, 1, SETS_TYPE);
    if (sets->column) {
        sets_free(sets);
        sets->allocator.resize = NULL;
    }
    return 0;
}

void allow_columns(lua_State *L, int index)
{
    index = lua_absindex(L, index);
    luaL_checkstack(L, 2, NULL);
    if (luaL_newmetatable(L, SETS_TYPE)) {
        lua_pushcfunction(L, collect_sets);
        lua_setfield(L, -2, "__gc");
    }
    lua_setmetatable(L, index);
}

struct coupling_sets *push_sets(lua_State *L, const struct shape *shape)
{
    struct allocator allocator;
    allocator.resize = lua_getallocf(L, &allocator.context);
    struct coupling_sets *sets = push_scratch(L, 1, sizeof *sets);
    sets_init(sets, shape, NULL, allocator);
    if (shape->rank > 0) /* a loop over single points is spared the finaliser */
        allow_columns(L, -1);
    return sets;
}

void check_not_collected(lua_State *L, const struct coupling_sets *sets)
{
    if (!sets->allocator.resize)
        fail(L, "this array of couplings has already been collected");
}

void report_sets_memory(lua_State *L, struct coupling_sets *sets)
{
    const size_t kilobytes = sets->taken >> 10;
    sets->taken -= kilobytes << 10;
    if (kilobytes > 0 && lua_gc(L, LUA_GCISRUNNING) == 1)
        lua_gc(L, LUA_GCSTEP, kilobytes < INT_MAX ? (int)kilobytes : INT_MAX);
}
