#include "measurements/table.h"

#include "base/npy.h"
#include "base/system.h"
#include "base/units.h"
#include "numerics/scalar.h"

#include <stdlib.h>

const char *const layout_names[] = { "bins", "points", "band", "band-upper-first", "map", NULL };

bool table_allocate(struct table *table, size_t count, size_t lifetime_count, bool windows,
                    struct error *error)
{
    *table = (struct table){ .count = count, .lifetime_count = lifetime_count };
    if (count == 0)
        return failure(error, "there are no figures");
    table->mass = calloc(count, sizeof *table->mass);
    bool complete = table->mass != NULL;
    if (windows) {
        table->window_end = calloc(count, sizeof *table->window_end);
        complete = complete && table->window_end;
    }
    if (lifetime_count > 0) {
        table->ctau = calloc(lifetime_count, sizeof *table->ctau);
        table->log_ctau = calloc(lifetime_count, sizeof *table->log_ctau);
        table->log_limit = calloc(count * lifetime_count, sizeof *table->log_limit);
        complete = complete && table->ctau && table->log_ctau && table->log_limit;
    } else {
        table->result = calloc(count, sizeof *table->result);
        complete = complete && table->result;
    }
    return complete || out_of_memory(error);
}

void table_free(struct table *table)
{
    free(table->mass);
    free(table->window_end);
    free(table->result);
    free(table->ctau);
    free(table->log_ctau);
    free(table->log_limit);
    free(table->fault);
    *table = (struct table){ 0 };
}

struct row {
    double mass;
    size_t place; /* keeps the sort stable */
    struct result result;
};

static int compare_rows(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    const int by_mass = compare_doubles(&a->mass, &b->mass);
    return by_mass != 0 ? by_mass : (a->place > b->place) - (a->place < b->place);
}

static struct row row_of(const double *x, enum layout layout, size_t place)
{
    switch (layout) {
    case LAYOUT_BINS:
        return (struct row){ (x[0] + x[1]) / 2, place, { x[2] } };
    case LAYOUT_BAND:
        return (struct row){ x[0], place, { x[1], x[1] - x[2], x[3] - x[1] } };
    case LAYOUT_BAND_UPPER_FIRST:
        return (struct row){ x[0], place, { x[1], x[1] - x[3], x[2] - x[1] } };
    default:
        return (struct row){ x[0], place, { x[1] } };
    }
}

bool table_from_sheet(struct table *table, const struct sheet *sheet, enum layout layout,
                      size_t rows, struct error *error)
{
    static const int needed[] = {
        [LAYOUT_BINS] = 3, [LAYOUT_POINTS] = 2, [LAYOUT_BAND] = 4, [LAYOUT_BAND_UPPER_FIRST] = 4
    };
    if (rows == 0 || rows > sheet->row_count)
        rows = sheet->row_count;
    if (rows < 2)
        return failure(error, "a curve needs at least two rows of %d columns", needed[layout]);
    struct row *sorted = calloc(rows, sizeof *sorted);
    if (!sorted)
        return out_of_memory(error);

    bool valid = table_allocate(table, rows, 0, false, error);
    for (size_t i = 0; valid && i < rows; i++) {
        double x[4] = { 0 };
        for (int column = 0; valid && column < needed[layout]; column++) {
            valid = cell_check(sheet_cell(sheet, i, column), error);
            x[column] = sheet_cell(sheet, i, column).value;
        }
        sorted[i] = row_of(x, layout, i);
        if (valid && !isfinite(sorted[i].mass))
            valid = failure(error, "line %d: the mass is not a finite number", sheet->row[i].line);
    }
    if (valid)
        qsort(sorted, rows, sizeof *sorted, compare_rows);
    for (size_t i = 0; valid && i < rows; i++) {
        table->mass[i] = sorted[i].mass;
        table->result[i] = sorted[i].result;
    }
    free(sorted);
    return valid;
}

static bool ascends(const double *x, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (!(x[i] >= x[i - 1] && isfinite(x[i])))
            return false;
    return isfinite(x[0]);
}

/* The last row holds the masses, the last column log₁₀(τ/ps), and the rest log₁₀(limit). */
bool table_from_npy(struct table *table, const struct bytes *file, struct error *error)
{
    struct npy_matrix matrix;
    if (!npy_parse(file, &matrix, error))
        return false;
    if (matrix.rows < 3 || matrix.columns < 3)
        return failure(error, "a map needs at least two masses and two lifetimes");
    const size_t lifetimes = matrix.rows - 1, masses = matrix.columns - 1;
    if (!table_allocate(table, masses, lifetimes, false, error))
        return false;

    advise_filling(table->log_limit, masses * lifetimes * sizeof *table->log_limit);
    const bool descending = npy_at(&matrix, 0, masses) > npy_at(&matrix, 1, masses);
    for (size_t m = 0; m < masses; m++)
        table->mass[m] = npy_at(&matrix, lifetimes, m);
    for (size_t t = 0; t < lifetimes; t++) {
        const size_t row = descending ? lifetimes - 1 - t : t;
        table->ctau[t] = CM_PER_PS * pow(10, npy_at(&matrix, row, masses));
        table->log_ctau[t] = log(table->ctau[t]);
        for (size_t m = 0; m < masses; m++)
            table->log_limit[m * lifetimes + t] = M_LN10 * npy_at(&matrix, row, m);
    }
    return (ascends(table->mass, masses) && ascends(table->ctau, lifetimes)) ||
           failure(error, "the masses and lifetimes of a map must be in order");
}
