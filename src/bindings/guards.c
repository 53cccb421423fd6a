#include "bindings/guards.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

#define GUARD_TYPE "alpaca.guard"

void guard_release(struct guard *guard)
{
    if (guard->object)
        guard->release(guard->object);
    guard->object = NULL;
}

static int collect_guard(lua_State *L)
{
    guard_release(luaL_checkudata(L, 1, GUARD_TYPE));
    return 0;
}

struct guard *push_guard(lua_State *L, void (*release)(void *object))
{
    luaL_checkstack(L, 3, NULL);
    struct guard *guard = lua_newuserdatauv(L, sizeof *guard, 0);
    *guard = (struct guard){ NULL, release };
    if (luaL_newmetatable(L, GUARD_TYPE)) {
        lua_pushcfunction(L, collect_guard);
        lua_setfield(L, -2, "__gc");
    }
    lua_setmetatable(L, -2);
    return guard;
}

struct guard *push_guarded(lua_State *L, size_t size, void (*release)(void *object))
{
    struct guard *guard = push_guard(L, release);
    guard->object = calloc(1, size);
    if (!guard->object)
        fail(L, "not enough memory");
    return guard;
}

void *push_scratch(lua_State *L, size_t count, size_t size)
{
    luaL_checkstack(L, 1, NULL);
    if (count > SIZE_MAX / 2 / size)
        fail(L, "not enough memory");
    void *memory = lua_newuserdatauv(L, count * size, 0);
    prefer_large_pages(memory, count * size);
    return memory;
}
