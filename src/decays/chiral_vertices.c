/* The vertices of the models "chiral" and "resonant" (doc/physics/decays.md, "Three mesons" and
 * "Two vectors"; [Gasser:1984gg], [Ecker:1988te]). */
#include "decays/chiral_model.h"

#include "base/names.h"
#include "decays/vertices.h"

enum { U, D, S };

/* size · E_qr */
static struct mat3 transition(double size, int q, int r)
{
    struct mat3 E = { 0 };
    E.e[q][r] = size;
    return E;
}

static struct mat3 scaled_diagonal(double size, const double d[3])
{
    return mat3_diagonal(size * d[0], size * d[1], size * d[2]);
}

/* The photon's is for α = 1. */
static struct mat3 particle_matrix(const struct decay_model *model, enum particle particle)
{
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        if (particle == neutral_mesons[P])
            return scaled_diagonal(M_SQRT1_2, model->chiral.e[P]);
    switch (particle) {
    case PARTICLE_PI_PLUS:
    case PARTICLE_RHO_PLUS:
        return transition(M_SQRT1_2, U, D);
    case PARTICLE_K_PLUS:
    case PARTICLE_KSTAR_PLUS:
        return transition(M_SQRT1_2, U, S);
    case PARTICLE_K0:
    case PARTICLE_KSTAR0:
        return transition(M_SQRT1_2, D, S);
    case PARTICLE_RHO0:
        return diagonal(isospin_T3);
    case PARTICLE_OMEGA:
        return diagonal(nonstrange_Tn);
    case PARTICLE_PHI:
        return transition(M_SQRT1_2, S, S);
    default:
        return scaled_diagonal(sqrt(8 * M_PI) * model->F0 / model->sm->mass[PARTICLE_RHO_PLUS],
                               quark_charges);
    }
}

static struct mat3 final_matrix(const struct decay_model *model, enum channel channel, int i)
{
    const struct mat3 particle = particle_matrix(model, channels[channel].meson[i]);
    return i == 0 ? particle : mat3_adjoint(particle);
}

static struct mat3 commutator(struct mat3 a, struct mat3 b)
{
    return mat3_combine(1, mat3_product(a, b), -1, mat3_product(b, a));
}

/* The mesons of an exchange: the pair (i, j) and the spectator k. */
struct pairing {
    int pair;
    struct mat3 Pi, Pj, Pk;
};

/* −Σ_R V_R(X, P_k) V_R̄(P_i, P_j), over the charge states R of one scalar. */
static struct exchange scalar_exchange(const struct decay_model *model, const struct pairing *p,
                                       struct pole pole, const struct mat3 R[], int states)
{
    struct exchange exchange = exchange_of(pole, EXCHANGE_SCALAR, p->pair);
    for (int state = 0; state < states; state++) {
        const double pair = scalar_vertex(&model->hadronic, mat3_adjoint(R[state]), p->Pi, p->Pj);
        for (int q = 0; q < 3 && pair != 0; q++)
            exchange.per_flavour[q] -=
                scalar_vertex(&model->hadronic, R[state], flavour_projector(q), p->Pk) * pair;
    }
    return exchange;
}

static void add_scalar_nonet(const struct decay_model *model, const struct pairing *p,
                             struct three_meson_model *mesons)
{
    static const enum particle neutral[] = { PARTICLE_SIGMA, PARTICLE_F0, PARTICLE_A0 };
    for (int i = 0; i < COUNT_OF(neutral); i++) {
        const struct mat3 R = neutral_scalar_matrix(model, neutral[i]);
        add_exchange(mesons, scalar_exchange(model, p, pole_of(model->sm, neutral[i]), &R, 1));
    }
    const struct mat3 a0[] = { transition(M_SQRT2, U, D), transition(M_SQRT2, D, U) };
    const struct mat3 kappa[] = { transition(M_SQRT2, U, S), transition(M_SQRT2, S, U),
                                  transition(M_SQRT2, D, S), transition(M_SQRT2, S, D) };
    add_exchange(mesons,
                 scalar_exchange(model, p, pole_of(model->sm, PARTICLE_A0_PLUS), a0, COUNT_OF(a0)));
    add_exchange(mesons, scalar_exchange(model, p, model->chiral.kappa, kappa, COUNT_OF(kappa)));
}

/* J_k = −Tr([X, P_k] [P_i, P_j]) / F₀², in the contact term and with the ρ or the K*. */
static void add_current(const struct decay_model *model, const struct pairing *p,
                        enum particle spectator, struct three_meson_model *mesons)
{
    const enum particle vector = is_kaon(spectator) ? PARTICLE_KSTAR_PLUS : PARTICLE_RHO_PLUS;
    struct exchange exchange =
        exchange_of(pole_of(model->sm, vector), EXCHANGE_CHIRAL_VECTOR, p->pair);
    for (int q = 0; q < 3; q++)
        mesons->current[p->pair][q] = exchange.per_flavour[q] =
            -tr2(commutator(flavour_projector(q), p->Pk), commutator(p->Pi, p->Pj)) /
            square(model->F0);
    add_exchange(mesons, exchange);
}

void chiral_vertices_init(struct decay_model *model, enum channel channel)
{
    struct three_meson_model *mesons = &model->three_mesons[channel];
    struct mat3 P[4];
    for (int i = 0; i < 3; i++)
        P[i] = final_matrix(model, channel, i);
    for (int q = 0; q < 3; q++) {
        P[3] = flavour_projector(q);
        mesons->contact[q] = trace_of_orders(diagonal(model->chi), P, 4);
        mesons->direct[q] =
            trace_of_orders(transition(model->chi[q] * model->F0 / model->chiral.v[q], q, q), P, 3);
    }
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const struct pairing pairing = { i, P[i], P[j], P[k] };
        add_current(model, &pairing, channels[channel].meson[k], mesons);
        if (model->chiral.channel[channel].scalars)
            add_scalar_nonet(model, &pairing, mesons);
    }
}

/*     M_contact = [ Σ_orders Tr(χ X P₁P₂P₃) − 4 Σ_orders Tr(χ C P₁P₂P₃) ] / (3F₀²)
 *                 + (2/3) [ J₃ (t − u) + J₁ (u − s) + J₂ (s − t) ]                  */
struct contact_term chiral_contact(const struct alp_at_mass *alp, enum channel channel,
                                   const struct alp_content *content)
{
    const struct three_meson_model *mesons = &alp->model->three_mesons[channel];
    double J[3], sum = square(alp->ma); /* s + t + u */
    for (int k = 0; k < 3; k++) {
        J[k] = 2.0 / 3 * trace2(mesons->current[(k + 1) % 3], content->X);
        sum += square(alp->model->sm->mass[channels[channel].meson[k]]);
    }
    const double masses =
        trace2(mesons->contact, content->X) - 4 * trace2(mesons->direct, content->C_A);
    const double per_u = J[0] - J[2];
    return (struct contact_term){
        .constant = masses / (3 * square(alp->model->F0)) + per_u * sum,
        .per_s = J[1] - J[0] - per_u,
        .per_t = J[2] - J[1] - per_u,
    };
}

void vector_vertex_init(struct decay_model *model, enum channel channel)
{
    const struct mat3 V[2] = { final_matrix(model, channel, 0), final_matrix(model, channel, 1) };
    for (int q = 0; q < 3; q++)
        model->chiral.channel[channel].vector_vertex[q] =
            trace_of_orders(flavour_projector(q), V, 2);
}
