/* Every hadronic model, and the choice of one. */
#pragma once

#include "decays/alpaca_model.h"
#include "decays/chiral_model.h"

struct decay_models {
    struct decay_model of[HADRONIC_MODELS], alpaca_1_1;
    bool has_alpaca;
};

static inline bool decay_models_load(struct decay_models *models, const struct sm *sm,
                                     const char *data_folder, struct error *error)
{
    return chiral_models_load(&models->of[HADRONS_CHIRAL], &models->of[HADRONS_RESONANT], sm,
                              data_folder, error);
}

/* Few scripts use the model "alpaca", so it is loaded apart. Call this before it is first used. */
static inline bool decay_models_load_alpaca(struct decay_models *models, const struct sm *sm,
                                            const char *data_folder, struct error *error)
{
    models->has_alpaca =
        models->has_alpaca || alpaca_models_load(&models->of[HADRONS_ALPACA], &models->alpaca_1_1,
                                                 sm, data_folder, error);
    return models->has_alpaca;
}

/* The conventions of ALPaca 1.1 imply the model "alpaca". */
static inline const struct decay_model *decay_model_of(const struct decay_models *models,
                                                       enum conventions conventions,
                                                       enum hadronic_model hadrons)
{
    return conventions == CONVENTIONS_ALPACA_1_1 ? &models->alpaca_1_1 : &models->of[hadrons];
}
