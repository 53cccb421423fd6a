#include "numerics/raster.h"

#include "base/names.h"
#include "numerics/scalar.h"

#include <string.h>

/* The first pixel whose centre is not before the coordinate; `count` if there is none. */
static int first_from(double coordinate, int count)
{
    return (int)ceil(clamp(coordinate - 0.5, 0, count));
}

typedef void side_visitor(struct raster raster, struct vertex a, struct vertex b, bool *pixels);

static void each_side(struct raster raster, struct rings rings, side_visitor *visit, bool *pixels)
{
    for (size_t i = 0, first = 0; i < rings.count; i++) {
        const bool is_last = i + 1 == rings.count || isnan(rings.vertex[i + 1].x);
        if (isnan(rings.vertex[i].x))
            first = i + 1;
        else
            visit(raster, rings.vertex[i], rings.vertex[is_last ? first : i + 1], pixels);
    }
}

static void mark_crossings(struct raster raster, struct vertex a, struct vertex b, bool *flips)
{
    const int end = first_from(greater(a.y, b.y), raster.height);
    for (int y = first_from(lesser(a.y, b.y), raster.height); y < end; y++) {
        const int x = first_from(a.x + (b.x - a.x) * (y + 0.5 - a.y) / (b.y - a.y), raster.width);
        if (x < raster.width)
            flips[y * raster.width + x] ^= true;
    }
}

void raster_fill(struct raster raster, struct rings rings, bool *inside)
{
    memset(inside, false, raster_size(raster));
    each_side(raster, rings, mark_crossings, inside);
    for (bool *row = inside; row < inside + raster_size(raster); row += raster.width)
        for (int x = 1; x < raster.width; x++)
            row[x] ^= row[x - 1];
}

static void mark_side(struct raster raster, struct vertex a, struct vertex b, bool *touched)
{
    const double length = lesser(hypot(b.x - a.x, b.y - a.y), raster.width + raster.height);
    const int steps = 1 + (int)(2 * length);
    for (int step = 0; step <= steps; step++) {
        const double x = a.x + (b.x - a.x) * step / steps, y = a.y + (b.y - a.y) * step / steps;
        if (x >= 0 && x < raster.width && y >= 0 && y < raster.height)
            touched[(int)y * raster.width + (int)x] = true;
    }
}

void raster_stroke(struct raster raster, struct rings rings, bool *touched)
{
    each_side(raster, rings, mark_side, touched);
}

/* Chamfer distances (Borgefors, CVGIP 34, 1986): with knight's moves, within 3% of Euclid's. */
static const struct move {
    int x, y;
    float length;
} moves[] = {
    { 1, 0, 1 },       { 0, 1, 1 },        { 1, 1, 1.4142F }, { -1, 1, 1.4142F },
    { 2, 1, 2.2361F }, { -2, 1, 2.2361F }, { 1, 2, 2.2361F }, { -1, 2, 2.2361F },
};

/* Takes the distances of the pixels that a sweep in this direction has passed. */
static void relax(struct raster raster, int x, int y, int direction, float *distance)
{
    float least = distance[y * raster.width + x];
    for (int m = 0; m < COUNT_OF(moves); m++) {
        const int from_x = x - direction * moves[m].x, from_y = y - direction * moves[m].y;
        const bool is_in =
            from_x >= 0 && from_x < raster.width && from_y >= 0 && from_y < raster.height;
        const float way = moves[m].length + (is_in ? distance[from_y * raster.width + from_x] : 0);
        least = way < least ? way : least;
    }
    distance[y * raster.width + x] = least;
}

void raster_distances(struct raster raster, const bool *open, float *distance)
{
    for (size_t i = 0; i < raster_size(raster); i++)
        distance[i] = open[i] ? INFINITY : 0;
    for (int y = 0; y < raster.height; y++)
        for (int x = 0; x < raster.width; x++)
            if (open[y * raster.width + x])
                relax(raster, x, y, 1, distance);
    for (int y = raster.height - 1; y >= 0; y--)
        for (int x = raster.width - 1; x >= 0; x--)
            if (open[y * raster.width + x])
                relax(raster, x, y, -1, distance);
}
