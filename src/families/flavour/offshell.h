/* M⁰ → ℓℓ and M⁰ → γγ: the Standard Model plus the exchange of an off-shell ALP
 * (doc/physics/offshell.md; manual, section 5.4.1). */
#pragma once

#include "production/kaons.h"

extern const struct offshell_row {
    enum particle parent, daughter; /* the daughter comes twice */
    const char *keys;               /* of the papers behind its Standard Model part */
} offshell_decays[];
extern const int offshell_count;

/*     BR = extra + factor (B2 + |C|²)
 * The antimeson has C̄ = sm + alp · c^A[i,j] · c_daughter · Π/f_a², and the meson the same with
 * sm conjugated and c^A[j,i]. None of these numbers depends on the ALP's mass. */
struct offshell_constants {
    enum {
        INTERFERENCE_AVERAGED,     /* over meson and antimeson */
        INTERFERENCE_CONSTRUCTIVE, /* where the phase of the long-distance part is unknown */
        INTERFERENCE_EIGENSTATE,   /* of K_L and K_S */
    } interference;
    double M, extra, factor, B2, alp;
    double complex sm, long_distance;
    struct kaon_eigenstate state;
    enum flavour_pair pair, transposed;
    int daughter_field;
};

/* Fills the constants of every row. */
void offshell_read(struct offshell_constants *constants, const struct sm *sm,
                   const struct kaon_inputs *kaon, struct input_file *file);

/* `total_width` is the ALP's, in GeV, dark sector included. */
void offshell_branching_ratio(const struct offshell_constants *decay, double ma,
                              const struct coupling_block *block, const double *total_width,
                              double *out);
