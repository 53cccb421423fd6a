/* The ALP's couplings to the charged leptons, after their equations of motion
 * (doc/physics/precision.md, "Dipoles"):
 *
 *     −(i a/f_a) ℓ̄_i (R[i,j] P_R + L[i,j] P_L) ℓ_j
 *     R[i,j] = m_i c_R[i,j] − m_j c_L[i,j],   L[i,j] = m_i c_L[i,j] − m_j c_R[i,j]
 *
 * Leptons are counted from 0. */
#pragma once

#include "observables/points.h"

enum { LEPTON_E, LEPTON_MU, LEPTON_TAU };

static inline enum particle lepton_particle(int lepton)
{
    return fermions[FERMION_E + lepton].particle;
}

static inline double lepton_mass(const struct sm *sm, int lepton)
{
    return sm->mass[lepton_particle(lepton)];
}

/* A `struct chiral` for each point of a block. */
struct chiral_block {
    double R_re[BLOCK_POINTS], R_im[BLOCK_POINTS], L_re[BLOCK_POINTS], L_im[BLOCK_POINTS];
};

KERNEL_INLINE struct chiral chiral_at(const struct chiral_block *block, int n)
{
    return (struct chiral){ .L = CMPLX(block->L_re[n], block->L_im[n]),
                            .R = CMPLX(block->R_re[n], block->R_im[n]) };
}

KERNEL_INLINE void chiral_set(struct chiral_block *block, int n, double complex R, double complex L)
{
    block->R_re[n] = creal(R);
    block->R_im[n] = cimag(R);
    block->L_re[n] = creal(L);
    block->L_im[n] = cimag(L);
}

/* |R|² + |L|² */
KERNEL_INLINE double chiral_norm(struct chiral x)
{
    return abs2(x.R) + abs2(x.L);
}

struct lepton_vertices {
    struct chiral_block of[LEPTON_COUNT][LEPTON_COUNT]; /* GeV */
    double axial[LEPTON_COUNT][BLOCK_POINTS];           /* the diagonal of c_R − c_L */
    bool exists[LEPTON_COUNT][LEPTON_COUNT];            /* at any point of the block */
};

/* At μ = m_a; NULL if memory runs out. */
const struct lepton_vertices *vertices_at_alp(struct points *points);

/* At μ = max(m_a, m_lepton). The block needs NEEDS_LEPTON_RUN. */
const struct lepton_vertices *vertices_at_lepton(struct points *points, int lepton);
