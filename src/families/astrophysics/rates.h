/* The processes in a star. Each absorbs ALPs at the net rate W · R, and emits them by detailed
 * balance. R depends on the ALP's mass, its energy and the shell alone
 * (doc/physics/astrophysics.md, "Rates"). */
#pragma once

#include "families/astrophysics/weights.h"

/* An ALP of mass m, energy ω and momentum p in one shell; all in GeV. */
struct cell {
    const struct star *star;
    const struct shell *shell;
    double m, omega, p;
};

extern const struct process_row {
    const char *name;
    enum weight weight;
    double (*rate)(const struct cell *cell); /* R; W · R is in GeV */
} stellar_processes[];
extern const int stellar_process_count;
