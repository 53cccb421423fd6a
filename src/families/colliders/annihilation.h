/* Collisions of electrons and positrons as sources of the ALP
 * (doc/physics/colliders.md, "Electron-positron collisions"). */
#pragma once

#include "observables/narrow_width.h"

/* e⁺e⁻ → γa through a photon and a Z. */
struct alp_source z_exchange_source(const struct sm *sm);

/* e⁺e⁻ → μ⁺μ⁻a through a photon, with the ALP radiated by a muon. */
struct alp_source muon_pair_source(const struct sm *sm);
