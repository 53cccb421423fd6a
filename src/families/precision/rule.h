/* The quadrature of this family's phase space: Gauss-Legendre in t ∈ (0, 1), with smooth ends. */
#pragma once

#include "base/error.h"

enum { RULE_POINTS = 24 };

struct rule {
    double t[RULE_POINTS], weight[RULE_POINTS];
};

bool rule_init(struct rule *rule, struct error *error);

/* Node n of an integral over a squared mass, s = s_low (s_high/s_low)^t. All are in GeV². */
struct mass_node {
    double s, ds;
    double above_low, below_high; /* s − s_low and s_high − s, with all their digits */
};

/* √s runs from `lightest` to `lightest + room`. */
struct mass_node rule_mass_node(const struct rule *rule, int n, double lightest, double room);
