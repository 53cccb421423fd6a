/* The ALP's decay channels (doc/physics/decays.md). */
#pragma once

#include "couplings/block.h"

enum channel {
    CHANNEL_EE,
    CHANNEL_MU_MU,
    CHANNEL_TAU_TAU,
    CHANNEL_E_MU,
    CHANNEL_E_TAU,
    CHANNEL_MU_TAU,
    CHANNEL_CC,
    CHANNEL_BB,
    CHANNEL_3PI,
    CHANNEL_3PI_CHARGED,
    CHANNEL_3PI_NEUTRAL,
    CHANNEL_ETA_PI_PI,
    CHANNEL_ETA_PI_PI_NEUTRAL,
    CHANNEL_ETA_PI_PI_CHARGED,
    CHANNEL_ETAP_PI_PI,
    CHANNEL_ETAP_PI_PI_NEUTRAL,
    CHANNEL_ETAP_PI_PI_CHARGED,
    CHANNEL_GAMMA_PI_PI,
    CHANNEL_GAMMA_PI_PI_CHARGED,
    CHANNEL_OMEGA_OMEGA,
    CHANNEL_GLUONS,
    CHANNEL_PHOTONS,
    CHANNEL_PHOTON_Z,
    CHANNEL_HADRONS,
    CHANNEL_DARK,
    /* The model "alpaca" lacks these. Later ones come last, so that no exported column moves. */
    CHANNEL_KK_PI,
    CHANNEL_KK_PI_CHARGED,
    CHANNEL_KK_PI_NEUTRAL,
    CHANNEL_KK_PI_MINUS,
    CHANNEL_KK_PI_PLUS,
    CHANNEL_4PI,
    CHANNEL_4PI_CHARGED,
    CHANNEL_4PI_MIXED,
    CHANNEL_GAMMA_OMEGA,
    CHANNEL_GAMMA_PHI,
    CHANNEL_OMEGA_PI_PI,
    CHANNEL_KSTARS_CHARGED,
    CHANNEL_KSTARS_NEUTRAL,
    CHANNEL_PHI_PHI,
    CHANNEL_UU,
    CHANNEL_DD,
    CHANNEL_SS,
    CHANNEL_COUNT
};

enum channel_formula {
    FORMULA_LEPTONS,
    FORMULA_LEPTON_FLAVOUR,
    FORMULA_QUARKS,
    FORMULA_GLUONS,
    FORMULA_PHOTONS,
    FORMULA_PHOTON_Z,
    FORMULA_THREE_MESONS,
    FORMULA_TWO_VECTORS,
    FORMULA_SUM, /* of the `parts` channels that follow it */
    FORMULA_HADRONS,
    FORMULA_DARK
};

/* Partons and mesons are two descriptions of the hadrons, which the crossover shares out. */
enum channel_group { GROUP_DERIVED, GROUP_ELECTROWEAK, GROUP_PARTONS, GROUP_MESONS };

extern const struct channel_row {
    const char *name; /* the final state */
    enum channel_formula formula;
    enum channel_group group;
    int parts;
    enum fermion fermion[2];
    enum flavour_pair pair;
    enum particle meson[3]; /* three mesons or two vectors; all but the first are antiparticles */
    bool conjugate;         /* of the row above, whose amplitude it has */
    bool off_shell;         /* its final particles may be virtual, so it is in no product */
} channels[CHANNEL_COUNT];

/* The two pions to which a ρ decays. False for any other vector, which counts as stable. */
bool rho_pions(enum particle vector, enum particle pions[2]);

/* The least mass of a vector in GeV: that of its pions for a ρ. */
double least_vector_mass(const struct sm *sm, enum particle vector);

/* The sum of the final masses in GeV; 0 for a channel without a formula of its own. */
double final_state_mass(const struct sm *sm, enum channel channel);

/* S, the number of ways to exchange identical mesons or vectors. */
int symmetry_factor(enum channel channel);
