/* Checking a grid's inputs, running its coupling sets, and sorting its points by mass. */
#include "analysis/grid.h"

#include "base/memory.h"
#include "base/text.h"
#include "numerics/interpolation.h"

#include <omp.h>
#include <stdlib.h>

enum { SETS_PER_WAVE = 2048, PARALLEL_SORT = 100000 };

/* Rough times in units of one point's, only to apportion the progress. */
enum { EVOLUTION_COST = 200, SET_COST = 3, MASS_COST = 200 };

bool check_mass(double ma, struct error *error)
{
    if (!(ma > 0 && isfinite(ma)))
        return failure(error, "the mass ma must be a positive number, not %s",
                       number_text(ma).text);
    return ma >= MASS_LOWEST ||
           failure(error, "the mass ma = %g GeV is below the limit of %g GeV", ma, MASS_LOWEST);
}

static bool check_fa(double fa, struct error *error)
{
    if (!(fa > 0))
        return failure(error, "fa must be a positive number, not %s", number_text(fa).text);
    return (fa >= FA_LOWEST && fa <= FA_HIGHEST) ||
           failure(error, "fa = %g GeV is outside [%g, %g]", fa, FA_LOWEST, FA_HIGHEST);
}

bool check_br_dark(double br_dark, struct error *error)
{
    return (br_dark >= 0 && br_dark <= 1) ||
           failure(error, "br_dark must lie in [0, 1], not %s", number_text(br_dark).text);
}

static bool check_all(const struct array *array, bool (*check)(double, struct error *),
                      struct error *error)
{
    const struct array distinct = array_compact(array);
    const size_t count = shape_count(&distinct.shape);
    for (size_t i = 0; i < count; i++)
        if (!check(array_real(&distinct, i), error))
            return false;
    return true;
}

bool grid_shape(const struct grid_inputs *inputs, struct shape *shape, struct error *error)
{
    *shape = inputs->ma.shape;
    if (shape_broadcast(shape, &inputs->couplings.shape, error) &&
        shape_broadcast(shape, &inputs->fa.shape, error) &&
        shape_broadcast(shape, &inputs->br_dark.shape, error))
        return true;
    return failure_in(error, "ma has shape %s, couplings %s, fa %s and br_dark %s",
                      shape_text(&inputs->ma.shape).text, shape_text(&inputs->couplings.shape).text,
                      shape_text(&inputs->fa.shape).text, shape_text(&inputs->br_dark.shape).text);
}

static bool find_distinct_masses(struct grid *grid, const struct array *ma, struct error *error)
{
    const size_t count = shape_count(&ma->shape);
    grid->mass = malloc((count + 1) * sizeof *grid->mass);
    if (!grid->mass)
        return out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        grid->mass[i] = array_real(ma, i);
    qsort(grid->mass, count, sizeof *grid->mass, compare_doubles);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || grid->mass[i] != grid->mass[grid->mass_count - 1])
            grid->mass[grid->mass_count++] = grid->mass[i];
    grid->mass[grid->mass_count] = INFINITY; /* so that the last mass is a lower node too */
    return true;
}

/* A counting sort, row by row of the last axis, of the points whose mass has an index in
 * [from, to). */
static void place_points(struct grid *grid, const struct array *mass_index, size_t from, size_t to)
{
    uint32_t *next = grid->first + 1;
    const int last = grid->shape.rank - 1;
    const size_t length = last >= 0 ? grid->shape.extent[last] : 1;
    const ptrdiff_t stride = last >= 0 ? mass_index->stride[last] : 0;
    for (size_t row = 0; row < grid->count; row += length) {
        const char *index = array_item(mass_index, row);
        for (size_t i = 0; i < length; i++, index += stride) {
            const uint32_t mass = *(const uint32_t *)index;
            if (mass >= from && mass < to)
                grid->order[next[mass]++] = (uint32_t)(row + i);
        }
    }
}

static void place_all_points(struct grid *grid, const struct array *mass_index)
{
    const size_t masses = grid->mass_count, parts = (size_t)grid->engine->thread_count;
    if (grid->count < PARALLEL_SORT) {
        place_points(grid, mass_index, 0, masses);
        return;
    }
#pragma omp parallel for num_threads(grid->engine->thread_count)
    for (size_t part = 0; part < parts; part++)
        place_points(grid, mass_index, masses * part / parts, masses * (part + 1) / parts);
}

static bool sort_by_mass(struct grid *grid, const struct array *masses, struct error *error)
{
    const struct array ma = array_compact(masses);
    const size_t count = shape_count(&ma.shape);
    if (!find_distinct_masses(grid, &ma, error))
        return false;
    uint32_t *index = malloc((count + 1) * sizeof *index);
    grid->order = malloc(grid->count * sizeof *grid->order);
    grid->first = calloc(grid->mass_count + 2, sizeof *grid->first);
    const bool allocated = index && grid->order && grid->first;
    if (allocated) {
        /* Counted two places on, the starts end up in their own places once all are filled. */
        for (size_t i = 0; i < count; i++) {
            index[i] = (uint32_t)lower_node(grid->mass, grid->mass_count + 1, array_real(&ma, i));
            grid->first[index[i] + 2] += (uint32_t)(grid->count / count);
        }
        for (size_t m = 2; m < grid->mass_count + 2; m++)
            grid->first[m] += grid->first[m - 1];
        const struct array dense = array_dense(index, sizeof *index, &ma.shape);
        const struct array broadcast = array_broadcast(&dense, &grid->shape);
        place_all_points(grid, &broadcast);
    }
    free(index);
    return allocated || out_of_memory(error);
}

static bool check_below_ew_scale(const struct grid *grid, const struct grid_inputs *inputs,
                                 struct error *error)
{
    const struct array ma = array_broadcast(&inputs->ma, &grid->shape);
    const struct array sets = array_broadcast(&inputs->couplings, &grid->shape);
    for (size_t i = 0; i < grid->count; i++) {
        const double ew_scale = ((const struct couplings *)array_item(&sets, i))->ew_scale;
        if (array_real(&ma, i) > ew_scale)
            return failure(
                error, "the mass ma = %s GeV is above the electroweak scale (ew_scale = %s GeV)",
                number_text(array_real(&ma, i)).text, number_text(ew_scale).text);
    }
    return true;
}

static bool is_above_cutoff(const struct grid *grid, const struct grid_inputs *inputs)
{
    const struct array fa = array_compact(&inputs->fa);
    const struct array ma = array_broadcast(&inputs->ma, &grid->shape);
    bool possible = false;
    for (size_t i = 0; i < shape_count(&fa.shape); i++)
        possible |= grid->findings.heaviest > 4 * M_PI * array_real(&fa, i);
    for (size_t i = 0; possible && i < grid->count; i++)
        if (array_real(&ma, i) > 4 * M_PI * array_real(&grid->fa, i))
            return true;
    return false;
}

/* Sets that share an evolution operator should be run one after the other. */
struct set_key {
    double scale, yukawa;
    size_t index;
};

static int compare_keys(const void *first, const void *second)
{
    const struct set_key *a = first, *b = second;
    const int by_scale = compare_doubles(&a->scale, &b->scale);
    return by_scale != 0 ? by_scale : compare_doubles(&a->yukawa, &b->yukawa);
}

static double running_share(const struct grid *grid, const struct set_key *keys, size_t count)
{
    if (count <= SETS_PER_WAVE)
        return 0;
    double running = 0;
    for (size_t i = 0; i < count; i++)
        running += i > 0 && compare_keys(&keys[i - 1], &keys[i]) == 0 ? SET_COST : EVOLUTION_COST;
    return running / (running + (double)grid->count + (double)grid->mass_count * MASS_COST);
}

bool grid_report(const struct grid *grid, double sets_done, size_t points_done, struct error *error)
{
    const double points_left = (double)(grid->count - points_done), share = grid->running_share;
    const double left = share * (1 - sets_done) * (double)grid->count + (1 - share) * points_left;
    const size_t done = grid->count - (size_t)lesser(ceil(left), (double)grid->count);
    return grid->progress->report(grid->progress->context, done, grid->count) ||
           failure(error, "interrupted");
}

static bool reduce_set(struct runner *runner, const struct couplings *set,
                       const struct run_options *options, struct reduced_couplings *reduced,
                       struct error *error)
{
    struct couplings low;
    if (!match_run(runner, set, lesser(set->scale, set->ew_scale), BASIS_RL_BELOW, options, &low,
                   error))
        return false;
    couplings_reduce(&low, reduced);
    return true;
}

static bool reduce_wave(struct grid *grid, const struct array *sets, const struct set_key *keys,
                        size_t count, struct error *error)
{
    if (count == 1)
        return reduce_set(&grid->engine->workers[0].runner, array_item(sets, keys[0].index),
                          &grid->running, &grid->reduced[keys[0].index], error);
    struct first_failure failure = { .error = error };
#pragma omp parallel for schedule(dynamic, 4) num_threads(grid->engine->thread_count) if (count > 8)
    for (size_t i = 0; i < count; i++) {
        struct error cause;
        if (!reduce_set(&grid->engine->workers[omp_get_thread_num()].runner,
                        array_item(sets, keys[i].index), &grid->running,
                        &grid->reduced[keys[i].index], &cause))
            note_failure(&failure, i, &cause);
    }
    return !failure.failed;
}

static bool reduce_sets(struct grid *grid, const struct grid_inputs *inputs, struct error *error)
{
    const struct array sets = array_compact(&inputs->couplings);
    const size_t count = shape_count(&sets.shape);
    grid->reduced = malloc(count * sizeof *grid->reduced);
    struct set_key *keys = malloc(count * sizeof *keys);
    if (!grid->reduced || !keys) {
        free(keys);
        return out_of_memory(error);
    }
    prefer_large_pages(grid->reduced, count * sizeof *grid->reduced);
    const struct array dense = array_dense(grid->reduced, sizeof *grid->reduced, &sets.shape);
    grid->sets = array_broadcast(&dense, &grid->shape);

    double lowest_ew_scale = INFINITY;
    bool in_order = true;
    for (size_t i = 0; i < count; i++) {
        const struct couplings *set = array_item(&sets, i);
        keys[i] = (struct set_key){ set->scale, creal(set->yukawas.Y[TYPE_UP].e[0][0]), i };
        in_order = in_order && (i == 0 || compare_keys(&keys[i - 1], &keys[i]) <= 0);
        lowest_ew_scale = lesser(lowest_ew_scale, set->ew_scale);
        grid->findings.from_above |= stage_of(set) != STAGE_LOW;
        if (!grid->findings.non_hermitian && couplings_find_non_hermitian(set))
            grid->findings.non_hermitian = set;
    }
    if (!in_order)
        qsort(keys, count, sizeof *keys, compare_keys);
    grid->running_share = running_share(grid, keys, count);

    bool going =
        grid->findings.heaviest <= lowest_ew_scale || check_below_ew_scale(grid, inputs, error);
    for (size_t first = 0; going && first < count; first += SETS_PER_WAVE) {
        going = first == 0 || grid_report(grid, (double)first / (double)count, 0, error);
        const size_t wave = count - first < SETS_PER_WAVE ? count - first : SETS_PER_WAVE;
        going = going && reduce_wave(grid, &sets, keys + first, wave, error);
    }
    free(keys);
    return going;
}

bool grid_init(struct grid *grid, struct engine *engine, const struct grid_inputs *inputs,
               const struct progress *progress, struct error *error)
{
    *grid = (struct grid){ engine, progress, inputs->running, inputs->conventions, inputs->model };
    if (!grid_shape(inputs, &grid->shape, error) || !check_all(&inputs->ma, check_mass, error) ||
        !check_all(&inputs->fa, check_fa, error) ||
        !check_all(&inputs->br_dark, check_br_dark, error))
        return false;
    grid->count = shape_count(&grid->shape);
    grid->fa = array_broadcast(&inputs->fa, &grid->shape);
    grid->br_dark = array_broadcast(&inputs->br_dark, &grid->shape);
    if (grid->count == 0)
        return true;
    if (!sort_by_mass(grid, &inputs->ma, error))
        return false;
    grid->findings.lightest = grid->mass[0];
    grid->findings.heaviest = grid->mass[grid->mass_count - 1];
    grid->findings.above_cutoff = is_above_cutoff(grid, inputs);
    return reduce_sets(grid, inputs, error);
}

void grid_free(struct grid *grid)
{
    free(grid->reduced);
    free(grid->mass);
    free(grid->first);
    free(grid->order);
    *grid = (struct grid){ 0 };
}
