/* The particles whose masses and widths data/standard-model.json holds. */
#pragma once

enum particle {
    PARTICLE_ELECTRON,
    PARTICLE_MUON,
    PARTICLE_TAU,
    PARTICLE_UP,
    PARTICLE_DOWN,
    PARTICLE_STRANGE,
    PARTICLE_CHARM,
    PARTICLE_BOTTOM,
    PARTICLE_TOP,
    PARTICLE_PHOTON,
    PARTICLE_W,
    PARTICLE_Z,
    PARTICLE_HIGGS,
    PARTICLE_PI_PLUS,
    PARTICLE_PI0,
    PARTICLE_ETA,
    PARTICLE_ETA_PRIME,
    PARTICLE_RHO0,
    PARTICLE_RHO_PLUS,
    PARTICLE_OMEGA,
    PARTICLE_PHI,
    PARTICLE_A0,
    PARTICLE_A0_PLUS,
    PARTICLE_SIGMA,
    PARTICLE_F0,
    PARTICLE_F2,
    PARTICLE_K_PLUS,
    PARTICLE_K0,
    PARTICLE_KL,
    PARTICLE_KS,
    PARTICLE_KSTAR0,
    PARTICLE_KSTAR_PLUS,
    PARTICLE_D0,
    PARTICLE_D_PLUS,
    PARTICLE_DS_PLUS,
    PARTICLE_B_PLUS,
    PARTICLE_B0,
    PARTICLE_BS,
    PARTICLE_JPSI,
    PARTICLE_UPSILON_1S,
    PARTICLE_UPSILON_2S,
    PARTICLE_UPSILON_3S,
    PARTICLE_UPSILON_4S,
    PARTICLE_NEUTRINO,
    PARTICLE_PROTON,
    PARTICLE_NEUTRON,
    PARTICLE_LAMBDA,
    PARTICLE_SIGMA_PLUS,
    PARTICLE_SIGMA0,
    PARTICLE_SIGMA_MINUS,
    PARTICLE_XI0,
    PARTICLE_XI_MINUS,
    PARTICLE_LAMBDA_C,
    PARTICLE_LAMBDA_B,
    PARTICLE_COUNT
};

/* Their names in the files of data/. */
extern const char *const particle_keys[PARTICLE_COUNT];

static inline int is_kaon(enum particle particle)
{
    return particle == PARTICLE_K_PLUS || particle == PARTICLE_K0;
}

/* The charged fermions below the electroweak scale. */
enum fermion {
    FERMION_U,
    FERMION_C,
    FERMION_D,
    FERMION_S,
    FERMION_B,
    FERMION_E,
    FERMION_MU,
    FERMION_TAU,
    FERMION_COUNT
};

enum fermion_type { TYPE_UP, TYPE_DOWN, TYPE_LEPTON, FERMION_TYPE_COUNT };

extern const struct fermion_row {
    enum particle particle;
    enum fermion_type type;
    int generation; /* from 0 */
    int colours;
    double charge;
} fermions[FERMION_COUNT];

static inline int is_quark(enum fermion fermion)
{
    return fermions[fermion].type != TYPE_LEPTON;
}

static inline int is_light_quark(enum fermion fermion)
{
    return fermion == FERMION_U || fermion == FERMION_D || fermion == FERMION_S;
}

/* N_c Q² */
static inline double photon_weight(enum fermion fermion)
{
    return fermions[fermion].colours * fermions[fermion].charge * fermions[fermion].charge;
}
