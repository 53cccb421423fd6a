#include "decays/widths.h"

#include "base/system.h"
#include "decays/heavy_pseudoscalars.h"

#include <string.h>

static const double PARALLEL_MASS = 1.1; /* GeV; below it the integrals are too short to share */

static bool is_open(const struct decay_forms *forms, enum channel channel)
{
    return channel_is_open(forms->alp.model, channel, forms->alp.ma);
}

static bool is_open_with(const struct alp_at_mass *alp, enum channel channel,
                         enum channel_formula formula)
{
    return channels[channel].formula == formula && channel_is_open(alp->model, channel, alp->ma);
}

static void bound_three_mesons(struct decay_forms *forms)
{
    double squares[LIGHT_COUPLINGS] = { 0 };
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        double b[LIGHT_COUPLINGS] = { 0 };
        if (is_open_with(&forms->alp, channel, FORMULA_THREE_MESONS))
            three_meson_bound(&forms->alp, channel, b);
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            squares[n] += square(b[n]);
    }
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        forms->three_meson_bound[n] = sqrt(squares[n]);
}

void decay_forms_init(struct decay_forms *forms, const struct decay_model *model, double ma)
{
    forms->alp = alp_at_mass(model, ma);
    forms->two_vectors_known = forms->three_mesons_known = false;
    forms->memory.recall = NULL;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].group == GROUP_ELECTROWEAK ||
            channels[channel].group == GROUP_PARTONS)
            forms->two_body[channel] = two_body_width(&forms->alp, channel);
    if (model->crossover == CROSSOVER_LARGER)
        bound_three_mesons(forms);
}

unsigned decay_needs(const struct decay_model *model, double heaviest)
{
    return heaviest > model->electroweak_ramp[0] ? NEEDS_ELECTROWEAK : 0;
}

/* What is left of a width into mesons where their description ends. */
static double mesons_left(const struct alp_at_mass *alp)
{
    return 1 - ramp(alp->model->mesons_end, alp->ma);
}

static void need_two_vectors(struct decay_forms *forms)
{
    for (int channel = 0; channel < CHANNEL_COUNT && !forms->two_vectors_known; channel++) {
        if (is_open_with(&forms->alp, channel, FORMULA_TWO_VECTORS)) {
            forms->two_body[channel] = two_body_width(&forms->alp, channel);
            forms->two_body[channel].factor *= mesons_left(&forms->alp);
        }
    }
    forms->two_vectors_known = true;
}

void three_meson_widths(const struct alp_at_mass *alp, struct width_matrix widths[CHANNEL_COUNT])
{
    struct width_matrix integral[CHANNEL_COUNT];
    /* For a single point, the other threads have nothing else to do. */
#pragma omp parallel for schedule(dynamic) if (alp->ma > PARALLEL_MASS && !omp_in_parallel())
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (is_open_with(alp, channel, FORMULA_THREE_MESONS) && !channels[channel].conjugate)
            integral[channel] = three_meson_width(alp, channel);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (!is_open_with(alp, channel, FORMULA_THREE_MESONS))
            continue;
        struct width_matrix *width = &widths[channel];
        *width = integral[channel - channels[channel].conjugate];
        heavy_pseudoscalars_add(alp, channel, width);
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            for (int m = 0; m < LIGHT_COUPLINGS; m++)
                width->W[n][m] *= mesons_left(alp);
    }
}

static void need_three_mesons(struct decay_forms *forms)
{
    if (forms->three_mesons_known)
        return;
    if (forms->memory.recall)
        forms->memory.recall(forms->memory.context, forms->three_mesons);
    else
        three_meson_widths(&forms->alp, forms->three_mesons);
    forms->three_mesons_known = true;
}

static bool any_nonzero(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (values[i] != 0)
            return true;
    return false;
}

static bool couples_to_mesons(const struct alp_at_mass *alp, const struct coupling_block *block)
{
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        if (any_nonzero(block->field[light_fields[n]], block->count))
            return true;
    for (int h = 0; h < HEAVY_QUARKS; h++)
        if (alp->heavy_loop[h] != 0 &&
            any_nonzero(block->field[axial_field(heavy_quarks[h])], block->count))
            return true;
    return false;
}

/* Γ = Σ c_n W_nm c_m */
VECTORISED static void quadratic_form(const struct alp_at_mass *alp,
                                      const struct width_matrix *width,
                                      const struct coupling_block *block, double *out)
{
    double gluon[BLOCK_POINTS]; /* c_G′ */
    const double *c[LIGHT_COUPLINGS] = { gluon };
    for (int n = LIGHT_UP; n < LIGHT_COUPLINGS; n++)
        c[n] = block->field[light_fields[n]];
    const double *charm = block->field[axial_field(heavy_quarks[0])],
                 *bottom = block->field[axial_field(heavy_quarks[1])];
    FOR_EACH_POINT (i, block->count) {
        gluon[i] = block->field[FIELD_G][i] + alp->heavy_loop[0] * charm[i] +
                   alp->heavy_loop[1] * bottom[i];
        out[i] = 0;
    }
    for (int n = 0; n < LIGHT_COUPLINGS; n++) {
        const double *W = width->W[n];
        FOR_EACH_POINT (i, block->count)
            out[i] += c[n][i] * (W[0] * c[0][i] + W[1] * c[1][i] + W[2] * c[2][i] + W[3] * c[3][i]);
    }
    FOR_EACH_POINT (i, block->count)
        out[i] = greater(out[i], 0); /* rounding */
}

static void clear(double *values, int count)
{
    memset(values, 0, (size_t)padded(count) * sizeof *values);
}

void width_before_crossover(struct decay_forms *forms, enum channel channel,
                            const struct coupling_block *block, double *out)
{
    const struct channel_row *row = &channels[channel];
    if (!is_open(forms, channel) ||
        (row->group == GROUP_MESONS && !couples_to_mesons(&forms->alp, block))) {
        clear(out, block->count);
    } else if (row->formula == FORMULA_THREE_MESONS) {
        need_three_mesons(forms);
        quadratic_form(&forms->alp, &forms->three_mesons[channel], block, out);
    } else {
        if (row->formula == FORMULA_TWO_VECTORS)
            need_two_vectors(forms);
        rate_evaluate(&forms->two_body[channel], block, out);
    }
}

VECTORISED static void add(double *sum, const double *term, int count)
{
    FOR_EACH_POINT (i, count)
        sum[i] += term[i];
}

static void add_width(struct decay_forms *forms, enum channel channel,
                      const struct coupling_block *block, double *sum)
{
    if (!is_open(forms, channel))
        return;
    double width[BLOCK_POINTS];
    width_before_crossover(forms, channel, block, width);
    add(sum, width, block->count);
}

/* Before the crossover. */
static void sum_group(struct decay_forms *forms, const struct coupling_block *block,
                      enum channel_group group, double *sum)
{
    clear(sum, block->count);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].group == group)
            add_width(forms, channel, block, sum);
}

/* Whether w P exceeds E at every point, whatever the three-meson widths are exactly. */
static bool partons_surely_win(struct decay_forms *forms, const struct coupling_block *block,
                               const double *partons, double w)
{
    if (forms->alp.model->crossover != CROSSOVER_LARGER || w == 0)
        return false;
    double vectors[BLOCK_POINTS] = { 0 };
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].formula == FORMULA_TWO_VECTORS)
            add_width(forms, channel, block, vectors);
    for (int i = 0; i < block->count; i++) {
        double root = 0;
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            root += forms->three_meson_bound[n] * fabs(block->field[light_fields[n]][i]);
        if (w * partons[i] <= vectors[i] + square(root))
            return false;
    }
    return true;
}

/* hadrons = max(E, w P), and the other description is dropped. */
VECTORISED static void keep_larger(struct decay_widths *widths, const double *E, double w,
                                   int count)
{
    FOR_EACH_POINT (i, count) {
        const double wP = w * widths->partons[i];
        widths->channel[CHANNEL_HADRONS][i] = greater(wP, E[i]);
        widths->meson_share[i] = wP > E[i] ? 0 : 1;
        widths->parton_share[i] = wP > E[i] ? w : 0;
    }
}

/* hadrons = (1 − w) E + w P. The mesons get as much of that as they can account for. */
VECTORISED static void blend(struct decay_widths *widths, const double *E, double w, int count)
{
    FOR_EACH_POINT (i, count) {
        const double P = widths->partons[i];
        const double most = greater(P, E[i]), ratio = lesser(P, E[i]) / (most > 0 ? most : 1);
        widths->channel[CHANNEL_HADRONS][i] = (1 - w) * E[i] + w * P;
        widths->meson_share[i] = P > E[i] ? 1 : 1 - w + w * ratio;
        widths->parton_share[i] = P > E[i] ? w * (1 - ratio) : 0;
    }
}

static void cross_over(struct decay_forms *forms, const struct coupling_block *block,
                       struct decay_widths *widths)
{
    const struct decay_model *model = forms->alp.model;
    const double w = ramp(model->hadron_ramp, forms->alp.ma);
    double mesons[BLOCK_POINTS];
    if (partons_surely_win(forms, block, widths->partons, w))
        clear(mesons, block->count);
    else
        sum_group(forms, block, GROUP_MESONS, mesons);
    if (model->crossover == CROSSOVER_LARGER)
        keep_larger(widths, mesons, w, block->count);
    else
        blend(widths, mesons, w, block->count);
    widths->shares_known = true;
}

void decay_widths(struct decay_forms *forms, const struct coupling_block *block,
                  struct decay_widths *widths)
{
    const struct alp_at_mass *alp = &forms->alp;
    memset(widths->known, 0, sizeof widths->known);
    widths->shares_known = false;
    if (alp->ma > alp->model->hadron_ramp[0])
        sum_group(forms, block, GROUP_PARTONS, widths->partons);
    else
        clear(widths->partons, block->count);
    if (hadrons_are_partons(alp->model, alp->ma))
        memcpy(widths->channel[CHANNEL_HADRONS], widths->partons, sizeof widths->partons);
    else
        cross_over(forms, block, widths);
    widths->known[CHANNEL_HADRONS] = true;

    clear(widths->total, block->count);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channels[channel].group == GROUP_ELECTROWEAK && is_open(forms, channel))
            add(widths->total, channel_width(forms, block, widths, channel), block->count);
    add(widths->total, widths->channel[CHANNEL_HADRONS], block->count);
}

/* An open channel of mesons or partons, after the crossover. */
static void hadronic_width(struct decay_forms *forms, const struct coupling_block *block,
                           struct decay_widths *widths, enum channel channel, double *out)
{
    if (!widths->shares_known)
        cross_over(forms, block, widths);
    const double *share =
        channels[channel].group == GROUP_MESONS ? widths->meson_share : widths->parton_share;
    if (!any_nonzero(share, block->count)) { /* spares the integrals */
        clear(out, block->count);
        return;
    }
    width_before_crossover(forms, channel, block, out);
    FOR_EACH_POINT (i, block->count)
        out[i] *= share[i];
}

const double *channel_width(struct decay_forms *forms, const struct coupling_block *block,
                            struct decay_widths *widths, enum channel channel)
{
    const struct channel_row *row = &channels[channel];
    double *width = widths->channel[channel];
    if (widths->known[channel])
        return width;
    if (row->formula == FORMULA_SUM) {
        clear(width, block->count);
        for (int part = 1; part <= row->parts; part++)
            add(width, channel_width(forms, block, widths, channel + part), block->count);
    } else if (row->group == GROUP_ELECTROWEAK || !is_open(forms, channel)) {
        width_before_crossover(forms, channel, block, width);
    } else {
        hadronic_width(forms, block, widths, channel, width);
    }
    widths->known[channel] = true;
    return width;
}
