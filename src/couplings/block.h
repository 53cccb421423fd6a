/* The couplings that observables read, for one set and for a block of points. */
#pragma once

#include "couplings/low_energy.h"
#include "numerics/simd.h"

/* PAIR_DS is the entry [d, s], which multiplies d̄ γ^μ s. */
enum flavour_pair {
    PAIR_DS,
    PAIR_SD,
    PAIR_DB,
    PAIR_BD,
    PAIR_SB,
    PAIR_BS,
    PAIR_CU,
    PAIR_E_MU,
    PAIR_E_TAU,
    PAIR_MU_TAU,
    PAIR_COUNT
};

enum { LEPTON_COUNT = FERMION_TAU - FERMION_E + 1 };

/* Real numbers. The first ones are the real parts of the DIAGONALS of low_energy.h. */
enum {
    FIELD_G = DIAGONAL_G,
    FIELD_GAMMA = DIAGONAL_GAMMA,
    FIELD_VECTOR_D_MINUS_S = DIAGONALS, /* c^V_dd − c^V_ss */
    FIELD_FIRST_PAIR,
    LOW_ENERGY_FIELDS_END = FIELD_FIRST_PAIR + 4 * PAIR_COUNT,

    /* NEEDS_ELECTROWEAK: at μ_EW, before the matching. Zeros for a set that is given below. */
    FIELD_TOP = LOW_ENERGY_FIELDS_END, /* c_tt */
    FIELD_TOP_AT_CUTOFF,               /* the same at the set's own scale Λ */
    FIELD_K_W,
    FIELD_K_GAMMA_Z,
    FIELD_TOP_UP_VECTOR, /* these four are complex */
    FIELD_TOP_UP_AXIAL = FIELD_TOP_UP_VECTOR + 2,
    FIELD_TOP_CHARM_VECTOR = FIELD_TOP_UP_AXIAL + 2,
    FIELD_TOP_CHARM_AXIAL = FIELD_TOP_CHARM_VECTOR + 2,
    FIELD_LOG_CUTOFF = FIELD_TOP_CHARM_AXIAL + 2, /* ln(Λ/GeV) */
    ELECTROWEAK_FIELDS_END,

    /* NEEDS_LEPTON_RUN: what a loop sees on its way from a lepton's mass up to Λ. First the axial
     * couplings of e, μ and τ. The fields from FIELD_LEPTON_ABOVE_EW on are zeros for a set that is
     * given below μ_EW. */
    FIELD_LEPTON_BELOW_EW = ELECTROWEAK_FIELDS_END,               /* at μ_EW, after the matching */
    FIELD_SHIFT_TO_LEPTON = FIELD_LEPTON_BELOW_EW + LEPTON_COUNT, /* what all three gain to m_ℓ */
    FIELD_LOG_EW_SCALE = FIELD_SHIFT_TO_LEPTON + LEPTON_COUNT,    /* ln(μ_EW/GeV) */
    FIELD_LEPTON_ABOVE_EW,                                        /* before the matching */
    FIELD_LEPTON_AT_CUTOFF = FIELD_LEPTON_ABOVE_EW + LEPTON_COUNT,
    FIELD_LOG_ABOVE_EW = FIELD_LEPTON_AT_CUTOFF + LEPTON_COUNT, /* ln(Λ/μ_EW) */
    FIELD_GAMMA_Z,                                              /* these three at μ_EW */
    FIELD_DELTA_W,
    FIELD_DELTA_B,
    LEPTON_RUN_FIELDS_END,

    /* NEEDS_WEAK_CHARGES: see weak_charge_field. */
    FIELD_FIRST_WEAK_CHARGE = LEPTON_RUN_FIELDS_END,
    WEAK_CHARGE_FIELDS_END = FIELD_FIRST_WEAK_CHARGE + 4,

    FIELDS = WEAK_CHARGE_FIELDS_END
};

/* Groups of fields that are worked out only where an observable asks for them. */
enum { NEEDS_ELECTROWEAK = 1 << 0, NEEDS_LEPTON_RUN = 1 << 1, NEEDS_WEAK_CHARGES = 1 << 2 };

/* The electroweak set, for a process of the top, the Z or the Higgs boson. A set that has been
 * matched to the low-energy theory has lost it. */
enum { NEEDS_UNMATCHED = NEEDS_ELECTROWEAK | 1 << 3 };

static inline int axial_field(enum fermion fermion)
{
    return DIAGONAL_FERMION + (int)fermion;
}

/* These two hold a real part; the imaginary part is the next field. */
static inline int pair_vector_field(enum flavour_pair pair)
{
    return FIELD_FIRST_PAIR + 4 * (int)pair;
}

static inline int pair_axial_field(enum flavour_pair pair)
{
    return pair_vector_field(pair) + 2;
}

/* (c^V_uu − c^V_qq + c^V_ℓℓ)/2 − c_νL, for q = d, s and ℓ = e, μ. It is the part that does not run
 * of the charge that the vertex ū q ℓ̄ ν fails to conserve. */
static inline int weak_charge_field(enum fermion down, enum fermion lepton)
{
    return FIELD_FIRST_WEAK_CHARGE + 2 * fermions[down].generation + fermions[lepton].generation;
}

/* c^V = R + L and c^A = R − L, in four fields. */
static inline void set_chiral_pair(double *field, double complex L, double complex R)
{
    field[0] = creal(R + L);
    field[1] = cimag(R + L);
    field[2] = creal(R - L);
    field[3] = cimag(R - L);
}

struct reduced_couplings {
    double scale; /* GeV */
    double field[FIELDS];
};

/* Fills the low-energy fields, from a set in BASIS_RL_BELOW. */
void couplings_reduce(const struct couplings *couplings, struct reduced_couplings *reduced);

/* Points of one mass, with their couplings at that mass. Lanes past `count` repeat a point. */
struct coupling_block {
    _Alignas(64) double field[FIELDS][BLOCK_POINTS];
    double inverse_fa2[BLOCK_POINTS]; /* 1/GeV² */
    double br_dark[BLOCK_POINTS];
    int count;
    unsigned groups; /* those that are filled */
};

static inline double complex complex_field(const struct coupling_block *block, int field, int i)
{
    return CMPLX(block->field[field][i], block->field[field + 1][i]);
}

struct chiral {
    double complex L, R;
};

static inline struct chiral pair_couplings(const struct coupling_block *block,
                                           enum flavour_pair pair, int i)
{
    const double complex V = complex_field(block, pair_vector_field(pair), i);
    const double complex A = complex_field(block, pair_axial_field(pair), i);
    return (struct chiral){ 0.5 * (V - A), 0.5 * (V + A) };
}

/* Runs every point of the block by the same amount. */
void block_run(struct coupling_block *block, const struct low_running *running);
