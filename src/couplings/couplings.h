/* A set of ALP couplings in one of four bases (manual, section 3.1; doc/physics/running.md).
 * It is a plain value: copying the struct copies the set. */
#pragma once

#include "base/error.h"
#include "sm/yukawas.h"

enum basis { BASIS_DERIVATIVE_ABOVE, BASIS_MASS_EW, BASIS_RL_BELOW, BASIS_VA_BELOW, BASIS_COUNT };
enum stage { STAGE_UNBROKEN, STAGE_ELECTROWEAK, STAGE_LOW };

/* The largest modulus of a coupling: fourth powers must still fit in a double. */
#define COUPLING_MAX 1e40

struct unbroken_couplings {
    double complex G, B, W;
    struct mat3 qL, uR, dR, lL, eR;
};

/* Below the electroweak scale W, gammaZ, Z and the top's row and column are zero. */
struct broken_couplings {
    double complex G, gamma, W, gammaZ, Z;
    union {
        struct {
            struct mat3 L[FERMION_TYPE_COUNT], R[FERMION_TYPE_COUNT];
        };
        struct { /* in BASIS_VA_BELOW */
            struct mat3 V[FERMION_TYPE_COUNT], A[FERMION_TYPE_COUNT];
        };
    };
    struct mat3 nuL;
};

enum { COUPLING_VALUES = sizeof(struct broken_couplings) / sizeof(double complex) };

struct couplings {
    enum basis basis;
    /* match_run brought it below the electroweak scale, so it has lost its couplings to the top and
     * the Z. Only for a warning: this is neither compared nor saved. */
    bool lowered;
    double scale, ew_scale; /* GeV */
    struct yukawas yukawas; /* in the flavour basis of the unbroken phase; zero at STAGE_LOW */
    union {
        double complex values[COUPLING_VALUES];
        struct unbroken_couplings unbroken;
        struct broken_couplings broken;
    };
};

/* Where a named coupling lies among the values. A matrix has rows of three, whatever its size. */
struct slot {
    const char *name;
    int first;
    int size; /* 1 for a scalar, else the number of rows */
};

enum { BASIS_MAX_SLOTS = 12 };

extern const struct basis_row {
    const char *name;
    enum stage stage;
    struct slot slots[BASIS_MAX_SLOTS + 1]; /* up to one without a name */
} bases[BASIS_COUNT];

static inline int slot_entry(const struct slot *slot, int row, int column)
{
    return slot->first + 3 * row + column;
}

static inline enum stage stage_of(const struct couplings *couplings)
{
    return bases[couplings->basis].stage;
}

bool basis_lookup(const char *name, enum basis *basis, struct error *error);

/* NULL if the basis has no such coupling; `error`, if given, then suggests one. */
const struct slot *slot_lookup(enum basis basis, const char *name, struct error *error);

/* Zero couplings and zero Yukawa matrices, after checking that the basis holds at the scale. */
bool couplings_init(struct couplings *couplings, enum basis basis, double scale, double ew_scale,
                    struct error *error);

static inline bool coupling_is_allowed(double complex value)
{
    return abs2(value) <= square(COUPLING_MAX);
}

/* Fails for a value that is not finite or exceeds COUPLING_MAX. */
bool coupling_check_value(const struct slot *slot, double complex value, struct error *error);

/* The first coupling that is not Hermitian (or, if a scalar, not real), or NULL. */
const struct slot *couplings_find_non_hermitian(const struct couplings *couplings);

bool couplings_equal(const struct couplings *a, const struct couplings *b);

/* a + sign · b, for sets in the same basis, at the same scales, with the same Yukawa matrices. */
bool couplings_add(const struct couplings *a, double sign, const struct couplings *b,
                   struct couplings *sum, struct error *error);
bool couplings_multiply(const struct couplings *a, double complex factor, struct couplings *product,
                        struct error *error);
bool couplings_divide(const struct couplings *a, double complex divisor, struct couplings *quotient,
                      struct error *error);

/* Between BASIS_RL_BELOW and BASIS_VA_BELOW: c^V = c_R + c_L, c^A = c_R − c_L. */
void couplings_translate_low(struct couplings *couplings, enum basis basis);
