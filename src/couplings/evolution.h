/* The evolution operator between two scales above the electroweak one.
 *
 * Running is linear, so a Hermitian set is split into 48 real directions and each is run once, when
 * first needed. Every set takes this path, alone or as one of a million, and gets the same bits. */
#pragma once

#include "couplings/beta.h"
#include "couplings/couplings.h"
#include "couplings/options.h"

enum { MATRIX_REALS = 9 * MULTIPLETS, DIRECTIONS = MATRIX_REALS + 3 };

struct stations;

struct evolution {
    struct stations *stations;
    struct run_options options;
    double from, to;           /* GeV */
    struct yukawas start, end; /* `end` is known after the first evolution_apply */
    bool end_known, known[DIRECTIONS];
    double change[DIRECTIONS][MATRIX_REALS]; /* what running adds to the matrices */
};

void evolution_init(struct evolution *evolution, struct stations *stations,
                    const struct yukawas *start, double from, double to,
                    const struct run_options *options);

/* Runs a Hermitian set in place. */
bool evolution_apply(struct evolution *evolution, struct unbroken_couplings *c,
                     struct error *error);
