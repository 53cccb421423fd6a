/* The three-meson vertices of the model "alpaca" (doc/physics/alpaca-model.md). */
#include "decays/alpaca_model.h"

#include "base/names.h"
#include "decays/vertices.h"

/* By isospin, π⁺π⁻ has the amplitude of two identical real pions T₁. */
static const struct mat3 T1 = { { { 0, 0.5, 0 }, { 0.5, 0, 0 } } };

/* t_P, the share of the π⁰ in the η or the η′. */
static double pion_share(const struct decay_model *model, enum neutral_meson P)
{
    const double *mass = model->sm->mass;
    return 2 * trace3(isospin_T3, model->chi, model->alpaca.E[P]) /
           (square(mass[neutral_mesons[P]]) - square(mass[PARTICLE_PI0]));
}

static struct mat3 meson_matrix(const struct decay_model *model, enum particle meson)
{
    if (meson == PARTICLE_PI_PLUS)
        return T1;
    struct mat3 pion = diagonal(isospin_T3);
    for (int P = NEUTRAL_ETA; P < NEUTRAL_MESONS; P++) {
        if (meson == neutral_mesons[P])
            return mat3_combine(1, diagonal(model->alpaca.E[P]), pion_share(model, P),
                                diagonal(isospin_T3));
        pion = mat3_combine(1, pion, -pion_share(model, P), diagonal(model->alpaca.E[P]));
    }
    return pion;
}

static const struct resonance {
    enum particle particle;
    enum exchange_form form;
} resonances[] = {
    { PARTICLE_SIGMA, EXCHANGE_SCALAR },    { PARTICLE_F0, EXCHANGE_SCALAR },
    { PARTICLE_A0, EXCHANGE_SCALAR },       { PARTICLE_A0_PLUS, EXCHANGE_SCALAR },
    { PARTICLE_RHO_PLUS, EXCHANGE_VECTOR }, { PARTICLE_F2, EXCHANGE_TENSOR },
};

/* The product of the two vertices, for a resonance in the pair (i, j) beside the spectator k. */
static double exchange_coefficient(const struct decay_model *model, enum channel channel,
                                   const struct resonance *resonance, int pair, struct mat3 X,
                                   const struct mat3 P[3])
{
    const struct mat3 Pi = P[pair], Pj = P[(pair + 1) % 3], Pk = P[(pair + 2) % 3];
    const struct hadronic_couplings *g = &model->hadronic;
    if (resonance->form == EXCHANGE_SCALAR) {
        const struct mat3 R = resonance->particle == PARTICLE_A0_PLUS
                                  ? mat3_combine(1, T1, 1, T1)
                                  : neutral_scalar_matrix(model, resonance->particle);
        return -scalar_vertex(g, R, X, Pk) * scalar_vertex(g, R, Pi, Pj);
    }
    if (resonance->form == EXCHANGE_TENSOR) {
        const struct mat3 Tn = diagonal(nonstrange_Tn);
        return 8 * square(model->alpaca.g_T) * tr3(Tn, X, Pk) * tr3(Tn, Pi, Pj);
    }
    /* The charged ρ: in π⁻π⁰ (t) and, with the opposite sign, in π⁰π⁺ (u). */
    static const double sign[3] = { 0, 1, -1 };
    if (channel != CHANNEL_3PI_CHARGED)
        return 0;
    return sign[pair] * tr2(diagonal(isospin_T3), X) *
           square(model->sm->mass[resonance->particle] / model->F0);
}

static struct exchange exchange_in_pair(const struct decay_model *model, enum channel channel,
                                        const struct resonance *resonance, int pair,
                                        const struct mat3 P[3])
{
    struct exchange exchange =
        exchange_of(pole_of(model->sm, resonance->particle), resonance->form, pair);
    if (resonance->particle == PARTICLE_F2)
        exchange.from = model->tensor_start;
    if (resonance->particle == PARTICLE_SIGMA)
        exchange.to = model->sigma_end;
    for (int q = 0; q < 3; q++)
        exchange.per_flavour[q] =
            exchange_coefficient(model, channel, resonance, pair, flavour_projector(q), P);
    return exchange;
}

void alpaca_vertices_init(struct decay_model *model, enum channel channel)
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
    for (int pair = 0; pair < 3; pair++)
        for (int r = 0; r < COUNT_OF(resonances); r++)
            add_exchange(mesons, exchange_in_pair(model, channel, &resonances[r], pair, P));
}

/* K: the three-pion contact term is enhanced below the η′ and dropped above it. */
static double contact_factor(const struct decay_model *model, enum channel channel, double ma)
{
    if (channels[channel].meson[2] != PARTICLE_PI0)
        return 1;
    return ma < model->sm->mass[PARTICLE_ETA_PRIME] ? sqrt(model->alpaca.three_pion_enhancement)
                                                    : 0;
}

/*     M_contact = K/(3F₀²) { Σ_orders Tr(χ X P₁P₂P₃)
 *         + 4 Tr(T₃P₃) [ Tr(T₃X)(3s − m_a² − m₃² − 2m_π²) + ε Tr(T₃C_A)(3s − m_a² − 3m₃²) ] } */
struct contact_term alpaca_contact(const struct alp_at_mass *alp, enum channel channel,
                                   const struct alp_content *content)
{
    const struct decay_model *model = alp->model;
    const struct three_meson_model *mesons = &model->three_mesons[channel];
    const double *mass = model->sm->mass;
    const double ma2 = square(alp->ma), third = square(mass[channels[channel].meson[2]]);
    const double K = contact_factor(model, channel, alp->ma) / (3 * square(model->F0));
    const double mixed = mesons->isovector * trace2(isospin_T3, content->X);
    const double direct = mesons->isovector * model->F0 * trace2(isospin_T3, content->C_A);
    return (struct contact_term){
        .constant = K * (trace2(mesons->contact, content->X) -
                         mixed * (ma2 + third + 2 * square(mass[PARTICLE_PI0])) -
                         direct * (ma2 + 3 * third)),
        .per_s = 3 * K * (mixed + direct),
    };
}
