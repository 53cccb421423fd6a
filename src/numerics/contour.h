/* Lines of constant height on a rectangular grid, by marching squares. */
#pragma once

#include "base/array.h"

/* Whole lines one after the other, with a NaN between two. A closed line repeats its first point.
 * The caller frees `point`. */
struct contour {
    size_t count;
    struct contour_point {
        double row, column; /* fractional indices, from 0 */
        struct node {
            long row, column;
        } high, low; /* between which it lies; `low` may be beyond the border */
    } * point;
};

static inline bool node_is_in(const struct array *map, struct node node)
{
    return (size_t)node.row < map->shape.extent[0] && (size_t)node.column < map->shape.extent[1];
}

static inline double node_value(const struct array *map, struct node node)
{
    return *(const double *)(map->data + node.row * map->stride[0] + node.column * map->stride[1]);
}

/* `height` has two axes. A NaN counts as below the level. With `enclose`, lines go on along the
 * border until they close; with columns for x and rows for y, high ground is then on their left. */
bool contour_trace(const struct array *height, double level, bool enclose, struct contour *contour,
                   struct error *error);
