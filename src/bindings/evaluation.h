/* What every evaluation over a grid has in common. Its first arguments are always
 *     ma, couplings, fa, br_dark, options
 * and its first results the lightest mass, the heaviest, and whether any couplings were run from
 * above the electroweak scale: what decides the citations. */
#pragma once

#include "analysis/grid.h"
#include "bindings/conversion.h"
#include "bindings/host.h"

enum {
    ARGUMENT_MA = 1,
    ARGUMENT_COUPLINGS,
    ARGUMENT_FA,
    ARGUMENT_BR_DARK,
    ARGUMENT_OPTIONS,
    GRID_ARGUMENTS = ARGUMENT_OPTIONS
};

struct evaluation {
    struct grid_inputs inputs;
    struct shape shape;
};

struct evaluation check_evaluation(lua_State *L);

typedef bool grid_work(const struct grid *grid, void *context, struct error *error);

/* Runs the work with the user's callback and Ctrl-C attended to, and pushes the three results. */
void evaluate(lua_State *L, const struct evaluation *evaluation, grid_work *work, void *context);

/* Pushes a list of `count` buffers of the grid's shape, then the scratch that points to them. */
double **push_result_buffers(lua_State *L, const struct shape *shape, int count);

/* Turns the buffers of that list into arrays, or numbers. */
void publish_results(lua_State *L, int list, const struct shape *shape);
