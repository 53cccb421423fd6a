/* The threads' working memory. It is kept between calls, so that a loop over single points pays
 * for a mass or a scale only once. All in it is remembered by content and cannot go stale. */
#pragma once

#include "analysis/known_sets.h"
#include "base/array.h"
#include "couplings/runner.h"
#include "measurements/search.h"
#include "observables/points.h"

struct worker {
    struct points points;
    struct runner runner;

    struct {
        double from, to; /* 0 at first */
        struct run_options options;
        struct low_running running;
    } low;

    int search_count;
    struct search *searches; /* by catalogue index; `entry` is NULL until first used */
};

struct engine {
    const struct physics *physics;
    int thread_count;
    bool threads_started;
    struct worker *workers;
    struct mass_cache cache;
    struct known_sets known_sets;
    /* Whether lowered sets have met NEEDS_UNMATCHED, since the caller last cleared this. */
    bool bounds_lost;
};

/* `threads` of 0 leaves the choice to OpenMP. The engine must not be moved. Call engine_free in
 * either case. */
bool engine_init(struct engine *engine, const struct physics *physics, int threads,
                 struct error *error);
void engine_free(struct engine *engine);

/* OpenMP ends the program if it cannot start a thread. This starts them, once, and makes do with
 * fewer under a cap on memory or processes. */
void engine_start_threads(struct engine *engine);

/* Of the failures in a parallel loop, the one that a single thread would have met first. */
struct first_failure {
    bool failed;
    size_t index;
    struct error *error;
};

void note_failure(struct first_failure *first, size_t index, const struct error *cause);

/* Coupling sets that are zero and differ only in their scale. */
struct zero_sets {
    enum basis basis;
    struct array scales;
    double ew_scale;
    const struct flavour_rotations *rotations;
};

/* couplings_init and set_standard_yukawas for sets[first] to sets[end − 1]. */
bool engine_zero_sets(struct engine *engine, const struct zero_sets *zero, size_t first, size_t end,
                      struct couplings *sets, struct error *error);

/* Whether any thread has predicted a branching ratio above 1 since this was last asked. */
bool engine_take_ratio_above_one(struct engine *engine);

/* Makes room for the searches of a catalogue of this size. */
bool engine_reserve_searches(struct engine *engine, int count, struct error *error);

/* Called from the calling thread, between stretches of work. False stops the work. */
struct progress {
    bool (*report)(void *context, size_t done, size_t total);
    void *context;
};
