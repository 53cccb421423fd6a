/* Complex 3×3 matrices, passed by value. */
#pragma once

#include "numerics/scalar.h"

#include <stdbool.h>

struct mat3 {
    double complex e[3][3];
};

static inline struct mat3 mat3_diagonal(double complex a, double complex b, double complex c)
{
    return (struct mat3){ { { a, 0, 0 }, { 0, b, 0 }, { 0, 0, c } } };
}

static inline struct mat3 mat3_identity(void)
{
    return mat3_diagonal(1, 1, 1);
}

static inline double complex mat3_trace(struct mat3 a)
{
    return a.e[0][0] + a.e[1][1] + a.e[2][2];
}

/* a + z·1 */
static inline struct mat3 mat3_shift(struct mat3 a, double complex z)
{
    for (int i = 0; i < 3; i++)
        a.e[i][i] += z;
    return a;
}

/* x a + y b */
static inline struct mat3 mat3_combine(double x, struct mat3 a, double y, struct mat3 b)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            a.e[i][j] = x * a.e[i][j] + y * b.e[i][j];
    return a;
}

static inline struct mat3 mat3_adjoint(struct mat3 a)
{
    struct mat3 b;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            b.e[i][j] = conj(a.e[j][i]);
    return b;
}

struct mat3 mat3_product(struct mat3 a, struct mat3 b);
double complex mat3_determinant(struct mat3 a);

/* The largest modulus of an entry. */
double mat3_largest(struct mat3 a);

/* U† h U for Hermitian h and unitary U. The result is exactly Hermitian, and a multiple of the
 * identity comes back unchanged. */
struct mat3 mat3_rotate(struct mat3 h, struct mat3 U);

/* left† a right = diag(value), with 0 ≤ value[0] ≤ value[1] ≤ value[2]. */
struct svd {
    struct mat3 left, right;
    double value[3];
};

/* One-sided Jacobi, which keeps the relative accuracy of small singular values. */
struct svd mat3_svd(struct mat3 a);
