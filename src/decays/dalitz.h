/* Deterministic quadrature over the Dalitz plot of a → P₁P₂P₃ (doc/physics/decays.md,
 * "Quadrature"). s = (p₁+p₂)², t = (p₂+p₃)², u = (p₃+p₁)², in GeV². */
#pragma once

#include "decays/model.h"

enum { DALITZ_BATCH = 128, DALITZ_MAX_EDGES = 4 * DALITZ_CUTS + 3 };

struct dalitz_batch {
    _Alignas(64) double x[3][DALITZ_BATCH]; /* s, t, u */
    double weight[DALITZ_BATCH];            /* zero in the padding */
    int count;
};

typedef void dalitz_integrand(const struct dalitz_batch *batch, void *context);

/* Hands every node to the integrand, which for m₁ = m₂ must be symmetric in t ↔ u. */
void dalitz_integrate(const struct decay_model *model, double ma, const double m[3],
                      dalitz_integrand *integrand, void *context);

/* A range of s in pieces, on each of which the nodes crowd towards both ends. */
struct s_rule {
    const struct gauss_rule *gauss;
    int edge_count;
    double edge[DALITZ_MAX_EDGES];
};

/* Cut at the model's cuts. */
struct s_rule s_rule_between(const struct decay_model *model, double low, double high);
int s_rule_count(const struct s_rule *rule);
double s_rule_node(const struct s_rule *rule, int index, double *weight);
