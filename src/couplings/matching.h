/* Crossing the electroweak scale: the rotation to the mass basis, and the one-loop matching that
 * removes t, h, W and Z. Both take Hermitian sets. */
#pragma once

#include "couplings/couplings.h"
#include "couplings/inputs.h"

/* What the two steps need of the Standard Model at the matching scale. */
struct matching {
    struct mass_basis basis;
    double alpha, s2;     /* α_em and sin²θ_W */
    double L_t, L_W, L_Z; /* ln(μ²/m²) */
    double A, W;          /* the loop functions of the flavour-changing term */
};

void matching_init(struct matching *matching, const struct running_inputs *inputs,
                   const struct yukawas *yukawas, double scale);

struct broken_couplings rotate_to_mass_basis(const struct matching *matching,
                                             const struct unbroken_couplings *c);

/* With `tilde`, the boson couplings in the loops include the fermions' anomalies. */
void match_to_low_energy(const struct matching *matching, bool tilde, struct broken_couplings *c);
