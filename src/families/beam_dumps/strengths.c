#include "families/beam_dumps/strengths.h"

#include "observables/two_body_source.h"

/* The rates below are for f_a = 1 GeV. */

/*     S = g_aγγ² = |α C_γγ/π|², in 1/GeV² */
static struct rate photon_strength(const struct alp_at_mass *alp)
{
    return (struct rate){ square(alp->alpha / M_PI), photon_coupling(alp) };
}

/*     S = (F Θ_P)², the ALPs per meson */
static struct rate mixing_strength(const struct alp_at_mass *alp, enum neutral_meson meson)
{
    return (struct rate){ square(alp->form_factor), mixing_angle(alp, meson) };
}

/*     S = g_ae² = (m_e c_e)² */
static struct rate electron_strength(const struct alp_at_mass *alp)
{
    struct rate S = { square(fermion_mass(alp, FERMION_E)) };
    amplitude_add(&S.first, axial_field(FERMION_E), 1);
    return S;
}

static void fill_rate(const struct mass_key *key, void *table)
{
    const struct alp_at_mass *alp = key->base;
    const struct source_row *row = &dump_sources[key->item];
    *(struct rate *)table = row->mechanism == MECHANISM_PRIMAKOFF ? photon_strength(alp)
                            : row->mechanism == MECHANISM_MIXING  ? mixing_strength(alp, row->meson)
                                                                  : electron_strength(alp);
}

/* B decays to the states above the K* or the ρ, in GeV:
 *     Γ_X = w_X m_X³ max(0, 1 − m_a⁴/m_X⁴) (|c^V|² + |c^A|²)/(64π)
 * fitted to the form factors of [Boiarska:2019jym]. */
static struct rate heavier_width(const struct heavier_states *X, enum flavour_pair pair, double ma)
{
    struct rate width = { X->weight * cube(X->mass) * greater(1 - square(square(ma / X->mass)), 0) /
                          (64 * M_PI) };
    amplitude_add_complex(&width.first, pair_vector_field(pair), 1);
    amplitude_add_complex(&width.second, pair_axial_field(pair), 1);
    return width;
}

/*     S = Σ n Γ(parent → daughter a)/Γ */
static void add_decays(struct points *points, const struct dump_inputs *inputs, enum source source,
                       double *S)
{
    static const enum flavour_pair bottom_pairs[2] = { PAIR_DB, PAIR_SB };
    const double total = inputs->physics->sm.width[dump_sources[source].unit];
    const struct source_inputs *of = &inputs->of[source];
    for (int n = 0; n < of->decay_count; n++)
        add_two_body_width(points, of->decay[n].production, of->decay[n].parents / total, S);
    for (int n = 0; n < 2 && source == SOURCE_B; n++) {
        const struct rate width = heavier_width(&inputs->heavier, bottom_pairs[n], points->ma);
        points_add_rate(points, &width, inputs->heavier.count / total, S);
    }
}

static void fill_strength(const struct block_key *key, struct points *points, void *out)
{
    struct strength *strength = out;
    points_fill(points, 0, strength->S);
    if (dump_sources[key->item].mechanism == MECHANISM_DECAY) {
        add_decays(points, key->subject, key->item, strength->S);
    } else {
        const struct mass_key rate_key = { fill_rate, key->subject, key->item,
                                           .base = &points_decay_forms(points)->alp };
        const struct rate *rate = points_table(points, rate_key, sizeof *rate);
        if (rate)
            points_add_rate(points, rate, 1, strength->S);
    }
    strength->couples = count_above(strength->S, points->block.count, 0) > 0;
}

const struct strength *source_strength(struct points *points, const struct dump_inputs *inputs,
                                       enum source source)
{
    return points_shared(points, (struct block_key){ fill_strength, inputs, source },
                         sizeof(struct strength));
}

/* out += factor · S */
KERNEL_INLINE void add_strength(struct points *points, const struct dump_inputs *inputs,
                                enum source source, double factor, double *out)
{
    const struct strength *strength = factor > 0 ? source_strength(points, inputs, source) : NULL;
    if (strength) {
        FOR_EACH_POINT (i, points->block.count)
            out[i] += factor * strength->S[i];
    }
}

/* Between the η and the η′ their amplitudes can cancel, at a mass that no model predicts well:
 *     Γ_SM ≥ Γ_η (m_a/m_η)³ (S_η + S_η′) */
KERNEL_INLINE void least_width(struct points *points, const struct dump_inputs *inputs, double *out)
{
    const struct sm *sm = &inputs->physics->sm;
    const double ma = points->ma, m_eta = sm->mass[PARTICLE_ETA];
    points_fill(points, 0, out);
    if (ma <= m_eta || ma >= sm->mass[PARTICLE_ETA_PRIME])
        return;
    const double width = sm->width[PARTICLE_ETA] * cube(ma / m_eta);
    add_strength(points, inputs, SOURCE_ETA, width, out);
    add_strength(points, inputs, SOURCE_ETA_PRIME, width, out);
}

VECTORISED static void fill_fate(const struct block_key *key, struct points *points, void *out)
{
    const struct dump_inputs *inputs = key->subject;
    struct fate *fate = out;
    points_fill(points, 0, fate->absorption);
    for (int source = 0; source < SOURCE_COUNT; source++)
        add_strength(points, inputs, source, inputs->of[source].absorption, fate->absorption);

    const struct alp_decays *decays = points_decays(points);
    const double hbar_c = inputs->physics->sm.hbar_c;
    double least[BLOCK_POINTS];
    least_width(points, inputs, least);
    FOR_EACH_POINT (i, points->block.count) {
        const double visible = 1 - points->block.br_dark[i], total = decays->total_width[i];
        const double floor = least[i] / visible, scale = total / floor, longest = hbar_c / floor;
        const bool raised = visible > 0 && floor > total;
        fate->ratio_scale[i] = raised ? scale : 1;
        fate->log_ctau[i] = (raised ? longest : decays->ctau[i]) / CM_PER_METRE;
    }
    vector_log(fate->log_ctau, points->block.count);
}

const struct fate *alp_fate(struct points *points, const struct dump_inputs *inputs)
{
    return points_shared(points, (struct block_key){ fill_fate, inputs }, sizeof(struct fate));
}
