/* A user's "curve": points, bins or a map, from a file or a list (doc/curves.md). */
#pragma once

#include "measurements/measurement.h"

/* Fills measurement->curve, sorted by mass, and from it measurement->figures. */
bool own_curve_read(struct measurement *measurement, const cJSON *json, const char *folder,
                    struct error *error);

/* Puts the numbers as they were read in the place of an entry's "curve" and of its keywords, so
 * that the entry needs no file. False if memory runs out. */
bool own_curve_write_out(const struct curve *curve, cJSON *entry);
