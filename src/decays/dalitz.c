#include "decays/dalitz.h"

/* Inserts a cut into ascending edges, if it lies strictly between two of them. */
static inline void insert_edge(double *edge, int *count, double cut)
{
    if (!(cut > edge[0] && cut < edge[*count - 1]))
        return;
    int place = *count - 1;
    while (edge[place - 1] > cut)
        place--;
    if (edge[place - 1] == cut)
        return;
    for (int i = (*count)++; i > place; i--)
        edge[i] = edge[i - 1];
    edge[place] = cut;
}

struct s_rule s_rule_between(const struct decay_model *model, double low, double high)
{
    struct s_rule rule = { &model->rule, 2, { low, high } };
    for (int b = 0; b < DALITZ_CUTS; b++)
        insert_edge(rule.edge, &rule.edge_count, model->cuts[b]);
    return rule;
}

int s_rule_count(const struct s_rule *rule)
{
    return (rule->edge_count - 1) * rule->gauss->count;
}

/* s = s_low + (s_high − s_low) y²(3 − 2y) takes the square roots out of the ends. */
double s_rule_node(const struct s_rule *rule, int index, double *weight)
{
    const double *edge = &rule->edge[index / rule->gauss->count], length = edge[1] - edge[0];
    const double y = rule->gauss->node[index % rule->gauss->count];
    *weight = rule->gauss->weight[index % rule->gauss->count] * length * 6 * y * (1 - y);
    return edge[0] + length * y * y * (3 - 2 * y);
}

struct range {
    double middle, half_width;
};

/* The range of t at fixed s; with m₁ and m₃ exchanged, that of s at fixed t. */
static struct range dalitz_range(double ma, double m1, double m2, double m3, double s)
{
    const double lambda = (s - square(m1 + m2)) * (s - square(m1 - m2)) * (square(ma - m3) - s) *
                          (square(ma + m3) - s);
    return (struct range){
        square(m2) + square(m3) +
            (s + square(m2) - square(m1)) * (square(ma) - square(m3) - s) / (2 * s),
        sqrt(greater(lambda, 0)) / (2 * s),
    };
}

/* Cut wherever a line of constant t or u meets the boundary or another line. */
static struct s_rule outer_rule(const struct decay_model *model, double ma, const double m[3],
                                double sum)
{
    struct s_rule rule = s_rule_between(model, square(m[0] + m[1]), square(ma - m[2]));
    insert_edge(rule.edge, &rule.edge_count, sum - model->sigma_end - model->tensor_start);
    for (int i = 0; i < DALITZ_CUTS; i++) {
        const double b = model->cuts[i];
        if (b <= square(m[1] + m[2]) || b >= square(ma - m[0]))
            continue;
        const struct range s = dalitz_range(ma, m[2], m[1], m[0], b);
        insert_edge(rule.edge, &rule.edge_count, s.middle - s.half_width);
        insert_edge(rule.edge, &rule.edge_count, s.middle + s.half_width);
        insert_edge(rule.edge, &rule.edge_count, sum - 2 * b);
    }
    return rule;
}

KERNEL_INLINE void flush(struct dalitz_batch *batch, dalitz_integrand *integrand, void *context)
{
    for (int i = batch->count; i < padded(batch->count); i++) {
        batch->weight[i] = 0;
        for (int pair = 0; pair < 3; pair++)
            batch->x[pair][i] = batch->x[pair][0];
    }
    integrand(batch, context);
    batch->count = 0;
}

VECTORISED void dalitz_integrate(const struct decay_model *model, double ma, const double m[3],
                                 dalitz_integrand *integrand, void *context)
{
    const double sum = square(ma) + square(m[0]) + square(m[1]) + square(m[2]); /* s + t + u */
    const struct s_rule outer = outer_rule(model, ma, m, sum);
    const struct gauss_rule *inner = &model->rule;
    const bool symmetric = m[0] == m[1]; /* then the upper half of t's range counts twice */
    const double copies = symmetric ? 2 : 1;
    struct dalitz_batch batch;
    batch.count = 0;

    for (int node = 0; node < s_rule_count(&outer); node++) {
        double s_weight;
        const double s = s_rule_node(&outer, node, &s_weight);
        const struct range t = dalitz_range(ma, m[0], m[1], m[2], s);
        double edge[2 * DALITZ_CUTS + 2] = { symmetric ? t.middle : t.middle - t.half_width,
                                             t.middle + t.half_width };
        int edge_count = 2;
        for (int b = DALITZ_CUTS - 1; b >= 0; b--) {
            insert_edge(edge, &edge_count, sum - s - model->cuts[b]);
            insert_edge(edge, &edge_count, model->cuts[b]);
        }
        for (int piece = 0; piece + 1 < edge_count; piece++) {
            if (batch.count + inner->count > DALITZ_BATCH)
                flush(&batch, integrand, context);
            const double low = edge[piece], length = edge[piece + 1] - low;
            const int first = batch.count;
#pragma omp simd
            for (int i = 0; i < inner->count; i++) {
                batch.x[0][first + i] = s;
                batch.x[1][first + i] = low + length * inner->node[i];
                batch.x[2][first + i] = sum - s - batch.x[1][first + i];
                batch.weight[first + i] = copies * s_weight * length * inner->weight[i];
            }
            batch.count += inner->count;
        }
    }
    flush(&batch, integrand, context);
}
