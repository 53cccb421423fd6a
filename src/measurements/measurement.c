#include "measurements/measurement.h"

#include "base/names.h"
#include "base/text.h"
#include "measurements/acceptance.h"
#include "measurements/figures.h"
#include "measurements/identity.h"
#include "measurements/reach.h"

#include <stdlib.h>
#include <string.h>

const char *const signature_names[] = { "prompt", "displaced", "invisible", "flat", NULL };
const char *const tier_names[] = { "summary", "full", NULL };

enum { MAX_EVENTS = 1000000, MAX_FAMILY_KEYS = 16 };

static bool read_amount(const cJSON *json, const char *key, double *amount, struct error *error)
{
    return json_get_number(json, key, OPTIONAL, amount, error) &&
           (*amount >= 0 || failure(error, "'%s' must not be negative, but is %g", key, *amount));
}

static bool read_count(struct measurement *m, const cJSON *json, struct error *error)
{
    static const char *const others[] = { "value", "errors", "curve", "summary", "table",
                                          "cl",    "sigma",  "ctau",  NULL };
    struct event_count *count = &m->count;
    double observed = 0;
    count->per_event = 1;
    if (!json_refuse_keys(json, others, "does not go with 'observed'", error) ||
        !read_amount(json, "observed", &observed, error) ||
        !read_amount(json, "background", &count->background, error) ||
        !read_amount(json, "background_error", &count->background_error, error) ||
        !json_get_number(json, "per_event", OPTIONAL, &count->per_event, error))
        return false;
    if (observed > MAX_EVENTS || observed != trunc(observed))
        return failure(error, "'observed' must be a whole number up to %d, not %s", MAX_EVENTS,
                       number_text(observed).text);
    count->observed = (int)observed;
    m->scaling = observed < 5 ? SCALING_POISSON : SCALING_GAUSSIAN;
    return count->per_event > 0 ||
           failure(error, "'per_event' must be positive, not %g", count->per_event);
}

static bool read_level(struct measurement *m, const cJSON *json, struct error *error)
{
    static const char *const of_counts[] = { "background", "background_error", "per_event", NULL };
    double cl = m->level.cl;
    if (!json_refuse_keys(json, of_counts, "goes with 'observed'", error) ||
        !json_get_number(json, "cl", OPTIONAL, &cl, error) ||
        !json_get_number(json, "sigma", OPTIONAL, &m->sigma, error))
        return false;
    if (!(cl > 0 && cl < 1))
        return failure(error, "'cl' must lie between 0 and 1, such as 0.9, not %g", cl);
    m->has_level = json_member(json, "cl") != NULL;
    m->level = confidence_level(cl);
    return !json_member(json, "sigma") || m->sigma > 0 ||
           failure(error, "'sigma' must be positive, not %g", m->sigma);
}

static bool read_kind(struct measurement *m, const cJSON *json, struct error *error)
{
    static const char *const kinds[] = { "limit", "measurement", NULL };
    static const char *const of_limits[] = { "cl",        "sigma",      "scaling",
                                             "observed",  "background", "background_error",
                                             "per_event", NULL };
    int kind = 0, signature = 0;
    if (!json_get_choice(json, "signature", REQUIRED, signature_names, &signature, error) ||
        !json_get_choice(json, "kind", REQUIRED, kinds, &kind, error))
        return false;
    m->signature = signature;
    m->is_limit = kind == 0;
    if (!m->is_limit)
        return json_refuse_keys(json, of_limits, "is for a limit; a measurement has 'errors'",
                                error);

    m->level = LEVEL_95;
    m->is_count = json_member(json, "observed") != NULL;
    if (m->is_count ? !read_count(m, json, error) : !read_level(m, json, error))
        return false;
    int scaling = (int)m->scaling;
    const bool valid = json_get_choice(json, "scaling", OPTIONAL, scaling_names, &scaling, error);
    m->scaling = scaling;
    return valid;
}

static bool read_file(struct measurement *m, const cJSON *table, struct error *error)
{
    static const char *const keys[] = { "path", "layout", "bytes", "sha256", "rows", NULL };
    const char *path = "", *sha256 = "";
    double bytes = 0, rows = 0;
    int layout = 0;
    if (!json_check_keys(table, keys, error) ||
        !json_get_string(table, "path", REQUIRED, &path, error) ||
        !json_get_string(table, "sha256", REQUIRED, &sha256, error) ||
        !json_get_number(table, "bytes", REQUIRED, &bytes, error) ||
        !json_get_number(table, "rows", OPTIONAL, &rows, error) ||
        !json_get_choice(table, "layout", REQUIRED, layout_names, &layout, error))
        return false;
    if (strlen(sha256) != sizeof m->file.sha256.hex - 1 || bytes < 0 || bytes > FILE_MAX_BYTES ||
        rows < 0 || rows > FILE_MAX_BYTES)
        return failure(error, "'sha256', 'bytes' or 'rows' is out of range");
    const bool band = layout == LAYOUT_BAND || layout == LAYOUT_BAND_UPPER_FIRST;
    if ((layout == LAYOUT_MAP) != m->is_map || band == m->is_limit)
        return failure(error, "the layout '%s' does not fit this entry", layout_names[layout]);
    m->file = (struct table_file){ NULL, layout, (size_t)bytes, (size_t)rows };
    memcpy(m->file.sha256.hex, sha256, sizeof m->file.sha256.hex);
    return text_copy(path, &m->file.path, error);
}

/* A family would ignore the keys of another. */
static bool check_one_reader(const struct registry *registry, const cJSON *extras,
                             struct error *error)
{
    const cJSON *first = NULL, *member;
    cJSON_ArrayForEach (member, extras) {
        if (cJSON_IsNull(member))
            continue;
        first = first ? first : member;
        if (registry_key_reader(registry, member->string) !=
            registry_key_reader(registry, first->string))
            return failure(error, "'%s' does not go with '%s'", first->string, member->string);
    }
    return true;
}

/* Keeps the keys that a family reads; any other must be one of ours. */
static bool read_keys(struct measurement *m, const struct registry *registry, const cJSON *json,
                      struct error *error)
{
    // clang-format off
    static const char *const keys[] = {
        "observable", "s", "experiment", "aliases", "cite", "note", "validation", "overlap",
        "projection", "superseded", "once_listed", "retired",
        "signature", "detector", "siblings", "ctau", "displaced_only", "mass", "veto",
        "kind", "cl", "sigma", "scaling", "value", "errors", "curve", "summary", "table",
        "observed", "background", "background_error", "per_event", CURVE_KEYS, NULL,
    };
    // clang-format on
    const char *known[COUNT_OF(keys) + MAX_FAMILY_KEYS] = { NULL }; /* for an error to suggest */
    int count = COUNT_OF(keys) - 1;
    memcpy(known, keys, sizeof keys);
    for (const struct family *const *family = registry->families; *family; family++)
        for (const char *const *key = (*family)->entry_keys; key && *key; key++)
            if (count < COUNT_OF(known) - 1)
                known[count++] = *key;

    if (!cJSON_IsObject(json))
        return json_check_keys(json, keys, error) && failure(error, "'observable' is missing");
    for (const cJSON *member = json->child; member; member = member->next) {
        if (registry_key_reader(registry, member->string)) {
            m->extras = m->extras ? m->extras : cJSON_CreateObject();
            if (!json_add(m->extras, member->string, cJSON_Duplicate(member, true)))
                return out_of_memory(error);
        } else if (name_lookup(known, member->string, "key", error) < 0) {
            return false;
        }
    }
    return check_one_reader(registry, m->extras, error);
}

static bool read_entry(struct measurement *m, const struct registry *registry,
                       const struct family *home, const cJSON *json, const char *folder,
                       struct error *error)
{
    if (!read_keys(m, registry, json, error) || !identity_read(m, registry, home, json, error))
        return false;
    const cJSON *table = json_member(json, "table");
    return (read_kind(m, json, error) && acceptance_read(m, json, error) &&
            figures_read(m, json, folder, error) &&
            (!table || read_file(m, table, error) || failure_in(error, "table")) &&
            masses_read(m, json, error) &&
            (home || reach_check(m, &registry->physics->sm, error))) ||
           failure_in(error, "%s (%s)", m->name, m->experiment);
}

bool measurement_from_json(struct measurement *m, const struct registry *registry,
                           const struct family *home, const cJSON *json, const char *folder,
                           struct error *error)
{
    *m = (struct measurement){ 0 };
    const struct family *reader = registry_entry_reader(registry, json);
    if (!reader || !reader->complete_entry)
        return read_entry(m, registry, home, json, folder, error);

    cJSON *whole = cJSON_Duplicate(json, true);
    const bool valid = (whole || out_of_memory(error)) && reader->complete_entry(whole, error) &&
                       read_entry(m, registry, home, whole, folder, error);
    cJSON_Delete(whole);
    return valid;
}

void measurement_free(struct measurement *measurement)
{
    free(measurement->id);
    free(measurement->name);
    free(measurement->experiment);
    free(measurement->note);
    free(measurement->overlap);
    free(measurement->veto);
    free(measurement->file.path);
    table_free(&measurement->figures);
    table_free(&measurement->full);
    curve_free(&measurement->curve);
    cJSON_Delete(measurement->aliases);
    cJSON_Delete(measurement->extras);
    cJSON_Delete(measurement->definition);
}
