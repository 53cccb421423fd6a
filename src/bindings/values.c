/* Single values, shapes and buffers. The arrays that see the buffers are in views.c. */
#include "bindings/values.h"

#include <string.h>

size_t element_size(enum element element)
{
    return element == ELEMENT_REAL ? sizeof(double) : sizeof(double complex);
}

struct array imaginary_parts(const struct values *values)
{
    static const double zero = 0;
    if (values->element == ELEMENT_REAL)
        return (struct array){ (char *)&zero, values->array.shape };
    struct array parts = values->array;
    parts.data += sizeof(double);
    return parts;
}

struct values values_of_sets(struct coupling_sets *sets)
{
    return (struct values){ ELEMENT_COUPLINGS, { (char *)sets, sets->shape }, sets };
}

void couplings_at(const struct values *values, size_t position, struct couplings *set)
{
    if (values->sets)
        sets_get(values->sets, values->first + position, set);
    else
        *set = *(const struct couplings *)values->array.data;
}

struct values values_row(const struct values *values, size_t row)
{
    struct values part = *values;
    part.array = array_select(&values->array, 0, row);
    part.first += row * shape_count(&part.array.shape);
    return part;
}

void push_complex(lua_State *L, double complex z)
{
    if (cimag(z) == 0) {
        lua_pushnumber(L, creal(z));
        return;
    }
    *(double complex *)lua_newuserdatauv(L, sizeof z, 0) = z;
    luaL_setmetatable(L, COMPLEX_TYPE);
}

bool to_complex(lua_State *L, int index, double complex *z)
{
    if (lua_type(L, index) == LUA_TNUMBER) {
        *z = lua_tonumber(L, index);
        return true;
    }
    const double complex *boxed = luaL_testudata(L, index, COMPLEX_TYPE);
    if (boxed)
        *z = *boxed;
    return boxed != NULL;
}

void push_item(lua_State *L, const struct values *values, size_t position)
{
    if (values->element == ELEMENT_COUPLINGS) {
        struct couplings set;
        couplings_at(values, position, &set); /* before Lua allocates */
        *push_couplings(L) = set;
    } else {
        push_complex(L, number_at(values, position));
    }
}

void push_shape(lua_State *L, const struct shape *shape)
{
    lua_createtable(L, shape->rank, 0);
    for (int axis = 0; axis < shape->rank; axis++) {
        lua_pushinteger(L, (lua_Integer)shape->extent[axis]);
        lua_rawseti(L, -2, axis + 1);
    }
}

struct shape check_shape(lua_State *L, int index)
{
    check_table(L, index, "a shape");
    if (lua_rawlen(L, index) > ARRAY_MAX_RANK)
        fail(L, "an array has at most %d axes", ARRAY_MAX_RANK);
    struct shape shape = { (int)lua_rawlen(L, index) };
    for (int axis = 0; axis < shape.rank; axis++) {
        lua_rawgeti(L, index, axis + 1);
        shape.extent[axis] = (size_t)check_integer(L, -1, "an extent", 0, ARRAY_MAX_ITEMS);
        lua_pop(L, 1);
    }
    struct error error;
    check(L, shape_check_size(&shape, &error), &error);
    return shape;
}

void check_broadcasts_to(lua_State *L, const struct shape *shape, const struct shape *wanted)
{
    struct shape joint = *wanted;
    struct error error;
    check(L, shape_broadcast(&joint, shape, &error), &error);
    if (!shape_equal(&joint, wanted))
        fail(L, "shape %s does not broadcast to %s", shape_text(shape).text,
             shape_text(wanted).text);
}

struct values push_buffer(lua_State *L, enum element element, const struct shape *shape)
{
    struct error error;
    check(L, shape_check_size(shape, &error), &error);
    if (element == ELEMENT_COUPLINGS)
        return values_of_sets(push_sets(L, shape));
    const size_t count = shape_count(shape), size = element_size(element);
    return (struct values){ element, array_dense(push_scratch(L, count, size), size, shape) };
}

void copy_values(const struct values *from, const struct values *to)
{
    const struct values source = { from->element, array_broadcast(&from->array, &to->array.shape) };
    const size_t count = shape_count(&to->array.shape);
    for (size_t i = 0; i < count; i++) {
        void *item = array_item(&to->array, i);
        if (to->element == source.element)
            memcpy(item, array_item(&source.array, i), element_size(to->element));
        else if (to->element == ELEMENT_COMPLEX)
            *(double complex *)item = number_at(&source, i);
        else
            *(double *)item = creal(number_at(&source, i));
    }
}

/* Fills a new buffer that has as many items. */
static void fill_buffer(lua_State *L, const struct values *from, const struct values *buffer)
{
    if (!buffer->sets) {
        const struct array dense =
            array_dense(buffer->array.data, element_size(buffer->element), &from->array.shape);
        copy_values(from, &(struct values){ buffer->element, dense });
        return;
    }
    struct couplings set;
    struct error error;
    for (size_t i = 0, count = shape_count(&from->array.shape); i < count; i++) {
        couplings_at(from, i, &set);
        check(L, sets_record(buffer->sets, i, &set, &error), &error);
    }
    report_sets_memory(L, buffer->sets);
}

struct values push_copy(lua_State *L, const struct values *values, const struct shape *shape)
{
    const struct values copy = push_buffer(L, values->element, shape);
    fill_buffer(L, values, &copy);
    return copy;
}
