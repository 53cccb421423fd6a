/* Ordinary differential equations, by an eighth-order Runge-Kutta method whose steps GSL adapts. */
#pragma once

#include "base/error.h"

#include <stddef.h>

struct ode {
    /* Returns 0, as GSL expects. */
    int (*slope)(double t, const double *y, double *dydt, void *context);
    void *context;
    size_t dimension;
    /* Only the leading components choose the steps. The result for each of the others therefore
     * does not depend on which others are carried along. */
    size_t controlled;
    double tolerance; /* on the absolute error of one step */
    double first_step;
};

/* Advances y from one time to another, in either direction. */
bool ode_solve(const struct ode *ode, double from, double to, double *y, struct error *error);
