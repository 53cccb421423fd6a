/* The widths that are the square of an amplitude linear in the couplings: all but the three-meson
 * ones. In GeV, for f_a = 1 GeV, before the crossover (doc/physics/decays.md). */
#pragma once

#include "couplings/rate.h"
#include "decays/meson_mixing.h"

/* What every formula needs to know of the mass. */
struct alp_at_mass {
    const struct decay_model *model;
    double ma, alpha, alpha_s;
    struct alp_content content[LIGHT_COUPLINGS];
};

struct alp_at_mass alp_at_mass(const struct decay_model *model, double ma);

/* A closed channel, or one of another kind, gives a zero rate. */
struct rate two_body_width(const struct alp_at_mass *alp, enum channel channel);
