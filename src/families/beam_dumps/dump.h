/* One experiment, as the key "dump" of its entry describes it
 * (doc/physics/beam-dumps.md, "Your own experiment"). Energies are in GeV and lengths in metres. */
#pragma once

#include "families/beam_dumps/inputs.h"

enum { ENERGIES = 32, MAX_ITEMS = 8 };

/* Decays that are seen with the same efficiency and cuts. */
struct item {
    int channel_count;
    unsigned char channel[CHANNEL_COUNT];
    enum products { PRODUCTS_BOTH, PRODUCTS_ONE, PRODUCTS_NONE } products; /* that must be seen */
    double efficiency;
    double product_mass;
    double E_lo, E_hi; /* of each product that must be seen */
    double separation; /* δ, or 0 */
    double bend;       /* b, in GeV m */
};

struct dump {
    const struct dump_inputs *inputs;
    enum beam beam;
    double E0, exposure; /* particles on target, or fb⁻¹ */
    struct material target;
    double distance, length, gap; /* L, D and g */
    double radius, offset;        /* R and d */
    bool missing_energy;          /* then the one item has its efficiency, and no channel */
    int item_count;
    struct item item[MAX_ITEMS];

    /* The nodes in the ALP's energy lie at v_i = v₀ + (i + ½) h, with v = ln(E/(E₀ − E)). */
    double v0, h;
    double E[ENERGIES], weight[ENERGIES];
};

/* An error names the faulty key. */
bool dump_read(struct dump *dump, const struct dump_inputs *inputs, const cJSON *json,
               struct error *error);

/* The key "beam" alone. */
bool dump_read_beam(const cJSON *json, enum beam *beam, struct error *error);

/* For dumps as dump_read left them, or copied with memcpy. */
bool dump_equal(const struct dump *a, const struct dump *b);
