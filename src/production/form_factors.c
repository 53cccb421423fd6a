#include "production/form_factors.h"

#include "numerics/scalar.h"

struct form_factor form_factor_read(struct input entry)
{
    static const char *const forms[] = { "z", "rational", "polynomial", NULL };
    struct form_factor F = { .form = input_choice(entry, "form", forms),
                             .sources = input_sources(entry) };
    if (F.form == FORM_RATIONAL) {
        F.F0 = input_number(entry, "F0");
        F.count = 3;
        F.a[0] = 1;
        F.a[1] = -input_number(entry, "a");
        F.a[2] = input_number(entry, "b");
    } else {
        F.count = input_list(entry, "a", F.a, FORM_FACTOR_MAX_TERMS);
    }
    if (F.form == FORM_Z) {
        F.m1 = input_number(entry, "m1");
        F.m2 = input_number(entry, "m2");
        F.pole = input_number(entry, "pole");
    } else {
        F.m = input_number(entry, "m");
    }
    return F;
}

/* z = (r − r₀)/(r + r₀),   r² = (m₁ + m₂)² − q²,   r₀² = 2 (m₁ + m₂) √(m₁m₂) */
static double conformal_z(const struct form_factor *F, double q2)
{
    const double r = sqrt(square(F->m1 + F->m2) - q2);
    const double r0 = sqrt(2 * (F->m1 + F->m2) * sqrt(F->m1 * F->m2));
    return (r - r0) / (r + r0);
}

/*     z:           F = Σ a_k [z(q²) − z(0)]^k / (1 − q²/pole²)
 *     rational:    F = F₀ / (1 − a x + b x²)        x = q²/m²
 *     polynomial:  F = Σ a_k x^k
 * F has no unit; each entry of data/production.json cites its own source. */
double form_factor_at(const struct form_factor *F, double q2)
{
    if (F->form == FORM_Z)
        return polynomial(F->a, F->count, conformal_z(F, q2) - conformal_z(F, 0)) /
               (1 - q2 / square(F->pole));
    const double series = polynomial(F->a, F->count, q2 / square(F->m));
    return F->form == FORM_RATIONAL ? F->F0 / series : series;
}
