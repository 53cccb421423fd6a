/* Which ALPs a search can see: its detector or lifetimes, its masses and its vetoes. */
#pragma once

#include "measurements/measurement.h"

/* For an entry whose observable, signature and kind are known. */
bool acceptance_read(struct measurement *measurement, const cJSON *json, struct error *error);

/* The same, once its figures have been read too. */
bool masses_read(struct measurement *measurement, const cJSON *json, struct error *error);
