#include "decays/model.h"

#include <stdlib.h>
#include <string.h>

const char *const hadronic_model_names[HADRONIC_MODELS + 1] = {
    [HADRONS_CHIRAL] = "chiral",
    [HADRONS_RESONANT] = "resonant",
    [HADRONS_ALPACA] = "alpaca",
};

const enum particle neutral_mesons[NEUTRAL_MESONS] = { PARTICLE_PI0, PARTICLE_ETA,
                                                       PARTICLE_ETA_PRIME };

const double isospin_T3[3] = { 0.5, -0.5, 0 };
const double nonstrange_Tn[3] = { 0.5, 0.5, 0 };
const double quark_charges[3] = { 2.0 / 3, -1.0 / 3, -1.0 / 3 };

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

bool decay_model_init(struct decay_model *model, const struct sm *sm, int gauss_points,
                      struct error *error)
{
    memset(model, 0, sizeof *model);
    model->sm = sm;
    model->F0 = sm->decay_constant[PARTICLE_PI_PLUS] / M_SQRT2;
    model->anomaly[LIGHT_GLUON] = model->low_running_factor = 1;
    model->mesons_end[0] = model->mesons_end[1] = INFINITY;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        model->threshold[channel] = final_state_mass(sm, channel);
        model->channel_factor[channel] = (struct knots){ 1, { 0 }, { 1 } };
    }
    place_cuts(model);
    return gauss_rule_init(&model->rule, gauss_points, error);
}

void read_shared_blocks(struct decay_model *model, struct input_file *file)
{
    input_numbers(input_block(file, "regimes"), "photons", model->photon_ramp, 2);
    input_numbers(input_block(file, "regimes"), "hadrons", model->hadron_ramp, 2);
    input_numbers(input_block(file, "regimes"), "electroweak", model->electroweak_ramp, 2);
    model->threshold[CHANNEL_PHOTON_Z] = model->electroweak_ramp[0];
    const struct input scalars = input_block(file, "scalars");
    model->hadronic = (struct hadronic_couplings){
        input_number(scalars, "A"),
        input_number(scalars, "B"),
        input_number(scalars, "C"),
        input_number(scalars, "D"),
        radians(input_number(scalars, "theta_S")),
    };
    model->mixing_sources = input_block_sources(file, "mixing");
    model->form_factor_sources = input_block_sources(file, "form_factor");
    model->scalar_sources = input_block_sources(file, "scalars");
}

struct knots read_knots(struct input block, const char *y_key)
{
    struct knots knots;
    knots.count = input_list(block, "m", knots.x, KNOTS_MAX);
    input_numbers(block, y_key, knots.y, knots.count);
    return knots;
}
