#include "bindings/maps.h"

#include "bindings/native.h"
#include "numerics/scalar.h"

#include <string.h>

struct array check_map(lua_State *L, int index)
{
    const struct array map = check_reals(L, index, "the map");
    if (map.shape.rank != 2)
        fail(L, "contours need a two-dimensional grid, not one of shape %s",
             shape_text(&map.shape).text);
    return map;
}

/* clamp(numbers, low, high) -> numbers. `low` may be an array too. */
static int l_clamp(lua_State *L)
{
    const struct array given = check_reals(L, 1, "the numbers");
    struct array low = check_reals(L, 2, "low");
    const double high = check_real(L, 3, "high");
    check_broadcasts_to(L, &low.shape, &given.shape);
    low = array_broadcast(&low, &given.shape);
    const struct values result = push_buffer(L, ELEMENT_REAL, &given.shape);
    double *x = (double *)result.array.data;
    array_gather_reals(&given, x);
    const size_t count = shape_count(&given.shape), length = shape_row_length(&given.shape);
    for (size_t first = 0; first < count; first += length) {
        const struct row lows = array_row(&low, first);
        for (size_t i = 0; i < length; i++)
            x[first + i] = clamp(x[first + i], row_real(lows, i), high);
    }
    publish_values(L, -1, &result, false);
    return 1;
}

/* count_from(numbers, least) -> how many are at least so large */
static int l_count_from(lua_State *L)
{
    const struct array given = check_reals(L, 1, "the numbers");
    const double least = check_real(L, 2, "least");
    lua_Integer found = 0;
    for (size_t i = 0, count = shape_count(&given.shape); i < count; i++)
        found += array_real(&given, i) >= least;
    lua_pushinteger(L, found);
    return 1;
}

/* nodes_from(map, level) -> the nodes that reach the level, as bits in a list; their count */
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
            if (row_real(row, i - first) >= level) {
                word[i / 64] |= (uint64_t)1 << i % 64;
                count++;
            }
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

void open_maps(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "clamp", l_clamp },
        { "count_from", l_count_from },
        { "nodes_from", l_nodes_from },
        { "podiums", l_podiums },
        { "podium_bytes", l_podium_bytes },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
