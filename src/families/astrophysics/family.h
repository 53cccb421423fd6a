/* The couplings that the axion literature plots, and the signals of stars and supernovae
 * (doc/physics/astrophysics.md). */
#pragma once

#include "observables/family.h"

extern const struct family astrophysics_family;
