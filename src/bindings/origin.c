#include "bindings/origin.h"

#include "bindings/guards.h"
#include "bindings/native.h"

#include <string.h>

const struct origin *own_origin(lua_State *L)
{
    static const char key;
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &key) == LUA_TNIL) {
        lua_pop(L, 1);
        struct error error;
        struct origin *origin = push_scratch(L, 1, sizeof *origin);
        check(L, origin_find(origin, host_of(L)->folders.data, &error), &error);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, LUA_REGISTRYINDEX, &key);
    }
    const struct origin *origin = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return origin;
}

void push_origin(lua_State *L, const struct origin *origin)
{
    lua_createtable(L, 0, 3);
    set_string(L, "program", origin->program);
    set_integer(L, "physics", origin->physics);
    set_string(L, "data", origin->data.hex);
}

static void copy_field(lua_State *L, int table, const char *key, char *text, size_t size)
{
    lua_getfield(L, table, key);
    const size_t length = strlen(check_text(L, -1, key));
    if (length >= size)
        fail(L, "%s must have fewer than %zu characters", key, size);
    memcpy(text, lua_tostring(L, -1), length + 1);
    lua_pop(L, 1);
}

struct origin check_origin(lua_State *L, int index)
{
    check_table(L, index, "the origin");
    struct origin origin;
    copy_field(L, index, "program", origin.program, sizeof origin.program);
    copy_field(L, index, "data", origin.data.hex, sizeof origin.data.hex);
    lua_getfield(L, index, "physics");
    origin.physics = (int)check_integer(L, -1, "the revision of the physics", 1, INT_MAX);
    lua_pop(L, 1);
    return origin;
}

/* origin() -> that of the running program */
static int l_origin(lua_State *L)
{
    push_origin(L, own_origin(L));
    return 1;
}

void open_origin(lua_State *L)
{
    lua_pushcfunction(L, l_origin);
    lua_setfield(L, -2, "origin");
}
