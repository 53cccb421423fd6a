#include "measurements/own_curve.h"

#include "base/names.h"
#include "numerics/scalar.h"

#include <stdio.h>
#include <stdlib.h>

enum repeats { REPEATS_UNSETTLED = -1, REPEATS_KEEP, REPEATS_LOWEST, REPEATS_HIGHEST };
static const char *const repeats_names[] = { "keep", "lowest", "highest", NULL };

enum { MAP_CELLS_MAX = 10000000 };

/* A grid has to put something where it has no limit. */
static bool blank_placeholders(struct curve *curve, struct error *error)
{
    bool reported = false;
    for (struct curve_point *p = curve->point; p < curve->point + curve->count; p++) {
        if (!(p->limit <= 0 || isinf(p->limit)))
            continue;
        if (!reported && !curve_report(curve, p->limit < 0 ? DOUBT : WARNING, p->line, error,
                                       "a limit of %g can only be a gap, which nan marks; for "
                                       "logarithms give limit_unit = \"log10\"",
                                       p->limit))
            return false;
        reported = true;
        p->limit = NAN;
    }
    return true;
}

static bool check_points(struct curve *curve, struct error *error)
{
    if ((curve->has_ctau || curve->has_bins) && !blank_placeholders(curve, error))
        return false;
    for (const struct curve_point *p = curve->point; p < curve->point + curve->count; p++) {
        if (!isfinite(p->mass) || !isfinite(p->mass_high))
            return curve_report(curve, REFUSAL, p->line, error, "the mass is not a finite number");
        if (p->mass < 0 || p->limit <= 0 || isinf(p->limit))
            return curve_report(curve, REFUSAL, p->line, error,
                                "mass and limit must be positive, not %g and %g", p->mass,
                                p->limit);
        if (!(p->ctau >= 0 && isfinite(p->ctau)))
            return curve_report(curve, REFUSAL, p->line, error,
                                "ctau must be finite and not negative, not %g", p->ctau);
    }
    return true;
}

/* Where the masses stop rising, or falling, from `start` on. Repeats do not count. */
static size_t end_of_run(const struct curve *curve, size_t start, int *steps)
{
    int direction = 0;
    *steps = 0;
    for (size_t i = start + 1; i < curve->count; i++) {
        const int step = compare_doubles(&curve->point[i].mass, &curve->point[i - 1].mass);
        if (step * direction < 0)
            return i;
        direction = step != 0 ? step : direction;
        *steps += step != 0;
    }
    return curve->count;
}

/* Rows may come in any order, but a few long runs over the same masses are several curves, or the
 * outline of a region. Sorting them would give a zigzag. */
static bool check_runs(struct curve *curve, struct error *error)
{
    int steps, runs = 0;
    for (size_t start = 0; start < curve->count; runs++)
        start = end_of_run(curve, start, &steps);
    const size_t second = end_of_run(curve, 0, &steps);
    if (runs < 2 || steps < 2 || 2 * curve->count < 5 * (size_t)runs)
        return true;
    const double first = curve->point[0].mass, last = curve->point[second - 1].mass;
    for (size_t i = second; i < curve->count; i++)
        if ((curve->point[i].mass - first) * (curve->point[i].mass - last) < 0)
            return curve_report(curve, DOUBT, curve->point[second].line, error,
                                "the masses turn back, as if a second curve or edge began; set a "
                                "second curve off by a blank line and choose with 'block', or say "
                                "repeats = \"keep\" to sort all rows into one");
    return true;
}

static int compare_places(const struct curve_point *a, const struct curve_point *b)
{
    int order = compare_doubles(&a->mass, &b->mass);
    order = order != 0 ? order : compare_doubles(&a->mass_high, &b->mass_high);
    return order != 0 ? order : compare_doubles(&a->ctau, &b->ctau);
}

static int compare_points(const void *first, const void *second)
{
    const struct curve_point *a = first, *b = second;
    const int order = compare_places(a, b);
    return order != 0 ? order : a->line - b->line;
}

static bool same_masses(const struct curve_point *a, const struct curve_point *b)
{
    return a->mass == b->mass && a->mass_high == b->mass_high;
}

/* Of the rows at one place, keeps the lowest or the highest limit. */
static void merge_repeats(struct curve *curve, enum repeats repeats)
{
    size_t last = 0;
    for (size_t i = 1; i < curve->count; i++) {
        struct curve_point *kept = &curve->point[last];
        if (compare_places(kept, &curve->point[i]) != 0)
            curve->point[++last] = curve->point[i];
        else
            kept->limit =
                (repeats == REPEATS_LOWEST ? fmin : fmax)(kept->limit, curve->point[i].limit);
    }
    curve->count = last + 1;
}

static bool check_repeats(struct curve *curve, struct error *error)
{
    for (const struct curve_point *p = curve->point + 1; p < curve->point + curve->count; p++) {
        const struct curve_point *before = p - 1;
        if (compare_places(before, p) == 0)
            return curve_report(
                curve, DOUBT, p->line, error,
                "the mass %g GeV%s is repeated from %s %d; say repeats = "
                "\"lowest\" or \"highest\" to take one limit, or \"keep\" for a step",
                p->mass, curve->has_ctau ? ", with its ctau," : "",
                curve->is_list ? "point" : "line", before->line);
        if (!same_masses(before, p) && p->mass < before->mass_high * (1 - 1e-6))
            return curve_report(curve, DOUBT, p->line, error,
                                "the bin from %g GeV overlaps the one that ends at %g GeV; say "
                                "repeats = \"keep\" to let the lighter one prevail",
                                p->mass, before->mass_high);
    }
    return true;
}

static bool put_in_order(struct curve *curve, enum repeats repeats, struct error *error)
{
    struct curve unsorted = *curve;
    const bool looks_at_runs = repeats != REPEATS_KEEP && !curve->has_ctau && !curve->has_bins;
    struct error of_runs;
    unsorted.is_lenient = false; /* a repeated mass is the plainer complaint, so this one waits */
    const bool one_run = !looks_at_runs || check_runs(&unsorted, &of_runs);

    const size_t rows = curve->count;
    qsort(curve->point, rows, sizeof *curve->point, compare_points);
    if (repeats > REPEATS_KEEP)
        merge_repeats(curve, repeats);
    if (repeats != REPEATS_KEEP && !check_repeats(curve, error))
        return false;
    const bool runs_were_merged = 2 * curve->count <= rows + 2;
    return one_run || runs_were_merged ||
           curve_report(curve, DOUBT, 0, error, "%s", of_runs.message);
}

static bool check_sizes(struct measurement *m, struct error *error)
{
    struct curve *curve = &m->curve;
    const bool is_fraction = m->observable.formula->at_most_one;
    const struct curve_point *large = NULL, *narrow = NULL;
    for (const struct curve_point *p = curve->point; p < curve->point + curve->count; p++) {
        if (curve->has_ctau ? p->limit >= 1 : is_fraction && p->limit > 1)
            large = large && large->line < p->line ? large : p;
        narrow = !narrow && curve->has_bins && p->mass == p->mass_high ? p : narrow;
    }
    if (narrow && !curve_report(curve, WARNING, narrow->line, error,
                                "this bin has no width, and holds at %g GeV alone; 'columns' can "
                                "take every row as a point",
                                narrow->mass))
        return false;
    return !large ||
           curve_report(curve, WARNING, large->line, error,
                        "the limit is %g, but %s; if the file has a unit or a factor, give "
                        "'limit_unit' or 'y_factor', such as y_factor = 1e-9",
                        large->limit,
                        is_fraction ? "a branching ratio of 1 or above excludes nothing"
                                    : "a map applies only where it is below 1");
}

/* Version 1.0.0 took a map for a curve, so an entry with a detector must still load. */
static bool flatten(struct curve *curve, struct error *error)
{
    if (!curve_report(curve, DOUBT, curve->point[0].line, error,
                      "this is a map in mass and ctau%s; a map needs the signature 'displaced' or "
                      "'invisible', and no 'detector'",
                      curve->is_lenient ? ", of which the weakest limit at each mass is used" : ""))
        return false;
    curve->has_ctau = false;
    for (size_t i = 0; i < curve->count; i++)
        curve->point[i].ctau = 0;
    const size_t rows = curve->count;
    merge_repeats(curve, REPEATS_HIGHEST);
    if (curve->count == 1 && rows > 1)
        curve->point[curve->count++] = curve->point[0];
    return true;
}

static bool fill_curve(struct table *table, const struct curve *curve, struct error *error)
{
    if (curve->count < 2 && !curve->has_bins)
        return failure(error, "a curve needs at least two rows");
    if (!table_allocate(table, curve->count, 0, curve->has_bins, error))
        return false;
    for (size_t i = 0; i < curve->count; i++) {
        table->mass[i] = curve->point[i].mass;
        table->result[i].central = curve->point[i].limit;
        if (curve->has_bins)
            table->window_end[i] = curve->point[i].mass_high;
    }
    return true;
}

/* The distinct lifetimes, ascending, for the caller to free; NULL if memory runs out. */
static double *lifetimes_of(const struct curve *curve, size_t *count)
{
    double *ctau = calloc(curve->count + 1, sizeof *ctau);
    if (!ctau)
        return NULL;
    for (size_t i = 0; i < curve->count; i++)
        ctau[i] = curve->point[i].ctau;
    qsort(ctau, curve->count, sizeof *ctau, compare_doubles);
    *count = 1;
    for (size_t i = 1; i < curve->count; i++)
        if (ctau[i] > ctau[*count - 1])
            ctau[(*count)++] = ctau[i];
    return ctau;
}

/* ln(limit) at the table's lifetimes, from the rows of one mass, which may have only some of them.
 * It is interpolated as a search does, and missing beyond those rows. */
static void fill_lifetimes(const struct table *table, const struct curve_point *p,
                           const struct curve_point *end, double *log_limit)
{
    for (size_t t = 0; t < table->lifetime_count; t++) {
        const double ctau = table->ctau[t];
        while (p + 1 < end && p[1].ctau <= ctau)
            p++;
        log_limit[t] = p->ctau == ctau ? log(p->limit) : NAN;
        if (p->ctau < ctau && p + 1 < end) {
            const double later =
                p->ctau == 0 ? ctau / p[1].ctau : log(ctau / p->ctau) / log(p[1].ctau / p->ctau);
            log_limit[t] = (1 - later) * log(p->limit) + later * log(p[1].limit);
        }
    }
}

static bool allocate_map(struct table *table, const struct curve *curve, struct error *error)
{
    size_t masses = 1, lifetimes = 0;
    for (size_t i = 1; i < curve->count; i++)
        masses += !same_masses(&curve->point[i - 1], &curve->point[i]);
    double *ctau = lifetimes_of(curve, &lifetimes);
    bool valid = ctau || out_of_memory(error);
    if (valid && (lifetimes < 2 || (masses < 2 && !curve->has_bins) || 2 * masses > curve->count))
        valid = failure(error, "a map needs at least two masses, with two lifetimes for each");
    if (valid && masses * lifetimes > MAP_CELLS_MAX)
        valid = failure(error, "the map has %zu masses and %zu lifetimes; put it on a coarser grid",
                        masses, lifetimes);
    valid = valid && table_allocate(table, masses, lifetimes, curve->has_bins, error);
    for (size_t t = 0; valid && t < lifetimes; t++) {
        table->ctau[t] = ctau[t];
        table->log_ctau[t] = log(ctau[t]);
    }
    free(ctau);
    return valid;
}

static bool fill_map(struct table *table, const struct curve *curve, struct error *error)
{
    if (!allocate_map(table, curve, error))
        return false;
    const struct curve_point *start = curve->point, *last = start + curve->count;
    for (size_t i = 0; i < table->count; i++) {
        const struct curve_point *end = start;
        while (end < last && same_masses(start, end))
            end++;
        table->mass[i] = start->mass;
        if (curve->has_bins)
            table->window_end[i] = start->mass_high;
        fill_lifetimes(table, start, end, table->log_limit + i * table->lifetime_count);
        start = end;
    }
    return true;
}

static bool make_table(struct measurement *m, const cJSON *json, enum repeats repeats,
                       struct error *error)
{
    struct curve *curve = &m->curve;
    if (!check_points(curve, error) || !put_in_order(curve, repeats, error) ||
        (curve->has_ctau && !m->is_map && !flatten(curve, error)) || !check_sizes(m, error))
        return false;
    const bool needs_lifetimes = m->is_map && !json_member(json, "ctau");
    if (!curve->has_ctau && needs_lifetimes)
        return failure(error, "this signature needs either 'detector' or, for a map, a column of "
                              "ctau, which 'columns' can name");
    if (!curve->has_ctau)
        return fill_curve(&m->figures, curve, error);
    if (!fill_map(&m->figures, curve, error))
        return false;
    if (needs_lifetimes) {
        m->ctau[0] = m->figures.ctau[0];
        m->ctau[1] = m->figures.ctau[m->figures.lifetime_count - 1];
    }
    return true;
}

bool own_curve_read(struct measurement *m, const cJSON *json, const char *folder,
                    struct error *error)
{
    const cJSON *given = json_member(json, "curve");
    const char *file = cJSON_GetStringValue(given);
    int repeats = REPEATS_UNSETTLED;
    if (!m->is_limit)
        return failure(error, "a 'curve' must be a limit");
    if (!file && !cJSON_IsArray(given))
        return failure(error, "'curve' must be a file's name or a list of [mass, limit]");
    if (!json_get_choice(json, "repeats", OPTIONAL, repeats_names, &repeats, error))
        return false;
    char path[PATH_MAX] = "curve";
    if (file)
        snprintf(path, sizeof path, "%s%s", file[0] == '/' ? "" : folder, file);

    const struct curve_use use = { observable_unit(&m->observable),
                                   m->observable.formula->at_most_one };
    return (file ? curve_read(&m->curve, path, json, use, error)
                 : curve_from_list(&m->curve, given, json, use, error)) &&
           (make_table(m, json, repeats, error) || failure_in(error, "%s", path));
}

bool own_curve_write_out(const struct curve *curve, cJSON *entry)
{
    static const char *const replaced[] = { "curve", CURVE_KEYS };
    for (int i = 0; i < COUNT_OF(replaced); i++)
        cJSON_DeleteItemFromObjectCaseSensitive(entry, replaced[i]);

    const char *names[] = { curve->has_bins ? "mass_low" : "mass", "mass_high", "ctau", "limit" };
    const bool present[] = { true, curve->has_bins, curve->has_ctau, true };
    cJSON *list = json_add(entry, "curve", cJSON_CreateArray());
    bool complete = list != NULL;
    for (const struct curve_point *p = curve->point; p < curve->point + curve->count; p++) {
        const double numbers[] = { p->mass, p->mass_high, p->ctau, p->limit };
        cJSON *row = json_add(list, NULL, cJSON_CreateArray());
        for (int i = 0; i < COUNT_OF(numbers); i++)
            complete &= !present[i] || json_add(row, NULL, cJSON_CreateNumber(numbers[i]));
    }
    if (!curve->has_bins && !curve->has_ctau)
        return complete;
    cJSON *columns = json_add(entry, "columns", cJSON_CreateArray());
    for (int i = 0; i < COUNT_OF(names); i++)
        complete &= !present[i] || json_add(columns, NULL, cJSON_CreateString(names[i]));
    return complete;
}
