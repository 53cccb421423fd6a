/* Indexing arrays, and their methods. */
#include "bindings/conversion.h"
#include "bindings/native.h"

static size_t check_index(lua_State *L, int index, size_t length)
{
    int whole = 0;
    const lua_Integer i = lua_tointegerx(L, index, &whole);
    if (lua_type(L, index) != LUA_TNUMBER || !whole || i < 1 || (size_t)i > length)
        fail(L, "cannot index an array of length %zu with %s (indices start at 1)", length,
             describe(L, index));
    return (size_t)i - 1;
}

static struct values check_self(lua_State *L)
{
    peek_array(L, 1);
    return hold_array(L, 1);
}

/* a:map(f) -> array */
static int l_map(lua_State *L)
{
    lua_settop(L, 2);
    const struct values values = check_self(L);
    const size_t count = shape_count(&values.array.shape);
    if (!lua_isfunction(L, 2) && luaL_getmetafield(L, 2, "__call") == LUA_TNIL)
        fail(L, "map needs a function, not %s", describe(L, 2));
    lua_settop(L, 2);
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushvalue(L, 2);
        push_item(L, values.element, array_item(&values.array, i));
        lua_call(L, 1, 1);
        if (lua_isnil(L, -1))
            fail(L, "the function given to map returned nothing for item %zu", i + 1);
        lua_rawseti(L, 3, (lua_Integer)i + 1);
    }
    struct values results = check_values(L, 3, "the results of map");
    if (results.array.shape.rank != 1)
        fail(L, "the function given to map must return one number or one set of couplings");
    results.array =
        array_dense(results.array.data, element_size(results.element), &values.array.shape);
    publish_values(L, 3, &results, false);
    return 1;
}

static void push_nested(lua_State *L, enum element element, const struct array *array)
{
    luaL_checkstack(L, 4, NULL);
    if (array->shape.rank == 0) {
        push_item(L, element, array->data);
        return;
    }
    lua_createtable(L, (int)array->shape.extent[0], 0);
    for (size_t i = 0; i < array->shape.extent[0]; i++) {
        const struct array row = array_select(array, 0, i);
        push_nested(L, element, &row);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* a:totable() -> nested lists */
static int l_totable(lua_State *L)
{
    const struct values values = check_self(L);
    push_nested(L, values.element, &values.array);
    return 1;
}

/* As in NumPy, a NaN anywhere makes the result NaN. */
static int push_extreme(lua_State *L, double sign)
{
    peek_array(L, 1);
    const struct array whole = check_reals(L, 1, "the array");
    const struct array array = array_compact(&whole);
    const size_t count = shape_count(&array.shape);
    if (count == 0)
        fail(L, "an empty array has no least or greatest item");
    double extreme = array_real(&array, 0);
    for (size_t i = 1; i < count && !isnan(extreme); i++)
        if (!(sign * array_real(&array, i) <= sign * extreme))
            extreme = array_real(&array, i);
    lua_pushnumber(L, extreme);
    return 1;
}

static int l_min(lua_State *L)
{
    return push_extreme(L, -1);
}

static int l_max(lua_State *L)
{
    return push_extreme(L, 1);
}

static int push_member(lua_State *L, const struct shape *shape)
{
    static const char *const names[] = { "shape", "map", "totable", "min", "max", NULL };
    static const lua_CFunction methods[] = { NULL, l_map, l_totable, l_min, l_max };
    const int member = check_choice(L, 2, "member of an array", names);
    if (methods[member])
        lua_pushcfunction(L, methods[member]);
    else
        push_shape(L, shape);
    return 1;
}

static int l_index(lua_State *L)
{
    const struct values values = peek_array(L, 1);
    const size_t length = values.array.shape.extent[0];
    if (lua_type(L, 2) == LUA_TSTRING)
        return push_member(L, &values.array.shape);
    if (lua_isinteger(L, 2) && (size_t)lua_tointeger(L, 2) == length + 1)
        return 0; /* where ipairs stops */
    const size_t row = check_index(L, 2, length);
    if (values.array.shape.rank > 1) {
        push_row(L, 1, row);
        return 1;
    }
    if (values.element == ELEMENT_COUPLINGS)
        push_tied_couplings(L, 1, row);
    else
        push_item(L, values.element, array_item(&values.array, row));
    return 1;
}

static int l_newindex(lua_State *L)
{
    lua_settop(L, 3);
    const size_t row = check_index(L, 2, peek_array(L, 1).array.shape.extent[0]);
    const struct values value = check_values(L, 3, "the value");
    store_row(L, 1, row, &value);
    return 0;
}

static int l_length(lua_State *L)
{
    lua_pushinteger(L, (lua_Integer)peek_array(L, 1).array.shape.extent[0]);
    return 1;
}

static int l_pairs(lua_State *L)
{
    lua_settop(L, 1);
    lua_getglobal(L, "ipairs");
    lua_insert(L, 1);
    lua_call(L, 1, 3);
    return 3;
}

void open_array_methods(lua_State *L)
{
    static const luaL_Reg metamethods[] = {
        { "__index", l_index }, { "__newindex", l_newindex },
        { "__len", l_length },  { "__pairs", l_pairs },
        { NULL, NULL },
    };
    luaL_newmetatable(L, ARRAY_TYPE);
    luaL_setfuncs(L, metamethods, 0);
    lua_setfield(L, -2, "array_metatable");
    luaL_newmetatable(L, COMPLEX_TYPE);
    lua_setfield(L, -2, "complex_metatable");
}
