/* Finds room for the names of shapes that overlap. No two names overlap, none leaves the frame,
 * and the same shapes always give the same places. Lengths are in pixels. */
#pragma once

#include "base/error.h"
#include "numerics/raster.h"

/* One way to set a name. */
struct setting {
    double width, height;
    bool may_turn;
    bool may_repeat; /* in a further part of the shape */
};

struct named_shape {
    struct rings rings;
    bool is_outline; /* it hides nothing, and its name runs beside its line */
    int setting_count;
    const struct setting *setting; /* the first that fits is taken */
};

struct place {
    int setting;
    double x, y;  /* of the centre */
    double angle; /* degrees, above −90 and up to 90 */
};

enum { MOST_PLACES = 3 };

/* The best one first; none if the name fits nowhere. */
struct places {
    int count;
    struct place place[MOST_PLACES];
};

/* Filled shapes hide all before them. The name of a filled shape lies within what is visible of it,
 * as far from the edges as it can, and is repeated in parts that other shapes cut off. */
bool place_names(struct raster frame, int count, const struct named_shape *shapes,
                 struct places *places, struct error *error);
