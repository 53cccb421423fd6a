/* What a search allows at one mass, and at each lifetime. */
#include "measurements/search.h"

#include "numerics/interpolation.h"

/* A missing node with a smaller weight is skipped; with a larger one, the search does not apply. */
static const double NEGLIGIBLE_WEIGHT = 1e-9;

KERNEL_INLINE double weighted(double weight, double value)
{
    return ((weight > NEGLIGIBLE_WEIGHT) | (fabs(value) < INFINITY)) ? weight * value : 0;
}

/* The rows to mix at this mass; false in a gap between windows. */
static bool find_rows(const struct table *table, double ma, size_t row[2], double weight[2])
{
    if (!table->window_end) {
        const struct bracket at = bracket_linear(table->mass, table->count, ma);
        row[0] = at.index;
        row[1] = at.index + 1;
        weight[0] = 1 - at.weight;
        weight[1] = at.weight;
        return true;
    }
    weight[0] = 1;
    weight[1] = 0;
    for (row[0] = row[1] = 0; row[0] < table->count; row[1] = ++row[0])
        if (table->mass[row[0]] <= ma && ma <= table->window_end[row[0]])
            return true;
    return false;
}

/* For points between the lifetimes t and t + 1 of a map: linear in mass and in ln cτ, but in cτ
 * itself next to a node at zero lifetime. */
KERNEL_INLINE void interpolate_cell(const struct search *search, size_t t, const double *ctau,
                                    const double *log_ctau, int count, double *log_limit)
{
    const struct table *table = search->table;
    const bool from_zero = table->ctau[t] == 0;
    const double *x = from_zero ? ctau : log_ctau;
    const double *node = (from_zero ? table->ctau : table->log_ctau) + t;
    const double start = node[0], width = node[1] - node[0];
    const double w[2] = { search->column_weight[0], search->column_weight[1] };
    const double lighter[2] = { search->column[0][t], search->column[0][t + 1] };
    const double heavier[2] = { search->column[1][t], search->column[1][t + 1] };
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double later = clamp((x[i] - start) / width, 0, 1);
        const double sum =
            (weighted(w[0] * (1 - later), lighter[0]) + weighted(w[0] * later, lighter[1])) +
            (weighted(w[1] * (1 - later), heavier[0]) + weighted(w[1] * later, heavier[1]));
        log_limit[i] = sum < 0 ? sum : NAN;
    }
}

/* Neighbouring points mostly lie between the same two lifetimes, and are then taken together. */
VECTORISED static void map_log_limits(const struct search *search, const double *ctau,
                                      const double *log_ctau, int count, double *log_limit)
{
    const double *nodes = search->table->ctau;
    const size_t last = search->table->lifetime_count - 1;
    for (int first = 0, end = 1; first < count; first = end++) {
        const size_t t = lower_node(nodes, last + 1, ctau[first]);
        const double from = t > 0 ? nodes[t] : 0, to = t + 1 < last ? nodes[t + 1] : INFINITY;
        while (end < count && ctau[end] >= from && ctau[end] < to)
            end++;
        interpolate_cell(search, t, ctau + first, log_ctau + first, end - first, log_limit + first);
    }
}

/*     κ = max(1, 2 ln[u(t_min)/u(2 t_min)]),  or 1 if either limit is missing
 * That is the L/t_min of an efficiency e^(−L/cτ) which falls as the table does. */
static double rate_of_fall(const struct search *search)
{
    const double t_min = search->entry->ctau[0];
    double log_limit[2];
    map_log_limits(search, (double[]){ t_min, 2 * t_min }, (double[]){ log(t_min), log(2 * t_min) },
                   2, log_limit);
    return greater(2 * (log_limit[0] - log_limit[1]), 1);
}

static void init_map(struct search *search, const size_t row[2])
{
    const struct table *table = search->table;
    double lowest = INFINITY;
    for (int side = 0; side < 2; side++) {
        search->column[side] = table->log_limit + row[side] * table->lifetime_count;
        for (size_t t = 0; t < table->lifetime_count; t++)
            lowest = lesser(search->column[side][t], lowest);
    }
    if (fades_when_prompt(search->entry))
        search->fall = rate_of_fall(search);
    search->applies = lowest < 0;
    search->lowest_limit = exp(lowest) * (1 - 1e-9); /* with room for rounding */
}

static void init_curve(struct search *search, const size_t row[2])
{
    const struct table *table = search->table;
    const double *w = search->column_weight;
    const struct result a = table->result[row[0]], b = table->result[row[1]];
    const struct result mixed = { weighted(w[0], a.central) + weighted(w[1], b.central),
                                  weighted(w[0], a.left) + weighted(w[1], b.left),
                                  weighted(w[0], a.right) + weighted(w[1], b.right) };
    search->applies = !isnan(mixed.central + mixed.left + mixed.right);
    search->result =
        (struct result){ mixed.central, greater(mixed.left, 0), greater(mixed.right, 0) };
    search->lowest_limit = mixed.central;
}

static bool is_vetoed(const struct measurement *entry, double ma)
{
    for (int i = 0; i < entry->veto_count; i++)
        if (entry->veto[i][0] < ma && ma < entry->veto[i][1])
            return true;
    return false;
}

void search_init(struct search *search, const struct measurement *entry, enum tier tier,
                 const struct gauss_rule *rule, double ma)
{
    const struct table *table = measurement_table(entry, tier);
    search->entry = entry;
    search->table = table;
    search->rule = rule;
    search->ma = ma;
    search->node_count = 0;
    search->fall = 1;
    search->bounds.cl = NAN;

    size_t row[2];
    search->applies = ma >= entry->mass[0] && ma <= entry->mass[1] &&
                      find_rows(table, ma, row, search->column_weight);
    if (!search->applies)
        return;
    if (table->lifetime_count > 0)
        init_map(search, row);
    else
        init_curve(search, row);
    search->applies = search->applies && !is_vetoed(entry, ma);
}

VECTORISED void search_central(const struct search *search, const double *ctau, int count,
                               double *central)
{
    if (!search->applies || search->table->lifetime_count == 0) {
        const double everywhere = search->applies ? search->result.central : NAN;
        FOR_EACH_POINT (i, count)
            central[i] = everywhere;
        return;
    }
    double log_ctau[BLOCK_POINTS];
    FOR_EACH_POINT (i, count)
        log_ctau[i] = clamp(ctau[i], 1e-300, 1e300);
    vector_log(log_ctau, count);
    map_log_limits(search, ctau, log_ctau, padded(count), central);
    vector_exp(central, count);
}

struct result search_result(const struct search *search, double central)
{
    if (isnan(central))
        return (struct result){ NAN, NAN, NAN };
    if (!search->entry->is_limit)
        return search->result;
    const struct limit_width width = limit_width(search->entry);
    return (struct result){ central, 0, width.fixed + width.relative * central };
}
