#include "numerics/ode.h"

#include "numerics/prince_dormand.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_STEPS = 100000 };

bool ode_solve(const struct ode *ode, double from, double to, double *y, struct error *error)
{
    if (from == to)
        return true;
    double *allowance = malloc(ode->dimension * sizeof *allowance);
    if (!allowance)
        return out_of_memory(error);
    for (size_t i = 0; i < ode->dimension; i++)
        allowance[i] = i < ode->controlled ? 1 : INFINITY;

    const gsl_odeiv2_system system = { ode->slope, NULL, ode->dimension, ode->context };
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(
        &system, &prince_dormand, copysign(ode->first_step, to - from), ode->tolerance, 0, 1, 0,
        allowance);
    free(allowance);
    if (!driver)
        return out_of_memory(error);
    gsl_odeiv2_driver_set_nmax(driver, MAX_STEPS);
    int status = gsl_odeiv2_driver_apply(driver, &from, to, y);
    gsl_odeiv2_driver_free(driver);

    for (size_t i = 0; i < ode->dimension; i++)
        if (!isfinite(y[i]))
            status = GSL_EDIVERGE;
    if (status != GSL_SUCCESS)
        return failure(error, "the differential equations cannot be solved: %s",
                       gsl_strerror(status));
    return true;
}
