/* Checking a grid's inputs, and finding its masses. */
#include "analysis/grid.h"

#include "base/text.h"
#include "couplings/sets_arithmetic.h"
#include "numerics/interpolation.h"

#include <stdlib.h>

/* Where the mass varies with the sets, every tile may meet every mass. Larger tiles then
 * share the work for a mass among more points. */
enum { TILE_SETS = 4096, TILE_SETS_OF_MANY_MASSES = 65536 };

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
    if (shape_broadcast(shape, &inputs->couplings->shape, error) &&
        shape_broadcast(shape, &inputs->fa.shape, error) &&
        shape_broadcast(shape, &inputs->br_dark.shape, error))
        return true;
    return failure_in(error, "ma has shape %s, couplings %s, fa %s and br_dark %s",
                      shape_text(&inputs->ma.shape).text,
                      shape_text(&inputs->couplings->shape).text,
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

static bool index_masses(struct grid *grid, const struct array *masses, struct error *error)
{
    const struct array ma = array_compact(masses);
    const size_t count = shape_count(&ma.shape);
    if (!find_distinct_masses(grid, &ma, error))
        return false;
    uint32_t *index = malloc(count * sizeof *index);
    if (!index)
        return out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        index[i] = (uint32_t)lower_node(grid->mass, grid->mass_count + 1, array_real(&ma, i));
    const struct array dense = array_dense(index, sizeof *index, &ma.shape);
    grid->mass_index = array_broadcast(&dense, &grid->shape);
    return true;
}

struct array grid_column(const struct grid *grid, int place)
{
    const struct array column = sets_column(grid->sets, place);
    return array_broadcast(&column, &grid->shape);
}

static bool check_below_ew_scale(const struct grid *grid, const struct grid_inputs *inputs,
                                 struct error *error)
{
    const struct array ma = array_broadcast(&inputs->ma, &grid->shape);
    const struct array ew_scale = grid_column(grid, PLACE_EW_SCALE);
    const struct array distinct = array_compact(&ew_scale);
    bool possible = false;
    for (size_t i = 0; i < shape_count(&distinct.shape); i++)
        possible |= grid->findings.heaviest > array_real(&distinct, i);
    for (size_t i = 0; possible && i < grid->count; i++)
        if (array_real(&ma, i) > array_real(&ew_scale, i))
            return failure(
                error, "the mass ma = %s GeV is above the electroweak scale (ew_scale = %s GeV)",
                number_text(array_real(&ma, i)).text, number_text(array_real(&ew_scale, i)).text);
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

static bool is_from_above(const struct grid *grid)
{
    const struct array column = grid_column(grid, PLACE_BASIS), basis = array_compact(&column);
    for (size_t i = 0; i < shape_count(&basis.shape); i++)
        if (bases[(int)array_real(&basis, i)].stage != STAGE_LOW)
            return true;
    return false;
}

static bool mass_varies_with_sets(const struct grid *grid)
{
    const struct shape sets = sets_varying_shape(grid->sets, 0, SET_PLACES);
    for (int axis = 0; axis < grid->shape.rank; axis++)
        if (grid->mass_index.stride[axis] != 0 && shape_varies_along(&sets, &grid->shape, axis))
            return grid->mass_count > 1;
    return false;
}

bool grid_report(const struct grid *grid, size_t points_done, struct error *error)
{
    return grid->progress->report(grid->progress->context, points_done, grid->count) ||
           failure(error, "interrupted");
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
    grid->sets = inputs->couplings;
    if (grid->count == 0)
        return true;
    if (!index_masses(grid, &inputs->ma, error))
        return false;
    grid->findings.lightest = grid->mass[0];
    grid->findings.heaviest = grid->mass[grid->mass_count - 1];
    grid->findings.above_cutoff = is_above_cutoff(grid, inputs);
    grid->findings.from_above = is_from_above(grid);
    if (sets_find_non_hermitian(grid->sets, &grid->non_hermitian))
        grid->findings.non_hermitian = &grid->non_hermitian;
    grid->mass_varies_with_sets = mass_varies_with_sets(grid);
    grid->tile_sets = grid->mass_varies_with_sets ? TILE_SETS_OF_MANY_MASSES : TILE_SETS;
    return check_below_ew_scale(grid, inputs, error);
}

void grid_free(struct grid *grid)
{
    free(grid->mass);
    free(grid->mass_index.data);
    grid->mass = NULL;
    grid->mass_index.data = NULL;
}
