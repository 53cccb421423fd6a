/* The hadronic model "alpaca", which is the manual's (doc/physics/alpaca-model.md;
 * [Aloni:2018vki], [Ovchynnikov:2025gpx]). */
#pragma once

#include "decays/alp_at_mass.h"

/* The model, and the same with the mistakes of ALPaca 1.1. */
bool alpaca_models_load(struct decay_model *model, struct decay_model *version_1_1,
                        const struct sm *sm, const char *data_folder, struct error *error);

/* Fills X and C_mesons from the mixing angles. */
void alpaca_content_from_angles(const struct alp_at_mass *alp, double c_G,
                                struct alp_content *content);

/* For a channel of three mesons. */
void alpaca_vertices_init(struct decay_model *model, enum channel channel);
struct contact_term alpaca_contact(const struct alp_at_mass *alp, enum channel channel,
                                   const struct alp_content *content);
