/* A two-body rate at one mass, for f_a = 1 GeV:  factor · (|𝒜₁|² + |𝒜₂|²),  with each amplitude
 * linear in the couplings. A formula builds it once per mass; one kernel evaluates them all. */
#pragma once

#include "couplings/block.h"

enum { AMPLITUDE_MAX_TERMS = DIAGONALS + 2 }; /* C_γγ has those, c_tt and k_W */

struct amplitude {
    int count;
    struct amplitude_term {
        int field;
        double complex coefficient;
    } term[AMPLITUDE_MAX_TERMS];
};

/* Zeroed, it is a closed channel. */
struct rate {
    double factor;
    struct amplitude first, second;
};

/* Adds coefficient · c, for a real coupling and for a complex one. */
void amplitude_add(struct amplitude *amplitude, int field, double complex coefficient);
void amplitude_add_complex(struct amplitude *amplitude, int field, double complex coefficient);

/* 𝒜 at the points of a block, for f_a = 1 GeV. */
void amplitude_evaluate(const struct amplitude *amplitude, const struct coupling_block *block,
                        double *re, double *im);

void rate_evaluate(const struct rate *rate, const struct coupling_block *block, double *out);
