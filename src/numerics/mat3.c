#include "numerics/mat3.h"

#include <float.h>

enum { MAX_SWEEPS = 30 };

/* A complex number as a vector. Products have the same bits as C's own, but need fewer shuffles. */
typedef double parts __attribute__((vector_size(sizeof(double complex))));

static inline parts times(double complex a, double complex b)
{
    return creal(a) * (parts){ creal(b), cimag(b) } + cimag(a) * (parts){ -cimag(b), creal(b) };
}

static inline double complex dot(double complex a0, double complex b0, double complex a1,
                                 double complex b1, double complex a2, double complex b2)
{
    const parts sum = times(a0, b0) + times(a1, b1) + times(a2, b2);
    return CMPLX(sum[0], sum[1]);
}

static inline void multiply(const struct mat3 *a, const struct mat3 *b, struct mat3 *restrict c)
{
#pragma GCC unroll 9
    for (int n = 0; n < 9; n++) {
        const int i = n / 3, j = n % 3;
        c->e[i][j] = dot(a->e[i][0], b->e[0][j], a->e[i][1], b->e[1][j], a->e[i][2], b->e[2][j]);
    }
}

struct mat3 mat3_product(struct mat3 a, struct mat3 b)
{
    struct mat3 c;
    multiply(&a, &b, &c);
    return c;
}

/* The cofactor of entry [i][j]; cyclic indices take care of its sign. */
static double complex cofactor(const struct mat3 *a, int i, int j)
{
    const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
    return a->e[i1][j1] * a->e[i2][j2] - a->e[i1][j2] * a->e[i2][j1];
}

double complex mat3_determinant(struct mat3 a)
{
    double complex sum = 0;
    for (int j = 0; j < 3; j++)
        sum += a.e[0][j] * cofactor(&a, 0, j);
    return sum;
}

double mat3_largest(struct mat3 a)
{
    double largest = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            largest = greater(largest, abs2(a.e[i][j]));
    return sqrt(largest);
}

/* (column j of a)† (column k of b) */
static inline double complex column_product(const struct mat3 *a, int j, const struct mat3 *b,
                                            int k)
{
    return dot(conj(a->e[0][j]), b->e[0][k], conj(a->e[1][j]), b->e[1][k], conj(a->e[2][j]),
               b->e[2][k]);
}

struct mat3 mat3_rotate(struct mat3 h, struct mat3 U)
{
    const double universal = creal(h.e[0][0]);
    const struct mat3 rest = mat3_shift(h, -universal);
    struct mat3 hU, rotated;
    multiply(&rest, &U, &hU);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        rotated.e[i][i] = creal(column_product(&U, i, &hU, i)) + universal;
#pragma GCC unroll 2
        for (int j = i + 1; j < 3; j++) {
            rotated.e[i][j] = column_product(&U, i, &hU, j);
            rotated.e[j][i] = conj(rotated.e[i][j]);
        }
    }
    return rotated;
}

static double column_norm(const struct mat3 *a, int j)
{
    return sqrt(creal(column_product(a, j, a, j)));
}

static void rotate_columns(struct mat3 *a, int p, int q, double c, double complex s)
{
    for (int i = 0; i < 3; i++) {
        const double complex x = a->e[i][p], y = a->e[i][q];
        a->e[i][p] = c * x - conj(s) * y;
        a->e[i][q] = s * x + c * y;
    }
}

/* Makes two columns of `a` orthogonal; false if they already are. */
static bool orthogonalise(struct mat3 *a, struct mat3 *right, int p, int q)
{
    const double norm_p = column_norm(a, p), norm_q = column_norm(a, q);
    const double complex overlap = column_product(a, p, a, q);
    const double size = cabs(overlap);
    if (size <= DBL_EPSILON * norm_p * norm_q || size < DBL_MIN)
        return false;
    const double zeta = (norm_q - norm_p) * (norm_q + norm_p) / (2 * size);
    const double tangent = copysign(1, zeta) / (fabs(zeta) + hypot(1, zeta));
    const double cosine = 1 / sqrt(1 + square(tangent));
    const double complex sine = cosine * tangent * (overlap / size);
    rotate_columns(a, p, q, cosine, sine);
    rotate_columns(right, p, q, cosine, sine);
    return true;
}

/* Fills column j with a unit vector orthogonal to the later ones, for a zero singular value. */
static void complete_column(struct mat3 *U, int j)
{
    struct mat3 projector = mat3_identity();
    for (int k = j + 1; k < 3; k++)
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 3; column++)
                projector.e[row][column] -= U->e[row][k] * conj(U->e[column][k]);
    int best = 2;
    for (int column = 1; column >= 0; column--)
        if (column_norm(&projector, column) > column_norm(&projector, best))
            best = column;
    for (int row = 0; row < 3; row++)
        U->e[row][j] = projector.e[row][best] / column_norm(&projector, best);
}

struct svd mat3_svd(struct mat3 a)
{
    struct mat3 right = mat3_identity();
    bool turned = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && turned; sweep++) {
        turned = orthogonalise(&a, &right, 1, 2);
        turned |= orthogonalise(&a, &right, 0, 2);
        turned |= orthogonalise(&a, &right, 0, 1);
    }

    const double norm[3] = { column_norm(&a, 0), column_norm(&a, 1), column_norm(&a, 2) };
    int order[3] = { 0, 1, 2 };
    for (int i = 1; i < 3; i++) {
        for (int j = i; j > 0 && norm[order[j]] < norm[order[j - 1]]; j--) {
            const int moved = order[j];
            order[j] = order[j - 1];
            order[j - 1] = moved;
        }
    }

    const double negligible = greater(1e-30 * norm[order[2]], 1e-100);
    struct svd svd;
    for (int j = 2; j >= 0; j--) {
        svd.value[j] = norm[order[j]];
        for (int i = 0; i < 3; i++) {
            svd.right.e[i][j] = right.e[i][order[j]];
            svd.left.e[i][j] = a.e[i][order[j]] / greater(svd.value[j], negligible);
        }
        if (svd.value[j] <= negligible)
            complete_column(&svd.left, j);
    }
    return svd;
}
