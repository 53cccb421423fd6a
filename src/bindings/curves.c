/* The reader of limits, for overlays (doc/curves.md). */
#include "bindings/json.h"
#include "bindings/native.h"
#include "curves/curve.h"

#include <stdlib.h>

static void release_curve(void *curve)
{
    curve_free(curve);
    free(curve);
}

static void set_list(lua_State *L, const char *key, const struct curve *curve, size_t field)
{
    lua_createtable(L, (int)curve->count, 0);
    for (size_t i = 0; i < curve->count; i++) {
        lua_pushnumber(L, *(const double *)((const char *)&curve->point[i] + field));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_setfield(L, -2, key);
}

/* read_curve(path, keywords?) -> { mass, limit, mass_high?, upper? }, lists in the file's order */
static int l_read_curve(lua_State *L)
{
    const char *path = check_text(L, 1, "the path");
    const cJSON *keywords = lua_istable(L, 2) ? push_json_of(L, 2, JSON_TO_READ)->object : NULL;
    struct guard *guard = push_guarded(L, sizeof(struct curve), release_curve);
    struct curve *curve = guard->object;
    struct error error;
    check(L, curve_read(curve, path, keywords, (struct curve_use){ 0 }, &error), &error);
    for (const cJSON *text = curve->warnings ? curve->warnings->child : NULL; text;
         text = text->next)
        warn_once(L, "%s", text->valuestring);
    lua_newtable(L);
    set_list(L, "mass", curve, offsetof(struct curve_point, mass));
    set_list(L, "limit", curve, offsetof(struct curve_point, limit));
    if (curve->has_bins)
        set_list(L, "mass_high", curve, offsetof(struct curve_point, mass_high));
    if (curve->has_edges)
        set_list(L, "upper", curve, offsetof(struct curve_point, upper));
    guard_release(guard);
    return 1;
}

void open_curves(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "read_curve", l_read_curve },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
