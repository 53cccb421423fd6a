#include "decays/channels.h"

#define PI0 PARTICLE_PI0
#define PIC PARTICLE_PI_PLUS

// clang-format off
const struct channel_row channels[CHANNEL_COUNT] = {
    [CHANNEL_EE] = { "electron electron", FORMULA_LEPTONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_E } },
    [CHANNEL_MU_MU] = { "muon muon", FORMULA_LEPTONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_MU, FERMION_MU } },
    [CHANNEL_TAU_TAU] = { "tau tau", FORMULA_LEPTONS, GROUP_ELECTROWEAK,
        .fermion = { FERMION_TAU, FERMION_TAU } },
    [CHANNEL_E_MU] = { "electron muon", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_MU }, .pair = PAIR_E_MU },
    [CHANNEL_E_TAU] = { "electron tau", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_E, FERMION_TAU }, .pair = PAIR_E_TAU },
    [CHANNEL_MU_TAU] = { "muon tau", FORMULA_LEPTON_FLAVOUR, GROUP_ELECTROWEAK,
        .fermion = { FERMION_MU, FERMION_TAU }, .pair = PAIR_MU_TAU },
    [CHANNEL_CC] = { "charm charm", FORMULA_QUARKS, GROUP_PARTONS,
        .fermion = { FERMION_C, FERMION_C } },
    [CHANNEL_BB] = { "bottom bottom", FORMULA_QUARKS, GROUP_PARTONS,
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
    [CHANNEL_GAMMA_PI_PI_CHARGED] = { "photon pion+ pion-", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_PHOTON, PARTICLE_RHO0 } },
    [CHANNEL_OMEGA_OMEGA] = { "omega omega", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_OMEGA, PARTICLE_OMEGA } },

    [CHANNEL_GLUONS] = { "gluon gluon", FORMULA_GLUONS, GROUP_PARTONS },
    [CHANNEL_PHOTONS] = { "photon photon", FORMULA_PHOTONS, GROUP_ELECTROWEAK },
    [CHANNEL_PHOTON_Z] = { "photon Z", FORMULA_PHOTON_Z, GROUP_ELECTROWEAK, .off_shell = true },
    [CHANNEL_HADRONS] = { "hadrons", FORMULA_HADRONS },
    [CHANNEL_DARK] = { "dark", FORMULA_DARK },

    [CHANNEL_KK_PI] = { "kaon kaon pion", FORMULA_SUM, .parts = 4 },
    [CHANNEL_KK_PI_CHARGED] = { "K+ K- pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PARTICLE_K_PLUS, PARTICLE_K_PLUS, PI0 } },
    [CHANNEL_KK_PI_NEUTRAL] = { "K0 K0 pion0", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PARTICLE_K0, PARTICLE_K0, PI0 } },
    [CHANNEL_KK_PI_MINUS] = { "K+ K0 pion-", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PARTICLE_K_PLUS, PARTICLE_K0, PIC } },
    [CHANNEL_KK_PI_PLUS] = { "K- K0 pion+", FORMULA_THREE_MESONS, GROUP_MESONS,
        .meson = { PARTICLE_K_PLUS, PARTICLE_K0, PIC }, .conjugate = true },

    [CHANNEL_4PI] = { "pion pion pion pion", FORMULA_SUM, .parts = 2 },
    [CHANNEL_4PI_CHARGED] = { "pion+ pion- pion+ pion-", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_RHO0, PARTICLE_RHO0 } },
    [CHANNEL_4PI_MIXED] = { "pion+ pion- pion0 pion0", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_RHO_PLUS, PARTICLE_RHO_PLUS } },

    [CHANNEL_GAMMA_OMEGA] = { "photon omega", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_PHOTON, PARTICLE_OMEGA } },
    [CHANNEL_GAMMA_PHI] = { "photon phi", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_PHOTON, PARTICLE_PHI } },
    [CHANNEL_OMEGA_PI_PI] = { "omega pion+ pion-", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_OMEGA, PARTICLE_RHO0 } },
    [CHANNEL_KSTARS_CHARGED] = { "K*+ K*-", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_KSTAR_PLUS, PARTICLE_KSTAR_PLUS } },
    [CHANNEL_KSTARS_NEUTRAL] = { "K*0 K*0", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_KSTAR0, PARTICLE_KSTAR0 } },
    [CHANNEL_PHI_PHI] = { "phi phi", FORMULA_TWO_VECTORS, GROUP_MESONS,
        .meson = { PARTICLE_PHI, PARTICLE_PHI } },

    [CHANNEL_UU] = { "up up", FORMULA_QUARKS, GROUP_PARTONS,
        .fermion = { FERMION_U, FERMION_U } },
    [CHANNEL_DD] = { "down down", FORMULA_QUARKS, GROUP_PARTONS,
        .fermion = { FERMION_D, FERMION_D } },
    [CHANNEL_SS] = { "strange strange", FORMULA_QUARKS, GROUP_PARTONS,
        .fermion = { FERMION_S, FERMION_S } },
};
// clang-format on

bool rho_pions(enum particle vector, enum particle pions[2])
{
    pions[0] = PIC;
    pions[1] = vector == PARTICLE_RHO0 ? PIC : PI0;
    return vector == PARTICLE_RHO0 || vector == PARTICLE_RHO_PLUS;
}

double least_vector_mass(const struct sm *sm, enum particle vector)
{
    enum particle pions[2];
    return rho_pions(vector, pions) ? sm->mass[pions[0]] + sm->mass[pions[1]] : sm->mass[vector];
}

double final_state_mass(const struct sm *sm, enum channel channel)
{
    const struct channel_row *row = &channels[channel];
    switch (row->formula) {
    case FORMULA_LEPTONS:
    case FORMULA_LEPTON_FLAVOUR:
    case FORMULA_QUARKS:
        return sm->mass[fermions[row->fermion[0]].particle] +
               sm->mass[fermions[row->fermion[1]].particle];
    case FORMULA_THREE_MESONS:
        return sm->mass[row->meson[0]] + sm->mass[row->meson[1]] + sm->mass[row->meson[2]];
    case FORMULA_TWO_VECTORS:
        return least_vector_mass(sm, row->meson[0]) + least_vector_mass(sm, row->meson[1]);
    default:
        return 0;
    }
}

static bool is_own_antiparticle(enum particle meson)
{
    return meson == PI0 || meson == PARTICLE_RHO0 || meson == PARTICLE_OMEGA ||
           meson == PARTICLE_PHI;
}

int symmetry_factor(enum channel channel)
{
    const struct channel_row *row = &channels[channel];
    if (row->meson[0] != row->meson[1] || !is_own_antiparticle(row->meson[0]))
        return 1;
    return row->formula == FORMULA_THREE_MESONS && row->meson[2] == row->meson[0] ? 6 : 2;
}
