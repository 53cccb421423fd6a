#include "numerics/contour.h"
#include "bindings/conversion.h"
#include "bindings/native.h"

#include <stdlib.h>

/* contour(height, level, enclose) -> rows, columns: lists of fractional indices from 1, NaN between
 * lines */
static int l_contour(lua_State *L)
{
    const struct array height = check_reals(L, 1, "the map");
    const double level = check_real(L, 2, "the level");
    if (height.shape.rank != 2)
        fail(L, "contours need a two-dimensional grid, not one of shape %s",
             shape_text(&height.shape).text);
    const bool enclose = lua_toboolean(L, 3);
    struct guard *guard = push_guard(L, free);
    struct contour contour;
    struct error error;
    const bool traced = contour_trace(&height, level, enclose, &contour, &error);
    guard->object = contour.point;
    check(L, traced, &error);

    lua_createtable(L, (int)contour.count, 0);
    lua_createtable(L, (int)contour.count, 0);
    for (size_t i = 0; i < contour.count; i++) {
        lua_pushnumber(L, contour.point[i].row + 1);
        lua_rawseti(L, -3, (lua_Integer)i + 1);
        lua_pushnumber(L, contour.point[i].column + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    guard_release(guard);
    return 2;
}

void open_contour(lua_State *L)
{
    lua_pushcfunction(L, l_contour);
    lua_setfield(L, -2, "contour");
}
