/* Decays of mesons and leptons into an ALP or through one, e⁺e⁻ → γa, and meson mixing
 * (doc/physics/production.md and offshell.md). */
#pragma once

#include "observables/family.h"

extern const struct family flavour_family;
