#include "measurements/sector.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "base/yaml_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SELECTIONS = 10000 };

static bool at_node(const cJSON *node, struct error *error)
{
    return yaml_line(node) > 0 ? failure_in(error, "line %d", yaml_line(node)) : false;
}

#define failure_at(node, error, ...) (error_set(error, __VA_ARGS__), at_node(node, error))

static bool parse_positive(const char *text, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return !end[strspn(end, " ")] && *value > 0 && isfinite(*value);
}

/* YAML gives numbers as strings. */
static bool read_positive(const cJSON *node, double *value)
{
    if (cJSON_IsString(node))
        return parse_positive(node->valuestring, value);
    *value = node->valuedouble;
    return cJSON_IsNumber(node) && *value > 0 && isfinite(*value);
}

static bool covers(const struct selection *known, const char *key, double s, const char *experiment)
{
    return strcmp(known->key, key) == 0 && same_energy(known->s, s) &&
           (!known->experiment || (experiment && strcmp(known->experiment, experiment) == 0));
}

static bool add_selection(struct sector *sector, const char *observable, double s,
                          const char *experiment, struct error *error)
{
    const struct transition_text key = observable_key(observable);
    for (size_t i = 0; i < sector->count; i++)
        if (covers(&sector->selections[i], key.text, s, experiment))
            return true;
    if (sector->count == MAX_SELECTIONS)
        return failure(error, "a sector may name at most %d measurements", MAX_SELECTIONS);
    struct selection *grown = grown_by_one(sector->selections, sector->count, sizeof *grown);
    if (!grown)
        return out_of_memory(error);
    sector->selections = grown;
    struct selection *added = &grown[sector->count++];
    *added = (struct selection){ .s = s };
    return text_copy(observable, &added->observable, error) &&
           text_copy(experiment, &added->experiment, error) &&
           text_copy(key.text, &added->key, error);
}

/* A YAML set is a map whose values are null. */
static const char *item_name(const cJSON *item)
{
    return item->string && cJSON_IsNull(item) ? item->string
           : item->string                     ? NULL
                                              : cJSON_GetStringValue(item);
}

static bool is_collection(const cJSON *node)
{
    return cJSON_IsArray(node) || cJSON_IsObject(node);
}

static bool read_observables(struct sector *sector, const cJSON *list, struct error *error)
{
    if (!is_collection(list))
        return failure_at(list, error, "'observables' must be a list");
    for (const cJSON *item = list->child; item; item = item->next) {
        const char *name = item_name(item);
        double s = 0;
        if (cJSON_IsArray(item) && !item->string && cJSON_GetArraySize(item) == 2 &&
            read_positive(item->child->next, &s))
            name = cJSON_GetStringValue(item->child);
        if (!name)
            return failure_at(item, error,
                              "each of the 'observables' must be a name, or a name and its s");
        if (!add_selection(sector, name, s, NULL, error))
            return false;
    }
    return true;
}

/* The key of a cross section is "name @ s". */
static bool read_experiments(struct sector *sector, const cJSON *list, struct error *error)
{
    struct transition_text name;
    const char *at = strchr(list->string, '@');
    int length = (int)strcspn(list->string, "@");
    while (length > 0 && list->string[length - 1] == ' ')
        length--;
    snprintf(name.text, sizeof name.text, "%.*s", length, list->string);
    double s = 0;
    if (at && !parse_positive(at + 1, &s))
        return failure_at(list, error, "'%.200s' must end in '@' and a positive s", list->string);
    if (!is_collection(list))
        return failure_at(list, error, "'%s' must have a list of experiments", name.text);
    for (const cJSON *item = list->child; item; item = item->next) {
        const char *experiment = item_name(item);
        if (!experiment)
            return failure_at(item, error, "the experiments of '%s' must be names", name.text);
        if (!add_selection(sector, name.text, s, experiment_name(experiment), error))
            return false;
    }
    return true;
}

static bool read_measurements(struct sector *sector, const cJSON *map, struct error *error)
{
    if (!cJSON_IsObject(map) && !(cJSON_IsArray(map) && !map->child))
        return failure_at(map, error, "'obs_measurements' must map observables to experiments");
    for (const cJSON *list = map->child; list; list = list->next)
        if (!read_experiments(sector, list, error))
            return false;
    return true;
}

static bool read_text(const cJSON *json, const char *key, enum presence presence, char **out,
                      struct error *error)
{
    const char *text = NULL;
    if (!json_get_string(json, key, presence, &text, error))
        return at_node(json_member(json, key) ? json_member(json, key) : json, error);
    return text_copy(text, out, error);
}

bool sector_from_json(struct sector *sector, const cJSON *json, struct error *error)
{
    static const char *const keys[] = { "name",        "tex",   "observables", "obs_measurements",
                                        "description", "color", "lw",          "ls",
                                        NULL };
    *sector = (struct sector){ 0 };
    if (!cJSON_IsObject(json))
        return failure_at(json, error, "a sector must have keys such as 'name' and 'observables'");
    for (const cJSON *member = json->child; member; member = member->next)
        if (name_lookup(keys, member->string, "key", error) < 0)
            return at_node(member, error);

    const cJSON *lw = json_member(json, "lw"), *observables = json_member(json, "observables");
    const cJSON *measurements = json_member(json, "obs_measurements");
    if (lw && !read_positive(lw, &sector->lw))
        return failure_at(lw, error, "'lw' must be a positive number");
    return read_text(json, "name", REQUIRED, &sector->name, error) &&
           read_text(json, "tex", REQUIRED, &sector->tex, error) &&
           read_text(json, "description", OPTIONAL, &sector->description, error) &&
           read_text(json, "color", OPTIONAL, &sector->color, error) &&
           read_text(json, "ls", OPTIONAL, &sector->ls, error) &&
           (!observables || read_observables(sector, observables, error)) &&
           (!measurements || read_measurements(sector, measurements, error));
}

bool sector_load(struct sector *sector, const char *path, struct error *error)
{
    *sector = (struct sector){ 0 };
    struct bytes text;
    if (!text_read(path, &text, error))
        return false;
    const char *ending = strrchr(path, '.');
    const bool yaml_by_name = ending && (!strcmp(ending, ".yaml") || !strcmp(ending, ".yml"));
    const bool is_json = !yaml_by_name && text.data[strspn(text.data, " \t\n")] == '{';
    cJSON *json = is_json ? json_parse(text.data, error) : yaml_parse(text.data, error);
    free(text.data);
    const bool loaded = json && sector_from_json(sector, json, error);
    cJSON_Delete(json);
    return loaded || failure_in(error, "%s", path);
}

void sector_free(struct sector *sector)
{
    for (size_t i = 0; i < sector->count; i++) {
        free(sector->selections[i].observable);
        free(sector->selections[i].experiment);
        free(sector->selections[i].key);
    }
    free(sector->selections);
    free(sector->name);
    free(sector->tex);
    free(sector->description);
    free(sector->color);
    free(sector->ls);
    *sector = (struct sector){ 0 };
}

static bool write_selection(const struct selection *selection, cJSON *observables,
                            cJSON *measurements)
{
    if (selection->experiment) {
        char key[TRANSITION_TEXT_MAX + 40];
        snprintf(key, sizeof key, "%s%s%s", selection->observable, selection->s > 0 ? " @ " : "",
                 selection->s > 0 ? number_text(selection->s).text : "");
        cJSON *list = cJSON_GetObjectItemCaseSensitive(measurements, key);
        if (!list)
            list = json_add(measurements, key, cJSON_CreateArray());
        return json_add(list, NULL, cJSON_CreateString(selection->experiment));
    }
    if (selection->s == 0)
        return json_add(observables, NULL, cJSON_CreateString(selection->observable));
    cJSON *pair = json_add(observables, NULL, cJSON_CreateArray());
    return json_add(pair, NULL, cJSON_CreateString(selection->observable)) &&
           json_add(pair, NULL, json_create_float(selection->s));
}

static bool write_text(cJSON *json, const char *key, const char *text)
{
    return !text || json_add(json, key, cJSON_CreateString(text));
}

cJSON *sector_to_json(const struct sector *sector)
{
    cJSON *json = cJSON_CreateObject();
    bool complete =
        write_text(json, "name", sector->name) && write_text(json, "tex", sector->tex) &&
        write_text(json, "description", sector->description) &&
        write_text(json, "color", sector->color) && write_text(json, "ls", sector->ls) &&
        (sector->lw == 0 || json_add(json, "lw", json_create_float(sector->lw)));
    cJSON *observables = json_add(json, "observables", cJSON_CreateArray());
    cJSON *measurements = json_add(json, "obs_measurements", cJSON_CreateObject());
    for (size_t i = 0; i < sector->count; i++)
        complete = complete && write_selection(&sector->selections[i], observables, measurements);
    if (complete && observables && measurements)
        return json;
    cJSON_Delete(json);
    return NULL;
}
