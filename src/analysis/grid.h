/* Evaluation over arrays of m_a, couplings, f_a and br_dark, in three stages.
 *
 *   per coupling set:  run down to the electroweak scale and match       (grid_init)
 *   per mass:          the low-energy running, and the formulas' tables  (grid_visit)
 *   per point:         blocks of points of one mass, handed to a visitor (grid_visit)
 *
 * A single point is a grid like any other. */
#pragma once

#include "analysis/engine.h"
#include "base/array.h"

#include <stdint.h>

#define MASS_LOWEST 1e-50 /* GeV; with the next two, no intermediate result can overflow */
#define FA_LOWEST 1e-10
#define FA_HIGHEST 1e50

struct grid_inputs {
    struct array ma, fa, br_dark; /* of double */
    struct array couplings;       /* of struct couplings */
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
    struct array fa, br_dark, sets; /* broadcast; `sets` of struct reduced_couplings */
    struct reduced_couplings *reduced;
    struct grid_findings findings;
    double running_share; /* of the progress, for running the sets; the points have the rest */

    size_t mass_count;
    double *mass;    /* distinct and ascending */
    uint32_t *first; /* where each mass's points begin in `order`, and where the last end */
    uint32_t *order; /* the points' places in row-major order */
};

/* The shape to which the inputs broadcast. */
bool grid_shape(const struct grid_inputs *inputs, struct shape *shape, struct error *error);

/* Checks the inputs, whose memory must outlive the grid. Call grid_free in either case. */
bool grid_init(struct grid *grid, struct engine *engine, const struct grid_inputs *inputs,
               const struct progress *progress, struct error *error);
void grid_free(struct grid *grid);

/* Tells of the progress: the fraction of the sets that are run, and the number of points done. */
bool grid_report(const struct grid *grid, double sets_done, size_t points_done,
                 struct error *error);

/* The block is in worker->points; point i of it has the place places[i] in the results.
 * Visitors run in parallel, each thread with its own worker. */
typedef void block_visitor(struct worker *worker, const uint32_t *places, void *context);

bool grid_visit(const struct grid *grid, block_visitor *visitor, void *context,
                struct error *error);

/* results[n] takes grid->count values of observables[n]. */
bool grid_predict(const struct grid *grid, const struct observable *observables, int count,
                  double *const *results, struct error *error);

bool check_mass(double ma, struct error *error);
bool check_br_dark(double br_dark, struct error *error);
