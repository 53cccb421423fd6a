#include "decays/model.h"

#include "base/inputs.h"
#include "decays/meson_mixing.h"
#include "decays/vertices.h"

#include <stdlib.h>
#include <string.h>

enum { DALITZ_POINTS = 10 }; /* per piece: the error of a width is then below 3e-5 */

const enum particle neutral_mesons[NEUTRAL_MESONS] = { PARTICLE_PI0, PARTICLE_ETA,
                                                       PARTICLE_ETA_PRIME };

static struct knots read_knots(struct input block, const char *y_key)
{
    struct knots knots;
    knots.count = input_list(block, "m", knots.x, KNOTS_MAX);
    input_numbers(block, y_key, knots.y, knots.count);
    return knots;
}

/* The integrand has steps and narrow peaks along lines of constant s, t and u. */
static void place_cuts(struct decay_model *model)
{
    const struct sm *sm = model->sm;
    model->sigma_end = square(2 * sm->mass[PARTICLE_K_PLUS]);
    model->tensor_start = square(sm->mass[PARTICLE_F2] - sm->width[PARTICLE_F2]);
    const double cuts[DALITZ_CUTS] = {
        0.3, 0.6, 0.85, model->sigma_end, model->tensor_start, 1.63, 2.4, 5, 15, 60, 300, 2000,
    };
    memcpy(model->cuts, cuts, sizeof cuts);
    qsort(model->cuts, DALITZ_CUTS, sizeof *cuts, compare_doubles);
}

static void read_defaults(struct decay_model *model, struct input_file *file)
{
    meson_mixing_init(model, radians(input_number(input_block(file, "mixing"), "theta")));
    const struct input form_factor = input_block(file, "form_factor");
    model->form_factor = read_knots(form_factor, "F");
    model->form_factor_power = input_number(form_factor, "power");
    input_numbers(input_block(file, "regimes"), "photons", model->photon_ramp, 2);
    input_numbers(input_block(file, "regimes"), "hadrons", model->hadron_ramp, 2);

    const struct input scalars = input_block(file, "scalars");
    model->hadronic = (struct hadronic_couplings){
        input_number(scalars, "A"),
        input_number(scalars, "B"),
        input_number(scalars, "C"),
        input_number(scalars, "D"),
        radians(input_number(scalars, "theta_S")),
        input_number(input_block(file, "tensor"), "gT"),
    };
    model->three_pion_enhancement = input_number(input_block(file, "three_pions"), "k");
    place_cuts(model);

    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        model->channel_factor[channel] = 1;
    model->vmd_factor = model->low_running_factor = 1;
    model->gamma_pi_pi_factor = (struct knots){ 1, { 0 }, { 1 } };

    model->mixing_sources = input_block_sources(file, "mixing");
    model->form_factor_sources = input_block_sources(file, "form_factor");
    model->scalar_sources = input_block_sources(file, "scalars");
    model->tensor_sources = input_block_sources(file, "tensor");
    model->three_pion_sources = input_block_sources(file, "three_pions");
}

static void read_overrides(struct decay_model *model, struct input overrides)
{
    const struct input factors = input_child(overrides, "channel_factors");
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        model->channel_factor[channel] = input_number_or(factors, channels[channel].name, 1);
    model->three_meson_power = input_number(overrides, "three_meson_power");
    model->vmd_factor = input_number(overrides, "vmd_factor");
    model->low_running_factor = input_number(overrides, "low_running_factor");
    const struct input couplings = input_child(overrides, "couplings");
    model->hadronic.C = input_number(couplings, "C");
    model->hadronic.D = input_number(couplings, "D");
    model->hadronic.g_T = input_number(couplings, "gT");
    input_numbers(overrides, "hadrons", model->hadron_ramp, 2);
    model->gamma_pi_pi_factor = read_knots(input_child(overrides, "gamma_pi_pi"), "factor");
}

bool decay_models_load(struct decay_model models[CONVENTIONS_COUNT], const struct sm *sm,
                       const char *data_folder, struct error *error)
{
    struct decay_model *model = &models[CONVENTIONS_DEFAULT];
    *model = (struct decay_model){ .sm = sm };
    struct input_file file;
    if (!gauss_rule_init(&model->rule, DALITZ_POINTS, error) ||
        !input_open(&file, data_folder, "decays.json", error))
        return false;
    read_defaults(model, &file);
    models[CONVENTIONS_ALPACA_1_1] = *model;
    read_overrides(&models[CONVENTIONS_ALPACA_1_1], input_block(&file, "alpaca-1.1"));
    for (int i = 0; i < CONVENTIONS_COUNT; i++)
        vertices_init(&models[i]);
    return input_close(&file);
}
