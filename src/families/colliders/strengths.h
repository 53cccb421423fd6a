/* In a nuclear or hadronic collision the rate is one squared coupling, in 1/GeV², times a function
 * of m_a that belongs to the experiment. These sources predict the squared coupling
 * (doc/physics/colliders.md, "Production strengths"). */
#pragma once

#include "observables/narrow_width.h"

bool strengths_add_sources(struct narrow_width *sources, struct error *error);
