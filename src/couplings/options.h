/* How couplings are run (doc/physics/running.md). */
#pragma once

#include <stdbool.h>

enum integrator { INTEGRATOR_ODE, INTEGRATOR_LEADING_LOG, INTEGRATOR_NO_RGE };

struct run_options {
    enum integrator integrator;
    bool top_only; /* beta = "ytop" */
    bool match_tilde;
    double tolerance;  /* of one step above the electroweak scale */
    double low_factor; /* on the slopes below it; 1 but for a comparison with ALPaca 1.1 */
};

#define RUN_TOLERANCE_DEFAULT 1e-10
#define RUN_TOLERANCE_FINEST 1e-14

static inline struct run_options run_options_default(void)
{
    return (struct run_options){ INTEGRATOR_ODE, false, true, RUN_TOLERANCE_DEFAULT, 1 };
}

static inline bool run_options_equal(const struct run_options *a, const struct run_options *b)
{
    return a->integrator == b->integrator && a->top_only == b->top_only &&
           a->match_tilde == b->match_tilde && a->tolerance == b->tolerance &&
           a->low_factor == b->low_factor;
}
