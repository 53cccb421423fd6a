/* Gauss-Legendre rules on (0, 1). */
#pragma once

#include "base/error.h"

enum { GAUSS_MAX_POINTS = 16 };

struct gauss_rule {
    int count;
    double node[GAUSS_MAX_POINTS], weight[GAUSS_MAX_POINTS];
};

bool gauss_rule_init(struct gauss_rule *rule, int count, struct error *error);

/* The same for any number of points. */
bool gauss_points(int count, double *node, double *weight, struct error *error);

struct quadrature_point {
    double node, weight;
};

/* A point of a rule in y, for an integral over t = y²(3 − 2y). Square roots at both ends of (0, 1)
 * are smooth in y. */
static inline struct quadrature_point with_smooth_ends(double y, double weight)
{
    return (struct quadrature_point){ y * y * (3 - 2 * y), weight * (6 * y * (1 - y)) };
}
