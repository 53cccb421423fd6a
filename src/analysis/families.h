/* The one list of the families of observables. Its order is that of the catalogue. */
#pragma once

#include "observables/family.h"

extern const struct family *const families[]; /* up to a NULL */
