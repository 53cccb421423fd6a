/* All partial widths of a block of points: the crossover from mesons to quarks, and the totals
 * (doc/physics/decays.md). Widths here are in GeV for f_a = 1 GeV, without the dark sector. */
#pragma once

#include "decays/three_mesons.h"
#include "decays/two_body.h"

/* The widths at one mass, as quadratic forms in the couplings. */
struct decay_forms {
    struct alp_at_mass alp;
    struct rate two_body[CHANNEL_COUNT];
    double three_meson_bound[LIGHT_COUPLINGS]; /* their sum is at most (Σ bound_n |c_n|)² */
    bool three_mesons_known; /* they are dear, and integrated only when a point needs them */
    struct width_matrix three_mesons[CHANNEL_COUNT];
};

void decay_forms_init(struct decay_forms *forms, const struct decay_model *model, double ma);

struct decay_widths {
    _Alignas(64) double channel[CHANNEL_COUNT][BLOCK_POINTS]; /* all but CHANNEL_DARK */
    double total[BLOCK_POINTS];
};

/* One channel that has a formula of its own. */
void width_before_crossover(struct decay_forms *forms, enum channel channel,
                            const struct coupling_block *block, double *out);

void decay_widths(struct decay_forms *forms, const struct coupling_block *block,
                  struct decay_widths *widths);

/* The sources of a channel for masses in a range; CHANNEL_COUNT stands for the total. */
void decay_cite(const struct decay_model *model, enum channel channel, double lightest,
                double heaviest, struct citations *citations);
