#include "sm/yukawas.h"

static double complex phase(double complex z)
{
    const double modulus = sqrt(abs2(z));
    return modulus > 1e-12 ? z / modulus : 1;
}

/* Rephases one fermion, which leaves its mass real. */
static void turn(struct svd *type, int generation, double complex by)
{
    for (int i = 0; i < 3; i++) {
        type->left.e[i][generation] *= by;
        type->right.e[i][generation] *= by;
    }
}

static void make_largest_entry_positive(struct svd *type, int generation)
{
    double complex largest = 0;
    for (int i = 0; i < 3; i++)
        if (abs2(type->left.e[i][generation]) > abs2(largest))
            largest = type->left.e[i][generation];
    turn(type, generation, conj(phase(largest)));
}

static struct mat3 mixing_matrix(const struct svd *up, const struct svd *down)
{
    return mat3_product(mat3_adjoint(up->left), down->left);
}

struct mass_basis mass_basis_of(const struct yukawas *yukawas)
{
    struct mass_basis basis;
    for (int type = 0; type < FERMION_TYPE_COUNT; type++) {
        basis.of[type] = mat3_svd(yukawas->Y[type]);
        for (int generation = 0; generation < 3; generation++)
            make_largest_entry_positive(&basis.of[type], generation);
    }
    struct svd *up = &basis.of[TYPE_UP], *down = &basis.of[TYPE_DOWN];

    /* V_ud, V_us, V_cb and V_tb become positive, */
    const struct mat3 V = mixing_matrix(up, down);
    turn(down, 0, conj(phase(V.e[0][0])));
    turn(down, 1, conj(phase(V.e[0][1])));
    turn(up, 1, phase(V.e[1][2]));
    turn(up, 2, phase(V.e[2][2]));

    /* and the one phase that is still free makes det V = 1. */
    const double complex determinant = phase(mat3_determinant(mixing_matrix(up, down)));
    turn(up, 1, determinant);
    turn(up, 2, determinant);
    turn(down, 2, determinant);

    basis.ckm = mixing_matrix(up, down);
    return basis;
}
