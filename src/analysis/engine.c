#include "analysis/engine.h"

#include "base/system.h"

#include <pthread.h>
#include <stdlib.h>

bool engine_init(struct engine *engine, const struct physics *physics, int threads,
                 struct error *error)
{
    *engine = (struct engine){ .physics = physics };
    mass_cache_init(&engine->cache);
    known_sets_init(&engine->known_sets);
    if (threads > 0)
        omp_set_num_threads(threads);
    threads = omp_get_max_threads();
    engine->workers =
        aligned_alloc(_Alignof(struct worker), (size_t)threads * sizeof(struct worker));
    if (!engine->workers)
        return out_of_memory(error);
    engine->thread_count = threads;
    for (int i = 0; i < threads; i++) {
        struct worker *worker = &engine->workers[i];
        points_init(&worker->points, physics, &engine->cache);
        runner_init(&worker->runner, &physics->running);
        worker->low.from = worker->low.to = 0;
        worker->search_count = 0;
        worker->searches = NULL;
    }
    return true;
}

static void worker_free(struct worker *worker)
{
    points_free(&worker->points);
    free(worker->searches);
}

static void *do_nothing(void *argument)
{
    return argument;
}

/* Each thread keeps its stack until it is joined, so all of them are held at once. */
static int spare_threads(int wanted)
{
    pthread_t *threads = malloc(((size_t)wanted + 1) * sizeof *threads);
    int count = 0;
    while (threads && count < wanted &&
           pthread_create(&threads[count], NULL, do_nothing, NULL) == 0)
        count++;
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    return count;
}

void engine_start_threads(struct engine *engine)
{
    if (engine->threads_started)
        return;
    engine->threads_started = true;
    const int possible = 1 + spare_threads(engine->thread_count - 1);
    if (possible < engine->thread_count) {
        while (engine->thread_count > (possible + 1) / 2) /* the work needs room too */
            worker_free(&engine->workers[--engine->thread_count]);
        omp_set_num_threads(engine->thread_count);
    }
    const int own = current_processor();
#pragma omp parallel num_threads(engine->thread_count)
    if (omp_get_thread_num() > 0 && current_processor() == own)
        move_thread_off(pthread_self(), own);
}

void engine_free(struct engine *engine)
{
    for (int i = 0; i < engine->thread_count; i++)
        worker_free(&engine->workers[i]);
    free(engine->workers);
    if (engine->physics) {
        mass_cache_free(&engine->cache);
        known_sets_free(&engine->known_sets);
    }
    *engine = (struct engine){ 0 };
}

void note_failure(struct first_failure *first, size_t index, const struct error *cause)
{
#pragma omp critical(first_failure)
    if (!first->failed || index < first->index) {
        first->failed = true;
        first->index = index;
        *first->error = *cause;
    }
}

bool engine_zero_sets(struct engine *engine, const struct zero_sets *zero, size_t first, size_t end,
                      struct couplings *sets, struct error *error)
{
    enum { CHUNK = 16 };
    const bool many = end - first > CHUNK;
    if (many)
        engine_start_threads(engine);
    struct first_failure failure = { .error = error };
#pragma omp parallel for schedule(dynamic, CHUNK) num_threads(engine->thread_count) if (many)
    for (size_t i = first; i < end; i++) {
        struct runner *runner = &engine->workers[omp_get_thread_num()].runner;
        const double scale = array_real(&zero->scales, i);
        struct error cause;
        if (!couplings_init(&sets[i], zero->basis, scale, zero->ew_scale, &cause) ||
            !set_standard_yukawas(runner, zero->rotations, &sets[i], &cause))
            note_failure(&failure, i, &cause);
    }
    return !failure.failed;
}

bool engine_take_ratio_above_one(struct engine *engine)
{
    bool found = false;
    for (int i = 0; i < engine->thread_count; i++) {
        found |= engine->workers[i].points.ratio_above_one;
        engine->workers[i].points.ratio_above_one = false;
    }
    return found;
}

bool engine_reserve_searches(struct engine *engine, int count, struct error *error)
{
    for (int i = 0; i < engine->thread_count; i++) {
        struct worker *worker = &engine->workers[i];
        if (worker->search_count >= count)
            continue;
        struct search *searches = calloc((size_t)count, sizeof *searches);
        if (!searches)
            return out_of_memory(error);
        free(worker->searches);
        worker->searches = searches;
        worker->search_count = count;
    }
    return true;
}
