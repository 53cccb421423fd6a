/* Z → γa, h → Za, h → aa and t → qa, and the widths that they add to their parents
 * (doc/physics/colliders.md, "Z, Higgs and top decays"). */
#pragma once

#include "base/inputs.h"
#include "observables/narrow_width.h"

/* The top loop of the Higgs boson's decays. */
struct heavy_inputs {
    const struct sm *sm;
    double v2;    /* v², GeV² */
    double kappa; /* 3 m̄_t²/(8π² v²) */
    double F0, F1 /* 1/GeV² */, g1;
    struct sources loop_sources;
};

void heavy_inputs_read(struct heavy_inputs *inputs, const struct sm *sm, struct input_file *file);

/* The inputs must outlive the sources and the observable. */
bool heavy_decays_add_sources(struct narrow_width *sources, const struct heavy_inputs *inputs,
                              struct error *error);
enum resolution heavy_width_resolve(const struct heavy_inputs *inputs, const struct query *query,
                                    struct observable *observable);
void heavy_width_list(const struct lister *lister);
