/* The eighth-order Runge-Kutta step of Prince and Dormand, for GSL's drivers. It is the method of
 * gsl_odeiv2_step_rk8pd, whose scalar loops take longer than the β functions that they sum. */
#pragma once

#include <gsl/gsl_odeiv2.h>

extern const gsl_odeiv2_step_type prince_dormand;
