#include "bindings/native.h"

#include "base/names.h"
#include "bindings/host.h"
#include "bindings/searcher.h"
#include "version.h"

#include <lualib.h>

/* fail(message) */
static int l_fail(lua_State *L)
{
    size_t length;
    const char *message = luaL_checklstring(L, 1, &length);
    push_user_location(L);
    lua_pushlstring(L, message, length);
    lua_concat(L, 2);
    return lua_error(L);
}

/* warn(message) */
static int l_warn(lua_State *L)
{
    warn_once(L, "%s", luaL_checkstring(L, 1));
    return 0;
}

/* describe(value) -> string */
static int l_describe(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushstring(L, describe(L, 1));
    return 1;
}

/* nearest(name, {candidate, ...}) -> string? */
static int l_nearest(lua_State *L)
{
    struct suggestion suggestion = { .wanted = luaL_checkstring(L, 1) };
    luaL_checktype(L, 2, LUA_TTABLE);
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) == LUA_TSTRING; i++) {
        suggestion_offer(&suggestion, lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    lua_pushstring(L, suggestion.nearest);
    return 1;
}

static int finish_call(lua_State *L, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return lua_gettop(L);
}

static int call_pinned(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_callk(L, lua_gettop(L) - 1, LUA_MULTRET, 0, finish_call);
    return lua_gettop(L);
}

/* pin(f) -> function. A tail call of a Lua function erases the caller's frame, and with it the line
 * that an error should name. A tail call of a C function does not. */
static int l_pin(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    lua_settop(L, 1);
    lua_pushcclosure(L, call_pinned, 1);
    return 1;
}

static int open_native(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "fail", l_fail },       { "warn", l_warn }, { "describe", l_describe },
        { "nearest", l_nearest }, { "pin", l_pin },   { NULL, NULL },
    };
    /* The first two make the types that get operators. */
    static void (*const parts[])(lua_State *) = {
        open_array_methods,    open_couplings,    open_arithmetic,
        open_array_makers,     open_citations,    open_contour,
        open_coupling_columns, open_curves,       open_files,
        open_groups,           open_json,         open_maps,
        open_measurement_type, open_measurements, open_minimiser,
        open_observable,       open_options,      open_origin,
        open_placement,        open_predictions,  open_results,
        open_sandbox,          open_sector,       open_statistics,
        open_system,
    };
    luaL_newlib(L, functions);
    for (int i = 0; i < COUNT_OF(parts); i++)
        parts[i](L);
    const struct folders *folders = &host_of(L)->folders;
    set_string(L, "version", ALPACA_VERSION);
    set_string(L, "lua_folder", folders->lua);
    set_string(L, "data_folder", folders->data);
    set_string(L, "tables_folder", folders->tables);
    return 1;
}

void host_attach(lua_State *L, struct host *host)
{
    *(struct host **)lua_getextraspace(L) = host;
    set_own_folder(L, host->folders.lua);
    luaL_openlibs(L);
    luaL_requiref(L, "alpaca.native", open_native, false);
    install_searcher(L);
}
