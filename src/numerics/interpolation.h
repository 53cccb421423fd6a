/* Linear interpolation between ascending nodes, constant beyond their ends. */
#pragma once

#include <stddef.h>

/* x lies between nodes `index` and `index + 1`, and `weight` is that of the second. */
struct bracket {
    size_t index;
    double weight;
};

/* The last node at or below x, but at most the last but one. Needs two nodes or more. */
size_t lower_node(const double *nodes, size_t count, double x);
struct bracket bracket_linear(const double *nodes, size_t count, double x);

enum { KNOTS_MAX = 20 };

struct knots {
    int count;
    double x[KNOTS_MAX], y[KNOTS_MAX];
};

double knots_at(const struct knots *knots, double x);

/* 0 up to the start of the interval, 1 from its end, linear in between. */
double ramp(const double interval[2], double x);
