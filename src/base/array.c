#include "base/array.h"

#include <stdio.h>

struct shape_text shape_text(const struct shape *shape)
{
    struct shape_text out = { "(" };
    size_t used = 1;
    for (int axis = 0; axis < shape->rank; axis++)
        used += (size_t)snprintf(out.text + used, sizeof out.text - used, "%s%zu",
                                 axis > 0 ? ", " : "", shape->extent[axis]);
    snprintf(out.text + used, sizeof out.text - used, ")");
    return out;
}

size_t shape_count(const struct shape *shape)
{
    size_t count = 1;
    for (int axis = 0; axis < shape->rank; axis++)
        count *= shape->extent[axis];
    return count;
}

bool shape_equal(const struct shape *a, const struct shape *b)
{
    if (a->rank != b->rank)
        return false;
    for (int axis = 0; axis < a->rank; axis++)
        if (a->extent[axis] != b->extent[axis])
            return false;
    return true;
}

bool shape_check_size(const struct shape *shape, struct error *error)
{
    double count = 1; /* a double cannot wrap around */
    for (int axis = 0; axis < shape->rank; axis++)
        count *= shape->extent[axis] > 0 ? (double)shape->extent[axis] : 1;
    if (count > ARRAY_MAX_ITEMS)
        return failure(error, "an array of shape %s is too large: the limit is %d items",
                       shape_text(shape).text, ARRAY_MAX_ITEMS);
    return true;
}

bool shape_check_bytes(const struct shape *shape, double bytes, struct error *error)
{
    return bytes <= ARRAY_MAX_BYTES ||
           failure(error, "an array of shape %s is too large: the limit is 4 GiB",
                   shape_text(shape).text);
}

/* Axes are aligned from the last one; those that a shape lacks have extent 1. */
static size_t extent_from_end(const struct shape *shape, int back)
{
    return back <= shape->rank ? shape->extent[shape->rank - back] : 1;
}

bool shape_broadcast(struct shape *shape, const struct shape *other, struct error *error)
{
    struct shape joint = { .rank = shape->rank > other->rank ? shape->rank : other->rank };
    for (int back = 1; back <= joint.rank; back++) {
        const size_t a = extent_from_end(shape, back), b = extent_from_end(other, back);
        if (a != b && a != 1 && b != 1)
            return failure(error, "shapes %s and %s do not broadcast", shape_text(shape).text,
                           shape_text(other).text);
        joint.extent[joint.rank - back] = a == 1 ? b : a;
    }
    if (!shape_check_size(&joint, error))
        return false;
    *shape = joint;
    return true;
}

size_t shape_source(const struct shape *narrow, const struct shape *wide, size_t position)
{
    const struct indices at = shape_indices(wide, position);
    size_t source = 0;
    for (int axis = 0; axis < narrow->rank; axis++)
        if (narrow->extent[axis] != 1)
            source = source * narrow->extent[axis] + at.along[axis + wide->rank - narrow->rank];
    return source;
}

struct array array_dense(void *data, size_t item_size, const struct shape *shape)
{
    struct array array = { .data = data, .shape = *shape };
    for (int axis = shape->rank - 1; axis >= 0; axis--) {
        array.stride[axis] = (ptrdiff_t)item_size;
        item_size *= shape->extent[axis];
    }
    return array;
}

struct array array_broadcast(const struct array *array, const struct shape *shape)
{
    struct array wide = { .data = array->data, .shape = *shape };
    const int added = shape->rank - array->shape.rank;
    for (int axis = 0; axis < array->shape.rank; axis++)
        if (array->shape.extent[axis] != 1)
            wide.stride[axis + added] = array->stride[axis];
    return wide;
}

struct array array_compact(const struct array *array)
{
    struct array compact = *array;
    for (int axis = 0; axis < array->shape.rank; axis++)
        if (array->stride[axis] == 0 && array->shape.extent[axis] > 1)
            compact.shape.extent[axis] = 1;
    return compact;
}

struct array array_select(const struct array *array, int axis, size_t index)
{
    struct array part = *array;
    part.data += (ptrdiff_t)index * array->stride[axis];
    part.shape.rank--;
    for (int later = axis; later < part.shape.rank; later++) {
        part.shape.extent[later] = array->shape.extent[later + 1];
        part.stride[later] = array->stride[later + 1];
    }
    return part;
}

struct array array_range(const struct array *array, int axis, size_t first, size_t count,
                         ptrdiff_t step)
{
    struct array part = *array;
    part.data += (ptrdiff_t)first * array->stride[axis];
    part.shape.extent[axis] = count;
    if (count > 1)
        part.stride[axis] *= step;
    return part;
}

void array_gather_reals(const struct array *array, double *dense)
{
    const size_t count = shape_count(&array->shape), length = shape_row_length(&array->shape);
    for (size_t first = 0; first < count; first += length) {
        const struct row row = array_row(array, first);
        for (size_t i = 0; i < length; i++)
            dense[first + i] = row_real(row, i);
    }
}

bool array_same_reals(const struct array *a, const struct array *b)
{
    if (!shape_equal(&a->shape, &b->shape))
        return false;
    const size_t count = shape_count(&a->shape), length = shape_row_length(&a->shape);
    for (size_t first = 0; first < count; first += length) {
        const struct row x = array_row(a, first), y = array_row(b, first);
        for (size_t i = 0; i < length; i++)
            if (!same_bits(row_real(x, i), row_real(y, i)))
                return false;
    }
    return true;
}

bool array_reals_agree(const struct array *a, double factor, const struct array *b)
{
    struct array x = *a, y = *b;
    for (int axis = 0; axis < x.shape.rank; axis++)
        if (x.stride[axis] == 0 && y.stride[axis] == 0 && x.shape.extent[axis] > 1)
            x.shape.extent[axis] = y.shape.extent[axis] = 1;
    for (size_t i = 0, count = shape_count(&x.shape); i < count; i++)
        if (array_real(&x, i) != factor * array_real(&y, i))
            return false;
    return true;
}

struct array array_without_repeats(const struct array *array)
{
    struct array distinct = array_compact(array);
    for (int axis = 0; axis < distinct.shape.rank; axis++) {
        struct array repeated = distinct;
        repeated.stride[axis] = 0;
        if (distinct.shape.extent[axis] > 1 && array_same_reals(&distinct, &repeated))
            distinct = array_compact(&repeated);
    }
    return distinct;
}
