/* The widths that are the square of an amplitude linear in the couplings: all but the three-meson
 * ones. In GeV, for f_a = 1 GeV, before the crossover (doc/physics/decays.md). */
#pragma once

#include "decays/alp_at_mass.h"

/* A closed channel, or one of another kind, gives a zero rate. */
struct rate two_body_width(const struct alp_at_mass *alp, enum channel channel);

/* For m_a > 2m_f: c_f with its loop corrections, and the width of a free fermion pair. */
struct amplitude fermion_coupling(const struct alp_at_mass *alp, enum fermion f);
struct rate fermion_width(const struct alp_at_mass *alp, enum channel channel);
