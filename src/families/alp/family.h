/* The ALP's own widths, branching ratios and decay length (doc/physics/decays.md). */
#pragma once

#include "observables/family.h"

extern const struct family alp_family;
