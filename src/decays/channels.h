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
    CHANNEL_HADRONS,
    CHANNEL_DARK,
    CHANNEL_COUNT
};

enum channel_formula {
    FORMULA_FERMIONS,
    FORMULA_LEPTON_FLAVOUR,
    FORMULA_GLUONS,
    FORMULA_PHOTONS,
    FORMULA_THREE_MESONS,
    FORMULA_GAMMA_PI_PI,
    FORMULA_OMEGAS,
    FORMULA_SUM, /* of the `parts` channels that follow it */
    FORMULA_HADRONS,
    FORMULA_DARK
};

/* Quarks and mesons are two descriptions of the hadrons; the crossover keeps one of them. */
enum channel_group { GROUP_DERIVED, GROUP_ELECTROWEAK, GROUP_QUARKS, GROUP_MESONS };

extern const struct channel_row {
    const char *name; /* the final state */
    enum channel_formula formula;
    enum channel_group group;
    int parts;
    enum fermion fermion[2];
    enum flavour_pair pair;
    enum particle meson[3];
} channels[CHANNEL_COUNT];

/* The mass in GeV at and below which a channel with a formula of its own is closed. */
double channel_threshold(const struct sm *sm, enum channel channel);
