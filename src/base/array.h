/* Strided views of N-dimensional arrays, which broadcast as in NumPy. A view owns no memory. */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { ARRAY_MAX_RANK = 8, ARRAY_MAX_ITEMS = 100000000 };

struct shape {
    int rank; /* 0 for a scalar */
    size_t extent[ARRAY_MAX_RANK];
};

struct array {
    char *data;
    struct shape shape;
    ptrdiff_t stride[ARRAY_MAX_RANK]; /* in bytes; 0 along an axis that repeats its items */
};

struct shape_text {
    char text[ARRAY_MAX_RANK * 22 + 3];
};

/* "(200, 100)" */
struct shape_text shape_text(const struct shape *shape);
size_t shape_count(const struct shape *shape);
bool shape_equal(const struct shape *a, const struct shape *b);

/* Fails beyond ARRAY_MAX_ITEMS. */
bool shape_check_size(const struct shape *shape, struct error *error);

/* Widens `shape` so that `other` broadcasts to it. Leaves it alone on failure. */
bool shape_broadcast(struct shape *shape, const struct shape *other, struct error *error);

/* Row-major, without gaps. */
struct array array_dense(void *data, size_t item_size, const struct shape *shape);

/* The same items, repeated to a shape that theirs broadcasts to. */
struct array array_broadcast(const struct array *array, const struct shape *shape);

/* The same items without repetition: every axis of stride 0 gets extent 1. */
struct array array_compact(const struct array *array);

/* Fixes the index along an axis, which disappears. */
struct array array_select(const struct array *array, int axis, size_t index);

/* Keeps `count` indices along an axis: first, first + step, ... */
struct array array_range(const struct array *array, int axis, size_t first, size_t count,
                         ptrdiff_t step);

/* The item at a position in row-major order. */
static inline void *array_item(const struct array *array, size_t position)
{
    char *item = array->data;
    for (int axis = array->shape.rank - 1; axis > 0; axis--) {
        item += (ptrdiff_t)(position % array->shape.extent[axis]) * array->stride[axis];
        position /= array->shape.extent[axis];
    }
    return array->shape.rank > 0 ? item + (ptrdiff_t)position * array->stride[0] : item;
}

static inline double array_real(const struct array *array, size_t position)
{
    return *(const double *)array_item(array, position);
}
