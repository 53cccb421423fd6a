/* The figures of an entry: its "value", "summary" or "curve", or the limit from its count. */
#pragma once

#include "measurements/measurement.h"

/* Fills measurement->figures, for an entry whose kind and signature are known. */
bool figures_read(struct measurement *measurement, const cJSON *json, const char *folder,
                  struct error *error);
