/* The widths of a block of points: the crossover from mesons to partons, and the totals
 * (doc/physics/decays.md). Widths here are in GeV for f_a = 1 GeV, without the dark sector. */
#pragma once

#include "decays/three_mesons.h"
#include "decays/two_body.h"

/* The widths at one mass, as quadratic forms in the couplings. Those of mesons are dear, and are
 * integrated only when a point needs them. */
struct decay_forms {
    struct alp_at_mass alp;
    bool two_vectors_known, three_mesons_known;
    struct rate two_body[CHANNEL_COUNT];
    struct width_matrix three_mesons[CHANNEL_COUNT];
    double three_meson_bound[LIGHT_COUPLINGS]; /* for CROSSOVER_LARGER: Γ ≤ (Σ bound_n |c_n|)² */
    /* If set, this gives what three_meson_widths would, and may have kept it from before. */
    struct three_meson_memory {
        void (*recall)(void *context, struct width_matrix widths[CHANNEL_COUNT]);
        void *context;
    } memory;
};

void decay_forms_init(struct decay_forms *forms, const struct decay_model *model, double ma);

/* The groups of fields that the widths read, at masses up to this one. */
unsigned decay_needs(const struct decay_model *model, double heaviest);

/* Sets those of the open three-meson channels. */
void three_meson_widths(const struct alp_at_mass *alp, struct width_matrix widths[CHANNEL_COUNT]);

/* One channel that has a formula of its own. */
void width_before_crossover(struct decay_forms *forms, enum channel channel,
                            const struct coupling_block *block, double *out);

/* The total, and what channel_width has found so far. */
struct decay_widths {
    _Alignas(64) double total[BLOCK_POINTS];
    double channel[CHANNEL_COUNT][BLOCK_POINTS];
    double partons[BLOCK_POINTS];                                 /* P, before the crossover */
    double meson_share[BLOCK_POINTS], parton_share[BLOCK_POINTS]; /* what it leaves of a channel */
    bool known[CHANNEL_COUNT], shares_known;
};

void decay_widths(struct decay_forms *forms, const struct coupling_block *block,
                  struct decay_widths *widths);

/* Any channel but CHANNEL_DARK, after decay_widths for the same block. */
const double *channel_width(struct decay_forms *forms, const struct coupling_block *block,
                            struct decay_widths *widths, enum channel channel);
