/* Evaluation over arrays of m_a, couplings, f_a and br_dark, in three stages.
 *
 *   per coupling set:  run down to the electroweak scale and match, a tile of sets at a time
 *   per mass:          the low-energy running, and the formulas' tables
 *   per point:         blocks of points of one mass, handed to a visitor
 *
 * A single point is a grid like any other. */
#pragma once

#include "analysis/engine.h"
#include "couplings/sets.h"

#include <stdint.h>

#define MASS_LOWEST 1e-50 /* GeV; with the next two, no intermediate result can overflow */
#define FA_LOWEST 1e-10
#define FA_HIGHEST 1e50

struct grid_inputs {
    struct array ma, fa, br_dark; /* of double */
    const struct coupling_sets *couplings;
    struct run_options running;
    enum conventions conventions;
    const struct decay_model *model;
};

/* What the caller needs for its warnings and citations. */
struct grid_findings {
    double lightest, heaviest;             /* masses; both 0 in an empty grid */
    bool from_above;                       /* some couplings are matched at the electroweak scale */
    bool above_cutoff;                     /* some m_a exceeds 4π f_a */
    const struct couplings *non_hermitian; /* the first such set, or NULL */
};

struct grid {
    struct engine *engine;
    const struct progress *progress;
    struct run_options running;
    enum conventions conventions;
    const struct decay_model *model;

    struct shape shape;
    size_t count;
    struct array fa, br_dark; /* broadcast */
    const struct coupling_sets *sets;
    uint32_t tile_sets; /* the most in a tile; no result depends on it */

    struct grid_findings findings;
    struct couplings non_hermitian; /* what the findings point to, after grid_free too */

    size_t mass_count;
    double *mass;            /* distinct and ascending */
    struct array mass_index; /* broadcast; of uint32_t, into `mass` */
    bool mass_varies_with_sets;
};

/* The shape to which the inputs broadcast. */
bool grid_shape(const struct grid_inputs *inputs, struct shape *shape, struct error *error);

/* Checks all the inputs, whose memory must outlive the grid. Call grid_free in either case. */
bool grid_init(struct grid *grid, struct engine *engine, const struct grid_inputs *inputs,
               const struct progress *progress, struct error *error);
void grid_free(struct grid *grid);

/* One double of the sets, in the grid's shape. */
struct array grid_column(const struct grid *grid, int place);

/* Tells of the progress, and fails if the caller wants the work to stop. */
bool grid_report(const struct grid *grid, size_t points_done, struct error *error);

/* The block is in worker->points; point i of it has the place places[i] in the results.
 * Visitors run in parallel, each thread with its own worker. */
typedef void block_visitor(struct worker *worker, const uint32_t *places, void *context);

/* `needs` is the union of those of all formulas that the visitor will use. */
bool grid_visit(const struct grid *grid, unsigned needs, block_visitor *visitor, void *context,
                struct error *error);

/* results[n] takes grid->count values of observables[n]. */
bool grid_predict(const struct grid *grid, const struct observable *observables, int count,
                  double *const *results, struct error *error);

bool check_mass(double ma, struct error *error);
bool check_br_dark(double br_dark, struct error *error);
