#include "bindings/measurements.h"

#include "analysis/grid.h"
#include "base/text.h"
#include "bindings/conversion.h"
#include "bindings/json.h"
#include "bindings/native.h"
#include "measurements/full_tables.h"

#include <string.h>

int check_entry(lua_State *L, int index)
{
    return (int)check_integer(L, index, "a measurement's index", 1, host_catalogue(L)->count) - 1;
}

static const struct measurement *check_measurement(lua_State *L, int index, enum tier tier)
{
    const int entry = check_entry(L, index);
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

/* measurement(index) -> its description */
static int l_describe(lua_State *L)
{
    const struct measurement *entry = check_measurement(L, 1, TIER_SUMMARY);
    lua_createtable(L, 0, 16);
    set_string(L, "observable", entry->name);
    set_string(L, "key", observable_key(entry->name).text);
    set_string(L, "experiment", entry->experiment);
    set_string(L, "signature", signature_names[entry->signature]);
    set_string(L, "kind", entry->is_limit ? "limit" : "measurement");
    set_string(L, "sources", entry->sources.keys);
    set_string(L, "note", entry->note);
    set_string(L, "table", entry->file.path);
    set_flag(L, "projection", entry->projection);
    set_flag(L, "superseded", entry->superseded);
    set_number(L, "lightest", entry->mass[0]);
    set_number(L, "heaviest", entry->mass[1]);
    if (entry->observable.s > 0)
        set_number(L, "s", entry->observable.s);
    if (entry->definition) {
        push_json(L, entry->definition, NULL);
        lua_setfield(L, -2, "definition");
    }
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

/* The arguments ma, ctau and br_dark, from `first` on, broadcast against each other. */
struct queries {
    struct shape shape;
    struct array ma, ctau, br_dark;
};

static struct queries check_queries(lua_State *L, int first)
{
    struct queries queries;
    queries.ma = check_reals(L, first, "ma");
    queries.ctau = check_reals(L, first + 1, "ctau");
    queries.br_dark = check_reals(L, first + 2, "br_dark");
    queries.shape = queries.ma.shape;
    struct error error;
    check(L,
          shape_broadcast(&queries.shape, &queries.ctau.shape, &error) &&
              shape_broadcast(&queries.shape, &queries.br_dark.shape, &error),
          &error);
    queries.ma = array_broadcast(&queries.ma, &queries.shape);
    queries.ctau = array_broadcast(&queries.ctau, &queries.shape);
    queries.br_dark = array_broadcast(&queries.br_dark, &queries.shape);
    return queries;
}

/* One point, as a block. */
struct point {
    struct search search;
    double ctau[LANES], br_dark[LANES];
};

static void check_point(lua_State *L, const struct queries *queries, size_t i,
                        const struct measurement *entry, enum tier tier, struct point *point)
{
    const double ma = array_real(&queries->ma, i), ctau = array_real(&queries->ctau, i);
    const double br_dark = array_real(&queries->br_dark, i);
    struct error error;
    check(L, check_mass(ma, &error) && check_br_dark(br_dark, &error), &error);
    if (!(ctau >= 0))
        fail(L, "ctau must be a length in cm, zero or more, not %s", number_text(ctau).text);
    search_init(&point->search, entry, tier, &host_physics(L)->sm.rule, ma);
    for (int lane = 0; lane < LANES; lane++) {
        point->ctau[lane] = fabs(ctau);
        point->br_dark[lane] = br_dark;
    }
}

/* measured_values(index, tier, ma, ctau?) -> central, sigma_left, sigma_right */
static int l_values(lua_State *L)
{
    const enum tier tier = check_choice(L, 2, "tier", tier_names);
    const struct measurement *entry = check_measurement(L, 1, tier);
    lua_settop(L, 4);
    if (lua_isnil(L, 4)) {
        if (entry->is_map && entry->signature == SIGNATURE_DISPLACED)
            fail(L, "the limit of %s (%s) depends on the lifetime: ctau is missing", entry->name,
                 entry->experiment);
        lua_pushnumber(L, INFINITY);
        lua_replace(L, 4);
    }
    lua_pushnumber(L, 0);
    const struct queries queries = check_queries(L, 3);
    struct values results[3];
    for (int n = 0; n < 3; n++)
        results[n] = push_buffer(L, ELEMENT_REAL, &queries.shape);
    for (size_t i = 0; i < shape_count(&queries.shape); i++) {
        struct point point;
        double central[LANES];
        check_point(L, &queries, i, entry, tier, &point);
        search_central(&point.search, point.ctau, 1, central);
        const struct result result = search_result(&point.search, central[0]);
        ((double *)results[0].array.data)[i] = result.central;
        ((double *)results[1].array.data)[i] = result.left;
        ((double *)results[2].array.data)[i] = result.right;
    }
    for (int n = 0; n < 3; n++)
        publish_values(L, n - 3, &results[n], false);
    return 3;
}

/* decay_probability(index, ma, ctau, br_dark) -> probability */
static int l_probability(lua_State *L)
{
    const struct measurement *entry = check_measurement(L, 1, TIER_SUMMARY);
    const struct queries queries = check_queries(L, 2);
    const struct values result = push_buffer(L, ELEMENT_REAL, &queries.shape);
    for (size_t i = 0; i < shape_count(&queries.shape); i++) {
        struct point point;
        double visible[LANES], probability[LANES];
        check_point(L, &queries, i, entry, TIER_SUMMARY, &point);
        search_probability(&point.search, point.ctau, point.br_dark, 1, visible, probability);
        ((double *)result.array.data)[i] = probability[0];
    }
    publish_values(L, -1, &result, false);
    return 1;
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
    lua_pushstring(L, check_measurement(L, 1, TIER_FULL)->full.fault);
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
    const struct measurement *entry = check_measurement(L, 1, TIER_SUMMARY);
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    struct error error;
    lua_pushstring(L, table_file_verify(&entry->file, bytes, size, &error) ? NULL : error.message);
    return 1;
}

void open_measurements(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "measurement_count", l_count },       { "measurement", l_describe },
        { "add_measurements", l_add },          { "measured_values", l_values },
        { "decay_probability", l_probability }, { "has_tables", l_has_tables },
        { "load_table", l_load_table },         { "experiment_name", l_experiment_name },
        { "same_energy", l_same_energy },       { "tables_origin", l_tables_origin },
        { "table_fault", l_table_fault },       { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
