/* Strided views of N-dimensional arrays, which broadcast as in NumPy. A view owns no memory. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { ARRAY_MAX_RANK = 8, ARRAY_MAX_ITEMS = 100000000 };

#define ARRAY_MAX_BYTES (4.0 * (1 << 30))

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

/* Fails beyond ARRAY_MAX_BYTES. */
bool shape_check_bytes(const struct shape *shape, double bytes, struct error *error);

/* Widens `shape` so that `other` broadcasts to it. Leaves it alone on failure. */
bool shape_broadcast(struct shape *shape, const struct shape *other, struct error *error);

/* Whether `narrow`, broadcast to `wide`, has more than one item along an axis of `wide`. */
static inline bool shape_varies_along(const struct shape *narrow, const struct shape *wide,
                                      int axis)
{
    const int own = axis - (wide->rank - narrow->rank);
    return own >= 0 && narrow->extent[own] > 1;
}

/* The position in `narrow` of the item that broadcasting puts at a position in `wide`. */
size_t shape_source(const struct shape *narrow, const struct shape *wide, size_t position);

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

/* A position as an index along each axis, to look into several arrays of one shape. */
struct indices {
    size_t along[ARRAY_MAX_RANK];
};

static inline struct indices shape_indices(const struct shape *shape, size_t position)
{
    struct indices at = { 0 };
    for (int axis = shape->rank - 1; axis > 0; axis--) {
        at.along[axis] = position % shape->extent[axis];
        position /= shape->extent[axis];
    }
    at.along[0] = position;
    return at;
}

static inline size_t shape_position(const struct shape *shape, const struct indices *at)
{
    size_t position = 0;
    for (int axis = 0; axis < shape->rank; axis++)
        position = position * shape->extent[axis] + at->along[axis];
    return position;
}

static inline void *array_item_at(const struct array *array, const struct indices *at)
{
    char *item = array->data;
    for (int axis = 0; axis < array->shape.rank; axis++)
        item += (ptrdiff_t)at->along[axis] * array->stride[axis];
    return item;
}

/* Items along the last axis, for loops that cannot afford a division per item. */
struct row {
    const char *first;
    ptrdiff_t stride;
};

static inline size_t shape_row_length(const struct shape *shape)
{
    return shape->rank > 0 ? shape->extent[shape->rank - 1] : 1;
}

static inline struct row array_row(const struct array *array, size_t position)
{
    const int rank = array->shape.rank;
    return (struct row){ array_item(array, position), rank > 0 ? array->stride[rank - 1] : 0 };
}

static inline double row_real(struct row row, size_t i)
{
    return *(const double *)(row.first + (ptrdiff_t)i * row.stride);
}

/* Unlike ==, this tells 0 from −0. */
static inline bool same_bits(double a, double b)
{
    uint64_t x, y;
    memcpy(&x, &a, sizeof x);
    memcpy(&y, &b, sizeof y);
    return x == y;
}

/* The next four are for arrays of double. This one copies the items in row-major order. */
void array_gather_reals(const struct array *array, double *dense);

/* Whether the shapes are equal, and the bits of all items. */
bool array_same_reals(const struct array *a, const struct array *b);

/* Whether a == factor · b for all items, of arrays of one shape. */
bool array_reals_agree(const struct array *a, double factor, const struct array *b);

/* As array_compact, but also for axes along which the items merely have the same bits. */
struct array array_without_repeats(const struct array *array);
