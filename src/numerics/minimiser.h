/* Local minima without derivatives, by GSL's Nelder-Mead simplex. */
#pragma once

#include "base/error.h"

enum { MINIMISER_MAX_DIMENSION = 20 };

struct minimisation {
    /* Gives a finite value, or returns false to stop the search. */
    bool (*function)(const double *x, double *value, void *context);
    void *context;
    int dimension;
    double first_step, tolerance; /* sizes of the simplex */
    int max_iterations;
};

/* Moves x to the best point found. Fails if the function stops the search or memory runs out. */
bool minimise(const struct minimisation *problem, double *x, double *value, struct error *error);
