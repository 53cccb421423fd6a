#include "decays/vertices.h"

struct mat3 neutral_scalar_matrix(const struct decay_model *model, enum particle scalar)
{
    const double c = cos(model->hadronic.theta_S), s = sin(model->hadronic.theta_S);
    if (scalar == PARTICLE_SIGMA)
        return mat3_diagonal(-s, -s, M_SQRT2 * c);
    return scalar == PARTICLE_F0 ? mat3_diagonal(c, c, M_SQRT2 * s) : mat3_diagonal(1, -1, 0);
}

/*     V_R(P, Q) = 2A Tr(R {P, Q}) + 2(B − A) Tr R Tr(PQ)
 *                 + (C − 2A) [ Tr(RP) Tr Q + Tr(RQ) Tr P ] + 2(A + D) Tr R Tr P Tr Q */
double scalar_vertex(const struct hadronic_couplings *g, struct mat3 R, struct mat3 P,
                     struct mat3 Q)
{
    return 2 * g->A * (tr3(R, P, Q) + tr3(R, Q, P)) + 2 * (g->B - g->A) * tr(R) * tr2(P, Q) +
           (g->C - 2 * g->A) * (tr2(R, P) * tr(Q) + tr2(R, Q) * tr(P)) +
           2 * (g->A + g->D) * tr(R) * tr(P) * tr(Q);
}

double trace_of_orders(struct mat3 left, const struct mat3 matrices[], int count)
{
    if (count == 1)
        return tr2(left, matrices[0]);
    double sum = 0;
    for (int first = 0; first < count; first++) {
        struct mat3 rest[4];
        for (int i = 1; i < count; i++)
            rest[i - 1] = matrices[(first + i) % count];
        sum += trace_of_orders(mat3_product(left, matrices[first]), rest, count - 1);
    }
    return sum;
}

struct exchange exchange_of(struct pole pole, enum exchange_form form, int pair)
{
    return (struct exchange){
        .pair = pair,
        .form = form,
        .mass = pole.mass,
        .width = pole.width,
        .inverse_pole = 1 / square(pole.mass),
        .from = -INFINITY,
        .to = INFINITY,
    };
}

void add_exchange(struct three_meson_model *mesons, struct exchange exchange)
{
    const double *coefficient = exchange.per_flavour;
    if (coefficient[0] != 0 || coefficient[1] != 0 || coefficient[2] != 0)
        mesons->exchanges[mesons->exchange_count++] = exchange;
}
