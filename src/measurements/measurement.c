#include "measurements/measurement.h"

#include "base/names.h"
#include "base/text.h"
#include "measurements/figures.h"

#include <stdlib.h>
#include <string.h>

const char *const signature_names[] = { "prompt", "displaced", "invisible", "flat", NULL };
const char *const tier_names[] = { "summary", "full", NULL };

static const double BOOST_MAX = 1e12;

const char *experiment_name(const char *name)
{
    return strcmp(name, "Cristal Box") == 0 ? "Crystal Box" : name;
}

static bool read_choice(const cJSON *json, const char *key, const char *const choices[], int *index,
                        struct error *error)
{
    const char *name = "";
    if (!json_get_string(json, key, REQUIRED, &name, error))
        return false;
    *index = name_lookup(choices, name, key, error);
    return *index >= 0;
}

static bool read_identity(struct measurement *m, const struct registry *registry,
                          const struct family *home, const cJSON *json, struct error *error)
{
    const char *name = "", *experiment = "", *note = NULL;
    double s = 0;
    if (!json_get_string(json, "observable", REQUIRED, &name, error) ||
        !json_get_string(json, "experiment", REQUIRED, &experiment, error) ||
        !json_get_string(json, "note", OPTIONAL, &note, error) ||
        !json_get_number(json, "s", OPTIONAL, &s, error) ||
        !json_get_flag(json, "projection", &m->projection, error) ||
        !json_get_flag(json, "superseded", &m->superseded, error) ||
        !observable_resolve(registry, (struct query){ name, NULL, s, json, home }, &m->observable,
                            error))
        return false;
    if (m->observable.formula->of_the_alp)
        return failure(error, "'%s' is a property of the ALP; give the process that produces it",
                       name);
    if (!*experiment)
        return failure(error, "'experiment' is empty");
    if (!sources_from_json(json_member(json, "cite"), &m->sources))
        return failure(error,
                       "'cite' must be a short list of INSPIRE keys such as 'Belle:2018pzt'");
    return text_copy(name, &m->name, error) &&
           text_copy(experiment_name(experiment), &m->experiment, error) &&
           text_copy(note, &m->note, error);
}

static bool read_kind(struct measurement *m, const cJSON *json, struct error *error)
{
    static const char *const kinds[] = { "limit", "measurement", NULL };
    int kind, signature;
    if (!read_choice(json, "signature", signature_names, &signature, error) ||
        !read_choice(json, "kind", kinds, &kind, error) ||
        !json_get_number(json, "cl", OPTIONAL, &m->cl, error) ||
        !json_get_number(json, "sigma", OPTIONAL, &m->sigma, error))
        return false;
    m->signature = signature;
    m->is_limit = kind == 0;
    const bool has_cl = json_member(json, "cl"), has_sigma = json_member(json, "sigma");
    if (!m->is_limit)
        return !(has_cl || has_sigma) ||
               failure(error, "a measurement has 'errors', not 'cl' or 'sigma'");
    if (has_cl && !(m->cl > 0 && m->cl < 1))
        return failure(error, "'cl' must lie between 0 and 1, such as 0.9, not %g", m->cl);
    if (has_sigma && m->sigma <= 0)
        return failure(error, "'sigma' must be positive, not %g", m->sigma);
    return has_cl || has_sigma || failure(error, "a limit needs 'cl' or 'sigma'");
}

/* [low, high] with 0 ≤ low ≤ high; a missing or null high keeps its default. */
static bool read_range(const cJSON *json, const char *key, double range[2], struct error *error)
{
    const cJSON *list = json_member(json, key);
    if (!list)
        return true;
    const cJSON *low = cJSON_IsArray(list) ? list->child : NULL, *high = low ? low->next : NULL;
    if (!low || !cJSON_IsNumber(low) ||
        (high && (high->next || !(cJSON_IsNumber(high) || cJSON_IsNull(high)))))
        return failure(error, "'%s' must be [low, high]", key);
    range[0] = low->valuedouble;
    if (high && cJSON_IsNumber(high))
        range[1] = high->valuedouble;
    return (range[0] >= 0 && range[0] <= range[1]) ||
           failure(error, "'%s' must have 0 <= low <= high, not [%g, %g]", key, range[0], range[1]);
}

static bool read_detector(struct measurement *m, const cJSON *detector, struct error *error)
{
    static const char *const keys[] = { "r_min", "r_max", "boost", NULL };
    const bool inner = m->signature != SIGNATURE_INVISIBLE,
               outer = m->signature != SIGNATURE_PROMPT;
    if (!json_check_keys(detector, keys, error) ||
        !json_get_number(detector, "r_min", inner ? REQUIRED : OPTIONAL, &m->r_min, error) ||
        !json_get_number(detector, "r_max", outer ? REQUIRED : OPTIONAL, &m->r_max, error) ||
        !json_get_number(detector, "boost", OPTIONAL, &m->boost, error))
        return false;
    if (m->r_min < 0 || m->r_max < 0 || m->boost < 0 || m->boost > BOOST_MAX)
        return failure(error, "radii and boost must not be negative, nor the boost above %g",
                       BOOST_MAX);
    if (json_member(detector, "r_max") && m->r_min > m->r_max)
        return failure(error, "r_min = %g exceeds r_max = %g", m->r_min, m->r_max);
    return true;
}

static bool read_acceptance(struct measurement *m, const cJSON *json, struct error *error)
{
    const cJSON *detector = json_member(json, "detector");
    m->is_map = json_member(json, "ctau") != NULL;
    if (m->signature == SIGNATURE_FLAT)
        return !(detector || m->is_map) ||
               failure(error, "a flat signature takes neither 'detector' nor 'ctau'");
    if (m->observable.alps == 0)
        return failure(error, "'%s' has no on-shell ALP, so its signature must be 'flat'", m->name);
    if (m->is_map == (detector != NULL))
        return failure(error, "this signature needs either 'detector' or, for a map, 'ctau'");
    if (detector)
        return read_detector(m, detector, error) || failure_in(error, "detector");
    if (m->signature == SIGNATURE_PROMPT || !m->is_limit)
        return failure(error, "a map must be a displaced or invisible limit");
    if (!json_to_numbers(json_member(json, "ctau"), m->ctau, 2) || m->ctau[1] <= 0)
        return failure(error, "'ctau' must be [shortest, longest] in cm");
    return read_range(json, "ctau", m->ctau, error);
}

static bool read_file(struct measurement *m, const cJSON *table, struct error *error)
{
    static const char *const keys[] = { "path", "layout", "bytes", "sha256", "rows", NULL };
    const char *path = "", *sha256 = "";
    double bytes = 0, rows = 0;
    int layout;
    if (!json_check_keys(table, keys, error) ||
        !json_get_string(table, "path", REQUIRED, &path, error) ||
        !json_get_string(table, "sha256", REQUIRED, &sha256, error) ||
        !json_get_number(table, "bytes", REQUIRED, &bytes, error) ||
        !json_get_number(table, "rows", OPTIONAL, &rows, error) ||
        !read_choice(table, "layout", layout_names, &layout, error))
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

static bool read_entry(struct measurement *m, const struct registry *registry,
                       const struct family *home, const cJSON *json, const char *folder,
                       struct error *error)
{
    static const char *const keys[] = {
        "observable", "s",     "experiment", "projection", "superseded", "cite",     "signature",
        "kind",       "cl",    "sigma",      "mass",       "ctau",       "detector", "value",
        "errors",     "curve", "summary",    "table",      "note",       NULL,
    };
    if (!cJSON_IsObject(json) && !json_check_keys(json, keys, error))
        return false;
    for (const cJSON *member = json->child; member; member = member->next)
        if (!registry_key_reader(registry, member->string) &&
            name_lookup(keys, member->string, "key", error) < 0)
            return false;
    if (!read_identity(m, registry, home, json, error))
        return false;
    m->parent_mass = m->observable.parent_mass;
    m->sibling_mass = m->observable.sibling_mass;
    const cJSON *table = json_member(json, "table");
    bool valid = read_kind(m, json, error) && read_acceptance(m, json, error) &&
                 figures_read(m, json, folder, error) &&
                 (!table || read_file(m, table, error) || failure_in(error, "table"));

    m->mass[1] = m->signature == SIGNATURE_FLAT ? INFINITY : m->parent_mass - m->sibling_mass;
    if (valid && json_member(json, "curve")) { /* unless "mass" says otherwise, its own span */
        m->mass[0] = m->figures.mass[0];
        m->mass[1] = m->figures.mass[m->figures.count - 1];
    }
    valid = valid && read_range(json, "mass", m->mass, error);
    return valid || failure_in(error, "%s (%s)", m->name, m->experiment);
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
    free(measurement->name);
    free(measurement->experiment);
    free(measurement->note);
    free(measurement->file.path);
    table_free(&measurement->figures);
    table_free(&measurement->full);
    cJSON_Delete(measurement->definition);
}
