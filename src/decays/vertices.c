/* doc/physics/decays.md, "Three mesons". */
#include "decays/vertices.h"

#include "base/names.h"
#include "decays/meson_mixing.h"

/* By isospin, π⁺π⁻ has the amplitude of two identical real pions T₁. */
static const struct mat3 T1 = { { { 0, 0.5, 0 }, { 0.5, 0, 0 } } };

static struct mat3 diagonal(const double d[3])
{
    return mat3_diagonal(d[0], d[1], d[2]);
}

static double tr(struct mat3 a)
{
    return creal(mat3_trace(a));
}

static double tr2(struct mat3 a, struct mat3 b)
{
    return tr(mat3_product(a, b));
}

static double tr3(struct mat3 a, struct mat3 b, struct mat3 c)
{
    return tr2(mat3_product(a, b), c);
}

/* t_P, the share of the π⁰ in the η or the η′. */
static double pion_share(const struct decay_model *model, enum neutral_meson P)
{
    const double *mass = model->sm->mass;
    return 2 * trace3(isospin_T3, model->chi, model->E[P]) /
           (square(mass[neutral_mesons[P]]) - square(mass[PARTICLE_PI0]));
}

static struct mat3 meson_matrix(const struct decay_model *model, enum particle meson)
{
    if (meson == PARTICLE_PI_PLUS)
        return T1;
    struct mat3 pion = diagonal(isospin_T3);
    for (int P = NEUTRAL_ETA; P < NEUTRAL_MESONS; P++) {
        if (meson == neutral_mesons[P])
            return mat3_combine(1, diagonal(model->E[P]), pion_share(model, P),
                                diagonal(isospin_T3));
        pion = mat3_combine(1, pion, -pion_share(model, P), diagonal(model->E[P]));
    }
    return pion;
}

struct mat3 scalar_matrix(const struct decay_model *model, enum particle scalar)
{
    const double c = cos(model->hadronic.theta_S), s = sin(model->hadronic.theta_S);
    switch (scalar) {
    case PARTICLE_SIGMA:
        return mat3_diagonal(-s, -s, M_SQRT2 * c);
    case PARTICLE_F0:
        return mat3_diagonal(c, c, M_SQRT2 * s);
    case PARTICLE_A0:
        return mat3_diagonal(1, -1, 0);
    default:
        return mat3_combine(1, T1, 1, T1);
    }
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

/* The sum over all orders of the `count` matrices, each multiplied onto `left`, of the trace. */
static double trace_of_orders(struct mat3 left, const struct mat3 matrices[], int count)
{
    if (count == 0)
        return tr(left);
    double sum = 0;
    for (int first = 0; first < count; first++) {
        struct mat3 rest[4];
        for (int i = 1; i < count; i++)
            rest[i - 1] = matrices[(first + i) % count];
        sum += trace_of_orders(mat3_product(left, matrices[first]), rest, count - 1);
    }
    return sum;
}

static struct mat3 flavour_projector(int q)
{
    return mat3_diagonal(q == 0, q == 1, q == 2);
}

static const struct resonance {
    enum particle particle;
    enum exchange_spin spin;
} resonances[] = {
    { PARTICLE_SIGMA, SPIN_SCALAR },    { PARTICLE_F0, SPIN_SCALAR },
    { PARTICLE_A0, SPIN_SCALAR },       { PARTICLE_A0_PLUS, SPIN_SCALAR },
    { PARTICLE_RHO_PLUS, SPIN_VECTOR }, { PARTICLE_F2, SPIN_TENSOR },
};

/* The product of the two vertices, for a resonance in the pair (i, j) beside the spectator k. */
static double exchange_coefficient(const struct decay_model *model, enum channel channel,
                                   const struct resonance *resonance, int pair, struct mat3 X,
                                   const struct mat3 P[3])
{
    const struct mat3 Pi = P[pair], Pj = P[(pair + 1) % 3], Pk = P[(pair + 2) % 3];
    const struct hadronic_couplings *g = &model->hadronic;
    if (resonance->spin == SPIN_SCALAR) {
        const struct mat3 R = scalar_matrix(model, resonance->particle);
        return -scalar_vertex(g, R, X, Pk) * scalar_vertex(g, R, Pi, Pj);
    }
    if (resonance->spin == SPIN_TENSOR) {
        const struct mat3 Tn = diagonal(nonstrange_Tn);
        return 8 * square(g->g_T) * tr3(Tn, X, Pk) * tr3(Tn, Pi, Pj);
    }
    /* The charged ρ: in π⁻π⁰ (t) and, with the opposite sign, in π⁰π⁺ (u). */
    static const double sign[3] = { 0, 1, -1 };
    if (channel != CHANNEL_3PI_CHARGED)
        return 0;
    return sign[pair] * tr2(diagonal(isospin_T3), X) *
           square(model->sm->mass[resonance->particle] / model->F0);
}

static void add_exchange(struct decay_model *model, enum channel channel,
                         const struct resonance *resonance, int pair, const struct mat3 P[3])
{
    struct exchange exchange = {
        .pair = pair,
        .spin = resonance->spin,
        .mass = model->sm->mass[resonance->particle],
        .inverse_pole = 1 / square(model->sm->mass[resonance->particle]),
        .width = model->sm->width[resonance->particle],
        .from = resonance->particle == PARTICLE_F2 ? model->tensor_start : -INFINITY,
        .to = resonance->particle == PARTICLE_SIGMA ? model->sigma_end : INFINITY,
    };
    bool contributes = false;
    for (int q = 0; q < 3; q++) {
        exchange.per_flavour[q] =
            exchange_coefficient(model, channel, resonance, pair, flavour_projector(q), P);
        contributes |= exchange.per_flavour[q] != 0;
    }
    struct three_meson_model *mesons = &model->three_mesons[channel];
    if (contributes)
        mesons->exchanges[mesons->exchange_count++] = exchange;
}

static void init_channel(struct decay_model *model, enum channel channel)
{
    const enum particle *meson = channels[channel].meson;
    struct three_meson_model *mesons = &model->three_mesons[channel];
    struct mat3 P[4];
    for (int i = 0; i < 3; i++)
        P[i] = meson_matrix(model, meson[i]);
    for (int q = 0; q < 3; q++) {
        P[3] = flavour_projector(q);
        mesons->contact[q] = trace_of_orders(diagonal(model->chi), P, 4);
    }
    mesons->isovector = meson[0] == PARTICLE_PI_PLUS ? 4 * tr2(diagonal(isospin_T3), P[2]) : 0;
    mesons->exchange_count = 0;
    for (int pair = 0; pair < 3; pair++)
        for (int r = 0; r < COUNT_OF(resonances); r++)
            add_exchange(model, channel, &resonances[r], pair, P);
}

void vertices_init(struct decay_model *model)
{
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].formula == FORMULA_THREE_MESONS)
            init_channel(model, channel);
}
