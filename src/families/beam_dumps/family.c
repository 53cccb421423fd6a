#include "families/beam_dumps/family.h"

#include "base/names.h"
#include "families/beam_dumps/count.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *tex;
} observables[BEAM_COUNT] = {
    [BEAM_PROTON] = { "proton_dump", "\\mathrm{proton\\ dump}" },
    [BEAM_ELECTRON] = { "electron_dump", "\\mathrm{electron\\ dump}" },
    [BEAM_LHC] = { "forward_detector", "\\mathrm{forward\\ detector}" },
};

enum { ALL_SOURCES = (1 << SOURCE_COUNT) - 1 };

/* An observable's subject. Its id has a bit for each source that counts. */
struct subject {
    struct subject *next;
    double lightest, heaviest; /* GeV */
    struct experiment experiment;
};

struct beam_dumps {
    struct dump_inputs inputs;
    struct subject *subjects;
    struct subject bare[BEAM_COUNT]; /* of the names without an experiment: they have no items */
};

static bool predict_count(const struct observable *observable, struct points *points, double *out)
{
    const struct subject *subject = observable->subject;
    if (subject->experiment.dump.item_count == 0) {
        points_fill(points, NAN, out);
        return true;
    }
    if (points->ma < subject->lightest || points->ma > subject->heaviest)
        return false;
    return count_events(&subject->experiment, observable->id, points, out);
}

static void cite_count(const struct observable *observable, const struct citing *citing)
{
    const struct dump *dump = &((const struct subject *)observable->subject)->experiment.dump;
    const struct citations *papers = &dump->inputs->papers[dump->beam];
    for (size_t n = 0; n < papers->count; n++)
        cite(citing->citations, papers->keys[n]);
    cite_total_width(citing);
}

static const struct formula event_count = {
    .measure = "event_count",
    .unit = "1",
    .per_experiment = true,
    .predict = predict_count,
    .cite = cite_count,
};

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    struct beam_dumps *dumps = state;
    for (int beam = 0; beam < BEAM_COUNT; beam++)
        dumps->bare[beam].experiment.dump = (struct dump){ &dumps->inputs, beam };
    return dump_inputs_read(&dumps->inputs, physics, file, error);
}

static void release(void *state)
{
    struct beam_dumps *dumps = state;
    for (struct subject *subject; (subject = dumps->subjects); free(subject))
        dumps->subjects = subject->next;
    dump_inputs_free(&dumps->inputs);
}

static double mass_bound(const cJSON *entry, int end, double fallback)
{
    const cJSON *bound = cJSON_GetArrayItem(json_member(entry, "mass"), end);
    return cJSON_IsNumber(bound) ? bound->valuedouble : fallback;
}

/* Equal experiments share a subject, and so their tables. The catalogue checks the key "mass". */
static const struct subject *subject_of(struct beam_dumps *dumps, const cJSON *entry,
                                        struct error *error)
{
    struct dump dump;
    if (!dump_read(&dump, &dumps->inputs, json_member(entry, "dump"), error)) {
        error_add_context(error, "dump");
        return NULL;
    }
    const double lightest = mass_bound(entry, 0, 0), heaviest = mass_bound(entry, 1, INFINITY);
    for (const struct subject *known = dumps->subjects; known; known = known->next)
        if (known->lightest == lightest && known->heaviest == heaviest &&
            dump_equal(&known->experiment.dump, &dump))
            return known;

    struct subject *subject = malloc(sizeof *subject);
    if (!subject) {
        (void)out_of_memory(error);
        return NULL;
    }
    *subject = (struct subject){ dumps->subjects, lightest, heaviest };
    experiment_init(&subject->experiment, &dump);
    return dumps->subjects = subject;
}

/* The keyword of event_count; no entry of the catalogue has it. */
static bool read_sources(const cJSON *list, int *sources, struct error *error)
{
    const char *names[SOURCE_COUNT + 1] = { NULL };
    for (int source = 0; source < SOURCE_COUNT; source++)
        names[source] = dump_sources[source].name;
    *sources = list ? 0 : ALL_SOURCES;
    const cJSON *name;
    cJSON_ArrayForEach (name, list) {
        const int source =
            name_lookup(names, cJSON_IsString(name) ? name->valuestring : "", "source", error);
        if (source < 0)
            return failure_in(error, "sources");
        *sources |= 1 << source;
    }
    return true;
}

static int beam_named(const char *name)
{
    for (int beam = 0; beam < BEAM_COUNT; beam++)
        if (strcmp(name, observables[beam].name) == 0)
            return beam;
    return -1;
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    struct beam_dumps *dumps = state;
    const int beam = beam_named(query->name);
    if (beam < 0)
        return NOT_MINE;
    observable->tex = observables[beam].tex;
    if (!query->entry && query_measure_is(query, &event_count)) {
        error_set(error, "'%s' has a value for each experiment; give event_count the name of one",
                  query->name);
        return REFUSED;
    }
    if (!query->entry)
        return resolved(observable, &event_count, &dumps->bare[beam], ALL_SOURCES);
    if (!json_member(query->entry, "dump")) {
        error_set(error, "'%s' needs the key 'dump', which describes the experiment", query->name);
        return REFUSED;
    }
    int sources;
    const struct subject *subject = subject_of(dumps, query->entry, error);
    if (!subject || !read_sources(json_member(query->entry, "sources"), &sources, error))
        return REFUSED;
    return resolved(observable, &event_count, subject, sources);
}

static void list(const void *state, const struct lister *lister)
{
    (void)state;
    for (int beam = 0; beam < BEAM_COUNT; beam++)
        lister->visit(observables[beam].name, &event_count, lister->context);
}

static bool add_default(cJSON *entry, const char *key, cJSON *value, struct error *error)
{
    cJSON_DeleteItemFromObjectCaseSensitive(entry, key); /* it may be null */
    return json_add(entry, key, value) || out_of_memory(error);
}

/* A key that follows from the dump. */
static bool imply(cJSON *entry, const char *key, const char *value, struct error *error)
{
    const char *given = NULL;
    if (!json_get_string(entry, key, OPTIONAL, &given, error))
        return false;
    if (!given)
        return add_default(entry, key, cJSON_CreateString(value), error);
    return strcmp(given, value) == 0 ||
           failure(error, "with this 'dump', '%s' must be '%s' or left out, not '%.200s'", key,
                   value, given);
}

static bool complete_entry(cJSON *entry, struct error *error)
{
    static const double masses[2] = { 0, 10 };
    const bool has_masses = json_member(entry, "mass") || json_member(entry, "curve");
    enum beam beam = BEAM_PROTON;
    if (!dump_read_beam(json_member(entry, "dump"), &beam, error))
        return failure_in(error, "dump");
    return imply(entry, "observable", observables[beam].name, error) &&
           imply(entry, "signature", "flat", error) && imply(entry, "kind", "limit", error) &&
           (has_masses || add_default(entry, "mass", cJSON_CreateDoubleArray(masses, 2), error));
}

static const char *const entry_keys[] = { "dump", NULL };

const struct family beam_dumps_family = {
    .name = "beam_dumps",
    .data_file = "beam-dumps.json",
    .state_size = sizeof(struct beam_dumps),
    .load = load,
    .resolve = resolve,
    .list = list,
    .release = release,
    .entry_keys = entry_keys,
    .complete_entry = complete_entry,
};
