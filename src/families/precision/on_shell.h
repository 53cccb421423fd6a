/* The observables of this family in which the ALP is real. */
#pragma once

#include "families/precision/hadron_decays.h"
#include "observables/narrow_width.h"

/* The rows of `hadron_decays`. */
bool on_shell_add_hadrons(struct narrow_width *sources, const struct hadron_inputs *inputs,
                          struct error *error);

/* ℓ → ℓ′ a */
bool on_shell_add_leptons(struct narrow_width *sources, struct error *error);

/* For a measurement with the key "chirality": μ → e a as a search sees it that is blind to a
 * left-handed coupling. */
enum resolution chiral_search_resolve(struct narrow_width *lepton_sources,
                                      const struct query *query, struct observable *observable,
                                      struct error *error);
