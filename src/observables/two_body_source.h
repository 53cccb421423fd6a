/* The decays of `productions` as sources of the ALP, for the families that read them. */
#pragma once

#include "observables/narrow_width.h"

struct alp_source two_body_source(const struct physics *physics, int production);

/* out += factor · Γ(parent → daughter a), with Γ in GeV. */
void add_two_body_width(struct points *points, int production, double factor, double *out);
