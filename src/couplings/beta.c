/* Manual, section 3.2.1; [Bauer:2020jbp]. With D_f = c_L Y_f − Y_f c_fR, the Yukawa terms are
 *
 *     β_L  ∋ ½ Σ_f (D_f Y_f† + h.c.)        X = Tr(3 D_u Y_u† − 3 D_d Y_d† − D_e Y_e†)
 *     β_fR ∋ −(D_f† Y_f + h.c.) ∓ 2X        (upper sign for up quarks) */
#include "couplings/beta.h"

#include "numerics/simd.h"

struct lane_matrix {
    set_lanes re[3][3], im[3][3];
};

#define UNROLLED _Pragma("GCC unroll 9")

KERNEL_INLINE void unpack(const struct packed_lanes *packed, struct lane_matrix *c)
{
    UNROLLED for (int n = 0; n < 9; n++)
    {
        const int i = n / 3, j = n % 3;
        c->re[i][j] = i <= j ? packed->e[i][j] : packed->e[j][i];
        c->im[i][j] = i < j ? packed->e[j][i] : i > j ? -packed->e[i][j] : (set_lanes){ 0 };
    }
}

/* sum += weight (a + a†) */
KERNEL_INLINE void add_with_adjoint(struct packed_lanes *sum, double weight,
                                    const struct lane_matrix *a)
{
    UNROLLED for (int n = 0; n < 9; n++)
    {
        const int i = n / 3, j = n % 3;
        sum->e[i][j] += weight * (i <= j ? a->re[i][j] + a->re[j][i] : a->im[j][i] - a->im[i][j]);
    }
}

/* a Y */
KERNEL_INLINE void multiply(const struct lane_matrix *a, const struct mat3 *Y,
                            struct lane_matrix *product)
{
    UNROLLED for (int n = 0; n < 9; n++)
    {
        const int i = n / 3, j = n % 3;
        set_lanes re = { 0 }, im = { 0 };
        UNROLLED for (int k = 0; k < 3; k++)
        {
            re += a->re[i][k] * creal(Y->e[k][j]) - a->im[i][k] * cimag(Y->e[k][j]);
            im += a->re[i][k] * cimag(Y->e[k][j]) + a->im[i][k] * creal(Y->e[k][j]);
        }
        product->re[i][j] = re;
        product->im[i][j] = im;
    }
}

/* a − b† */
KERNEL_INLINE void subtract_adjoint(const struct lane_matrix *a, const struct lane_matrix *b,
                                    struct lane_matrix *difference)
{
    UNROLLED for (int n = 0; n < 9; n++)
    {
        const int i = n / 3, j = n % 3;
        difference->re[i][j] = a->re[i][j] - b->re[j][i];
        difference->im[i][j] = a->im[i][j] + b->im[j][i];
    }
}

static const struct yukawa_vertex {
    enum multiplet left, right;
    double weight_in_X;
} vertices[FERMION_TYPE_COUNT] = {
    [TYPE_UP] = { MULTIPLET_QL, MULTIPLET_UR, 3 },
    [TYPE_DOWN] = { MULTIPLET_QL, MULTIPLET_DR, -3 },
    [TYPE_LEPTON] = { MULTIPLET_LL, MULTIPLET_ER, -1 },
};

KERNEL_INLINE void add_yukawa_terms(const struct yukawa_vertex *vertex, const struct mat3 *Y,
                                    const struct packed_lanes c[MULTIPLETS],
                                    struct packed_lanes beta[MULTIPLETS], set_lanes *X)
{
    const struct mat3 Y_adjoint = mat3_adjoint(*Y);
    struct lane_matrix matrix, cL_Y, cR_Y_adjoint, term;
    unpack(&c[vertex->left], &matrix);
    multiply(&matrix, Y, &cL_Y);
    unpack(&c[vertex->right], &matrix);
    multiply(&matrix, &Y_adjoint, &cR_Y_adjoint);

    subtract_adjoint(&cL_Y, &cR_Y_adjoint, &matrix); /* D */
    multiply(&matrix, &Y_adjoint, &term);
    add_with_adjoint(&beta[vertex->left], 0.5, &term);
    *X += vertex->weight_in_X * (term.re[0][0] + term.re[1][1] + term.re[2][2]);

    subtract_adjoint(&cR_Y_adjoint, &cL_Y, &matrix); /* −D† */
    multiply(&matrix, Y, &term);
    add_with_adjoint(&beta[vertex->right], 1, &term);
}

VECTORISED void coupling_slope(const struct packed_lanes c[MULTIPLETS],
                               const struct boson_lanes *bosons, const struct yukawas *yukawas,
                               const struct gauge_couplings *gauge,
                               struct packed_lanes slope[MULTIPLETS])
{
    struct packed_lanes beta[MULTIPLETS] = { 0 };
    set_lanes X = { 0 }, trace[MULTIPLETS];
    for (int f = 0; f < FERMION_TYPE_COUNT; f++)
        add_yukawa_terms(&vertices[f], &yukawas->Y[f], c, beta, &X);
    for (int m = 0; m < MULTIPLETS; m++)
        trace[m] = c[m].e[0][0] + c[m].e[1][1] + c[m].e[2][2];

    const set_lanes q = trace[MULTIPLET_QL], u = trace[MULTIPLET_UR], d = trace[MULTIPLET_DR];
    const set_lanes l = trace[MULTIPLET_LL], e = trace[MULTIPLET_ER];
    /* α_i² c̃_i */
    const set_lanes G = square(gauge->alpha3) * (bosons->G + (u + d - 2 * q) / 2);
    const set_lanes W = square(gauge->alpha2) * (bosons->W - (3 * q + l) / 2);
    const set_lanes B = square(gauge->alpha1) * (bosons->B + (8 * u + 2 * d - q) / 6 + e - l / 2);
    const set_lanes universal[MULTIPLETS] = {
        [MULTIPLET_QL] = -(16 * G + 9 * W + B / 3),
        [MULTIPLET_UR] = -2 * X + 16 * G + 16 * B / 3,
        [MULTIPLET_DR] = 2 * X + 16 * G + 4 * B / 3,
        [MULTIPLET_LL] = -(9 * W + 3 * B),
        [MULTIPLET_ER] = 2 * X + 12 * B,
    };
    for (int m = 0; m < MULTIPLETS; m++) {
        for (int i = 0; i < 3; i++) {
            beta[m].e[i][i] += universal[m];
            for (int j = 0; j < 3; j++)
                slope[m].e[i][j] = LOOP_FACTOR * beta[m].e[i][j];
        }
    }
}
