/* Predictions for blocks of points. Whatever depends on the mass alone is worked out on first use
 * and kept until the mass changes; whatever observables share is kept until the block changes.
 * Each thread needs its own predictor. */
#pragma once

#include "decays/widths.h"
#include "processes/observable.h"

/* Γ(dark) and Γ_total for br_dark = 1, in GeV. */
#define FULLY_DARK_WIDTH 1e30

struct predictor {
    struct coupling_block block; /* filled by the caller, before predictor_start_block */
    const struct physics *physics;
    const struct decay_model *model;
    double ma;
    bool ratio_above_one; /* in some prediction since the caller last cleared this */

    struct {
        bool decays, production[PRODUCTION_COUNT], oscillation[OSCILLATING_MESONS];
        double continuum_s;
    } mass_has;
    struct decay_forms decay_forms;
    struct rate production_width[PRODUCTION_COUNT], production_continuum[PRODUCTION_COUNT];
    struct rate continuum;
    struct oscillation_form oscillation[OSCILLATING_MESONS];

    struct {
        bool decays, production[PRODUCTION_COUNT];
    } block_has;
    struct decay_widths widths;
    _Alignas(64) double production_ratio[PRODUCTION_COUNT][BLOCK_POINTS];
    double total_width[BLOCK_POINTS], ctau[BLOCK_POINTS];
    double ratio_per_width[BLOCK_POINTS]; /* (1 − br_dark)/Γ_SM at f_a = 1 GeV */
};

void predictor_init(struct predictor *predictor, const struct physics *physics);
void predictor_start_block(struct predictor *predictor, enum conventions conventions, double ma);

/* Whether the observable is zero at this mass whatever the couplings. */
bool predictor_is_closed(const struct predictor *predictor, const struct observable *observable);

void predict(struct predictor *predictor, const struct observable *observable, double *out);

/* cτ in cm, dark sector included. */
const double *predict_decay_length(struct predictor *predictor);
