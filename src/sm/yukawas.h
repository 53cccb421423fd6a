/* Yukawa matrices and their mass basis (doc/physics/running.md). */
#pragma once

#include "numerics/mat3.h"
#include "sm/particles.h"

struct yukawas {
    struct mat3 Y[FERMION_TYPE_COUNT];
};

/* U_fL† Y_f U_fR = diag(y_f), with phases such that `ckm` is in the standard parametrisation. */
struct mass_basis {
    struct svd of[FERMION_TYPE_COUNT];
    struct mat3 ckm;
};

struct mass_basis mass_basis_of(const struct yukawas *yukawas);
