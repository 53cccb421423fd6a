#include "numerics/quadrature.h"

#include <gsl/gsl_integration.h>

bool gauss_points(int count, double *node, double *weight, struct error *error)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc((size_t)count);
    if (!table)
        return out_of_memory(error);
    for (int i = 0; i < count; i++)
        gsl_integration_glfixed_point(0, 1, (size_t)i, &node[i], &weight[i], table);
    gsl_integration_glfixed_table_free(table);
    return true;
}

bool gauss_rule_init(struct gauss_rule *rule, int count, struct error *error)
{
    rule->count = count;
    return gauss_points(count, rule->node, rule->weight, error);
}
