/* Φ_i: the number of ALPs at the energy E_i that point at the aperture, for one particle on target
 * or 1 fb⁻¹, and a source of strength 1 (doc/physics/beam-dumps.md, "Fluxes"). */
#pragma once

#include "families/beam_dumps/dump.h"

enum { KICKS = 32, RADIATORS = 24 };

/* The parts of the integrands that do not depend on the ALP's mass. */
struct flux_nodes {
    double t_s; /* GeV²: below it, the atom screens the nucleus */
    double t_n; /* GeV²: above it, the nucleus is resolved */
    struct kick {
        double k2;                /* GeV² */
        double photons[ENERGIES]; /* Y_ij */
    } kick[KICKS];
    struct radiator { /* electrons of energy E′ = E + ω, with x = E/E′ */
        double omega[ENERGIES], x[ENERGIES];
        double path[ENERGIES]; /* h′ ω (1 − ω/Ω) T_e/(E₀ E′) */
    } radiator[RADIATORS];
};

void flux_nodes_init(struct flux_nodes *nodes, const struct dump *dump);

/* For a source that the beam has. */
void source_flux(const struct dump *dump, const struct flux_nodes *nodes, enum source source,
                 double ma, double flux[ENERGIES]);
