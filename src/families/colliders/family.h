/* Decays of the Z, the Higgs boson and the top, e⁺e⁻ collisions, and the fusion of photons and of
 * gluons (doc/physics/colliders.md). */
#pragma once

#include "observables/family.h"

extern const struct family colliders_family;
