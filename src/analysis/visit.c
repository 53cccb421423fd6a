/* Sharing a grid's points among the threads, in blocks of one mass. */
#include "analysis/tiles.h"

#include "base/system.h"

/* A task is one thread's run of points of one mass. Between two waves of tasks the caller hears of
 * the progress and may stop the work; a wave lasts about a tenth of a second. */
enum { FEWEST_TASK_BLOCKS = 2, MOST_TASK_BLOCKS = 8, WAVE_TASKS = 256, CHUNKS_PER_THREAD = 32 };

struct task {
    size_t mass;         /* its index in grid->mass */
    uint32_t first, end; /* among the tile's points of that mass */
};

static const struct low_running *low_running(struct worker *worker, const struct grid *grid,
                                             double from, double to, struct error *error)
{
    if (worker->low.from != from || worker->low.to != to ||
        !run_options_equal(&worker->low.options, &grid->running)) {
        worker->low.from = 0;
        if (!low_running_solve(&worker->low.running, worker->runner.inputs,
                               &worker->runner.low_memory, from, to, &grid->running, error))
            return NULL;
        worker->low.from = from;
        worker->low.to = to;
        worker->low.options = grid->running;
    }
    return &worker->low.running;
}

/* Takes points for as long as their couplings are given at one scale, which it returns. */
static double fill_block(const struct tile *tile, const uint32_t *points, int available,
                         struct coupling_block *block, uint32_t places[BLOCK_POINTS])
{
    const struct grid *grid = tile->grid;
    const uint32_t per_set = tile->points.count;
    const struct reduced_couplings *set[BLOCK_POINTS] = { &tile->reduced[points[0] / per_set] };
    int count = 0;
    for (; count < available; count++) {
        const uint32_t n = points[count] / per_set, point = points[count] % per_set;
        set[count] = &tile->reduced[n];
        if (set[count]->scale != set[0]->scale)
            break;
        places[count] = tile->set_place[n] + axes_place(&tile->points, point);
        block->inverse_fa2[count] = 1 / square(array_real(&grid->fa, places[count]));
        block->br_dark[count] = array_real(&grid->br_dark, places[count]);
    }
    for (int i = count; i < padded(count); i++) {
        set[i] = set[0];
        block->inverse_fa2[i] = block->inverse_fa2[0];
        block->br_dark[i] = block->br_dark[0];
    }
    block->count = count;
    block_take_sets(block, set, tile->needs);
    return set[0]->scale;
}

/* A tile may have few points and one mass, and should still keep every thread busy. */
static uint32_t task_points(const struct tile *tile)
{
    const double blocks =
        tile->point_count / (2.0 * tile->grid->engine->thread_count * BLOCK_POINTS);
    return BLOCK_POINTS * (uint32_t)clamp(blocks, FEWEST_TASK_BLOCKS, MOST_TASK_BLOCKS);
}

/* Where one task has all the points of a mass, and they are many, its tables are a small part of
 * the work and are not read again. They are then not worth their memory, nor the shared cache's
 * lock. */
static bool masses_pass(const struct tile *tile)
{
    enum { MANY_MASSES = 256, MANY_POINTS = 512 };
    const struct grid *grid = tile->grid;
    const size_t each = grid->count / grid->mass_count;
    return tile->point_count == grid->count && grid->mass_count > MANY_MASSES &&
           each >= MANY_POINTS && each <= task_points(tile);
}

static bool run_task(const struct tile *tile, struct worker *worker, struct task task,
                     block_visitor *visitor, void *context, struct error *error)
{
    const struct grid *grid = tile->grid;
    const double ma = grid->mass[task.mass];
    uint32_t points[BLOCK_POINTS], places[BLOCK_POINTS];
    struct coupling_block *block = &worker->points.block;
    /* Below the lightest charged fermion nothing is left to run. */
    const double mu = greater(ma, worker->points.physics->sm.mass[PARTICLE_ELECTRON]);
    worker->points.masses_pass = masses_pass(tile);
    for (uint32_t next = task.first; next < task.end; next += (uint32_t)block->count) {
        const int available =
            task.end - next < BLOCK_POINTS ? (int)(task.end - next) : BLOCK_POINTS;
        tile_list_points(tile, task.mass, next, available, points);
        const double scale = fill_block(tile, points, available, block, places);
        const struct low_running *running = low_running(worker, grid, scale, mu, error);
        if (!running)
            return false;
        block_run(block, running);
        points_start_block(&worker->points, grid->model, ma);
        visitor(worker, places, context);
        if (worker->points.out_of_memory) {
            points_forget(&worker->points);
            return out_of_memory(error);
        }
    }
    return true;
}

static bool run_wave(const struct tile *tile, const struct task *tasks, int count,
                     block_visitor *visitor, void *context, struct error *error)
{
    const struct grid *grid = tile->grid;
    mass_cache_trim(&grid->engine->cache, MASS_CACHE_BYTES);
    if (count == 1) /* even an idle parallel region costs a sampler a tenth of its time */
        return run_task(tile, grid->engine->workers, tasks[0], visitor, context, error);
    /* Neighbouring masses write to the same cache lines, so they stay with one thread. */
    const int threads = grid->engine->thread_count;
    const int chunk = 1 + (count - 1) / (CHUNKS_PER_THREAD * threads);
    struct first_failure failure = { .error = error };
#pragma omp parallel for schedule(dynamic, chunk) num_threads(threads)
    for (int i = 0; i < count; i++) {
        struct error cause;
        if (!run_task(tile, &grid->engine->workers[omp_get_thread_num()], tasks[i], visitor,
                      context, &cause))
            note_failure(&failure, (size_t)i, &cause);
    }
    return !failure.failed;
}

static bool visit_tile(const struct tile *tile, block_visitor *visitor, void *context,
                       struct error *error)
{
    const uint32_t most = task_points(tile);
    struct task last = { 0 };
    for (uint32_t done = 0; done < tile->point_count;) {
        struct task tasks[WAVE_TASKS];
        int count = 0;
        for (; count < WAVE_TASKS && done < tile->point_count; count++) {
            while (last.end == tile_points_of_mass(tile, last.mass))
                last = (struct task){ last.mass + 1 };
            const uint32_t left = tile_points_of_mass(tile, last.mass) - last.end;
            tasks[count] = last =
                (struct task){ last.mass, last.end, last.end + (left < most ? left : most) };
            done += last.end - last.first;
        }
        if (!run_wave(tile, tasks, count, visitor, context, error) ||
            !grid_report(tile->grid, tile_points_before(tile) + done, error))
            return false;
    }
    return true;
}

bool grid_visit(const struct grid *grid, unsigned needs, block_visitor *visitor, void *context,
                struct error *error)
{
    if (grid->count == 0)
        return true;
    if (grid->sets->lowered && (needs & NEEDS_UNMATCHED) == NEEDS_UNMATCHED)
        grid->engine->bounds_lost = true;
    struct tile tile;
    bool going =
        tile_init(&tile, grid, needs | decay_needs(grid->model, grid->findings.heaviest), error);
    while (going && tile_points_before(&tile) + tile.point_count < grid->count)
        going = tile_advance(&tile, error) && visit_tile(&tile, visitor, context, error);
    tile_free(&tile);
    return going;
}

struct prediction_job {
    const struct observable *observables;
    int count;
    double *const *results;
};

static void predict_block(struct worker *worker, const uint32_t *places, void *context)
{
    const struct prediction_job *job = context;
    for (int n = 0; n < job->count; n++) {
        double value[BLOCK_POINTS];
        predict(&worker->points, &job->observables[n], value);
        for (int i = 0; i < worker->points.block.count; i++)
            job->results[n][places[i]] = value[i];
    }
}

bool grid_predict(const struct grid *grid, const struct observable *observables, int count,
                  double *const *results, struct error *error)
{
    struct prediction_job job = { observables, count, results };
    unsigned needs = 0;
    for (int n = 0; n < count; n++)
        needs |= observables[n].formula->needs;
    return grid_visit(grid, needs, predict_block, &job, error);
}
