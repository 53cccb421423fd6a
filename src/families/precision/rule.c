#include "families/precision/rule.h"

#include "numerics/quadrature.h"
#include "numerics/scalar.h"

bool rule_init(struct rule *rule, struct error *error)
{
    if (!gauss_points(RULE_POINTS, rule->t, rule->weight, error))
        return false;
    for (int n = 0; n < RULE_POINTS; n++) {
        const struct quadrature_point point = with_smooth_ends(rule->t[n], rule->weight[n]);
        rule->t[n] = point.node;
        rule->weight[n] = point.weight;
    }
    return true;
}

struct mass_node rule_mass_node(const struct rule *rule, int n, double lightest, double room)
{
    const double span = 2 * log1p(room / lightest), t = rule->t[n];
    const double above_low = square(lightest) * expm1(t * span), s = square(lightest) + above_low;
    return (struct mass_node){ s, s * span * rule->weight[n], above_low,
                               s * expm1((1 - t) * span) };
}
