/* The userdata Sector. Its methods are in lua/alpaca/sectors/init.lua. */
#include "measurements/sector.h"
#include "bindings/json.h"
#include "bindings/native.h"

#define SECTOR_TYPE "Sector"

static struct sector *push_sector(lua_State *L)
{
    struct sector *sector = lua_newuserdatauv(L, sizeof *sector, 0);
    *sector = (struct sector){ 0 };
    luaL_setmetatable(L, SECTOR_TYPE);
    return sector;
}

static struct sector *check_sector(lua_State *L, int index)
{
    struct sector *sector = luaL_testudata(L, index, SECTOR_TYPE);
    if (!sector)
        fail(L, "expected a Sector, not %s (call methods with ':')", describe(L, index));
    if (!sector->name)
        fail(L, "this Sector has been collected");
    return sector;
}

/* new_sector(table in the format of a sector file) -> Sector */
static int l_new(lua_State *L)
{
    check_table(L, 1, "the sector");
    struct guard *json = push_json_of(L, 1, JSON_TO_READ);
    struct error error;
    check(L, sector_from_json(push_sector(L), json->object, &error), &error);
    guard_release(json);
    return 1;
}

/* load_sector(path) -> Sector */
static int l_load(lua_State *L)
{
    const char *path = check_text(L, 1, "the path");
    struct error error;
    check(L, sector_load(push_sector(L), path, &error), &error);
    return 1;
}

/* The guard comes first: allocating may run a finaliser that collects the sector by hand. */
static struct guard *push_sector_json(lua_State *L)
{
    lua_settop(L, 1);
    struct guard *guard = push_json_guard(L);
    guard->object = sector_to_json(check_sector(L, 1));
    return guard;
}

/* sector_to_table(sector) -> table in the format of a sector file */
static int l_to_table(lua_State *L)
{
    struct guard *json = push_sector_json(L);
    push_json(L, json->object, NULL);
    guard_release(json);
    return 1;
}

/* sector_to_text(sector) -> JSON */
static int l_to_text(lua_State *L)
{
    struct guard *json = push_sector_json(L);
    push_json_text(L, json->object, true);
    guard_release(json);
    return 1;
}

/* assign_sector(sector, table in the format of a sector file); a faulty table changes nothing */
static int l_assign(lua_State *L)
{
    check_table(L, 2, "the sector");
    struct guard *json = push_json_of(L, 2, JSON_TO_READ);
    struct sector *sector = check_sector(L, 1), changed;
    struct error error;
    const bool valid = sector_from_json(&changed, json->object, &error);
    sector_free(valid ? sector : &changed);
    check(L, valid, &error);
    *sector = changed;
    guard_release(json);
    return 0;
}

static int l_collect(lua_State *L)
{
    sector_free(luaL_checkudata(L, 1, SECTOR_TYPE));
    return 0;
}

void open_sector(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "new_sector", l_new },           { "load_sector", l_load },
        { "sector_to_table", l_to_table }, { "sector_to_text", l_to_text },
        { "assign_sector", l_assign },     { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    luaL_newmetatable(L, SECTOR_TYPE);
    lua_pushcfunction(L, l_collect);
    lua_setfield(L, -2, "__gc");
    lua_setfield(L, -2, "sector_metatable");
}
