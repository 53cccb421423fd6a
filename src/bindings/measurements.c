#include "bindings/measurements.h"

#include "bindings/json.h"
#include "bindings/native.h"
#include "measurements/full_tables.h"

#include <stdlib.h>
#include <string.h>

int check_entry(lua_State *L, int index)
{
    return (int)check_integer(L, index, "a measurement's index", 1, host_catalogue(L)->count) - 1;
}

struct level check_level(lua_State *L, int index)
{
    if (lua_isnoneornil(L, index))
        return LEVEL_95;
    if (lua_type(L, index) == LUA_TSTRING && strcmp(check_text(L, index, "cl"), "published") == 0)
        return confidence_level(CL_PUBLISHED);
    const double cl = lua_type(L, index) == LUA_TNUMBER ? lua_tonumber(L, index) : NAN;
    if (!(cl >= CL_LOWEST && cl <= CL_HIGHEST))
        fail(L, "cl must be a number from %g to %g, or \"published\", not %s", CL_LOWEST,
             CL_HIGHEST, describe(L, index));
    return confidence_level(cl);
}

const struct measurement *loaded_entry(lua_State *L, int entry, enum tier tier)
{
    struct measurement *measurement = host_catalogue(L)->entry[entry];
    struct error error;
    if (tier == TIER_FULL)
        check(L, measurement_load_table(measurement, host_of(L)->folders.tables, &error), &error);
    return measurement;
}

/* measurement_count() -> integer */
static int l_count(lua_State *L)
{
    lua_pushinteger(L, host_catalogue(L)->count);
    return 1;
}

/* read_catalogue_ahead() */
static int l_read_ahead(lua_State *L)
{
    host_read_ahead(L);
    return 0;
}

static void set_json(lua_State *L, const char *key, const cJSON *json)
{
    if (json) {
        push_json(L, json, NULL);
        lua_setfield(L, -2, key);
    }
}

static void set_vetoes(lua_State *L, const struct measurement *entry)
{
    lua_createtable(L, entry->veto_count, 0);
    for (int i = 0; i < entry->veto_count; i++) {
        lua_newtable(L);
        set_number(L, "from", entry->veto[i][0]);
        set_number(L, "to", entry->veto[i][1]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "vetoes");
}

static int return_description(lua_State *L, const struct measurement *entry)
{
    lua_createtable(L, 0, 24);
    set_string(L, "id", entry->id);
    set_string(L, "family", entry->family->name);
    set_string(L, "observable", entry->name);
    set_string(L, "key", entry->observable.key.text);
    set_string(L, "experiment", entry->experiment);
    set_string(L, "signature", signature_names[entry->signature]);
    set_string(L, "kind", entry->is_limit ? "limit" : "measurement");
    set_string(L, "sources", entry->sources.keys);
    set_string(L, "note", entry->note);
    set_string(L, "table", entry->file.path);
    set_string(L, "overlap", entry->overlap);
    set_string(L, "validation", validation_name(entry));
    set_flag(L, "is_map", entry->is_map);
    set_flag(L, "is_count", entry->is_count);
    set_flag(L, "retired", entry->retired);
    set_flag(L, "once_listed", entry->once_listed);
    set_flag(L, "projection", entry->projection);
    set_flag(L, "superseded", entry->superseded);
    set_number(L, "lightest", entry->mass[0]);
    set_number(L, "heaviest", entry->mass[1]);
    if (entry->observable.s > 0)
        set_number(L, "s", entry->observable.s);
    set_vetoes(L, entry);
    set_json(L, "aliases", entry->aliases);
    set_json(L, "extras", entry->extras);
    set_json(L, "definition", entry->definition);
    return 1;
}

/* measurement(index) -> its description */
static int l_describe(lua_State *L)
{
    return return_description(L, loaded_entry(L, check_entry(L, 1), TIER_SUMMARY));
}

static void release_measurement(void *measurement)
{
    measurement_free(measurement);
    free(measurement);
}

/* checked_measurement(table) -> the description of an entry that stays out of the catalogue */
static int l_checked(lua_State *L)
{
    const cJSON *json = push_json_of(L, 1, JSON_TO_READ)->object;
    struct guard *guard = push_guarded(L, sizeof(struct measurement), release_measurement);
    struct error error;
    check(L, measurement_from_json(guard->object, host_registry(L), NULL, json, "", &error),
          &error);
    return return_description(L, guard->object);
}

/* measurement_warnings(index) -> what is doubtful about a user's entry */
static int l_warnings(lua_State *L)
{
    const cJSON *warnings = loaded_entry(L, check_entry(L, 1), TIER_SUMMARY)->curve.warnings;
    if (warnings)
        push_json(L, warnings, NULL);
    else
        lua_newtable(L);
    return 1;
}

/* catalogue_families() -> {name, sectors} of each family that has measurements or sectors */
static int l_families(lua_State *L)
{
    push_json(L, host_catalogue(L)->families, NULL);
    return 1;
}

/* add_measurements(table or path) */
static int l_add(lua_State *L)
{
    struct catalogue *catalogue = host_catalogue(L);
    struct error error;
    if (lua_istable(L, 1))
        check(L, catalogue_add(catalogue, push_json_of(L, 1, JSON_TO_READ)->object, "", &error),
              &error);
    else if (lua_type(L, 1) == LUA_TSTRING)
        check(L, catalogue_add_file(catalogue, check_text(L, 1, "the path"), &error), &error);
    else
        fail(L, "expected a measurement or the path of a file, not %s", describe(L, 1));
    return 0;
}

/* has_tables() -> boolean */
static int l_has_tables(lua_State *L)
{
    lua_pushboolean(L, catalogue_has_tables(host_catalogue(L), host_of(L)->folders.tables));
    return 1;
}

/* load_table(index) -> why the summary stands in for the entry's full table, or nil */
static int l_load_table(lua_State *L)
{
    lua_pushstring(L, loaded_entry(L, check_entry(L, 1), TIER_FULL)->full.fault);
    return 1;
}

/* experiment_name(name) -> as the catalogue spells it */
static int l_experiment_name(lua_State *L)
{
    const char *given = luaL_checkstring(L, 1), *name = experiment_name(given);
    lua_settop(L, 1);
    if (name != given && strlen(given) == lua_rawlen(L, 1))
        lua_pushstring(L, name);
    return 1;
}

/* same_energy(s1, s2) -> whether two cross sections count as one */
static int l_same_energy(lua_State *L)
{
    lua_pushboolean(L, same_energy(luaL_optnumber(L, 1, 0), luaL_optnumber(L, 2, 0)));
    return 1;
}

/* tables_origin() -> repository, commit */
static int l_tables_origin(lua_State *L)
{
    lua_pushstring(L, host_catalogue(L)->repository);
    lua_pushstring(L, host_catalogue(L)->commit);
    return 2;
}

/* table_fault(index, bytes) -> what is wrong with these bytes as the entry's table, or nil */
static int l_table_fault(lua_State *L)
{
    const struct measurement *entry = loaded_entry(L, check_entry(L, 1), TIER_SUMMARY);
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    struct error error;
    lua_pushstring(L, table_file_verify(&entry->file, bytes, size, &error) ? NULL : error.message);
    return 1;
}

void open_measurements(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "measurement_count", l_count },       { "read_catalogue_ahead", l_read_ahead },
        { "measurement", l_describe },          { "checked_measurement", l_checked },
        { "measurement_warnings", l_warnings }, { "add_measurements", l_add },
        { "catalogue_families", l_families },   { "has_tables", l_has_tables },
        { "load_table", l_load_table },         { "experiment_name", l_experiment_name },
        { "same_energy", l_same_energy },       { "tables_origin", l_tables_origin },
        { "table_fault", l_table_fault },       { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
