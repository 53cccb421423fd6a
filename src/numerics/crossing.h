/* Where a positive quantity that spans many decades crosses a level between two nodes of a grid. */
#pragma once

#include "numerics/contour.h"

/* Moves a point of a contour to where the logarithm of the map crosses that of the level.
 * Returns how far off it may still be, in cells: next to 0 where the logarithm is straight,
 * less than 1 at a kink, and 1 or more at a jump. */
double crossing_place(const struct array *map, double level, struct contour_point *point);

/* A map of significances, as the χ² behind it. Without `dof`, the significance is its root. */
struct chi2_map {
    const struct array *chi2, *dof;
    double sigma;               /* the level */
    double known_dof, critical; /* the χ² at that level, for the last dof; 0 at first */
};

/* Moves a point of its contour, and tells whether it can be trusted. A significance saturates on
 * one side and soars on the other, but χ² is nearly a constant plus a power of the coupling. */
bool crossing_place_by_chi2(struct chi2_map *map, struct contour_point *point);
