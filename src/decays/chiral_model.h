/* The hadronic model "chiral", which a chiral rotation of the quarks leaves unchanged, and
 * "resonant", which has the same formulas with other excited states (doc/physics/decays.md). */
#pragma once

#include "decays/alp_at_mass.h"

bool chiral_models_load(struct decay_model *chiral, struct decay_model *resonant,
                        const struct sm *sm, const char *data_folder, struct error *error);

/* m̄_q(μ) in GeV */
double running_quark_mass(const struct decay_model *model, enum fermion quark, double mu);

/* For a channel of three mesons. */
void chiral_vertices_init(struct decay_model *model, enum channel channel);
struct contact_term chiral_contact(const struct alp_at_mass *alp, enum channel channel,
                                   const struct alp_content *content);

/* For a channel of two vectors. */
void vector_vertex_init(struct decay_model *model, enum channel channel);
struct rate two_vector_width(const struct alp_at_mass *alp, enum channel channel);
