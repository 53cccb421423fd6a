/* Warns of a user's search that can never apply, which is how a wrong unit of mass shows. */
#pragma once

#include "measurements/measurement.h"

/* For an entry that has been read whole. Adds to measurement->curve.warnings. */
bool reach_check(struct measurement *measurement, const struct sm *sm, struct error *error);
