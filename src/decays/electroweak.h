/* What the top, the W and the Z add to the decays of a heavy ALP (doc/physics/colliders.md). These
 * read the electroweak set, and fade in along the model's `electroweak_ramp`. */
#pragma once

#include "decays/alp_at_mass.h"

/* C_γZ(q²), the coupling to a real photon and a Z of squared mass q² ≠ m_a², in GeV². */
struct amplitude photon_Z_coupling(const struct sm *sm, double ma, double q2);

/* These add to C_γγ and to C_gg. */
void add_top_and_W_to_photons(struct amplitude *C, const struct alp_at_mass *alp);
void add_top_to_gluons(struct amplitude *C, const struct alp_at_mass *alp);

/* Γ(a → γ Z) in GeV for f_a = 1 GeV, with the Z on or off its shell. */
struct rate photon_Z_width(const struct alp_at_mass *alp);

/* For masses up to `heaviest`. */
void cite_electroweak(const struct decay_model *model, double heaviest,
                      struct citations *citations);

/* N_c Q² of the top. */
#define TOP_PHOTON_WEIGHT (4.0 / 3)
