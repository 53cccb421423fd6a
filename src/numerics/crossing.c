#include "numerics/crossing.h"

#include "numerics/scalar.h"

#include <gsl/gsl_cdf.h>

static const double WIDEST_RATIO = 1e300;    /* to the level; keeps the logarithms finite */
static const double MOST_DISAGREEMENT = 0.5; /* between two fits of ln ρ, where χ² is smooth */

/* So many steps from the high node towards the low one; NaN beyond the border. */
static double value_at(const struct array *map, const struct contour_point *point, int steps)
{
    const struct node high = point->high, low = point->low;
    const struct node node = { high.row + steps * (low.row - high.row),
                               high.column + steps * (low.column - high.column) };
    return node_is_in(map, node) ? node_value(map, node) : NAN;
}

static double height_at(const struct array *map, double level, const struct contour_point *point,
                        int steps)
{
    const double ratio = value_at(map, point, steps) / level;
    return isnan(ratio) ? NAN : log(clamp(ratio, 1 / WIDEST_RATIO, WIDEST_RATIO));
}

static void move(struct contour_point *point, double fraction)
{
    point->row = (double)point->high.row + fraction * (double)(point->low.row - point->high.row);
    point->column =
        (double)point->high.column + fraction * (double)(point->low.column - point->high.column);
}

double crossing_place(const struct array *map, double level, struct contour_point *point)
{
    if (isnan(point->row) || !node_is_in(map, point->low))
        return 0;
    const double before = height_at(map, level, point, -1), high = height_at(map, level, point, 0);
    const double low = height_at(map, level, point, 1), after = height_at(map, level, point, 2);
    const bool ends = !(node_value(map, point->low) > 0) || high == low;
    move(point, ends ? 0.5 : high / (high - low));
    if (ends)
        return 1;

    /* The second differences at both nodes. A smooth bend makes them small and alike. */
    const double first = before - 2 * high + low, second = high - 2 * low + after;
    const double doubt = (fabs(first - second) + fmin(fabs(first), fabs(second))) / 2;
    return isnan(doubt) ? 1 : doubt / (high - low);
}

/* ln ρ of the curve A + B ρ^t through three nodes that follow each other; NaN if it has none. */
static double log_growth(double first, double second, double third)
{
    const double growth = (third - second) / (second - first);
    return growth > 0 && isfinite(growth) ? log(growth) : NAN;
}

bool crossing_place_by_chi2(struct chi2_map *map, struct contour_point *point)
{
    const struct array *chi2 = map->chi2;
    if (isnan(point->row) || !node_is_in(chi2, point->low))
        return true;
    const double dof = map->dof ? value_at(map->dof, point, 0) : 1;
    if (dof != map->known_dof)
        map->critical = dof == 1 ? square(map->sigma)
                                 : gsl_cdf_chisq_Qinv(2 * gsl_cdf_ugaussian_Q(map->sigma), dof);
    map->known_dof = dof;

    /* The curve is fitted on both sides of the cell. */
    const double high = value_at(chi2, point, 0), low = value_at(chi2, point, 1);
    const double inner = log_growth(value_at(chi2, point, -1), high, low);
    const double outer = log_growth(high, low, value_at(chi2, point, 2));
    const double k = isnan(inner) ? outer : isnan(outer) ? inner : (inner + outer) / 2;
    const double share = (high - map->critical) / (high - low);
    const double fraction = fabs(k) > 1e-9 ? log1p(share * expm1(k)) / k : share;
    const bool is_between = fraction >= 0 && fraction <= 1;
    if (is_between)
        move(point, fraction);
    return is_between && fabs(inner - outer) < MOST_DISAGREEMENT &&
           (!map->dof || value_at(map->dof, point, 1) == dof);
}
