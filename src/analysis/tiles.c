#include "analysis/tiles.h"

#include "base/memory.h"
#include "base/system.h"

#include <stdlib.h>

/* Between two waves the caller may stop the work. If each set needs its own evolution, a wave takes
 * a third of a second on one thread. */
enum { SETS_PER_WAVE = 2048 };

static void add_axis(struct axes *axes, const struct shape *shape, int axis)
{
    const int n = axes->shape.rank++;
    axes->axis[n] = axis;
    axes->shape.extent[n] = shape->extent[axis];
    axes->count *= (uint32_t)shape->extent[axis];
    axes->step[n] = 1;
    for (int later = axis + 1; later < shape->rank; later++)
        axes->step[n] *= (uint32_t)shape->extent[later];
}

/* Axes along which the mass varies come first, so that a tile has as few masses as can be. */
static void sort_axes(struct tile *tile)
{
    const struct grid *grid = tile->grid;
    const struct shape frames = sets_varying_shape(grid->sets, 0, PLACE_VALUES);
    const struct shape sets = sets_varying_shape(grid->sets, 0, SET_PLACES);
    tile->frames.count = tile->couplings.count = tile->points.count = 1;
    for (int same_mass = 0; same_mass <= 1; same_mass++) {
        for (int axis = 0; axis < grid->shape.rank; axis++) {
            if (grid->shape.extent[axis] == 1 || (grid->mass_index.stride[axis] == 0) != same_mass)
                continue;
            struct axes *kind = shape_varies_along(&frames, &grid->shape, axis) ? &tile->frames
                                : shape_varies_along(&sets, &grid->shape, axis) ? &tile->couplings
                                                                                : &tile->points;
            add_axis(kind, &grid->shape, axis);
        }
    }
}

struct frame_key {
    double scale, yukawa;
    uint32_t place;
};

static int compare_keys(const void *first, const void *second)
{
    const struct frame_key *a = first, *b = second;
    if (a->scale != b->scale)
        return compare_doubles(&a->scale, &b->scale);
    if (a->yukawa != b->yukawa)
        return compare_doubles(&a->yukawa, &b->yukawa);
    return (a->place > b->place) - (a->place < b->place);
}

static bool sort_frames(struct tile *tile, struct error *error)
{
    const size_t count = tile->frames.count;
    tile->frame_places[0] = 0;
    if (count == 1)
        return true;
    struct frame_key *keys = malloc(count * sizeof *keys);
    if (!keys)
        return out_of_memory(error);
    const struct array scale = grid_column(tile->grid, PLACE_SCALE);
    const struct array yukawa = grid_column(tile->grid, PLACE_YUKAWAS);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t place = axes_place(&tile->frames, i);
        keys[i] =
            (struct frame_key){ array_real(&scale, place), array_real(&yukawa, place), place };
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 0; i < count; i++)
        tile->frame_places[i] = keys[i].place;
    free(keys);
    return true;
}

/* Each strip solves every evolution anew, and each tile works out every mass in it. So there is one
 * strip, unless the mass varies with the couplings: then tiles are about square. */
static uint32_t strip_width(const struct tile *tile)
{
    const struct grid *grid = tile->grid;
    const struct axes *couplings = &tile->couplings;
    if (couplings->count == 1 || grid->mass_index.stride[couplings->axis[0]] == 0)
        return couplings->count;
    const double most = grid->tile_sets;
    return (uint32_t)lesser(greater(sqrt(most), most / tile->frames.count), couplings->count);
}

static uint32_t place_of_set(const struct tile *tile, uint32_t rank)
{
    const uint32_t per_strip = tile->strip * tile->frames.count;
    const uint32_t first = rank / per_strip * tile->strip, within = rank % per_strip;
    const uint32_t left = tile->couplings.count - first;
    const uint32_t width = left < tile->strip ? left : tile->strip;
    return tile->frame_places[within / width] +
           axes_place(&tile->couplings, first + within % width);
}

static uint32_t next_set_count(const struct tile *tile)
{
    const uint32_t left = tile->frames.count * tile->couplings.count - tile->first_set;
    return left < tile->grid->tile_sets ? left : tile->grid->tile_sets;
}

bool tile_init(struct tile *tile, const struct grid *grid, unsigned needs, struct error *error)
{
    *tile = (struct tile){ grid, needs };
    sort_axes(tile);
    tile->strip = strip_width(tile);
    const size_t sets = next_set_count(tile);
    tile->frame_places = malloc(tile->frames.count * sizeof *tile->frame_places);
    tile->set_place = malloc(sets * sizeof *tile->set_place);
    tile->reduced = malloc(sets * sizeof *tile->reduced);
    tile->order =
        malloc((grid->mass_varies_with_sets ? sets : 1) * tile->points.count * sizeof *tile->order);
    tile->first = malloc((grid->mass_count + 2) * sizeof *tile->first);
    if (!tile->frame_places || !tile->set_place || !tile->reduced || !tile->order || !tile->first)
        return out_of_memory(error);
    prefer_large_pages(tile->reduced, sets * sizeof *tile->reduced);
    return sort_frames(tile, error);
}

void tile_free(struct tile *tile)
{
    free(tile->frame_places);
    free(tile->set_place);
    free(tile->reduced);
    free(tile->order);
    free(tile->first);
}

static bool run_set(struct tile *tile, uint32_t n, struct worker *worker, struct error *error)
{
    const struct grid *grid = tile->grid;
    tile->set_place[n] = place_of_set(tile, tile->first_set + n);
    struct couplings set;
    sets_get(grid->sets, shape_source(&grid->sets->shape, &grid->shape, tile->set_place[n]), &set);
    /* Only a set with an evolution of its own is worth remembering. */
    if (tile->couplings.count == 1)
        return known_sets_reduce(&grid->engine->known_sets, &worker->runner, &set, &grid->running,
                                 tile->needs, &tile->reduced[n], error);
    return reduce_set(&worker->runner, &set, &grid->running, tile->needs, &tile->reduced[n], error);
}

static bool reduce_wave(struct tile *tile, uint32_t first, uint32_t count, struct error *error)
{
    enum { SHORTEST_RUN = 4, FEW = 8 };
    const struct engine *engine = tile->grid->engine;
    if (count == 1)
        return run_set(tile, first, engine->workers, error);
    /* Each thread that meets a frame must solve its evolution, so it should take all its sets. */
    const double share = ceil(count / (2.0 * engine->thread_count));
    const int run = (int)greater(lesser(tile->strip, share), SHORTEST_RUN);
    struct first_failure failure = { .error = error };
#pragma omp parallel for schedule(dynamic, run) num_threads(engine->thread_count) if (count > FEW)
    for (uint32_t n = first; n < first + count; n++) {
        struct error cause;
        if (!run_set(tile, n, &engine->workers[omp_get_thread_num()], &cause))
            note_failure(&failure, n, &cause);
    }
    return !failure.failed;
}

/* One pass of a counting sort: gives each point the next number in next[its mass], and enters it
 * there in `order`, if that is given. */
static void deal_points(const struct tile *tile, uint32_t *next, uint32_t *order)
{
    const struct array *whole = &tile->grid->mass_index;
    struct array index = { NULL, tile->points.shape };
    for (int n = 0; n < index.shape.rank; n++)
        index.stride[n] = whole->stride[tile->points.axis[n]];
    const size_t length = shape_row_length(&index.shape);
    const uint32_t listed_sets = tile->grid->mass_varies_with_sets ? tile->set_count : 1;
    for (uint32_t set = 0, point = 0; set < listed_sets; set++) {
        index.data = array_item(whole, tile->set_place[set]);
        for (size_t first = 0; first < tile->points.count; first += length) {
            struct row row = array_row(&index, first);
            for (size_t i = 0; i < length; i++, point++, row.first += row.stride) {
                const uint32_t number = next[*(const uint32_t *)row.first]++;
                if (order)
                    order[number] = point;
            }
        }
    }
}

/* Counted two places on, the starts end up in their own places once all points are entered. */
static void sort_points(struct tile *tile)
{
    const size_t ends = tile->grid->mass_count + 2;
    tile->repeats = tile->grid->mass_varies_with_sets ? 1 : tile->set_count;
    memset(tile->first, 0, ends * sizeof *tile->first);
    deal_points(tile, tile->first + 2, NULL);
    for (size_t m = 2; m < ends; m++)
        tile->first[m] += tile->first[m - 1];
    deal_points(tile, tile->first + 1, tile->order);
}

void tile_list_points(const struct tile *tile, size_t mass, uint32_t first, int count,
                      uint32_t *points)
{
    const uint32_t *listed = tile->order + tile->first[mass];
    const uint32_t length = tile->first[mass + 1] - tile->first[mass];
    uint32_t repeat = first / length, n = first % length;
    for (int i = 0; i < count; i++) {
        points[i] = repeat * tile->points.count + listed[n];
        if (++n == length) {
            n = 0;
            repeat++;
        }
    }
}

bool tile_advance(struct tile *tile, struct error *error)
{
    tile->first_set += tile->set_count;
    tile->set_count = next_set_count(tile);
    tile->point_count = tile->set_count * tile->points.count;
    for (uint32_t first = 0; first < tile->set_count; first += SETS_PER_WAVE) {
        const uint32_t left = tile->set_count - first;
        if ((first > 0 && !grid_report(tile->grid, tile_points_before(tile), error)) ||
            !reduce_wave(tile, first, left < SETS_PER_WAVE ? left : SETS_PER_WAVE, error))
            return false;
    }
    sort_points(tile);
    return true;
}
