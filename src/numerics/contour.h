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

/* `height` has two axes. A NaN counts as below the level. With `enclose`, lines go on along the
 * border until they close; with columns for x and rows for y, high ground is then on their left. */
bool contour_trace(const struct array *height, double level, bool enclose, struct contour *contour,
                   struct error *error);
