/* What is seen of the ALPs that a star makes (doc/physics/astrophysics.md, "Signals"). */
#pragma once

#include "families/astrophysics/star.h"

struct signal_kind;

struct stellar_signal {
    const struct signal_kind *kind;
    const struct stellar_inputs *inputs;
    const struct star *star; /* NULL for neutron stars */
    char name[MAX_STELLAR_NAME], tex[MAX_STELLAR_NAME];
    const char *unit;
    double mass[2]; /* GeV; it is 0 outside */
    /* Beyond these, our stars lack an absorber that the real ones have, and the signal is 0. */
    double ceiling[EFFECTIVE_COUPLINGS];
    struct sources sources;

    /* Each kind reads some of the rest. */
    double duration, delay;            /* s */
    double radius, distance;           /* cm */
    double window[2], T;               /* GeV */
    double limit[EFFECTIVE_COUPLINGS]; /* infinite where there is none */
};

/* Reads one of the file's `signals`. */
void signal_read(struct stellar_signal *signal, const struct stellar_inputs *inputs,
                 const struct star *stars, int star_count, struct input row);

/* For an observable whose subject is a signal. */
bool signal_predict(const struct observable *observable, struct points *points, double *out);
void signal_cite(const struct observable *observable, const struct citing *citing);
