#include "numerics/quadrature.h"

#include <gsl/gsl_integration.h>

bool gauss_rule_init(struct gauss_rule *rule, int count, struct error *error)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc((size_t)count);
    if (!table)
        return out_of_memory(error);
    rule->count = count;
    for (int i = 0; i < count; i++)
        gsl_integration_glfixed_point(0, 1, (size_t)i, &rule->node[i], &rule->weight[i], table);
    gsl_integration_glfixed_table_free(table);
    return true;
}
