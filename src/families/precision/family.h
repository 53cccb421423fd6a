/* Lepton moments, lepton flavour violation through a virtual ALP, and the ALP in decays of baryons
 * and in three-body decays of pions and kaons (doc/physics/precision.md). */
#pragma once

#include "observables/family.h"

extern const struct family precision_family;
