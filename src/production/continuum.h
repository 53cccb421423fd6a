/* e⁺e⁻ → γ a through a photon (doc/physics/production.md), for f_a = 1 GeV. */
#pragma once

#include "couplings/rate.h"

/* c_eff of e⁺e⁻ → γ a, for m_a² < s: c_γ and the loops of all fermions but the top. */
struct amplitude continuum_coupling(const struct sm *sm, double s, double ma);

/* σ(e⁺e⁻ → γ a) in 1/GeV², at s in GeV². */
struct rate continuum_cross_section(const struct sm *sm, double s, double ma);

void continuum_cite(struct citations *citations);
