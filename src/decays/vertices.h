/* The flavour algebra of the mesons' vertices, which depends on neither mass nor couplings
 * (doc/physics/decays.md, "Three mesons"). */
#pragma once

#include "decays/model.h"

static inline struct mat3 diagonal(const double d[3])
{
    return mat3_diagonal(d[0], d[1], d[2]);
}

static inline double tr(struct mat3 a)
{
    return creal(mat3_trace(a));
}

static inline double tr2(struct mat3 a, struct mat3 b)
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += creal(a.e[i][0] * b.e[0][i] + a.e[i][1] * b.e[1][i] + a.e[i][2] * b.e[2][i]);
    return sum;
}

static inline double tr3(struct mat3 a, struct mat3 b, struct mat3 c)
{
    return tr2(mat3_product(a, b), c);
}

static inline struct mat3 flavour_projector(int q)
{
    return mat3_diagonal(q == 0, q == 1, q == 2);
}

/* The sum over all orders of one to four matrices, each multiplied onto `left`, of the trace. */
double trace_of_orders(struct mat3 left, const struct mat3 matrices[], int count);

/* The flavour matrix of the σ, the f₀ or the neutral a₀. */
struct mat3 neutral_scalar_matrix(const struct decay_model *model, enum particle scalar);

/* V_R(P, P′) in 1/GeV [Fariborz:1999gr]. */
double scalar_vertex(const struct hadronic_couplings *g, struct mat3 R, struct mat3 P,
                     struct mat3 Q);

static inline struct pole pole_of(const struct sm *sm, enum particle resonance)
{
    return (struct pole){ sm->mass[resonance], sm->width[resonance] };
}

/* One that counts at every mass of the pair, and has no coefficient yet. */
struct exchange exchange_of(struct pole pole, enum exchange_form form, int pair);

/* Keeps it unless its coefficient vanishes. */
void add_exchange(struct three_meson_model *mesons, struct exchange exchange);
