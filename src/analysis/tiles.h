/* A grid's coupling sets in tiles, so that only a few thousand are in their reduced form at once.
 * Sets are ordered by scale and Yukawa matrices, since those that share both share an evolution. */
#pragma once

#include "analysis/grid.h"
#include "couplings/reduction.h"

/* Some axes of the grid. Their items are counted in row-major order. */
struct axes {
    struct shape shape;
    int axis[ARRAY_MAX_RANK];
    uint32_t step[ARRAY_MAX_RANK]; /* between places in the grid */
    uint32_t count;
};

struct tile {
    const struct grid *grid;
    unsigned needs; /* the groups of fields that its sets get */

    /* Every axis of the grid is of one kind: the frame (basis, scales, Yukawa matrices) varies
     * along it; only the couplings do; or the set stays the same. */
    struct axes frames, couplings, points;

    /* The order of running: the couplings in strips, each strip in every frame. */
    uint32_t strip;
    uint32_t *frame_places;

    uint32_t first_set, set_count; /* of this tile, in that order */
    uint32_t *set_place;           /* of each set's first point */
    struct reduced_couplings *reduced;

    /* Point n of the tile is point n % points.count of set n / points.count. */
    uint32_t point_count;
    /* The points by mass. If all sets meet the same masses, only those of the first are listed. */
    uint32_t *order;
    uint32_t *first;  /* where each of the grid's masses begins there, and where the last ends */
    uint32_t repeats; /* how many sets that list stands for, or 1 */
};

/* An empty tile before the first, of a grid that has points. Call tile_free in either case. */
bool tile_init(struct tile *tile, const struct grid *grid, unsigned needs, struct error *error);
void tile_free(struct tile *tile);

/* Moves on to the next tile: runs its sets, and sorts its points. */
bool tile_advance(struct tile *tile, struct error *error);

/* The number of points in all tiles before this one. */
static inline size_t tile_points_before(const struct tile *tile)
{
    return (size_t)tile->first_set * tile->points.count;
}

static inline uint32_t tile_points_of_mass(const struct tile *tile, size_t mass)
{
    return (tile->first[mass + 1] - tile->first[mass]) * tile->repeats;
}

/* Lists `count` of those, from number `first` on. */
void tile_list_points(const struct tile *tile, size_t mass, uint32_t first, int count,
                      uint32_t *points);

static inline uint32_t axes_place(const struct axes *axes, uint32_t item)
{
    uint32_t place = 0;
    for (int n = axes->shape.rank - 1; n > 0; n--) {
        place += item % (uint32_t)axes->shape.extent[n] * axes->step[n];
        item /= (uint32_t)axes->shape.extent[n];
    }
    return place + item * axes->step[0];
}
