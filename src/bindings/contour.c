/* The lines at which a map crosses a level. */
#include "bindings/maps.h"
#include "bindings/native.h"
#include "numerics/crossing.h"

#include <math.h>
#include <stdlib.h>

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
        set_integer(L, "place", (long)i + 1);
        set_integer(L, "row", point->high.row + 1);
        set_integer(L, "column", point->high.column + 1);
        set_integer(L, "row_step", point->low.row - point->high.row);
        set_integer(L, "column_step", point->low.column - point->high.column);
        set_number(L, "doubt", doubt);
        set_number(L, "inside", node_value(&map, point->high));
        set_number(L, "outside", node_value(&map, point->low));
        lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    }
    push_indices(L, &contour);
    lua_rotate(L, -3, -1);
    return 3;
}

void open_contour(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "contour", l_contour },
        { "outline", l_outline },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
