#include "decays/channels.h"

#define PI0 PARTICLE_PI0
#define PIC PARTICLE_PI_PLUS

// clang-format off
const struct channel_row channels[CHANNEL_COUNT] = {
    [CHANNEL_EE] = { "electron electron", FORMULA_FERMIONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_E } },
    [CHANNEL_MU_MU] = { "muon muon", FORMULA_FERMIONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_MU, FERMION_MU } },
    [CHANNEL_TAU_TAU] = { "tau tau", FORMULA_FERMIONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_TAU, FERMION_TAU } },
    [CHANNEL_E_MU] = { "electron muon", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_MU }, .pair = PAIR_E_MU },
    [CHANNEL_E_TAU] = { "electron tau", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_TAU }, .pair = PAIR_E_TAU },
    [CHANNEL_MU_TAU] = { "muon tau", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_MU, FERMION_TAU }, .pair = PAIR_MU_TAU },
    [CHANNEL_CC] = { "charm charm", FORMULA_FERMIONS, GROUP_QUARKS,
        .fermion = { FERMION_C, FERMION_C } },
    [CHANNEL_BB] = { "bottom bottom", FORMULA_FERMIONS, GROUP_QUARKS,
        .fermion = { FERMION_B, FERMION_B } },

    [CHANNEL_3PI] = { "pion pion pion", FORMULA_SUM, .parts = 2 },
    [CHANNEL_3PI_CHARGED] = { "pion+ pion- pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PIC, PIC, PI0 } },
    [CHANNEL_3PI_NEUTRAL] = { "pion0 pion0 pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PI0, PI0, PI0 } },

    [CHANNEL_ETA_PI_PI] = { "eta pion pion", FORMULA_SUM, .parts = 2 },
    [CHANNEL_ETA_PI_PI_NEUTRAL] = { "eta pion0 pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PI0, PI0, PARTICLE_ETA } },
    [CHANNEL_ETA_PI_PI_CHARGED] = { "eta pion+ pion-", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PIC, PIC, PARTICLE_ETA } },

    [CHANNEL_ETAP_PI_PI] = { "eta_prime pion pion", FORMULA_SUM, .parts = 2 },
    [CHANNEL_ETAP_PI_PI_NEUTRAL] = { "eta_prime pion0 pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PI0, PI0, PARTICLE_ETA_PRIME } },
    [CHANNEL_ETAP_PI_PI_CHARGED] = { "eta_prime pion+ pion-", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PIC, PIC, PARTICLE_ETA_PRIME } },

    [CHANNEL_GAMMA_PI_PI] = { "photon pion pion", FORMULA_SUM, .parts = 1 },
    [CHANNEL_GAMMA_PI_PI_CHARGED] = { "photon pion+ pion-", FORMULA_GAMMA_PI_PI, GROUP_MESONS,
        .meson = { PIC, PIC, PARTICLE_PHOTON } },
    [CHANNEL_OMEGA_OMEGA] = { "omega omega", FORMULA_OMEGAS, GROUP_MESONS,
        .meson = { PARTICLE_OMEGA, PARTICLE_OMEGA } },

    [CHANNEL_GLUONS] = { "gluon gluon", FORMULA_GLUONS, GROUP_QUARKS },
    [CHANNEL_PHOTONS] = { "photon photon", FORMULA_PHOTONS, GROUP_ELECTROWEAK },
    [CHANNEL_HADRONS] = { "hadrons", FORMULA_HADRONS },
    [CHANNEL_DARK] = { "dark", FORMULA_DARK },
};
// clang-format on

double channel_threshold(const struct sm *sm, enum channel channel)
{
    const struct channel_row *row = &channels[channel];
    switch (row->formula) {
    case FORMULA_FERMIONS:
    case FORMULA_LEPTON_FLAVOUR:
        return sm->mass[fermions[row->fermion[0]].particle] +
               sm->mass[fermions[row->fermion[1]].particle];
    case FORMULA_THREE_MESONS:
    case FORMULA_GAMMA_PI_PI:
        return sm->mass[row->meson[0]] + sm->mass[row->meson[1]] + sm->mass[row->meson[2]];
    case FORMULA_OMEGAS:
        return sm->mass[row->meson[0]] + sm->mass[row->meson[1]];
    default:
        return 0;
    }
}
