/* Indexing arrays, and their methods. */
#include "bindings/conversion.h"
#include "bindings/native.h"

#include <string.h>

static size_t check_index(lua_State *L, int index, size_t length)
{
    int whole = 0;
    const lua_Integer i = lua_tointegerx(L, index, &whole);
    if (lua_istable(L, index) || lua_isuserdata(L, index))
        fail(L,
             "cannot index an array with %s; use a:slice { first, last }, a:take(indices), "
             "a:select(condition), or to replace items alpaca.where",
             describe(L, index));
    if (lua_type(L, index) != LUA_TNUMBER || !whole || i < 1 || (size_t)i > length)
        fail(L, "cannot index an array of length %zu with %s (indices start at 1)%s", length,
             describe(L, index), i < 0 ? "; the last item is a[#a]" : "");
    return (size_t)i - 1;
}

static struct values check_self(lua_State *L)
{
    peek_array(L, 1);
    return hold_array(L, 1);
}

/* Pushes what the function at index 2 gives for an item. */
static void push_mapped(lua_State *L, const struct values *values, size_t position)
{
    lua_pushvalue(L, 2);
    push_item(L, values, position);
    lua_call(L, 1, 1);
    if (lua_isnil(L, -1))
        fail(L, "the function given to map returned nothing for item %zu", position + 1);
}

static _Noreturn void fail_not_single(lua_State *L)
{
    fail(L, "the function given to map must return one number or one set of couplings");
}

/* The next two replace the first result, on top of the stack, by a buffer with all. */
static struct values map_to_couplings(lua_State *L, const struct values *values)
{
    const struct values results = push_buffer(L, ELEMENT_COUPLINGS, &values->array.shape);
    lua_insert(L, -2);
    for (size_t i = 0, count = shape_count(&values->array.shape); i < count; i++) {
        if (i > 0)
            push_mapped(L, values, i);
        const struct couplings *set = luaL_testudata(L, -1, COUPLINGS_TYPE);
        if (!set && check_values(L, -1, "the result of map").element != ELEMENT_COUPLINGS)
            fail(L, "the result of map mixes numbers and couplings");
        if (!set)
            fail_not_single(L);
        struct error error;
        check(L, sets_record(results.sets, i, set, &error), &error);
        lua_pop(L, 1);
    }
    return results;
}

static struct values map_to_numbers(lua_State *L, const struct values *values)
{
    const size_t count = shape_count(&values->array.shape);
    lua_createtable(L, (int)count, 0);
    lua_insert(L, -2);
    lua_rawseti(L, -2, 1);
    for (size_t i = 1; i < count; i++) {
        push_mapped(L, values, i);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    struct values results = check_values(L, -1, "the result of map");
    if (results.array.shape.rank != 1)
        fail_not_single(L);
    results.array =
        array_dense(results.array.data, element_size(results.element), &values->array.shape);
    return results;
}

/* a:map(f) -> array */
static int l_map(lua_State *L)
{
    lua_settop(L, 2);
    const struct values values = check_self(L);
    if (!lua_isfunction(L, 2) && luaL_getmetafield(L, 2, "__call") == LUA_TNIL)
        fail(L, "map needs a function, not %s", describe(L, 2));
    lua_settop(L, 2);
    if (shape_count(&values.array.shape) > 0)
        push_mapped(L, &values, 0);
    else
        lua_pushnil(L);
    const struct values results = luaL_testudata(L, -1, COUPLINGS_TYPE)
                                      ? map_to_couplings(L, &values)
                                      : map_to_numbers(L, &values);
    publish_values(L, -1, &results, false);
    return 1;
}

static void push_nested(lua_State *L, const struct values *values)
{
    luaL_checkstack(L, 4, NULL);
    const struct shape *shape = &values->array.shape;
    if (shape->rank == 0) {
        push_item(L, values, 0);
        return;
    }
    lua_createtable(L, (int)shape->extent[0], 0);
    for (size_t i = 0; i < shape->extent[0]; i++) {
        const struct values row = values_row(values, i);
        push_nested(L, &row);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* a:totable() -> nested lists */
static int l_totable(lua_State *L)
{
    const struct values values = check_self(L);
    if (values.sets) {
        const double bytes = (double)shape_count(&values.array.shape) * sizeof(struct couplings);
        struct error error;
        check(L, shape_check_bytes(&values.array.shape, bytes, &error), &error);
    }
    push_nested(L, &values);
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

/* lua/alpaca/arrays/ adds to the methods, and answers for a name that is none. */
static int push_member(lua_State *L, const struct shape *shape)
{
    if (strcmp(lua_tostring(L, 2), "shape") == 0) {
        push_shape(L, shape);
        return 1;
    }
    lua_pushvalue(L, 2);
    lua_gettable(L, lua_upvalueindex(1));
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
        push_item(L, &values, row);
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
    static const luaL_Reg methods[] = {
        { "map", l_map },
        { "totable", l_totable },
        { NULL, NULL },
    };
    static const luaL_Reg functions[] = {
        { "array_min", l_min },
        { "array_max", l_max },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    luaL_newmetatable(L, ARRAY_TYPE);
    luaL_newlib(L, methods);
    lua_pushvalue(L, -1);
    lua_setfield(L, -4, "array_methods");
    luaL_setfuncs(L, metamethods, 1);
    lua_setfield(L, -2, "array_metatable");
    luaL_newmetatable(L, COMPLEX_TYPE);
    lua_setfield(L, -2, "complex_metatable");
}
