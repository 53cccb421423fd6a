/* Hadronic form factors of B, D and J/ψ decays (doc/physics/production.md). */
#pragma once

#include "base/inputs.h"

enum { FORM_FACTOR_MAX_TERMS = 8 };

struct form_factor {
    enum { FORM_Z, FORM_RATIONAL, FORM_POLYNOMIAL } form;
    int count;
    double a[FORM_FACTOR_MAX_TERMS]; /* of the series; if rational, of the denominator */
    double F0, m, m1, m2, pole;      /* masses in GeV */
    struct sources sources;
};

struct form_factor form_factor_read(struct input entry);

/* q² in GeV², within the physical range. */
double form_factor_at(const struct form_factor *F, double q2);
