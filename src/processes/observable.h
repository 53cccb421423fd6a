/* From a name to the formulas that predict it. */
#pragma once

#include "processes/physics.h"

enum observable_kind {
    OBSERVABLE_ALP_WIDTH,   /* of channel `index`, or the total for CHANNEL_COUNT; GeV */
    OBSERVABLE_ALP_RATIO,   /* of channel `index` */
    OBSERVABLE_ALP_LENGTH,  /* cτ in cm */
    OBSERVABLE_MESON_WIDTH, /* the ALP's part of the width of particle `index`; GeV */
    OBSERVABLE_PRODUCTION,  /* a branching ratio, the sum of `terms` */
    OBSERVABLE_CONTINUUM,   /* a cross section at `s`, with one term; pb */
    OBSERVABLE_OFFSHELL,    /* row `index` of offshell_decays */
    OBSERVABLE_OSCILLATION, /* row `index` of oscillations */
};

enum { UNDECAYED = -1, OBSERVABLE_MAX_TERMS = 2 };

struct observable {
    enum observable_kind kind;
    int index;
    int term_count;
    struct narrow_width_term {
        int production;
        int channel; /* or UNDECAYED */
    } terms[OBSERVABLE_MAX_TERMS];
    double s;                     /* GeV² */
    struct transition transition; /* empty for an oscillation */
};

/* What the caller asks for. MEASURE_ANY takes whatever an experiment can measure. */
enum measure { MEASURE_WIDTH, MEASURE_RATIO, MEASURE_CROSS_SECTION, MEASURE_MIXING, MEASURE_ANY };

/* `s` is zero except for a cross section. */
bool observable_resolve(const struct physics *physics, const char *name, enum measure measure,
                        double s, struct observable *observable, struct error *error);

/* Whether both are the same quantity, with s equal to a relative 1e-6. */
bool observable_equal(const struct observable *a, const struct observable *b);
bool same_energy(double s1, double s2);

/* One spelling for all names of an observable. What is no transition is its own key. */
struct transition_text observable_key(const char *name);

/* Without dollar signs. */
struct transition_text observable_tex(const struct observable *observable);

double observable_uncertainty(const struct physics *physics, const struct observable *observable);

/* Calls `visit` with the name of every transition that can be predicted, production by production.
 */
void observable_list(const struct physics *physics,
                     void (*visit)(const char *name, enum measure measure, void *context),
                     void *context);

/* The sources of a prediction for masses in a range. Returns whether it rests on the ALP's total
 * width as well, whose sources are left to the caller. */
bool observable_cite(const struct physics *physics, const struct observable *observable,
                     double lightest, double heaviest, struct citations *citations);
