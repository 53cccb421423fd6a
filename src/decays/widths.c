#include "decays/widths.h"

#include <omp.h>

static const double PARALLEL_MASS = 1.1; /* GeV; below it the integrals are too short to share */

static bool is_open_three_meson(const struct decay_forms *forms, enum channel channel)
{
    return channels[channel].formula == FORMULA_THREE_MESONS &&
           forms->alp.ma > channel_threshold(forms->alp.model->sm, channel);
}

void decay_forms_init(struct decay_forms *forms, const struct decay_model *model, double ma)
{
    forms->alp = alp_at_mass(model, ma);
    forms->three_mesons_known = false;
    double squares[LIGHT_COUPLINGS] = { 0 };
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        forms->two_body[channel] = two_body_width(&forms->alp, channel);
        double b[LIGHT_COUPLINGS] = { 0 };
        if (is_open_three_meson(forms, channel))
            three_meson_bound(model, channel, ma, forms->alp.content, b);
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            squares[n] += square(b[n]);
    }
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        forms->three_meson_bound[n] = sqrt(squares[n]);
}

static bool couples_to_mesons(const struct coupling_block *block)
{
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        for (int i = 0; i < block->count; i++)
            if (block->field[light_fields[n]][i] != 0)
                return true;
    return false;
}

static void integrate_three_mesons(struct decay_forms *forms)
{
    const struct alp_at_mass *alp = &forms->alp;
    /* For a single point, the other threads have nothing else to do. */
#pragma omp parallel for schedule(dynamic) if (alp->ma > PARALLEL_MASS && !omp_in_parallel())
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (is_open_three_meson(forms, channel))
            forms->three_mesons[channel] =
                three_meson_width(alp->model, channel, alp->ma, alp->content);
    forms->three_mesons_known = true;
}

VECTORISED static void quadratic_form(const struct width_matrix *width,
                                      const struct coupling_block *block, double *out)
{
    const double *c[LIGHT_COUPLINGS];
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        c[n] = block->field[light_fields[n]];
    FOR_EACH_POINT (i, block->count)
        out[i] = 0;
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        const double *W = width->W[n];
        FOR_EACH_POINT (i, block->count)
            out[i] += c[n][i] * (W[0] * c[0][i] + W[1] * c[1][i] + W[2] * c[2][i] + W[3] * c[3][i]);
    }
    FOR_EACH_POINT (i, block->count)
        out[i] = greater(out[i], 0); /* rounding */
}

void width_before_crossover(struct decay_forms *forms, enum channel channel,
                            const struct coupling_block *block, double *out)
{
    if (is_open_three_meson(forms, channel) && couples_to_mesons(block)) {
        if (!forms->three_mesons_known)
            integrate_three_mesons(forms);
        quadratic_form(&forms->three_mesons[channel], block, out);
    } else {
        rate_evaluate(&forms->two_body[channel], block, out);
    }
}

KERNEL_INLINE void sum_group(const struct decay_widths *widths, enum channel_group group, int count,
                             double *sum)
{
    FOR_EACH_POINT (i, count)
        sum[i] = 0;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].group == group)
            FOR_EACH_POINT (i, count)
                sum[i] += widths->channel[channel][i];
}

/* The hadronic width is the larger of Γ_mesons and w Γ_quarks; the other description is dropped. */
VECTORISED static void cross_over(struct decay_widths *widths, double w, int count)
{
    double quarks[BLOCK_POINTS], mesons[BLOCK_POINTS];
    double quark_share[BLOCK_POINTS], meson_share[BLOCK_POINTS];
    sum_group(widths, GROUP_QUARKS, count, quarks);
    sum_group(widths, GROUP_MESONS, count, mesons);
    sum_group(widths, GROUP_ELECTROWEAK, count, widths->total);
    FOR_EACH_POINT (i, count) {
        quark_share[i] = w * quarks[i] > mesons[i] ? w : 0;
        meson_share[i] = w * quarks[i] > mesons[i] ? 0 : 1;
        widths->channel[CHANNEL_HADRONS][i] = greater(w * quarks[i], mesons[i]);
        widths->total[i] += widths->channel[CHANNEL_HADRONS][i];
    }
    /* Backwards, since a sum stands before its parts. */
    for (int channel = CHANNEL_COUNT - 1; channel >= 0; channel--) {
        const struct channel_row *row = &channels[channel];
        double *width = widths->channel[channel];
        if (row->group == GROUP_QUARKS || row->group == GROUP_MESONS) {
            const double *share = row->group == GROUP_QUARKS ? quark_share : meson_share;
            FOR_EACH_POINT (i, count)
                width[i] *= share[i];
        }
        for (int part = 1; part <= row->parts; part++)
            FOR_EACH_POINT (i, count)
                width[i] += widths->channel[channel + part][i];
    }
}

/* Whether the quarks win at every point, whatever the three-meson widths are exactly. */
VECTORISED static bool quarks_surely_win(const struct decay_forms *forms,
                                         const struct coupling_block *block,
                                         const struct decay_widths *widths, double w)
{
    double quarks[BLOCK_POINTS], mesons[BLOCK_POINTS];
    sum_group(widths, GROUP_QUARKS, block->count, quarks);
    sum_group(widths, GROUP_MESONS, block->count, mesons);
    for (int i = 0; i < block->count; i++) {
        double root = 0;
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            root += forms->three_meson_bound[n] * fabs(block->field[light_fields[n]][i]);
        if (w * quarks[i] <= mesons[i] + square(root))
            return false;
    }
    return true;
}

void decay_widths(struct decay_forms *forms, const struct coupling_block *block,
                  struct decay_widths *widths)
{
    const double w = ramp(forms->alp.model->hadron_ramp, forms->alp.ma);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        rate_evaluate(&forms->two_body[channel], block, widths->channel[channel]);
    if (!quarks_surely_win(forms, block, widths, w))
        for (int channel = 0; channel < CHANNEL_COUNT; channel++)
            if (is_open_three_meson(forms, channel))
                width_before_crossover(forms, channel, block, widths->channel[channel]);
    cross_over(widths, w, block->count);
}

static void cite_mixing(const struct decay_model *model, struct citations *citations)
{
    cite(citations, "Aloni:2018vki Ovchynnikov:2025gpx");
    cite(citations, model->mixing_sources.keys);
    cite(citations, model->form_factor_sources.keys);
}

static void cite_vector_dominance(const struct decay_model *model, struct citations *citations)
{
    cite_mixing(model, citations);
    cite(citations, "Fujiwara:1984mp");
}

static void cite_formula(const struct decay_model *model, enum channel_formula formula,
                         double lightest, double heaviest, struct citations *citations)
{
    switch (formula) {
    case FORMULA_FERMIONS:
        cite(citations, "Bauer:2017ris");
        break;
    case FORMULA_LEPTON_FLAVOUR:
        cite(citations, "Calibbi:2020jvd");
        break;
    case FORMULA_GLUONS:
        if (heaviest > model->hadron_ramp[0])
            cite(citations, "Bauer:2017ris Bauer:2021mvw");
        break;
    case FORMULA_PHOTONS:
        cite(citations, "Bauer:2017ris Bauer:2020jbp");
        if (lightest < model->photon_ramp[1])
            cite_vector_dominance(model, citations);
        break;
    case FORMULA_THREE_MESONS:
        cite_mixing(model, citations);
        cite(citations, model->scalar_sources.keys);
        cite(citations, model->tensor_sources.keys);
        cite(citations, model->three_pion_sources.keys);
        break;
    case FORMULA_GAMMA_PI_PI:
    case FORMULA_OMEGAS:
        cite_vector_dominance(model, citations);
        break;
    default:
        break;
    }
}

static bool is_part_of(int part, int whole)
{
    if (whole == CHANNEL_COUNT || whole == CHANNEL_DARK)
        return true;
    if (whole == CHANNEL_HADRONS)
        return channels[part].group == GROUP_QUARKS || channels[part].group == GROUP_MESONS;
    return part >= whole && part <= whole + channels[whole].parts;
}

void decay_cite(const struct decay_model *model, enum channel channel, double lightest,
                double heaviest, struct citations *citations)
{
    for (int part = 0; part < CHANNEL_COUNT; part++)
        if (is_part_of(part, channel) && heaviest > channel_threshold(model->sm, part))
            cite_formula(model, channels[part].formula, lightest, heaviest, citations);
}
