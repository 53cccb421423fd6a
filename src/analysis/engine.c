#include "analysis/engine.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

bool engine_init(struct engine *engine, const struct physics *physics, int threads,
                 struct error *error)
{
    *engine = (struct engine){ .physics = physics };
    if (threads == 0)
        threads = omp_get_max_threads();
    omp_set_num_threads(threads);
    engine->workers =
        aligned_alloc(_Alignof(struct worker), (size_t)threads * sizeof(struct worker));
    if (!engine->workers)
        return out_of_memory(error);
    engine->thread_count = threads;
    for (int i = 0; i < threads; i++) {
        struct worker *worker = &engine->workers[i];
        predictor_init(&worker->predictor, physics);
        runner_init(&worker->runner, &physics->running);
        worker->low.from = worker->low.to = 0;
        worker->search_count = 0;
        worker->searches = NULL;
    }
    return true;
}

void engine_free(struct engine *engine)
{
    for (int i = 0; i < engine->thread_count; i++)
        free(engine->workers[i].searches);
    free(engine->workers);
    *engine = (struct engine){ 0 };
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
