#include "bindings/checks.h"

#include "base/names.h"
#include "base/text.h"

#include <stdarg.h>
#include <string.h>

#define OWN_FOLDER_KEY "alpaca.own_folder"
#define WARNED_KEY "alpaca.warned"

enum { DEEPEST_LOOK = 200, SHOWN_BYTES = 60 };

void set_own_folder(lua_State *L, const char *folder)
{
    lua_pushstring(L, folder);
    lua_setfield(L, LUA_REGISTRYINDEX, OWN_FOLDER_KEY);
}

static bool is_own_source(lua_State *L, const char *source)
{
    size_t length;
    lua_getfield(L, LUA_REGISTRYINDEX, OWN_FOLDER_KEY);
    const char *folder = lua_tolstring(L, -1, &length);
    lua_pop(L, 1); /* the registry keeps the string */
    return source[0] == '@' && strncmp(source + 1, folder, length) == 0 &&
           source[1 + length] == '/';
}

void push_user_location(lua_State *L)
{
    lua_Debug frame;
    for (int level = 0; level < DEEPEST_LOOK && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline > 0 && !is_own_source(L, frame.source)) {
            /* short_src would cut a long path. */
            lua_pushfstring(L,
                            "%s:%d: ", frame.source[0] == '@' ? frame.source + 1 : frame.short_src,
                            frame.currentline);
            return;
        }
    }
    lua_pushliteral(L, "");
}

void fail(lua_State *L, const char *format, ...)
{
    struct error error;
    va_list arguments;
    va_start(arguments, format);
    error_set_from_list(&error, format, arguments);
    va_end(arguments);
    luaL_checkstack(L, 2, error.message);
    push_user_location(L);
    lua_pushstring(L, error.message);
    lua_concat(L, 2);
    lua_error(L);
    __builtin_unreachable();
}

void warn_once(lua_State *L, const char *format, ...)
{
    struct error warning;
    va_list arguments;
    va_start(arguments, format);
    error_set_from_list(&warning, format, arguments);
    va_end(arguments);
    luaL_checkstack(L, 4, warning.message);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, WARNED_KEY);
    if (lua_getfield(L, -1, warning.message) == LUA_TNIL) {
        lua_pushboolean(L, true);
        lua_setfield(L, -3, warning.message);
        push_user_location(L);
        fflush(stdout);
        fprintf(stderr, "alpaca: %swarning: %s\n", lua_tostring(L, -1), warning.message);
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
}

void warn_if_not_hermitian(lua_State *L, const struct couplings *couplings)
{
    const struct slot *slot = couplings_find_non_hermitian(couplings);
    if (slot)
        warn_once(
            L, "coupling '%s' is not %s, so the Lagrangian is not Hermitian; it is kept as given",
            slot->name, slot->size == 1 ? "real" : "Hermitian");
}

/* A long one is cut between two characters of UTF-8. */
static const char *describe_string(lua_State *L, const char *text)
{
    size_t length = strnlen(text, SHOWN_BYTES);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    return lua_pushfstring(L, "the string '%s'", lua_pushlstring(L, text, length));
}

const char *describe(lua_State *L, int index)
{
    luaL_checkstack(L, 2, NULL);
    switch (lua_type(L, index)) {
    case LUA_TNONE:
    case LUA_TNIL:
        return "nil";
    case LUA_TBOOLEAN:
        return lua_toboolean(L, index) ? "true" : "false";
    case LUA_TNUMBER:
        return lua_pushstring(L, number_text(lua_tonumber(L, index)).text);
    case LUA_TSTRING:
        return describe_string(L, lua_tostring(L, index));
    default: {
        const char *type = luaL_typename(L, index);
        if (luaL_getmetafield(L, index, "__name") == LUA_TSTRING)
            type = lua_tostring(L, -1);
        return lua_pushfstring(L, "%s %s", type[0] && strchr("aeioAEIO", type[0]) ? "an" : "a",
                               type);
    }
    }
}

static void check_type(lua_State *L, int index, int type, const char *name, const char *expected)
{
    if (lua_type(L, index) != type)
        fail(L, "%s must be %s, not %s", name, expected, describe(L, index));
}

double check_real(lua_State *L, int index, const char *name)
{
    check_type(L, index, LUA_TNUMBER, name, "a real number");
    return lua_tonumber(L, index);
}

lua_Integer check_integer(lua_State *L, int index, const char *name, lua_Integer low,
                          lua_Integer high)
{
    int whole = 0;
    const lua_Integer value = lua_tointegerx(L, index, &whole);
    if (lua_type(L, index) != LUA_TNUMBER || !whole || value < low || value > high)
        fail(L, "%s must be a whole number from %lld to %lld, not %s", name, low, high,
             describe(L, index));
    return value;
}

const char *check_text(lua_State *L, int index, const char *name)
{
    check_type(L, index, LUA_TSTRING, name, "a string");
    size_t length;
    const char *text = lua_tolstring(L, index, &length);
    if (strlen(text) != length)
        fail(L, "%s must not contain a zero byte", name);
    return text;
}

bool check_flag(lua_State *L, int index, const char *name)
{
    check_type(L, index, LUA_TBOOLEAN, name, "true or false");
    return lua_toboolean(L, index);
}

int check_choice(lua_State *L, int index, const char *name, const char *const choices[])
{
    struct error error;
    const int choice = name_lookup(choices, check_text(L, index, name), name, &error);
    check(L, choice >= 0, &error);
    return choice;
}

void check_table(lua_State *L, int index, const char *name)
{
    check_type(L, index, LUA_TTABLE, name, "a table");
}

size_t count_keys(lua_State *L, int table)
{
    table = lua_absindex(L, table);
    size_t count = 0;
    for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1))
        count++;
    return count;
}

void set_number(lua_State *L, const char *key, double value)
{
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void set_string(lua_State *L, const char *key, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void set_flag(lua_State *L, const char *key, bool value)
{
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}
