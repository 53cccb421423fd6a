/* Functions that make arrays, or new views of one. */
#include "bindings/base64.h"
#include "bindings/conversion.h"
#include "bindings/native.h"

#include <string.h>

static int return_values(lua_State *L, int index, const struct values *values, bool shared)
{
    const struct values now = values->sets ? values_of_sets(values->sets) : *values;
    publish_values(L, index, &now, shared);
    lua_pushvalue(L, index);
    return 1;
}

/* values(value, name) -> a copy, as an array or a single value; its shape; "real", "complex" or
 * "couplings" */
static int l_values(lua_State *L)
{
    static const char *const elements[] = { "real", "complex", "couplings" };
    const struct values values = check_values(L, 1, luaL_checkstring(L, 2));
    return_values(L, 1, &values, true);
    push_shape(L, &values.array.shape);
    lua_pushstring(L, elements[values.element]);
    return 3;
}

/* linspace(first, last, count) -> array */
static int l_linspace(lua_State *L)
{
    const double first = check_real(L, 1, "the first value");
    const double last = check_real(L, 2, "the last value");
    const size_t count = (size_t)check_integer(L, 3, "the number of points", 1, ARRAY_MAX_ITEMS);
    if (!isfinite(last - first))
        fail(L, "the ends of a range must be finite, not %g and %g", first, last);
    const struct values values = push_buffer(L, ELEMENT_REAL, &(struct shape){ 1, { count } });
    double *x = (double *)values.array.data;
    x[count - 1] = last;
    x[0] = first;
    for (size_t i = 1; i + 1 < count; i++)
        x[i] = first + (double)i * ((last - first) / (double)(count - 1));
    return return_values(L, lua_gettop(L), &values, false);
}

/* broadcast_shape({shape, ...}) -> shape */
static int l_broadcast_shape(lua_State *L)
{
    check_table(L, 1, "the shapes");
    struct shape joint = { 0 };
    for (lua_Integer i = 1; lua_rawgeti(L, 1, i) != LUA_TNIL; i++) {
        const struct shape shape = check_shape(L, lua_gettop(L));
        struct error error;
        check(L, shape_broadcast(&joint, &shape, &error), &error);
        lua_pop(L, 1);
    }
    push_shape(L, &joint);
    return 1;
}

/* broadcast(values, shape) -> array, without copying */
static int l_broadcast(lua_State *L)
{
    struct values values = check_values(L, 1, "the array");
    const struct shape shape = check_shape(L, 2);
    check_broadcasts_to(L, &values.array.shape, &shape);
    if (values.sets)
        sets_broadcast(values.sets, &shape);
    else
        values.array = array_broadcast(&values.array, &shape);
    return return_values(L, 1, &values, true);
}

/* compact(values) -> the array that broadcasts to this one */
static int l_compact(lua_State *L)
{
    struct values values = check_values(L, 1, "the array");
    if (values.sets)
        sets_compact(values.sets);
    else
        values.array = array_compact(&values.array);
    return return_values(L, 1, &values, true);
}

/* reshape(values, shape) -> array with the same items in row-major order */
static int l_reshape(lua_State *L)
{
    const struct values values = check_values(L, 1, "the array");
    const struct shape shape = check_shape(L, 2);
    if (shape_count(&shape) != shape_count(&values.array.shape))
        fail(L, "cannot reshape %s to %s", shape_text(&values.array.shape).text,
             shape_text(&shape).text);
    const struct values copy = push_copy(L, &values, &shape);
    return return_values(L, lua_gettop(L), &copy, false);
}

/* slice(array, axis, first, count?, step?) -> array, without copying.
 * With no count, the axis goes. */
static int l_slice(lua_State *L)
{
    struct values values = check_values(L, 1, "the array");
    const int axis = (int)check_integer(L, 2, "the axis", 1, values.array.shape.rank) - 1;
    const lua_Integer extent = (lua_Integer)values.array.shape.extent[axis];
    const lua_Integer first = check_integer(L, 3, "an index", 1, extent);
    if (lua_isnoneornil(L, 4)) {
        if (values.sets)
            sets_select(values.sets, axis, (size_t)first - 1);
        else
            values.array = array_select(&values.array, axis, (size_t)first - 1);
    } else {
        const lua_Integer count = check_integer(L, 4, "the length of a slice", 1, extent);
        const lua_Integer step = check_integer(L, 5, "a step", -ARRAY_MAX_ITEMS, ARRAY_MAX_ITEMS);
        const lua_Integer last = first + (count - 1) * step;
        if (last < 1 || last > extent)
            fail(L, "the slice ends at %lld, outside 1 to %lld", last, extent);
        if (values.sets)
            sets_range(values.sets, axis, (size_t)first - 1, (size_t)count, step);
        else
            values.array = array_range(&values.array, axis, (size_t)first - 1, (size_t)count, step);
    }
    return return_values(L, 1, &values, true);
}

/* pack(numbers) -> their bytes in row-major order */
static int l_pack(lua_State *L)
{
    const struct values values = check_numbers(L, 1, "the array");
    const struct values dense = push_copy(L, &values, &values.array.shape);
    lua_pushlstring(L, dense.array.data,
                    shape_count(&dense.array.shape) * element_size(dense.element));
    return 1;
}

/* The bytes are those of the scratch memory on top of the stack. */
static int return_reals(lua_State *L, void *bytes, size_t size, const struct shape *shape)
{
    if (size != shape_count(shape) * sizeof(double))
        fail(L, "the encoded numbers do not make an array of shape %s", shape_text(shape).text);
    const struct values values = { ELEMENT_REAL, array_dense(bytes, sizeof(double), shape) };
    return return_values(L, lua_gettop(L), &values, false);
}

/* unpack(bytes, shape) -> the real numbers that pack has given */
static int l_unpack(lua_State *L)
{
    size_t size;
    const char *packed = luaL_checklstring(L, 1, &size);
    const struct shape shape = check_shape(L, 2);
    return return_reals(L, memcpy(push_scratch(L, size, 1), packed, size), size, &shape);
}

/* to_base64(bytes) -> text */
static int l_to_base64(lua_State *L)
{
    size_t size;
    const char *bytes = luaL_checklstring(L, 1, &size);
    push_base64(L, bytes, size);
    return 1;
}

/* reals_from_base64(text, shape) -> array */
static int l_reals_from_base64(lua_State *L)
{
    const struct shape shape = check_shape(L, 2);
    size_t size;
    void *bytes = push_decoded_base64(L, 1, &size);
    return return_reals(L, bytes, size, &shape);
}

/* complex(re, im) */
static int l_complex(lua_State *L)
{
    const struct values re = { ELEMENT_REAL, check_reals(L, 1, "the real part") };
    const struct values im = { ELEMENT_REAL, check_reals(L, 2, "the imaginary part") };
    struct shape shape = re.array.shape;
    struct error error;
    check(L, shape_broadcast(&shape, &im.array.shape, &error), &error);
    const struct values z = push_buffer(L, ELEMENT_COMPLEX, &shape);
    struct values part = { ELEMENT_REAL, z.array };
    copy_values(&re, &part);
    part.array.data += sizeof(double);
    copy_values(&im, &part);
    return return_values(L, lua_gettop(L), &z, false);
}

void open_array_makers(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "values", l_values },
        { "linspace", l_linspace },
        { "broadcast", l_broadcast },
        { "broadcast_shape", l_broadcast_shape },
        { "compact", l_compact },
        { "reshape", l_reshape },
        { "slice", l_slice },
        { "pack", l_pack },
        { "unpack", l_unpack },
        { "complex", l_complex },
        { "to_base64", l_to_base64 },
        { "reals_from_base64", l_reals_from_base64 },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
