/* The excited pseudoscalars between 1 and 2 GeV, through which the ALP decays to three mesons
 * (doc/physics/decays.md, "Heavy pseudoscalars"). */
#pragma once

#include "decays/three_mesons.h"

/* Replaces those of the model, whose c̃ must be defined. */
void heavy_pseudoscalars_read(struct decay_model *model, struct input rows);

/* Adds their share to the width of an open channel, for f_a = 1 GeV. */
void heavy_pseudoscalars_add(const struct alp_at_mass *alp, enum channel channel,
                             struct width_matrix *width);
