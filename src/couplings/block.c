#include "couplings/block.h"

static const struct {
    enum fermion_type type;
    int row, column;
} pairs[PAIR_COUNT] = {
    [PAIR_DS] = { TYPE_DOWN, 0, 1 },      [PAIR_SD] = { TYPE_DOWN, 1, 0 },
    [PAIR_DB] = { TYPE_DOWN, 0, 2 },      [PAIR_BD] = { TYPE_DOWN, 2, 0 },
    [PAIR_SB] = { TYPE_DOWN, 1, 2 },      [PAIR_BS] = { TYPE_DOWN, 2, 1 },
    [PAIR_CU] = { TYPE_UP, 1, 0 },        [PAIR_E_MU] = { TYPE_LEPTON, 0, 1 },
    [PAIR_E_TAU] = { TYPE_LEPTON, 0, 2 }, [PAIR_MU_TAU] = { TYPE_LEPTON, 1, 2 },
};

void couplings_reduce(const struct couplings *couplings, struct reduced_couplings *reduced)
{
    const struct broken_couplings *c = &couplings->broken;
    reduced->scale = couplings->scale;
    for (int n = 0; n < DIAGONALS; n++)
        reduced->field[n] = creal(diagonal_coupling(c, n));
    const struct mat3 down_vector = mat3_combine(1, c->R[TYPE_DOWN], 1, c->L[TYPE_DOWN]);
    reduced->field[FIELD_VECTOR_D_MINUS_S] = creal(down_vector.e[0][0] - down_vector.e[1][1]);
    for (int pair = 0; pair < PAIR_COUNT; pair++) {
        const double complex L = c->L[pairs[pair].type].e[pairs[pair].row][pairs[pair].column];
        const double complex R = c->R[pairs[pair].type].e[pairs[pair].row][pairs[pair].column];
        set_chiral_pair(reduced->field + pair_vector_field(pair), L, R);
    }
}

VECTORISED void block_run(struct coupling_block *block, const struct low_running *running)
{
    double delta[FERMION_TYPE_COUNT][BLOCK_POINTS];
    for (int type = 0; type < FERMION_TYPE_COUNT; type++) {
        FOR_EACH_POINT (i, block->count)
            delta[type][i] = 0;
        for (int n = 0; n < DIAGONALS; n++)
            FOR_EACH_POINT (i, block->count)
                delta[type][i] += running->shift[type][n] * block->field[n][i];
    }
    for (int f = 0; f < FERMION_COUNT; f++) {
        double *axial = block->field[axial_field(f)];
        const double *shift = delta[fermions[f].type];
        FOR_EACH_POINT (i, block->count)
            axial[i] += 2 * shift[i];
    }
}
