#include "measurements/identity.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const validation_names[] = { "checked", "calibrated", "unchecked", NULL };

const char *experiment_name(const char *name)
{
    return strcmp(name, "Cristal Box") == 0 ? "Crystal Box" : name;
}

const char *first_experiment_name(const struct measurement *measurement)
{
    const cJSON *aliases = measurement->aliases;
    return aliases && aliases->child ? aliases->child->valuestring : measurement->experiment;
}

static bool read_aliases(struct measurement *m, const cJSON *list, struct error *error)
{
    bool valid = cJSON_IsArray(list);
    for (const cJSON *name = list->child; name; name = name->next)
        valid = valid && cJSON_IsString(name);
    if (!valid)
        return failure(error, "'aliases' must list the experiment's former names");
    m->aliases = cJSON_Duplicate(list, true);
    return m->aliases || out_of_memory(error);
}

static bool make_id(struct measurement *m, bool own, struct error *error)
{
    char energy[32] = "";
    if (m->observable.s > 0)
        snprintf(energy, sizeof energy, " @ %.10g", m->observable.s);
    const char *experiment = first_experiment_name(m);
    const size_t size = strlen(m->name) + strlen(energy) + strlen(experiment) + sizeof "own:  ()";
    m->id = malloc(size);
    if (!m->id)
        return out_of_memory(error);
    snprintf(m->id, size, "%s%s%s (%s)", own ? "own: " : "", m->name, energy, experiment);
    return true;
}

static bool read_text(const cJSON *json, const char *key, char **copy, struct error *error)
{
    const char *text = NULL;
    return json_get_string(json, key, OPTIONAL, &text, error) && text_copy(text, copy, error);
}

static bool read_status(struct measurement *m, const cJSON *json, struct error *error)
{
    int validation = VALIDATION_NONE;
    if (!json_get_choice(json, "validation", OPTIONAL, validation_names, &validation, error))
        return false;
    m->validation = validation;
    return json_get_flag(json, "projection", &m->projection, error) &&
           json_get_flag(json, "superseded", &m->superseded, error) &&
           json_get_flag(json, "once_listed", &m->once_listed, error) &&
           json_get_flag(json, "retired", &m->retired, error) &&
           read_text(json, "overlap", &m->overlap, error) &&
           read_text(json, "note", &m->note, error);
}

bool identity_read(struct measurement *m, const struct registry *registry,
                   const struct family *home, const cJSON *json, struct error *error)
{
    struct query query = { .name = "", .entry = json, .home = home };
    const char *experiment = "";
    if (!json_get_string(json, "observable", REQUIRED, &query.name, error) ||
        !json_get_string(json, "experiment", REQUIRED, &experiment, error) ||
        !json_get_number(json, "s", OPTIONAL, &query.s, error) || !read_status(m, json, error) ||
        !observable_resolve(registry, query, &m->observable, error))
        return false;
    m->family = home ? home : m->observable.family;
    if (m->observable.formula->of_the_alp)
        return failure(error, "'%s' is a property of the ALP; give the process that produces it",
                       query.name);
    if (!*experiment)
        return failure(error, "'experiment' is empty");
    if (!sources_from_json(json_member(json, "cite"), &m->sources))
        return failure(error,
                       "'cite' must be a short list of INSPIRE keys such as 'Belle:2018pzt'");
    const cJSON *aliases = json_member(json, "aliases");
    return text_copy(query.name, &m->name, error) &&
           text_copy(experiment_name(experiment), &m->experiment, error) &&
           (!aliases || read_aliases(m, aliases, error)) && make_id(m, !home, error);
}
