/* Shapes as pixels. Pixel (x, y) has its centre at (x + ½, y + ½), and the index y · width + x. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct raster {
    int width, height;
};

/* Closed lines, with a NaN between two. A point is inside if an odd number of them surround it. */
struct rings {
    size_t count;
    const struct vertex {
        double x, y;
    } * vertex;
};

static inline size_t raster_size(struct raster raster)
{
    return (size_t)raster.width * (size_t)raster.height;
}

/* Sets `inside` for all pixels. */
void raster_fill(struct raster raster, struct rings rings, bool *inside);

/* Sets `touched` for the pixels that the lines pass through, and leaves the others alone. */
void raster_stroke(struct raster raster, struct rings rings, bool *touched);

/* For each pixel, the distance from its centre to that of the nearest one that is not `open`.
 * All beyond the border is closed. */
void raster_distances(struct raster raster, const bool *open, float *distance);
