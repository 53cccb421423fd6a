/* The β functions above the electroweak scale, for several Hermitian coupling sets at once. */
#pragma once

#include "sm/trajectory.h"

enum { SETS_AT_ONCE = 4 };

/* One real number for each set. */
typedef double set_lanes __attribute__((vector_size(SETS_AT_ONCE * sizeof(double)), aligned(8)));

enum multiplet { MULTIPLET_QL, MULTIPLET_UR, MULTIPLET_DR, MULTIPLET_LL, MULTIPLET_ER, MULTIPLETS };

/* A Hermitian matrix as nine reals: [i][j] holds Re c_ij for i ≤ j, and Im c_ji for i > j. */
struct packed_lanes {
    set_lanes e[3][3];
};

static inline double packed_entry(const struct mat3 *c, int i, int j)
{
    return i <= j ? creal(c->e[i][j]) : cimag(c->e[j][i]);
}

struct boson_lanes {
    set_lanes G, B, W;
};

/* dc/dt of the five fermion matrices; the boson couplings are constant. */
void coupling_slope(const struct packed_lanes c[MULTIPLETS], const struct boson_lanes *bosons,
                    const struct yukawas *yukawas, const struct gauge_couplings *gauge,
                    struct packed_lanes slope[MULTIPLETS]);
