/* What plots take from maps: lines, the nodes within them, and the leaders among several maps. */
#include "bindings/conversion.h"
#include "bindings/native.h"
#include "numerics/crossing.h"

#include <math.h>
#include <stdlib.h>

static struct array check_map(lua_State *L, int index)
{
    const struct array map = check_reals(L, index, "the map");
    if (map.shape.rank != 2)
        fail(L, "contours need a two-dimensional grid, not one of shape %s",
             shape_text(&map.shape).text);
    return map;
}

/* Leaves a guard for its points on the stack. */
static struct contour traced(lua_State *L, const struct array *map, double level, bool enclose)
{
    struct guard *guard = push_guard(L, free);
    struct contour contour;
    struct error error;
    const bool done = contour_trace(map, level, enclose, &contour, &error);
    guard->object = contour.point;
    check(L, done, &error);
    return contour;
}

static void push_indices(lua_State *L, const struct contour *contour)
{
    lua_createtable(L, (int)contour->count, 0);
    lua_createtable(L, (int)contour->count, 0);
    for (size_t i = 0; i < contour->count; i++) {
        lua_pushnumber(L, contour->point[i].row + 1);
        lua_rawseti(L, -3, (lua_Integer)i + 1);
        lua_pushnumber(L, contour->point[i].column + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

static struct array check_like(lua_State *L, int index, const struct array *map)
{
    const struct array other = check_map(L, index);
    luaL_argcheck(L, shape_equal(&other.shape, &map->shape), index, "it has another shape");
    return other;
}

/* contour(height, level, enclose, chi2, dof) -> rows, columns: lists of fractional indices from 1,
 * NaN between lines. The last two arguments are for a height that is a significance; a third result
 * then lists the places of the points that are in doubt. */
static int l_contour(lua_State *L)
{
    lua_settop(L, 5);
    const struct array height = check_map(L, 1);
    const double level = check_real(L, 2, "the level");
    const bool has_chi2 = !lua_isnil(L, 4), has_dof = !lua_isnil(L, 5);
    const struct array chi2 = has_chi2 ? check_like(L, 4, &height) : height;
    const struct array dof = has_dof ? check_like(L, 5, &height) : height;
    struct contour contour = traced(L, &height, level, lua_toboolean(L, 3));
    struct chi2_map map = { &chi2, has_dof ? &dof : NULL, level };
    lua_newtable(L);
    for (size_t i = 0; has_chi2 && i < contour.count; i++) {
        if (!crossing_place_by_chi2(&map, &contour.point[i])) {
            lua_pushinteger(L, (lua_Integer)i + 1);
            lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
        }
    }
    push_indices(L, &contour);
    if (has_chi2)
        lua_rotate(L, -3, -1);
    return 2 + has_chi2;
}

static void set_index(lua_State *L, const char *key, long index)
{
    lua_pushinteger(L, index);
    lua_setfield(L, -2, key);
}

/* outline(map, level, least_doubt) -> rows, columns, doubts: closed lines, interpolated in the
 * logarithm. A doubt tells of a point that may be off by `least_doubt` cells or more: its `place`
 * in the lists, its `doubt`, the `row` and `column` of the node inside, the `row_step` and
 * `column_step` to that outside, and their values `inside` and `outside`. */
static int l_outline(lua_State *L)
{
    const struct array map = check_map(L, 1);
    const double level = check_real(L, 2, "the level"), least = check_real(L, 3, "the doubt");
    luaL_argcheck(L, level > 0 && least > 0, 2, "positive numbers expected");
    const struct contour contour = traced(L, &map, level, true);
    lua_newtable(L);
    for (size_t i = 0; i < contour.count; i++) {
        struct contour_point *point = &contour.point[i];
        const double doubt = crossing_place(&map, level, point);
        if (doubt < least)
            continue;
        lua_createtable(L, 0, 8);
        set_index(L, "place", (long)i + 1);
        set_index(L, "row", point->high.row + 1);
        set_index(L, "column", point->high.column + 1);
        set_index(L, "row_step", point->low.row - point->high.row);
        set_index(L, "column_step", point->low.column - point->high.column);
        set_number(L, "doubt", doubt);
        set_number(L, "inside", node_value(&map, point->high));
        set_number(L, "outside", node_value(&map, point->low));
        lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    }
    push_indices(L, &contour);
    lua_rotate(L, -3, -1);
    return 3;
}

/* nodes_from(map, level) -> the nodes that reach the level as a list of 64-bit words, their count
 */
static int l_nodes_from(lua_State *L)
{
    const struct array map = check_map(L, 1);
    const double level = check_real(L, 2, "the level");
    const size_t size = shape_count(&map.shape), words = (size + 63) / 64;
    uint64_t *word = push_scratch(L, words, sizeof *word);
    memset(word, 0, words * sizeof *word);
    lua_Integer count = 0;
    for (size_t first = 0; first < size; first += map.shape.extent[1]) {
        const struct row row = array_row(&map, first);
        for (size_t i = first; i < first + map.shape.extent[1]; i++) {
            const bool reaches = row_real(row, i - first) >= level;
            word[i / 64] |= (uint64_t)reaches << i % 64;
            count += reaches;
        }
    }
    lua_createtable(L, (int)words, 0);
    for (size_t w = 0; w < words; w++) {
        lua_pushinteger(L, (lua_Integer)word[w]);
        lua_rawseti(L, -2, (lua_Integer)w + 1);
    }
    lua_pushinteger(L, count);
    return 2;
}

enum { PODIUM = 3, STEPS_PER_DECADE = 512 };

/* Of one node, the largest first. `map` counts from 1, and is 0 where a place is empty. */
struct podium {
    uint16_t map[PODIUM];
    int16_t steps[PODIUM]; /* of the value's logarithm */
};

static void enter(struct podium *podium, uint16_t map, double value)
{
    const int16_t steps =
        (int16_t)fmin(fmax(floor(STEPS_PER_DECADE * log10(value)), INT16_MIN), INT16_MAX);
    for (int k = PODIUM - 1; k >= 0 && (podium->map[k] == 0 || podium->steps[k] < steps); k--) {
        if (k + 1 < PODIUM) {
            podium->map[k + 1] = podium->map[k];
            podium->steps[k + 1] = podium->steps[k];
        }
        podium->map[k] = map;
        podium->steps[k] = steps;
    }
}

/* podiums(podiums or nil, map, number) -> podiums: a `struct podium` for each node, with this map
 * entered under its number */
static int l_podiums(lua_State *L)
{
    const struct array map = check_map(L, 2);
    const uint16_t number = (uint16_t)check_integer(L, 3, "the map's number", 1, UINT16_MAX);
    const size_t size = shape_count(&map.shape), bytes = size * sizeof(struct podium);
    if (lua_isnil(L, 1)) {
        memset(lua_newuserdatauv(L, bytes, 0), 0, bytes);
        luaL_newmetatable(L, "podiums");
        lua_setmetatable(L, -2);
        lua_replace(L, 1);
    }
    struct podium *podium = luaL_checkudata(L, 1, "podiums");
    luaL_argcheck(L, lua_rawlen(L, 1) == bytes, 2, "it has another shape");
    for (size_t first = 0; first < size; first += map.shape.extent[1]) {
        const struct row row = array_row(&map, first);
        for (size_t i = 0; i < map.shape.extent[1]; i++)
            if (row_real(row, i) > 0)
                enter(&podium[first + i], number, row_real(row, i));
    }
    lua_settop(L, 1);
    return 1;
}

/* podium_bytes(podiums) -> string */
static int l_podium_bytes(lua_State *L)
{
    lua_pushlstring(L, luaL_checkudata(L, 1, "podiums"), lua_rawlen(L, 1));
    return 1;
}

void open_contour(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "contour", l_contour },           { "outline", l_outline },
        { "nodes_from", l_nodes_from },     { "podiums", l_podiums },
        { "podium_bytes", l_podium_bytes }, { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
