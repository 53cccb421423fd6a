#include "families/precision/vertices.h"

enum { AT_ALP = -1 };

static const struct {
    enum flavour_pair pair;
    int i, j;
} lepton_pairs[] = {
    { PAIR_E_MU, LEPTON_E, LEPTON_MU },
    { PAIR_E_TAU, LEPTON_E, LEPTON_TAU },
    { PAIR_MU_TAU, LEPTON_MU, LEPTON_TAU },
};

KERNEL_INLINE void set_diagonal(struct lepton_vertices *vertices, const struct points *points,
                                int scale, int k)
{
    const struct coupling_block *block = &points->block;
    const double m = lepton_mass(&points->physics->sm, k);
    double *c = vertices->axial[k];
    if (scale == AT_ALP) {
        FOR_EACH_POINT (n, block->count)
            c[n] = block->field[axial_field(FERMION_E + k)][n];
    } else {
        FOR_EACH_POINT (n, block->count)
            c[n] = block->field[FIELD_LEPTON_BELOW_EW + k][n] +
                   block->field[FIELD_SHIFT_TO_LEPTON + scale][n];
    }
    FOR_EACH_POINT (n, block->count)
        chiral_set(&vertices->of[k][k], n, m * c[n], -m * c[n]);
    vertices->exists[k][k] = true;
}

/* Hermitian couplings have R[j,i] = −L[i,j]* and L[j,i] = −R[i,j]*. */
KERNEL_INLINE void set_off_diagonal(struct lepton_vertices *vertices, const struct points *points,
                                    enum flavour_pair pair, int i, int j)
{
    const struct coupling_block *block = &points->block;
    const struct sm *sm = &points->physics->sm;
    const double m_i = lepton_mass(sm, i), m_j = lepton_mass(sm, j);
    double size[BLOCK_POINTS];
    FOR_EACH_POINT (n, block->count) {
        const struct chiral c = pair_couplings(block, pair, n);
        const double complex R = m_i * c.R - m_j * c.L, L = m_i * c.L - m_j * c.R;
        chiral_set(&vertices->of[i][j], n, R, L);
        chiral_set(&vertices->of[j][i], n, -conj(L), -conj(R));
        size[n] = fabs(creal(R)) + fabs(cimag(R)) + fabs(creal(L)) + fabs(cimag(L));
    }
    vertices->exists[i][j] = vertices->exists[j][i] = count_above(size, block->count, 0) > 0;
}

/* The key's item is the lepton at whose mass the diagonal is taken, or AT_ALP. */
VECTORISED static void fill_vertices(const struct block_key *key, struct points *points, void *out)
{
    for (int k = 0; k < LEPTON_COUNT; k++) {
        set_diagonal(out, points, key->item, k);
        set_off_diagonal(out, points, lepton_pairs[k].pair, lepton_pairs[k].i, lepton_pairs[k].j);
    }
}

static const struct lepton_vertices *vertices_at(struct points *points, int scale)
{
    return points_shared(points, (struct block_key){ fill_vertices, .item = scale },
                         sizeof(struct lepton_vertices));
}

const struct lepton_vertices *vertices_at_alp(struct points *points)
{
    return vertices_at(points, AT_ALP);
}

const struct lepton_vertices *vertices_at_lepton(struct points *points, int lepton)
{
    const bool light = points->ma < lepton_mass(&points->physics->sm, lepton);
    return vertices_at(points, light ? lepton : AT_ALP);
}
