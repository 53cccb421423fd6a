/* The flavour traces of the three-meson amplitudes, which depend on neither mass nor couplings. */
#pragma once

#include "decays/model.h"

/* Fills model->three_mesons. */
void vertices_init(struct decay_model *model);

/* The flavour matrix of a scalar resonance. */
struct mat3 scalar_matrix(const struct decay_model *model, enum particle scalar);

/* V_R(P, P′) in 1/GeV [Fariborz:1999gr]. */
double scalar_vertex(const struct hadronic_couplings *g, struct mat3 R, struct mat3 P,
                     struct mat3 Q);
