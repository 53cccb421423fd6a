#include "measurements/figures.h"

#include "base/names.h"
#include "measurements/own_curve.h"

static bool read_result(const struct measurement *m, const cJSON *value, const cJSON *errors,
                        struct result *result, struct error *error)
{
    if (!value || !cJSON_IsNumber(value) || !isfinite(value->valuedouble))
        return failure(error, "'value' must be a finite number");
    result->central = value->valuedouble;
    if (m->is_limit) {
        if (errors)
            return failure(error, "a limit has 'cl' or 'sigma', not 'errors'");
        return result->central > 0 || (result->central == 0 && m->sigma > 0) ||
               failure(error, "a limit must be positive, not %g", result->central);
    }
    double sigma[2];
    if (!json_to_numbers(errors, sigma, 2) || sigma[0] < 0 || sigma[1] < 0)
        return failure(error, "a measurement needs 'errors' = [minus, plus], neither negative");
    result->left = sigma[0];
    result->right = sigma[1];
    return true;
}

static bool read_value(struct measurement *m, const cJSON *json, struct error *error)
{
    if (!table_allocate(&m->figures, 1, 0, true, error))
        return false;
    m->figures.window_end[0] = INFINITY;
    if (m->is_count) {
        m->figures.result->central = limit_from_count(&m->count, &LEVEL_95);
        return isfinite(m->figures.result->central) ||
               failure(error, "'per_event' or 'background_error' is too large");
    }
    return read_result(m, json_member(json, "value"), json_member(json, "errors"),
                       m->figures.result, error);
}

static bool read_lifetimes(struct table *table, const cJSON *ctau, struct error *error)
{
    bool valid = json_to_numbers(ctau, table->ctau, (int)table->lifetime_count);
    for (size_t t = 0; valid && t < table->lifetime_count; t++) {
        valid = t == 0 ? table->ctau[0] >= 0 : table->ctau[t] > table->ctau[t - 1];
        table->log_ctau[t] = log(table->ctau[t]);
    }
    return valid || failure(error, "'ctau' must list ascending decay lengths");
}

static bool read_map_row(const cJSON *row, double *log_limit, size_t count, struct error *error)
{
    if (!cJSON_IsArray(row) || (size_t)cJSON_GetArraySize(row) != count)
        return failure(error, "each 'value' of a map must have one limit for each 'ctau'");
    for (const cJSON *limit = row->child; limit; limit = limit->next) {
        if (!cJSON_IsNull(limit) && !(cJSON_IsNumber(limit) && limit->valuedouble > 0))
            return failure(error, "a limit must be positive or null");
        *log_limit++ = cJSON_IsNull(limit) ? NAN : log(limit->valuedouble);
    }
    return true;
}

static int list_size(const cJSON *list)
{
    return cJSON_IsArray(list) ? cJSON_GetArraySize(list) : -1;
}

static bool read_summary(struct measurement *m, const cJSON *summary, struct error *error)
{
    static const char *const keys[] = { "windows", "value", "errors", "ctau", NULL };
    if (!json_check_keys(summary, keys, error))
        return false;
    const cJSON *windows = json_member(summary, "windows"), *values = json_member(summary, "value");
    const cJSON *errors = json_member(summary, "errors"), *ctau = json_member(summary, "ctau");
    const int count = list_size(windows);
    if (count < 1 || list_size(values) != count || (errors && list_size(errors) != count))
        return failure(error, "'windows', 'value' and any 'errors' must be lists of one length");
    if (m->is_map ? list_size(ctau) < 2 || errors : ctau != NULL)
        return failure(error, "a map, and only a map, lists two or more 'ctau' and no 'errors'");

    struct table *table = &m->figures;
    const size_t lifetimes = m->is_map ? (size_t)list_size(ctau) : 0;
    if (!table_allocate(table, (size_t)count, lifetimes, true, error) ||
        (m->is_map && !read_lifetimes(table, ctau, error)))
        return false;
    const cJSON *window = windows->child, *value = values->child;
    const cJSON *sigma = errors ? errors->child : NULL;
    for (size_t i = 0; window; i++, window = window->next, value = value->next) {
        double range[2];
        if (!json_to_numbers(window, range, 2) || range[0] > range[1])
            return failure(error, "each window must be [low, high]");
        table->mass[i] = range[0];
        table->window_end[i] = range[1];
        if (m->is_map ? !read_map_row(value, table->log_limit + i * lifetimes, lifetimes, error)
                      : !read_result(m, value, sigma, &table->result[i], error))
            return false;
        sigma = sigma ? sigma->next : NULL;
    }
    return true;
}

bool figures_read(struct measurement *m, const cJSON *json, const char *folder, struct error *error)
{
    const cJSON *summary = json_member(json, "summary"), *curve = json_member(json, "curve");
    const bool has_value = m->is_count || json_member(json, "value");
    if (has_value + (summary != NULL) + (curve != NULL) != 1)
        return failure(error, "give exactly one of 'value', 'curve', 'summary' and 'observed'");
    static const char *const of_curves[] = { CURVE_KEYS };
    for (int i = 0; !curve && i < COUNT_OF(of_curves); i++)
        if (json_member(json, of_curves[i]))
            return failure(error, "'%s' goes with 'curve'", of_curves[i]);
    if (has_value)
        return read_value(m, json, error);
    if (json_member(json, "errors"))
        return failure(error, "'errors' go with 'value'");
    if (curve)
        return own_curve_read(m, json, folder, error);
    return read_summary(m, summary, error) || failure_in(error, "summary");
}
