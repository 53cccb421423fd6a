/* ALPs that are made in a target and seen far behind it: proton dumps, electron dumps and forward
 * detectors at the LHC (doc/physics/beam-dumps.md). */
#pragma once

#include "observables/family.h"

extern const struct family beam_dumps_family;
