#include "families/beam_dumps/strengths.h"

#include "base/units.h"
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

static void source_strength(struct points *points, const struct dump_inputs *inputs,
                            enum source source, double *S)
{
    points_fill(points, 0, S);
    if (dump_sources[source].mechanism == MECHANISM_DECAY) {
        add_decays(points, inputs, source, S);
        return;
    }
    const struct mass_key key = { fill_rate, inputs, source,
                                  .base = &points_decay_forms(points)->alp };
    points_add_tabulated(points, key, 1, S);
}

/* Between the η and the η′ their amplitudes can cancel, at a mass that no model predicts well:
 *     Γ_total ≥ Γ_η (m_a/m_η)³ (S_η + S_η′)/(1 − br_dark) */
KERNEL_INLINE void floor_the_width(struct points *points, struct strengths *strengths)
{
    const struct sm *sm = &points->physics->sm;
    const struct alp_decays *decays = points_decays(points);
    const double ma = points->ma, m_eta = sm->mass[PARTICLE_ETA], hbar_c = sm->hbar_c;
    const bool between = ma > m_eta && ma < sm->mass[PARTICLE_ETA_PRIME];
    const double as_eta = between ? sm->width[PARTICLE_ETA] * cube(ma / m_eta) : 0;
    FOR_EACH_POINT (i, points->block.count) {
        const double visible = 1 - points->block.br_dark[i], total = decays->total_width[i];
        const double mixing = strengths->S[SOURCE_ETA][i] + strengths->S[SOURCE_ETA_PRIME][i];
        const double least = as_eta * mixing / visible;
        const double scale = total / least, longest = hbar_c / least, ctau = decays->ctau[i];
        const bool raised = visible > 0 && least > total;
        strengths->ratio_scale[i] = raised ? scale : 1;
        strengths->log_ctau[i] = (raised ? longest : ctau) / CM_PER_METRE;
    }
    vector_log(strengths->log_ctau, points->block.count);
}

/*     κ_a = Σ k_s S_s */
VECTORISED static void fill_strengths(const struct block_key *key, struct points *points, void *out)
{
    const struct dump_inputs *inputs = key->subject;
    struct strengths *strengths = out;
    strengths->coupled = 0;
    points_fill(points, 0, strengths->absorption);
    for (int source = 0; source < SOURCE_COUNT; source++) {
        double *S = strengths->S[source];
        source_strength(points, inputs, source, S);
        strengths->coupled |= (count_above(S, points->block.count, 0) > 0) << source;
        const double k = inputs->of[source].absorption;
        if (k > 0) {
            FOR_EACH_POINT (i, points->block.count)
                strengths->absorption[i] += k * S[i];
        }
    }
    floor_the_width(points, strengths);
}

const struct strengths *points_strengths(struct points *points, const struct dump_inputs *inputs)
{
    return points_shared(points, (struct block_key){ fill_strengths, inputs },
                         sizeof(struct strengths));
}
