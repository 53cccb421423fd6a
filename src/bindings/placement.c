#include "numerics/placement.h"
#include "bindings/guards.h"
#include "bindings/native.h"

#include <math.h>

enum { WIDTH = 1, HEIGHT, SHAPES, MEMORY };
enum { MAX_SIDE = 4000, MAX_SHAPES = 100000 };

static double take_number(lua_State *L)
{
    const double number = luaL_checknumber(L, -1);
    lua_pop(L, 1);
    return number;
}

/* Lives as long as the table at MEMORY. */
static void *kept_scratch(lua_State *L, size_t count, size_t size)
{
    void *memory = push_scratch(L, count, size);
    lua_rawseti(L, MEMORY, (lua_Integer)lua_rawlen(L, MEMORY) + 1);
    return memory;
}

static struct rings take_rings(lua_State *L)
{
    check_table(L, -1, "the rings");
    const size_t count = lua_rawlen(L, -1) / 2;
    struct vertex *vertex = kept_scratch(L, count, sizeof *vertex);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, -1, 2 * (lua_Integer)i + 1);
        const double x = take_number(L);
        lua_rawgeti(L, -1, 2 * (lua_Integer)i + 2);
        const double y = take_number(L);
        vertex[i] = isfinite(x * y) ? (struct vertex){ x, y } : (struct vertex){ NAN, NAN };
    }
    lua_pop(L, 1);
    return (struct rings){ count, vertex };
}

static double length_field(lua_State *L, const char *key)
{
    lua_getfield(L, -1, key);
    const double length = take_number(L);
    luaL_argcheck(L, length >= 0 && length <= 1e6, SHAPES, "a name's size is out of range");
    return length;
}

static bool flag_field(lua_State *L, const char *key)
{
    lua_getfield(L, -1, key);
    const bool flag = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return flag;
}

static struct named_shape take_shape(lua_State *L)
{
    check_table(L, -1, "a shape");
    struct named_shape shape = { .is_outline = flag_field(L, "is_outline") };
    lua_getfield(L, -1, "rings");
    shape.rings = take_rings(L);
    lua_getfield(L, -1, "settings");
    check_table(L, -1, "the settings");
    shape.setting_count = (int)lua_rawlen(L, -1);
    struct setting *setting = kept_scratch(L, (size_t)shape.setting_count, sizeof *setting);
    for (int s = 0; s < shape.setting_count; s++, lua_pop(L, 1)) {
        lua_rawgeti(L, -1, s + 1);
        setting[s] = (struct setting){ length_field(L, "width"), length_field(L, "height"),
                                       flag_field(L, "may_turn"), flag_field(L, "may_repeat") };
    }
    shape.setting = setting;
    lua_pop(L, 2);
    return shape;
}

/* place_names(width, height, { { rings, is_outline, settings }, ... }) -> for each shape
 * a list of { setting, x, y, rotation }. `rings` is { x1, y1, x2, y2, ... }, and a setting has
 * `width`, `height`, `may_turn` and `may_repeat`. */
static int l_place_names(lua_State *L)
{
    const struct raster frame = { (int)check_integer(L, WIDTH, "the width", 1, MAX_SIDE),
                                  (int)check_integer(L, HEIGHT, "the height", 1, MAX_SIDE) };
    check_table(L, SHAPES, "the shapes");
    luaL_argcheck(L, lua_rawlen(L, SHAPES) <= MAX_SHAPES, SHAPES, "too many");
    lua_settop(L, SHAPES);
    lua_newtable(L);
    const int count = (int)lua_rawlen(L, SHAPES);
    struct named_shape *shapes = kept_scratch(L, (size_t)count, sizeof *shapes);
    struct places *places = kept_scratch(L, (size_t)count, sizeof *places);
    for (int n = 0; n < count; n++) {
        lua_rawgeti(L, SHAPES, n + 1);
        shapes[n] = take_shape(L);
    }
    struct error error;
    check(L, place_names(frame, count, shapes, places, &error), &error);

    lua_createtable(L, count, 0);
    for (int n = 0; n < count; n++) {
        lua_newtable(L);
        for (int k = 0; k < places[n].count; k++) {
            const struct place place = places[n].place[k];
            lua_newtable(L);
            set_number(L, "setting", place.setting + 1);
            set_number(L, "x", place.x);
            set_number(L, "y", place.y);
            set_number(L, "rotation", place.angle);
            lua_rawseti(L, -2, k + 1);
        }
        lua_rawseti(L, -2, n + 1);
    }
    return 1;
}

void open_placement(lua_State *L)
{
    lua_pushcfunction(L, l_place_names);
    lua_setfield(L, -2, "place_names");
}
