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

/* c_tt = c_uR[3,3] − c_uL[3,3] */
static inline double top_coupling(const struct broken_couplings *c)
{
    return creal(c->R[TYPE_UP].e[2][2] - c->L[TYPE_UP].e[2][2]);
}

/* The boson couplings in the mass basis; with `tilde` they include the fermions' anomalies. */
struct tilde_bosons {
    double gamma, W, gammaZ, Z;
    double delta_W, delta_B; /* the anomalies */
};

struct tilde_bosons tilde_bosons(const struct broken_couplings *c, double s2, bool tilde);

/* With `tilde`, the boson couplings in the loops include the fermions' anomalies. */
void match_to_low_energy(const struct matching *matching, bool tilde, struct broken_couplings *c);
