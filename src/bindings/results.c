#include "bindings/results.h"

#include "base/names.h"
#include "base/text.h"
#include "bindings/evaluation.h"
#include "bindings/fields.h"
#include "bindings/groups.h"
#include "bindings/measurements.h"
#include "bindings/native.h"
#include "bindings/origin.h"

#include <string.h>

#define EVALUATION_TYPE "evaluation"
#define SINGLE_TYPE "ChiSquared"
#define LIST_TYPE "ChiSquaredList"

/* The user values of an evaluation, and of a map. A slice has its places for its only input. */
enum { FIRST_MAP = FIELDS_VALUE + 1, FIRST_INPUT, LAST_INPUT = FIRST_INPUT + 3 };
enum { NEXT_MAP = 1, MAP_GROUP, MAP_BUFFER };

enum { MAX_PARTS = 20000 };

/* Its user values after the fields are each part's evaluation and group. */
struct chi_squared {
    enum statistic statistic;
    double cl;
    int count;
    struct part {
        const struct chi2_evaluation *evaluation;
        const struct group *group;
    } part[];
};

struct chi2_evaluation *check_chi2_evaluation(lua_State *L, int index)
{
    struct chi2_evaluation *evaluation = luaL_testudata(L, index, EVALUATION_TYPE);
    if (!evaluation)
        fail(L, "expected an evaluation, not %s", describe(L, index));
    return evaluation;
}

double check_cl(lua_State *L, int index)
{
    const struct level level = check_level(L, index);
    return level.published ? CL_PUBLISHED : level.cl;
}

static void hold(lua_State *L, int object, int user_value, int index)
{
    object = lua_absindex(L, object);
    lua_pushvalue(L, index);
    lua_setiuservalue(L, object, user_value);
}

static double check_min_probability(lua_State *L)
{
    const bool given = lua_getfield(L, ARGUMENT_OPTIONS, "min_probability") != LUA_TNIL;
    const double least = given ? check_real(L, -1, "min_probability") : 0;
    if (!(least >= 0 && least <= 1))
        fail(L, "min_probability must lie in [0, 1], not %s", number_text(least).text);
    lua_pop(L, 1);
    return least;
}

/* new_evaluation(<grid>, tier) -> evaluation. Later changes of the arguments do not reach it. */
static int l_new_evaluation(lua_State *L)
{
    const struct evaluation grid = check_evaluation(L);
    const struct chi2_evaluation evaluation = {
        .shape = grid.shape,
        .inputs = grid.inputs,
        .tier = check_choice(L, GRID_ARGUMENTS + 1, "tier", tier_names),
        .min_probability = check_min_probability(L),
    };
    *(struct chi2_evaluation *)push_with_fields(L, EVALUATION_TYPE, sizeof evaluation, LAST_INPUT) =
        evaluation;
    for (int input = FIRST_INPUT; input <= LAST_INPUT; input++)
        hold(L, -1, input, ARGUMENT_MA + input - FIRST_INPUT);
    return 1;
}

/* saved_evaluation(shape, origin, places?) -> evaluation */
static int l_saved_evaluation(lua_State *L)
{
    lua_settop(L, 3);
    struct chi2_evaluation evaluation = { check_shape(L, 1), .is_saved = true };
    evaluation.origin = check_origin(L, 2);
    if (!lua_isnil(L, 3)) {
        evaluation.places = check_reals(L, 3, "the places");
        luaL_argcheck(L, shape_equal(&evaluation.places.shape, &evaluation.shape), 3,
                      "another shape expected");
    }
    *(struct chi2_evaluation *)push_with_fields(L, EVALUATION_TYPE, sizeof evaluation,
                                                FIRST_INPUT) = evaluation;
    hold(L, -1, FIRST_INPUT, 3);
    return 1;
}

static const struct origin *origin_of(lua_State *L, const struct chi2_evaluation *evaluation)
{
    return evaluation->is_saved ? &evaluation->origin : own_origin(L);
}

/* Of the evaluation at index 1, as { ma, couplings, fa, br_dark }. */
static void push_inputs(lua_State *L, const struct grid_inputs *inputs)
{
    static const char *const names[] = { "ma", "couplings", "fa", "br_dark" };
    const struct array *reals[] = { &inputs->ma, NULL, &inputs->fa, &inputs->br_dark };
    lua_createtable(L, 0, COUNT_OF(names));
    for (int n = 0; n < COUNT_OF(names); n++) {
        lua_getiuservalue(L, 1, FIRST_INPUT + n);
        const struct values values = reals[n] ? (struct values){ ELEMENT_REAL, *reals[n] }
                                              : values_of_sets(lua_touserdata(L, -1));
        publish_values(L, -1, &values, true);
        lua_setfield(L, -2, names[n]);
    }
}

static int evaluation_field(lua_State *L)
{
    const struct chi2_evaluation *evaluation = lua_touserdata(L, 1);
    const char *key = lua_tostring(L, 2);
    if (strcmp(key, "shape") == 0)
        push_shape(L, &evaluation->shape);
    else if (strcmp(key, "inputs") == 0 && !evaluation->is_saved)
        push_inputs(L, &evaluation->inputs);
    else if (strcmp(key, "origin") == 0)
        push_origin(L, origin_of(L, evaluation));
    else
        return 0;
    return 1;
}

/* same_origin(evaluation, evaluation) -> boolean */
static int l_same_origin(lua_State *L)
{
    const struct chi2_evaluation *a = check_chi2_evaluation(L, 1), *b = check_chi2_evaluation(L, 2);
    lua_pushboolean(L, (!a->is_saved && !b->is_saved) ||
                           origin_equal(origin_of(L, a), origin_of(L, b)));
    return 1;
}

/* The arguments evaluation, group, kind and cl, as a map without values. */
static struct map check_map_key(lua_State *L)
{
    const bool significance = strcmp(check_text(L, 3, "the quantity"), "significance") == 0;
    return (struct map){
        .group = check_group(L, 2),
        .kind = significance ? MAP_SIGNIFICANCE : check_choice(L, 3, "quantity", quantity_names),
        .cl = check_cl(L, 4),
    };
}

/* Pushes the userdata of one of the maps of the evaluation at index 1. */
static void push_map(lua_State *L, const struct map *map)
{
    lua_getiuservalue(L, 1, FIRST_MAP);
    while (lua_touserdata(L, -1) != map) {
        lua_getiuservalue(L, -1, NEXT_MAP);
        lua_remove(L, -2);
    }
}

/* Of the map on top. */
static void push_map_values(lua_State *L)
{
    const struct map *map = lua_touserdata(L, -1);
    lua_getiuservalue(L, -1, MAP_BUFFER);
    publish_values(L, -1, &(struct values){ ELEMENT_REAL, map->values }, true);
}

/* kept_map(evaluation, group, kind, cl) -> a number, an array, or nil */
static int l_kept_map(lua_State *L)
{
    const struct map key = check_map_key(L);
    const struct map *map =
        evaluation_map(check_chi2_evaluation(L, 1), key.group, key.kind, key.cl);
    if (!map || !map->values.data)
        return 0;
    push_map(L, map);
    push_map_values(L);
    return 1;
}

void keep_map(lua_State *L, struct map given, int group, int buffer)
{
    group = lua_absindex(L, group);
    buffer = lua_absindex(L, buffer);
    struct chi2_evaluation *evaluation = check_chi2_evaluation(L, 1);
    struct map *map = evaluation_map(evaluation, given.group, given.kind, given.cl);
    if (map) {
        push_map(L, map);
        map->values = given.values;
    } else {
        map = lua_newuserdatauv(L, sizeof *map, MAP_BUFFER);
        *map = given;
        map->next = evaluation->maps;
        lua_getiuservalue(L, 1, FIRST_MAP);
        lua_setiuservalue(L, -2, NEXT_MAP);
        hold(L, -1, MAP_GROUP, group);
        hold(L, 1, FIRST_MAP, -1);
        evaluation->maps = map;
    }
    hold(L, -1, MAP_BUFFER, buffer);
    lua_pop(L, 1);
}

/* keep_map(evaluation, group, kind, cl, values or nil) */
static int l_keep_map(lua_State *L)
{
    enum { VALUES = 5 };
    const struct chi2_evaluation *evaluation = check_chi2_evaluation(L, 1);
    struct map given = check_map_key(L);
    lua_settop(L, VALUES);
    if (!lua_isnil(L, VALUES)) {
        given.values = check_reals(L, VALUES, "a map");
        luaL_argcheck(L, shape_equal(&given.values.shape, &evaluation->shape), VALUES,
                      "another shape expected");
    }
    keep_map(L, given, 2, VALUES);
    return 0;
}

static void push_cl(lua_State *L, double cl)
{
    if (cl == CL_PUBLISHED)
        lua_pushliteral(L, "published");
    else
        lua_pushnumber(L, cl);
}

/* kept_maps(evaluation) -> { { group, kind, cl, values }, ... } */
static int l_kept_maps(lua_State *L)
{
    check_chi2_evaluation(L, 1);
    lua_settop(L, 1);
    lua_newtable(L);
    for (lua_getiuservalue(L, 1, FIRST_MAP); !lua_isnil(L, 3); lua_remove(L, 3)) {
        const struct map *map = lua_touserdata(L, 3);
        if (map->values.data) {
            push_map_values(L);
            lua_createtable(L, 0, 4);
            lua_insert(L, -2);
            lua_setfield(L, -2, "values");
            lua_getiuservalue(L, 3, MAP_GROUP);
            lua_setfield(L, -2, "group");
            set_string(L, "kind",
                       map->kind == MAP_SIGNIFICANCE ? "significance" : quantity_names[map->kind]);
            push_cl(L, map->cl);
            lua_setfield(L, -2, "cl");
            lua_rawseti(L, 2, (lua_Integer)lua_rawlen(L, 2) + 1);
        }
        lua_getiuservalue(L, 3, NEXT_MAP);
    }
    lua_pop(L, 1);
    return 1;
}

/* new_chi2({ { evaluation = ..., group = ... }, ... }, statistic, cl, fields) -> ChiSquared */
static int l_new_chi2(lua_State *L)
{
    check_table(L, 1, "the parts");
    if (lua_rawlen(L, 1) > MAX_PARTS)
        fail(L, "at most %d results can be combined", MAX_PARTS);
    const int count = (int)lua_rawlen(L, 1);
    const enum statistic statistic = check_choice(L, 2, "statistic", statistic_names);
    const double cl = check_cl(L, 3);
    check_table(L, 4, "the fields");
    lua_settop(L, 4);
    struct chi_squared *result =
        take_fields(L, SINGLE_TYPE, sizeof *result + (size_t)count * sizeof *result->part,
                    FIELDS_VALUE + 2 * count);
    const int object = lua_gettop(L);
    for (int n = 0; n < count; n++, lua_pop(L, 1)) {
        lua_rawgeti(L, 1, n + 1);
        check_table(L, -1, "a part");
        lua_getfield(L, -1, "evaluation");
        lua_getfield(L, -2, "group");
        result->part[n] = (struct part){ check_chi2_evaluation(L, -2), check_group(L, -1) };
        lua_setiuservalue(L, object, FIELDS_VALUE + 2 * n + 2);
        lua_setiuservalue(L, object, FIELDS_VALUE + 2 * n + 1);
    }
    *result = (struct chi_squared){ statistic, cl, count };
    return 1;
}

/* chi2_parts(ChiSquared, list) -> the list, with the parts added that new_chi2 took */
static int l_chi2_parts(lua_State *L)
{
    const struct chi_squared *result = luaL_checkudata(L, 1, SINGLE_TYPE);
    check_table(L, 2, "the list");
    lua_settop(L, 2);
    for (int n = 0; n < result->count; n++) {
        lua_createtable(L, 0, 2);
        lua_getiuservalue(L, 1, FIELDS_VALUE + 2 * n + 1);
        lua_setfield(L, -2, "evaluation");
        lua_getiuservalue(L, 1, FIELDS_VALUE + 2 * n + 2);
        lua_setfield(L, -2, "group");
        lua_rawseti(L, 2, (lua_Integer)lua_rawlen(L, 2) + 1);
    }
    return 1;
}

static int single_field(lua_State *L)
{
    const struct chi_squared *result = lua_touserdata(L, 1);
    const char *key = lua_tostring(L, 2);
    if (strcmp(key, "shape") == 0)
        push_shape(L, result->count ? &result->part[0].evaluation->shape : &(struct shape){ 0 });
    else if (strcmp(key, "statistic") == 0)
        lua_pushstring(L, statistic_names[result->statistic]);
    else if (strcmp(key, "cl") == 0)
        push_cl(L, result->cl);
    else
        return 0;
    return 1;
}

/* new_chi2_list(items) -> ChiSquaredList, which keeps the table for its fields */
static int l_new_list(lua_State *L)
{
    check_table(L, 1, "the items");
    lua_settop(L, 1);
    take_fields(L, LIST_TYPE, 0, FIELDS_VALUE);
    return 1;
}

void open_results(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "new_evaluation", l_new_evaluation },
        { "saved_evaluation", l_saved_evaluation },
        { "same_origin", l_same_origin },
        { "kept_map", l_kept_map },
        { "keep_map", l_keep_map },
        { "kept_maps", l_kept_maps },
        { "new_chi2", l_new_chi2 },
        { "chi2_parts", l_chi2_parts },
        { "new_chi2_list", l_new_list },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    new_type_with_fields(L, EVALUATION_TYPE, evaluation_field);
    lua_setfield(L, -2, "evaluation_metatable");
    new_type_with_fields(L, SINGLE_TYPE, single_field);
    lua_setfield(L, -2, "chi2_metatable");
    new_type_with_fields(L, LIST_TYPE, NULL);
    lua_setfield(L, -2, "chi2_list_metatable");
}
