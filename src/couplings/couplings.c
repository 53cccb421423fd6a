#include "couplings/couplings.h"

#include "base/names.h"
#include "base/text.h"
#include "sm/trajectory.h"

#include <string.h>

#define UNBROKEN(member) (int)(offsetof(struct unbroken_couplings, member) / sizeof(double complex))
#define BROKEN(member) (int)(offsetof(struct broken_couplings, member) / sizeof(double complex))

// clang-format off
const struct basis_row bases[BASIS_COUNT] = {
    [BASIS_DERIVATIVE_ABOVE] = { "derivative_above", STAGE_UNBROKEN, {
        { "cG", UNBROKEN(G), 1 }, { "cB", UNBROKEN(B), 1 }, { "cW", UNBROKEN(W), 1 },
        { "cqL", UNBROKEN(qL), 3 }, { "cuR", UNBROKEN(uR), 3 }, { "cdR", UNBROKEN(dR), 3 },
        { "clL", UNBROKEN(lL), 3 }, { "ceR", UNBROKEN(eR), 3 } } },
    [BASIS_MASS_EW] = { "massbasis_ew", STAGE_ELECTROWEAK, {
        { "cG", BROKEN(G), 1 }, { "cW", BROKEN(W), 1 }, { "cgamma", BROKEN(gamma), 1 },
        { "cgammaZ", BROKEN(gammaZ), 1 }, { "cZ", BROKEN(Z), 1 },
        { "cuL", BROKEN(L[TYPE_UP]), 3 }, { "cuR", BROKEN(R[TYPE_UP]), 3 },
        { "cdL", BROKEN(L[TYPE_DOWN]), 3 }, { "cdR", BROKEN(R[TYPE_DOWN]), 3 },
        { "ceL", BROKEN(L[TYPE_LEPTON]), 3 }, { "ceR", BROKEN(R[TYPE_LEPTON]), 3 },
        { "cnuL", BROKEN(nuL), 3 } } },
    [BASIS_RL_BELOW] = { "RL_below", STAGE_LOW, {
        { "cG", BROKEN(G), 1 }, { "cgamma", BROKEN(gamma), 1 },
        { "cuL", BROKEN(L[TYPE_UP]), 2 }, { "cuR", BROKEN(R[TYPE_UP]), 2 },
        { "cdL", BROKEN(L[TYPE_DOWN]), 3 }, { "cdR", BROKEN(R[TYPE_DOWN]), 3 },
        { "ceL", BROKEN(L[TYPE_LEPTON]), 3 }, { "ceR", BROKEN(R[TYPE_LEPTON]), 3 },
        { "cnuL", BROKEN(nuL), 3 } } },
    [BASIS_VA_BELOW] = { "VA_below", STAGE_LOW, {
        { "cG", BROKEN(G), 1 }, { "cgamma", BROKEN(gamma), 1 },
        { "cuV", BROKEN(V[TYPE_UP]), 2 }, { "cuA", BROKEN(A[TYPE_UP]), 2 },
        { "cdV", BROKEN(V[TYPE_DOWN]), 3 }, { "cdA", BROKEN(A[TYPE_DOWN]), 3 },
        { "ceV", BROKEN(V[TYPE_LEPTON]), 3 }, { "ceA", BROKEN(A[TYPE_LEPTON]), 3 },
        { "cnu", BROKEN(nuL), 3 } } },
};
// clang-format on

static const double HERMITICITY_TOLERANCE = 1e-9; /* of the largest coupling */
static const double YUKAWA_TOLERANCE = 1e-3;      /* of the largest entry */
static const double SCALE_TOLERANCE = 1e-14;      /* 4π·f and 4f·π are the same scale */

bool basis_lookup(const char *name, enum basis *basis, struct error *error)
{
    const char *names[BASIS_COUNT + 1] = { 0 };
    for (int i = 0; i < BASIS_COUNT; i++)
        names[i] = bases[i].name;
    const int index = name_lookup(names, name, "basis", error);
    *basis = index;
    return index >= 0;
}

const struct slot *slot_lookup(enum basis basis, const char *name, struct error *error)
{
    const char *names[BASIS_MAX_SLOTS + 1] = { 0 };
    for (int i = 0; bases[basis].slots[i].name; i++)
        names[i] = bases[basis].slots[i].name;
    const int index = error ? name_lookup(names, name, "coupling", error) : name_index(names, name);
    if (index >= 0)
        return &bases[basis].slots[index];
    if (error)
        error_add_context(error, "basis '%s'", bases[basis].name);
    return NULL;
}

bool couplings_init(struct couplings *couplings, enum basis basis, double scale, double ew_scale,
                    struct error *error)
{
    const enum stage stage = bases[basis].stage;
    if (!(scale > 0 && scale <= TRAJECTORY_HIGHEST_SCALE))
        return failure(error, "scale = %s GeV is outside (0, %g]", number_text(scale).text,
                       TRAJECTORY_HIGHEST_SCALE);
    if (stage == STAGE_ELECTROWEAK)
        ew_scale = scale;
    if (!(ew_scale >= TRAJECTORY_LOWEST_SCALE && ew_scale <= TRAJECTORY_HIGHEST_SCALE))
        return failure(error, "%s = %s GeV is outside [%g, %g]",
                       stage == STAGE_ELECTROWEAK ? "the scale of a massbasis_ew set" : "ew_scale",
                       number_text(ew_scale).text, TRAJECTORY_LOWEST_SCALE,
                       TRAJECTORY_HIGHEST_SCALE);
    if (stage == STAGE_LOW ? scale > ew_scale : scale < ew_scale)
        return failure(error,
                       "basis '%s' holds %s the electroweak scale (ew_scale = %s GeV), not at "
                       "scale = %s GeV",
                       bases[basis].name, stage == STAGE_LOW ? "below" : "above",
                       number_text(ew_scale).text, number_text(scale).text);
    memset(couplings, 0, sizeof *couplings);
    couplings->basis = basis;
    couplings->scale = scale;
    couplings->ew_scale = ew_scale;
    return true;
}

bool coupling_check_value(const struct slot *slot, double complex value, struct error *error)
{
    if (coupling_is_allowed(value))
        return true;
    return failure(
        error, "coupling '%s' must be finite and at most %g in modulus, not %s", slot->name,
        COUPLING_MAX,
        number_text(coupling_is_allowed(creal(value)) ? cimag(value) : creal(value)).text);
}

static bool check_values(const struct couplings *couplings, struct error *error)
{
    for (const struct slot *slot = bases[couplings->basis].slots; slot->name; slot++)
        for (int i = slot->first; i <= slot_entry(slot, slot->size - 1, slot->size - 1); i++)
            if (!coupling_check_value(slot, couplings->values[i], error))
                return false;
    return true;
}

const struct slot *couplings_find_non_hermitian(const struct couplings *couplings)
{
    const double complex *c = couplings->values;
    double largest = 0;
    for (int i = 0; i < COUPLING_VALUES; i++)
        largest = greater(largest, abs2(c[i]));
    const double allowed = square(HERMITICITY_TOLERANCE) * largest;
    for (const struct slot *slot = bases[couplings->basis].slots; slot->name; slot++)
        for (int i = 0; i < slot->size; i++)
            for (int j = i; j < slot->size; j++)
                if (abs2(c[slot_entry(slot, i, j)] - conj(c[slot_entry(slot, j, i)])) > allowed)
                    return slot;
    return NULL;
}

static double yukawa_distance(const struct couplings *a, const struct couplings *b, int type)
{
    return mat3_largest(mat3_combine(1, a->yukawas.Y[type], -1, b->yukawas.Y[type]));
}

bool couplings_equal(const struct couplings *a, const struct couplings *b)
{
    bool equal = a->basis == b->basis && a->scale == b->scale && a->ew_scale == b->ew_scale;
    for (int i = 0; i < COUPLING_VALUES; i++)
        equal = equal && a->values[i] == b->values[i];
    for (int type = 0; type < FERMION_TYPE_COUNT; type++)
        equal = equal && yukawa_distance(a, b, type) == 0;
    return equal;
}

static bool check_same_scale(const char *name, double a, double b, struct error *error)
{
    return fabs(a - b) <= SCALE_TOLERANCE * a ||
           failure(error, "their %s differs (%s and %s GeV)", name, number_text(a).text,
                   number_text(b).text);
}

static bool check_compatible(const struct couplings *a, const struct couplings *b,
                             struct error *error)
{
    if (a->basis != b->basis)
        return failure(error, "their basis differs ('%s' and '%s')", bases[a->basis].name,
                       bases[b->basis].name);
    if (!check_same_scale("scale", a->scale, b->scale, error) ||
        !check_same_scale("ew_scale", a->ew_scale, b->ew_scale, error))
        return false;
    for (int type = 0; type < FERMION_TYPE_COUNT; type++)
        if (yukawa_distance(a, b, type) > YUKAWA_TOLERANCE * mat3_largest(a->yukawas.Y[type]))
            return failure(error, "their Yukawa matrices differ, so their flavour basis does");
    return true;
}

bool couplings_add(const struct couplings *a, double sign, const struct couplings *b,
                   struct couplings *sum, struct error *error)
{
    if (!check_compatible(a, b, error))
        return failure_in(error, "cannot %s these couplings", sign > 0 ? "add" : "subtract");
    *sum = *a;
    sum->lowered |= b->lowered;
    for (int i = 0; i < COUPLING_VALUES; i++)
        sum->values[i] += sign * b->values[i];
    return check_values(sum, error);
}

bool couplings_multiply(const struct couplings *a, double complex factor, struct couplings *product,
                        struct error *error)
{
    *product = *a;
    for (int i = 0; i < COUPLING_VALUES; i++)
        product->values[i] *= factor;
    return check_values(product, error);
}

bool couplings_divide(const struct couplings *a, double complex divisor, struct couplings *quotient,
                      struct error *error)
{
    if (divisor == 0)
        return failure(error, "cannot divide couplings by zero");
    *quotient = *a;
    for (int i = 0; i < COUPLING_VALUES; i++)
        quotient->values[i] /= divisor;
    return check_values(quotient, error);
}

void couplings_translate_low(struct couplings *couplings, enum basis basis)
{
    if (couplings->basis == basis)
        return;
    const struct broken_couplings old = couplings->broken;
    struct broken_couplings *c = &couplings->broken;
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        if (basis == BASIS_VA_BELOW) {
            c->V[f] = mat3_combine(1, old.R[f], 1, old.L[f]);
            c->A[f] = mat3_combine(1, old.R[f], -1, old.L[f]);
        } else {
            c->L[f] = mat3_combine(0.5, old.V[f], -0.5, old.A[f]);
            c->R[f] = mat3_combine(0.5, old.V[f], 0.5, old.A[f]);
        }
    }
    couplings->basis = basis;
}
