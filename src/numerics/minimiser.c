#include "numerics/minimiser.h"

#include <gsl/gsl_multimin.h>
#include <math.h>

/* Along a flat direction the simplex never shrinks, so the search also ends when it stalls. */
static const double STALL_GAIN = 1e-7;
enum { STALL_ITERATIONS = 15 };

struct search {
    const struct minimisation *problem;
    bool stopped;
};

static double objective(const gsl_vector *x, void *context)
{
    struct search *search = context;
    double value = 0;
    if (!search->stopped)
        search->stopped = !search->problem->function(x->data, &value, search->problem->context);
    return value;
}

bool minimise(const struct minimisation *problem, double *x, double *value, struct error *error)
{
    const size_t n = (size_t)problem->dimension;
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, n);
    if (!simplex)
        return out_of_memory(error);
    double step[MINIMISER_MAX_DIMENSION];
    gsl_vector_view point = gsl_vector_view_array(x, n), steps = gsl_vector_view_array(step, n);
    gsl_vector_set_all(&steps.vector, problem->first_step);
    struct search search = { problem };
    gsl_multimin_function function = { objective, n, &search };

    int status = gsl_multimin_fminimizer_set(simplex, &function, &point.vector, &steps.vector);
    double least = INFINITY;
    int last_gain = 0;
    for (int i = 0; i < problem->max_iterations && status == GSL_SUCCESS && !search.stopped; i++) {
        status = gsl_multimin_fminimizer_iterate(simplex);
        if (gsl_multimin_fminimizer_minimum(simplex) < least - STALL_GAIN) {
            least = gsl_multimin_fminimizer_minimum(simplex);
            last_gain = i;
        }
        if (gsl_multimin_fminimizer_size(simplex) < problem->tolerance ||
            i - last_gain > STALL_ITERATIONS * problem->dimension)
            break;
    }
    gsl_vector_memcpy(&point.vector, gsl_multimin_fminimizer_x(simplex));
    *value = gsl_multimin_fminimizer_minimum(simplex);
    gsl_multimin_fminimizer_free(simplex);
    return (status == GSL_SUCCESS && !search.stopped) || failure(error, "the minimisation failed");
}
