/* What an entry is called and where it stands: its names, its references and its status. */
#pragma once

#include "measurements/measurement.h"

/* Resolves its observable too. The arguments are those of measurement_from_json. */
bool identity_read(struct measurement *measurement, const struct registry *registry,
                   const struct family *home, const cJSON *json, struct error *error);

/* The name under which its experiment was first released. */
const char *first_experiment_name(const struct measurement *measurement);
