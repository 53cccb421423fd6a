/* A block of points of one mass, as a formula sees it. Whatever several observables need is worked
 * out when the first of them asks: per mass in the shared cache, and per block here. Each thread
 * needs its own. All arrays have padded(block.count) items. */
#pragma once

#include "decays/widths.h"
#include "observables/family.h"
#include "observables/mass_cache.h"

/* Γ(dark) and Γ_total for br_dark = 1, in GeV. */
#define FULLY_DARK_WIDTH 1e30

/* The ALP's decays at each point, dark sector included. */
struct alp_decays {
    struct decay_widths widths;           /* for f_a = 1 GeV, without the dark sector */
    double total_width[BLOCK_POINTS];     /* GeV */
    double ctau[BLOCK_POINTS];            /* cm */
    double ratio_per_width[BLOCK_POINTS]; /* (1 − br_dark)/Γ_SM at f_a = 1 GeV */
};

enum { MEMO_BITS = 10, MEMO_BUCKETS = 1 << MEMO_BITS };

struct points {
    struct coupling_block block; /* filled by the caller, before points_start_block */
    struct alp_decays decays;    /* read it through points_decays */
    const struct physics *physics;
    const struct decay_model *model;
    double ma; /* GeV */

    /* The caller may say that no mass comes again. Its tables then stay out of the shared cache. */
    bool masses_pass;

    /* Since the caller last cleared them. */
    bool ratio_above_one, out_of_memory;

    /* Private. The serial numbers change with the mass and with the block. */
    bool has_forms, has_decays;
    struct mass_cache *cache, passing;
    unsigned long mass_serial, block_serial, evictions;
    struct memo *memos[MEMO_BUCKETS];
    struct decay_forms forms;
};

void points_init(struct points *points, const struct physics *physics, struct mass_cache *cache);
void points_free(struct points *points);
void points_start_block(struct points *points, const struct decay_model *model, double ma);

/* After memory has run out, since what it keeps may be incomplete. */
void points_forget(struct points *points);

/* The observable at each point. False if it is zero at this mass whatever the couplings; `out` is
 * then zeroed. */
bool predict(struct points *points, const struct observable *observable, double *out);

struct decay_forms *points_decay_forms(struct points *points);
const struct alp_decays *points_decays(struct points *points);
void points_branching_ratio(struct points *points, enum channel channel, double *out);

/* In GeV for f_a = 1 GeV, of any channel but the dark one. */
const double *points_unit_width(struct points *points, enum channel channel);

/* out += factor · rate / f_a² */
void points_add_rate(const struct points *points, const struct rate *rate, double factor,
                     double *out);
/* The same for the rate that a table holds. */
void points_add_tabulated(struct points *points, struct mass_key key, double factor, double *out);

void points_fill(const struct points *points, double value, double *out);

/* The next three give NULL if memory runs out. The formula must then return false. */

/* A table for this mass and model, which the key need not give. */
const void *points_table(struct points *points, struct mass_key key, size_t size);

/* A table that is the same for every mass and model, such as an experiment's set-up. */
const void *points_fixed_table(struct points *points, struct mass_key key, size_t size);

/* What the observables of this block share, such as a production rate or a star's transport.
 * `fill` is called once for each block and key; `out` is aligned for vectors, and not zeroed. */
struct block_key {
    void (*fill)(const struct block_key *key, struct points *points, void *out);
    const void *subject;
    int item;
    double s;
};

const void *points_shared(struct points *points, struct block_key key, size_t size);
