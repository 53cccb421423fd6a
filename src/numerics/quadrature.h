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
