#include "numerics/interpolation.h"

#include "numerics/scalar.h"

size_t lower_node(const double *nodes, size_t count, double x)
{
    size_t low = 0;
    for (size_t left = count - 1; left > 1; left -= left / 2)
        low += nodes[low + left / 2] <= x ? left / 2 : 0;
    return low;
}

struct bracket bracket_linear(const double *nodes, size_t count, double x)
{
    x = clamp(x, nodes[0], nodes[count - 1]);
    const size_t i = lower_node(nodes, count, x);
    const double width = nodes[i + 1] - nodes[i];
    return (struct bracket){ i, width > 0 ? (x - nodes[i]) / width : 0 };
}

double knots_at(const struct knots *knots, double x)
{
    if (knots->count == 1)
        return knots->y[0];
    const struct bracket at = bracket_linear(knots->x, (size_t)knots->count, x);
    return (1 - at.weight) * knots->y[at.index] + at.weight * knots->y[at.index + 1];
}

double ramp(const double interval[2], double x)
{
    if (x <= interval[0])
        return 0;
    return x >= interval[1] ? 1 : (x - interval[0]) / (interval[1] - interval[0]);
}
