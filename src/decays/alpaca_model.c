#include "decays/alpaca_model.h"

#include "decays/dalitz.h"
#include "decays/sources.h"
#include "decays/two_body.h"
#include "sm/light_quarks.h"

enum { DALITZ_POINTS = 10 }; /* per piece: the error of a width is then below 3e-5 */

static void init_mixing(struct decay_model *model, double eta_angle)
{
    const double *mass = model->sm->mass;
    const enum particle quark[3] = { PARTICLE_UP, PARTICLE_DOWN, PARTICLE_STRANGE };
    struct alpaca_inputs *inputs = &model->alpaca;
    for (int q = 0; q < 3; q++) {
        const bool strange = q == 2;
        const double T8 = (strange ? -2 : 1) / sqrt(12), T0 = 1 / sqrt(6);
        model->chi[q] = 2 * square(mass[PARTICLE_PI0]) * mass[quark[q]] /
                        (mass[PARTICLE_UP] + mass[PARTICLE_DOWN]);
        inputs->kappa[q] = anomaly_share(model->sm, quark[q]);
        inputs->T[NEUTRAL_PION][q] = inputs->E[NEUTRAL_PION][q] = isospin_T3[q];
        inputs->T[NEUTRAL_ETA][q] = cos(eta_angle) * T8 - sin(eta_angle) * T0;
        inputs->T[NEUTRAL_ETA_PRIME][q] = sin(eta_angle) * T8 + cos(eta_angle) * T0;
        /* The vertices were fitted with sin θ = −1/3. */
        inputs->E[NEUTRAL_ETA][q] = (strange ? -1 : 1) / sqrt(6);
        inputs->E[NEUTRAL_ETA_PRIME][q] = (strange ? 2 : 1) / sqrt(12);
    }
    for (int P = NEUTRAL_ETA; P < NEUTRAL_MESONS; P++)
        inputs->isospin_mixing[P] = 2 * trace3(isospin_T3, model->chi, inputs->T[P]);
}

/*     X = Σ_P r_P ϑ_P E_P + ε c_G κ,   where r_P keeps the u and d content of the mixing
 *     C_mesons = −6 F(m_a) [ Σ_P ϑ_P Tr(T_P Q²)/ε + c_G Tr(κ Q²) ]                         */
void alpaca_content_from_angles(const struct alp_at_mass *alp, double c_G,
                                struct alp_content *content)
{
    const struct alpaca_inputs *inputs = &alp->model->alpaca;
    const double F0 = alp->model->F0;
    for (int q = 0; q < 3; q++) {
        content->X[q] = F0 * c_G * inputs->kappa[q];
        for (int P = 0; P < NEUTRAL_MESONS; P++)
            content->X[q] +=
                inputs->T[P][0] / inputs->E[P][0] * content->theta[P] * inputs->E[P][q];
    }
    double poles = 0;
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        poles += content->theta[P] * trace3(inputs->T[P], quark_charges, quark_charges) / F0;
    content->photons =
        -6 * alp->form_factor *
        (inputs->vmd_factor * poles + c_G * trace3(inputs->kappa, quark_charges, quark_charges));
}

/*     h_P = 2ε Tr[ T_P (c_G χκ − m_a² (C_A + c_G κ)) ] / d_P
 *     ϑ_P = h_P + Σ_R μ_PR h_R / d_P                            */
static void mix(const struct alp_at_mass *alp, double c_G, struct alp_content *content)
{
    const struct decay_model *model = alp->model;
    const struct alpaca_inputs *inputs = &model->alpaca;
    const double *d = alp->pole_distance;
    double source[3], h[NEUTRAL_MESONS];
    for (int q = 0; q < 3; q++)
        source[q] = c_G * model->chi[q] * inputs->kappa[q] -
                    square(alp->ma) * (content->C_A[q] + c_G * inputs->kappa[q]);
    for (int P = 0; P < NEUTRAL_MESONS; P++)
        content->theta[P] = h[P] = 2 * model->F0 * trace2(inputs->T[P], source) / d[P];
    for (int R = NEUTRAL_ETA; R < NEUTRAL_MESONS; R++) {
        content->theta[NEUTRAL_PION] += inputs->isospin_mixing[R] * h[R] / d[NEUTRAL_PION];
        content->theta[R] += inputs->isospin_mixing[R] * h[NEUTRAL_PION] / d[R];
    }
    alpaca_content_from_angles(alp, c_G, content);
}

/* factor · [F(m_a) m_ρ⁺² Tr(X T) / F₀³]², the form of both anomalous vector-meson widths. */
static struct rate anomalous_width(const struct alp_at_mass *alp, double factor, const double T[3])
{
    const struct decay_model *model = alp->model;
    const double vertex =
        alp->form_factor * square(model->sm->mass[PARTICLE_RHO_PLUS]) / cube(model->F0);
    struct rate width = { factor };
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        amplitude_add_light(&width.first, alp, n, vertex * trace2(alp->content[n].X, T));
    return width;
}

/*     Γ(γπ⁺π⁻) = 3α F² m_ρ⁺⁴ [Tr(X Q T₃)]² / (2048π⁶ F₀⁶ m_a³)
 *                 ∫ ds s (m_a² − s)³ (1 − 4m_π²/s)^(3/2) |D_ρ⁰(s)|²        [Fujiwara:1984mp] */
static struct rate gamma_pi_pi_width(const struct alp_at_mass *alp)
{
    const struct sm *sm = alp->model->sm;
    const double ma = alp->ma, threshold = square(2 * sm->mass[PARTICLE_PI_PLUS]);
    const double m_rho = sm->mass[PARTICLE_RHO0], width_rho = sm->width[PARTICLE_RHO0];
    const struct s_rule rule = s_rule_between(alp->model, threshold, square(ma));
    double integral = 0;
    for (int node = 0; node < s_rule_count(&rule); node++) {
        double weight;
        const double s = s_rule_node(&rule, node, &weight);
        integral += weight * s * cube(greater(square(ma) - s, 0) * sqrt(1 - threshold / s)) /
                    (square(square(m_rho) - s) + square(m_rho * width_rho));
    }
    double QT3[3];
    for (int q = 0; q < 3; q++)
        QT3[q] = quark_charges[q] * isospin_T3[q];
    const double factor = 3 * alp->alpha * integral / (2048 * cube(M_PI * M_PI * ma));
    return anomalous_width(alp, factor, QT3);
}

/*     Γ(ωω) = 9 F² m_ρ⁺⁴ [Tr(X T_n)]² (m_a² − 4m_ω²)^(3/2) / (4096π⁵ F₀⁶)     [Fujiwara:1984mp] */
static struct rate omega_width(const struct alp_at_mass *alp)
{
    const double ma = alp->ma, m = alp->model->sm->mass[PARTICLE_OMEGA];
    const double factor = 9 * cube(sqrt((ma - 2 * m) * (ma + 2 * m))) / (4096 * pow(M_PI, 5));
    return anomalous_width(alp, factor, nonstrange_Tn);
}

static struct rate two_vectors(const struct alp_at_mass *alp, enum channel channel)
{
    return channel == CHANNEL_OMEGA_OMEGA ? omega_width(alp) : gamma_pi_pi_width(alp);
}

static void cite_hadrons(const struct decay_model *model, enum channel channel,
                         struct citations *citations)
{
    if (channels[channel].formula == FORMULA_QUARKS) {
        cite(citations, "Bauer:2017ris");
    } else if (channels[channel].formula == FORMULA_TWO_VECTORS) {
        cite_vector_dominance(model, citations);
    } else {
        cite_mixing(model, citations);
        cite(citations, model->scalar_sources.keys);
        cite(citations, model->alpaca.tensor_sources.keys);
        cite(citations, model->alpaca.three_pion_sources.keys);
    }
}

static const struct hadronic_formulas formulas = {
    .mix = mix,
    .contact = alpaca_contact,
    .two_vectors = two_vectors,
    .quarks = fermion_width,
    .cite = cite_hadrons,
    .mixing_keys = "Aloni:2018vki Ovchynnikov:2025gpx",
};

static void read_model(struct decay_model *model, struct input_file *file)
{
    model->formulas = &formulas;
    model->crossover = CROSSOVER_LARGER;
    read_shared_blocks(model, file);
    init_mixing(model, radians(input_number(input_block(file, "mixing"), "theta")));
    const struct input form_factor = input_block(file, "form_factor");
    model->form_factor = read_knots(form_factor, "F");
    model->form_factor_power = input_number(form_factor, "power");
    model->alpaca.g_T = input_number(input_block(file, "tensor"), "gT");
    model->alpaca.three_pion_enhancement = input_number(input_block(file, "three_pions"), "k");
    model->alpaca.vmd_factor = 1;
    model->alpaca.tensor_sources = input_block_sources(file, "tensor");
    model->alpaca.three_pion_sources = input_block_sources(file, "three_pions");
    for (int channel = CHANNEL_DARK + 1; channel < CHANNEL_COUNT; channel++)
        model->threshold[channel] = INFINITY;
}

static void read_overrides(struct decay_model *model, struct input overrides)
{
    const struct input factors = input_child(overrides, "channel_factors");
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        model->channel_factor[channel].y[0] = input_number_or(factors, channels[channel].name, 1);
    model->channel_factor[CHANNEL_GAMMA_PI_PI_CHARGED] =
        read_knots(input_child(overrides, "gamma_pi_pi"), "factor");
    model->three_meson_power = input_number(overrides, "three_meson_power");
    model->alpaca.vmd_factor = input_number(overrides, "vmd_factor");
    model->low_running_factor = input_number(overrides, "low_running_factor");
    const struct input couplings = input_child(overrides, "couplings");
    model->hadronic.C = input_number(couplings, "C");
    model->hadronic.D = input_number(couplings, "D");
    model->alpaca.g_T = input_number(couplings, "gT");
    input_numbers(overrides, "hadrons", model->hadron_ramp, 2);
}

bool alpaca_models_load(struct decay_model *model, struct decay_model *version_1_1,
                        const struct sm *sm, const char *data_folder, struct error *error)
{
    struct input_file file;
    if (!decay_model_init(model, sm, DALITZ_POINTS, error) ||
        !input_open(&file, data_folder, "decays.json", error))
        return false;
    read_model(model, &file);
    *version_1_1 = *model;
    read_overrides(version_1_1, input_block(&file, "alpaca-1.1"));
    for (int channel = 0; channel < CHANNEL_DARK; channel++) {
        if (channels[channel].formula == FORMULA_THREE_MESONS) {
            alpaca_vertices_init(model, channel);
            alpaca_vertices_init(version_1_1, channel);
        }
    }
    return input_close(&file);
}
