#include "processes/predictor.h"

#include <string.h>

void predictor_init(struct predictor *predictor, const struct physics *physics)
{
    predictor->physics = physics;
    predictor->model = NULL;
    predictor->ma = 0;
    predictor->ratio_above_one = false;
}

void predictor_start_block(struct predictor *predictor, enum conventions conventions, double ma)
{
    const struct decay_model *model = &predictor->physics->decays[conventions];
    if (model != predictor->model || ma != predictor->ma)
        memset(&predictor->mass_has, 0, sizeof predictor->mass_has);
    predictor->model = model;
    predictor->ma = ma;
    memset(&predictor->block_has, 0, sizeof predictor->block_has);
}

static struct decay_forms *decay_forms(struct predictor *p)
{
    if (!p->mass_has.decays)
        decay_forms_init(&p->decay_forms, p->model, p->ma);
    p->mass_has.decays = true;
    return &p->decay_forms;
}

/* Γ_total = Γ_SM/(1 − br_dark),   cτ = ħc/Γ_total */
VECTORISED static void add_dark_sector(struct predictor *p)
{
    const double hbar_c = p->physics->sm.hbar_c;
    FOR_EACH_POINT (i, p->block.count) {
        const double visible = 1 - p->block.br_dark[i], unit = p->widths.total[i];
        const double total = unit * p->block.inverse_fa2[i] / visible;
        const double length = hbar_c / total, ratio = visible / unit;
        p->total_width[i] = visible > 0 ? total : FULLY_DARK_WIDTH;
        p->ctau[i] = visible > 0 ? length : 0;
        p->ratio_per_width[i] = ratio < INFINITY ? ratio : 0;
    }
}

static void need_decays(struct predictor *p)
{
    if (p->block_has.decays)
        return;
    decay_widths(decay_forms(p), &p->block, &p->widths);
    add_dark_sector(p);
    p->block_has.decays = true;
}

const double *predict_decay_length(struct predictor *predictor)
{
    need_decays(predictor);
    return predictor->ctau;
}

static void alp_width(struct predictor *p, int channel, double *out)
{
    const struct coupling_block *block = &p->block;
    const bool standard = channel != CHANNEL_COUNT && channel != CHANNEL_DARK;
    const double *unit = out;
    if (standard && channels[channel].group == GROUP_ELECTROWEAK) {
        width_before_crossover(decay_forms(p), channel, block, out); /* spares the integrals */
    } else {
        need_decays(p);
        unit = p->widths.channel[standard ? channel : 0];
    }
    for (int i = 0; i < padded(block->count); i++) {
        if (standard)
            out[i] = block->br_dark[i] < 1 ? unit[i] * block->inverse_fa2[i] : 0;
        else
            out[i] = p->total_width[i] * (channel == CHANNEL_DARK ? block->br_dark[i] : 1);
    }
}

VECTORISED static void alp_ratio(struct predictor *p, int channel, double *out)
{
    if (channel == UNDECAYED || channel == CHANNEL_DARK) {
        FOR_EACH_POINT (i, p->block.count)
            out[i] = channel == UNDECAYED ? 1 : p->block.br_dark[i];
    } else {
        need_decays(p);
        FOR_EACH_POINT (i, p->block.count)
            out[i] = lesser(p->widths.channel[channel][i] * p->ratio_per_width[i], 1);
    }
}

/* out += factor · rate / f_a² */
VECTORISED static void add_rate(const struct rate *rate, double factor,
                                const struct coupling_block *block, double *out)
{
    if (rate->factor == 0)
        return;
    double unit[BLOCK_POINTS];
    rate_evaluate(rate, block, unit);
    FOR_EACH_POINT (i, block->count)
        out[i] += factor * unit[i] * block->inverse_fa2[i];
}

static void clear(const struct predictor *p, double *out)
{
    memset(out, 0, (size_t)padded(p->block.count) * sizeof *out);
}

static void need_production_rates(struct predictor *p, int production)
{
    if (p->mass_has.production[production])
        return;
    const struct production_inputs *inputs = &p->physics->production;
    p->production_width[production] = production_width(inputs, production, p->ma);
    p->production_continuum[production] = continuum_branching_ratio(inputs, production, p->ma);
    p->mass_has.production[production] = true;
}

static const double *production_ratio(struct predictor *p, int production)
{
    double *ratio = p->production_ratio[production];
    if (!p->block_has.production[production]) {
        need_production_rates(p, production);
        clear(p, ratio);
        add_rate(&p->production_width[production],
                 1 / p->physics->sm.width[productions[production].parent], &p->block, ratio);
        add_rate(&p->production_continuum[production], 1, &p->block, ratio);
        p->block_has.production[production] = true;
    }
    return ratio;
}

static void meson_width(struct predictor *p, int meson, double *out)
{
    clear(p, out);
    for (int i = 0; i < PRODUCTION_COUNT; i++) {
        if ((int)productions[i].parent == meson) {
            need_production_rates(p, i);
            add_rate(&p->production_width[i], 1, &p->block, out);
        }
    }
}

static void continuum(struct predictor *p, double s, double *out)
{
    if (p->mass_has.continuum_s != s)
        p->continuum = continuum_cross_section(&p->physics->sm, s, p->ma);
    p->mass_has.continuum_s = s;
    clear(p, out);
    add_rate(&p->continuum, p->physics->sm.picobarns, &p->block, out);
}

static bool term_is_closed(const struct predictor *p, const struct observable *observable,
                           struct narrow_width_term term)
{
    const struct sm *sm = &p->physics->sm;
    const bool produced = observable->kind == OBSERVABLE_CONTINUUM
                              ? square(p->ma) < observable->s
                              : production_is_open(sm, term.production, p->ma);
    return !produced || (term.channel != UNDECAYED && p->ma <= channel_threshold(sm, term.channel));
}

bool predictor_is_closed(const struct predictor *predictor, const struct observable *observable)
{
    for (int i = 0; i < observable->term_count; i++)
        if (!term_is_closed(predictor, observable, observable->terms[i]))
            return false;
    return observable->term_count > 0;
}

/* Σ BR(X → Y a) · BR(a → N), or the same with the cross section. Manual, section 5.3. */
VECTORISED static void narrow_width_sum(struct predictor *p, const struct observable *observable,
                                        double *out)
{
    clear(p, out);
    for (int t = 0; t < observable->term_count; t++) {
        const struct narrow_width_term term = observable->terms[t];
        if (term_is_closed(p, observable, term))
            continue;
        double sigma[BLOCK_POINTS], decay[BLOCK_POINTS];
        const double *produced = sigma;
        if (observable->kind == OBSERVABLE_CONTINUUM)
            continuum(p, observable->s, sigma);
        else
            produced = production_ratio(p, term.production);
        alp_ratio(p, term.channel, decay);
        FOR_EACH_POINT (i, p->block.count)
            out[i] += produced[i] * decay[i];
    }
}

static void oscillation(struct predictor *p, int index, double *out)
{
    const enum oscillating_meson meson = oscillations[index].meson;
    if (!p->mass_has.oscillation[meson])
        p->oscillation[meson] = oscillation_form(&p->physics->oscillation, meson, p->ma);
    p->mass_has.oscillation[meson] = true;
    if (p->oscillation[meson].predicted)
        oscillation_evaluate(&p->physics->oscillation, index, &p->oscillation[meson], &p->block,
                             out);
    else
        for (int i = 0; i < padded(p->block.count); i++)
            out[i] = NAN;
}

void predict(struct predictor *p, const struct observable *observable, double *out)
{
    switch (observable->kind) {
    case OBSERVABLE_ALP_WIDTH:
        alp_width(p, observable->index, out);
        break;
    case OBSERVABLE_ALP_RATIO:
        alp_ratio(p, observable->index, out);
        break;
    case OBSERVABLE_ALP_LENGTH:
        memcpy(out, predict_decay_length(p), (size_t)padded(p->block.count) * sizeof *out);
        break;
    case OBSERVABLE_MESON_WIDTH:
        meson_width(p, observable->index, out);
        break;
    case OBSERVABLE_PRODUCTION:
    case OBSERVABLE_CONTINUUM:
        narrow_width_sum(p, observable, out);
        break;
    case OBSERVABLE_OFFSHELL:
        need_decays(p);
        offshell_branching_ratio(&p->physics->offshell[observable->index], p->ma, &p->block,
                                 p->total_width, out);
        break;
    case OBSERVABLE_OSCILLATION:
        oscillation(p, observable->index, out);
        break;
    }
    if (observable->kind == OBSERVABLE_PRODUCTION || observable->kind == OBSERVABLE_OFFSHELL)
        p->ratio_above_one = p->ratio_above_one || count_above(out, p->block.count, 1) > 0;
}
