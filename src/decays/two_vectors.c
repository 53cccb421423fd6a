/* a → V₁V₂ through the anomaly, in the models "chiral" and "resonant". A ρ is broad and decays to
 * two pions (doc/physics/decays.md, "Two vectors"; [Fujiwara:1984mp]). */
#include "decays/chiral_model.h"

#include "decays/dalitz.h"

/* p(m; m₁, m₂), and 0 at and below threshold. */
static double momentum(double m, double m1, double m2)
{
    return root_kallen(m, m1, m2) / (2 * m);
}

enum { MAX_NODES = (DALITZ_CUTS + 1) * GAUSS_MAX_POINTS };

/* The masses that a vector takes, and their weights dμ. */
struct spectrum {
    int count;
    double mass[MAX_NODES];
    double weight[MAX_NODES];
};

/* Up to the mass `most`. A sharp vector has its own mass alone, and a ρ
 *     dμ = (ds/π) w / [ (m² − s)² + w² ],   w = (m² Γ/√s) [ p(√s)/p(m) ]³ */
static void spectrum_up_to(const struct decay_model *model, enum particle vector, double most,
                           struct spectrum *spectrum)
{
    const struct sm *sm = model->sm;
    const double m = sm->mass[vector];
    enum particle pions[2];
    if (!rho_pions(vector, pions)) {
        spectrum->count = 1;
        spectrum->mass[0] = m;
        spectrum->weight[0] = 1;
        return;
    }
    const double m1 = sm->mass[pions[0]], m2 = sm->mass[pions[1]];
    const double strength = square(m) * sm->width[vector] / cube(momentum(m, m1, m2));
    const struct s_rule rule =
        s_rule_between(model, square(m1 + m2), square(greater(most, m1 + m2)));
    spectrum->count = s_rule_count(&rule);
    for (int node = 0; node < spectrum->count; node++) {
        double ds;
        const double s = s_rule_node(&rule, node, &ds), mass = sqrt(s);
        const double w = strength * cube(momentum(mass, m1, m2)) / mass;
        spectrum->mass[node] = mass;
        spectrum->weight[node] = ds / M_PI * w / (square(square(m) - s) + square(w));
    }
}

/* ∫ dμ₁ dμ₂ p(m_a; √s₁, √s₂)³ b², with b = (2 + s₂/m_ρ⁰²)/3 for the box anomaly and else 1. */
static double phase_space(const struct decay_model *model, enum channel channel, double ma)
{
    const enum particle *V = channels[channel].meson;
    const double m_rho = model->sm->mass[PARTICLE_RHO0];
    struct spectrum first, second;
    spectrum_up_to(model, V[0], ma - least_vector_mass(model->sm, V[1]), &first);
    double sum = 0;
    for (int i = 0; i < first.count; i++) {
        spectrum_up_to(model, V[1], ma - first.mass[i], &second);
        for (int j = 0; j < second.count; j++) {
            const double b =
                model->chiral.channel[channel].box ? (2 + square(second.mass[j] / m_rho)) / 3 : 1;
            sum += first.weight[i] * second.weight[j] *
                   cube(momentum(ma, first.mass[i], second.mass[j])) * square(b);
        }
    }
    return sum;
}

/*     Γ = k F² G² / (4πS) ∫ dμ₁ dμ₂ p³ b²,    G = 3m_ρ⁺² Tr(X {V₁, V₂}) / (8π² F₀³) */
struct rate two_vector_width(const struct alp_at_mass *alp, enum channel channel)
{
    const struct decay_model *model = alp->model;
    const double alpha = channels[channel].meson[0] == PARTICLE_PHOTON ? alp->alpha : 1;
    struct rate width = { model->chiral.vector_rate * alpha * square(alp->form_factor) /
                          (4 * M_PI * symmetry_factor(channel)) *
                          phase_space(model, channel, alp->ma) };
    const double G =
        3 * square(model->sm->mass[PARTICLE_RHO_PLUS]) / (8 * square(M_PI) * cube(model->F0));
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add_light(
            &width.first, alp, n,
            G * trace2(model->chiral.channel[channel].vector_vertex, alp->content[n].X));
    return width;
}
