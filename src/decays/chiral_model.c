#include "decays/chiral_model.h"

#include "decays/heavy_pseudoscalars.h"
#include "decays/sources.h"
#include "decays/two_body.h"

enum { DALITZ_POINTS = 8 }; /* per piece: the error of a width is then below 4e-4 */

/* The eigenvectors of χ + a² v vᵀ for the measured masses [Feldmann:1998vh]:
 *     e_Pq = N_P v_q/(m_P² − χ_q),   Σ_q e_Pq² = 1                           */
static void find_mesons(struct decay_model *model)
{
    for (int P = 0; P < NEUTRAL_MESONS; P++) {
        double *e = model->chiral.e[P];
        for (int q = 0; q < 3; q++)
            e[q] =
                model->chiral.v[q] / (square(model->sm->mass[neutral_mesons[P]]) - model->chi[q]);
        const double norm = sqrt(trace2(e, e));
        for (int q = 0; q < 3; q++)
            e[q] /= norm;
    }
}

/*     C_q = ε c_q/(2v_q),    Φ_q = −Σ_P e_Pq Σ_r e_Pr (m_a² C_r + ε a² v_r c_G′) / d_P
 *     X_q = Φ_q + C_q,       Θ_P = √2 Σ_q e_Pq X_q
 *     C_mesons = (6/ε) Σ_q v_q Q_q² [ (1 − F) X_q − Φ_q ]
 * Φ is found first, since X − C would lose its digits for a light ALP. */
static void mix(const struct alp_at_mass *alp, double c_G, struct alp_content *content)
{
    const struct chiral_inputs *inputs = &alp->model->chiral;
    const double epsilon = alp->model->F0, *v = inputs->v;
    double C[3], source[3], Phi[3] = { 0 };
    for (int q = 0; q < 3; q++) {
        C[q] = epsilon * content->C_A[q] / v[q];
        source[q] = square(alp->ma) * C[q] + epsilon * inputs->a2 * v[q] * c_G;
    }
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        for (int q = 0; q < 3; q++)
            Phi[q] -= inputs->e[P][q] * trace2(inputs->e[P], source) / alp->pole_distance[P];
    content->photons = 0;
    for (int q = 0; q < 3; q++) {
        content->X[q] = Phi[q] + C[q];
        content->photons += 6 / epsilon * v[q] * square(quark_charges[q]) *
                            ((1 - alp->form_factor) * content->X[q] - Phi[q]);
    }
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        content->theta[P] = M_SQRT2 * trace2(inputs->e[P], content->X);
}

double running_quark_mass(const struct decay_model *model, enum fermion quark, double mu)
{
    return model->chiral.quark_mass[quark] * quark_mass_running(model->sm, mu);
}

/*     Γ(q q̄) = 3 m̄_q² |c_eff|² √(m_a² − m_th²) (1 + (17/3) α_s/π) / (8π)
 * with c_eff = c_q for u, d and s; [Braaten:1980yq], [Drees:1989du]. */
static struct rate quark_width(const struct alp_at_mass *alp, enum channel channel)
{
    const enum fermion q = channels[channel].fermion[0];
    const double ma = alp->ma, threshold = alp->model->threshold[channel];
    struct rate width = { 3 * square(running_quark_mass(alp->model, q, ma)) *
                          sqrt((ma - threshold) * (ma + threshold)) *
                          (1 + 17.0 / 3 * alp->alpha_s / M_PI) / (8 * M_PI) };
    if (is_light_quark(q))
        amplitude_add(&width.first, axial_field(q), 1);
    else
        width.first = fermion_coupling(alp, q);
    return width;
}

static void cite_hadrons(const struct decay_model *model, enum channel channel,
                         struct citations *citations)
{
    const struct channel_row *row = &channels[channel];
    const struct chiral_channel *inputs = &model->chiral.channel[channel];
    if (row->group == GROUP_MESONS)
        cite_mixing(model, citations);
    else if (!is_light_quark(row->fermion[0]))
        cite(citations, "Bauer:2017ris");
    cite(citations, inputs->sources.keys);
    cite(citations, inputs->factor_sources.keys);
    if (row->formula == FORMULA_TWO_VECTORS)
        cite(citations, model->chiral.vector_rate_sources.keys);
    if (inputs->scalars)
        cite(citations, model->scalar_sources.keys);
    if (inputs->scalars && is_kaon(row->meson[0]))
        cite(citations, model->chiral.kappa_sources.keys);
    for (int i = 0; i < model->heavy_count; i++)
        if (model->heavy[i].ratio[channel] > 0)
            cite(citations, model->heavy_sources.keys);
}

static const struct hadronic_formulas formulas = {
    .mix = mix,
    .contact = chiral_contact,
    .two_vectors = two_vector_width,
    .quarks = quark_width,
    .cite = cite_hadrons,
    .mixing_keys = "",
};

/* The channel's row in a block, with what any row may have. */
static struct input read_row(struct decay_model *model, enum channel channel,
                             struct input_file *file, const char *block)
{
    static const char *const factors[] = { "three_pions", "four_pions", NULL };
    struct chiral_channel *inputs = &model->chiral.channel[channel];
    const char *name = channels[channel - channels[channel].conjugate].name;
    const struct input row = input_child(input_block(file, block), name);
    inputs->sources = input_block_sources(file, block);
    if (input_has(row, "factor")) {
        const char *factor = factors[input_choice(row, "factor", factors)];
        model->channel_factor[channel] = read_knots(input_block(file, factor), "factor");
        inputs->factor_sources = input_block_sources(file, factor);
    }
    return row;
}

static void read_channel(struct decay_model *model, enum channel channel, struct input_file *file)
{
    struct chiral_inputs *inputs = &model->chiral;
    const enum channel_formula formula = channels[channel].formula;
    if (formula == FORMULA_THREE_MESONS) {
        const struct input row = read_row(model, channel, file, "three_mesons");
        inputs->channel[channel].scalars = input_flag(row, "scalars");
        chiral_vertices_init(model, channel);
    } else if (formula == FORMULA_TWO_VECTORS) {
        const struct input row = read_row(model, channel, file, "two_vectors");
        inputs->channel[channel].box = input_flag(row, "box");
        vector_vertex_init(model, channel);
    } else if (formula == FORMULA_QUARKS) {
        const struct input row = read_row(model, channel, file, "quarks");
        const enum fermion q = channels[channel].fermion[0];
        model->threshold[channel] = input_number(row, "threshold");
        inputs->quark_mass[q] = model->sm->mass[fermions[q].particle] /
                                quark_mass_running(model->sm, input_number(row, "scale"));
    }
}

static void read_mixing(struct decay_model *model, struct input_file *file)
{
    const struct input mixing = input_block(file, "mixing");
    model->chiral.v[0] = model->chiral.v[1] = 1;
    model->chiral.v[2] = input_number(mixing, "y");
    model->chiral.a2 = input_number(mixing, "a2");
    input_numbers(mixing, "chi", model->chi, 3);
    find_mesons(model);

    /* c̃ = c_G′ + ½ (c_u + c_d + c_s) is what a chiral rotation leaves unchanged. */
    model->heavy_quark_weight = 0.5;
    for (int n = LIGHT_UP; n < LIGHT_COUPLINGS; n++)
        model->anomaly[n] = 0.5;

    const struct input form_factor = input_block(file, "form_factor");
    model->form_factor = (struct knots){ 1, { input_number(form_factor, "mass") }, { 1 } };
    model->form_factor_power = input_number(form_factor, "power");
}

static void read_model(struct decay_model *model, struct input_file *file)
{
    model->formulas = &formulas;
    model->crossover = CROSSOVER_BLEND;
    read_shared_blocks(model, file);
    input_numbers(input_block(file, "regimes"), "mesons_end", model->mesons_end, 2);
    read_mixing(model, file);

    struct chiral_inputs *inputs = &model->chiral;
    const struct input kappa = input_child(input_block(file, "particles"), "kappa");
    inputs->kappa = (struct pole){ input_number(kappa, "mass"), input_number(kappa, "width") };
    inputs->kappa_sources = input_block_sources(file, "particles");
    inputs->vector_rate = input_number(input_block(file, "vector_rate"), "k");
    inputs->vector_rate_sources = input_block_sources(file, "vector_rate");
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        read_channel(model, channel, file);
    heavy_pseudoscalars_read(model, input_block(file, "heavy_pseudoscalars"));
    model->heavy_sources = input_block_sources(file, "heavy_pseudoscalars");
}

static void read_resonant(struct decay_model *model, struct input_file *file)
{
    const struct input overrides = input_block(file, "resonant");
    input_numbers(overrides, "hadrons", model->hadron_ramp, 2);
    heavy_pseudoscalars_read(model, input_child(overrides, "heavy_pseudoscalars"));
    model->heavy_sources = model->crossover_sources = input_block_sources(file, "resonant");
}

bool chiral_models_load(struct decay_model *chiral, struct decay_model *resonant,
                        const struct sm *sm, const char *data_folder, struct error *error)
{
    struct input_file file;
    if (!decay_model_init(chiral, sm, DALITZ_POINTS, error) ||
        !input_open(&file, data_folder, "hadrons.json", error))
        return false;
    read_model(chiral, &file);
    *resonant = *chiral;
    read_resonant(resonant, &file);
    return input_close(&file);
}
