#include "measurements/catalogue.h"

#include "base/files.h"
#include "measurements/figures.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, MAX_ENTRIES = 10000 };

int catalogue_find(const struct catalogue *catalogue, const struct observable *observable,
                   const char *experiment)
{
    for (int i = 0; i < catalogue->count; i++) {
        const struct measurement *entry = catalogue->entry[i];
        if (observable_same_name(&entry->observable, observable) &&
            (!experiment || strcmp(entry->experiment, experiment_name(experiment)) == 0))
            return i;
    }
    return -1;
}

static void truncate_to(struct catalogue *catalogue, int count)
{
    while (catalogue->count > count) {
        measurement_free(catalogue->entry[--catalogue->count]);
        free(catalogue->entry[catalogue->count]);
    }
}

static bool keep_definition(struct measurement *entry, const cJSON *json, struct error *error)
{
    entry->definition = cJSON_Duplicate(json, true);
    if (entry->definition && json_member(json, "curve")) {
        cJSON_DeleteItemFromObjectCaseSensitive(entry->definition, "curve");
        return json_add(entry->definition, "curve", curve_to_json(&entry->figures)) ||
               out_of_memory(error);
    }
    return entry->definition || out_of_memory(error);
}

/* A failed entry stays at the end, for truncate_to. `folder` is NULL for our own entries. */
static bool append(struct catalogue *catalogue, const cJSON *json, const char *folder,
                   struct error *error)
{
    if (catalogue->count == MAX_ENTRIES)
        return failure(error, "too many measurements: the limit is %d", MAX_ENTRIES);
    struct measurement **grown =
        realloc(catalogue->entry, ((size_t)catalogue->count + 1) * sizeof(struct measurement *));
    if (!grown)
        return out_of_memory(error);
    catalogue->entry = grown;
    struct measurement *entry = malloc(sizeof *entry);
    if (!entry)
        return out_of_memory(error);
    catalogue->entry[catalogue->count++] = entry;

    if (!measurement_from_json(entry, catalogue->registry, NULL, json, folder ? folder : "", error))
        return false;
    if (catalogue_find(catalogue, &entry->observable, entry->experiment) < catalogue->count - 1)
        return failure(error,
                       "%s (%s) is in the catalogue already; give the experiment another name",
                       entry->name, entry->experiment);
    return !folder || keep_definition(entry, json, error);
}

static bool append_list(struct catalogue *catalogue, const cJSON *list, const char *folder,
                        struct error *error)
{
    if (!list || !cJSON_IsArray(list) || !list->child)
        return failure(error, "expected a measurement, or a list of them");
    int number = 1;
    for (const cJSON *entry = list->child; entry; entry = entry->next, number++)
        if (!append(catalogue, entry, folder, error))
            return failure_in(error, "entry %d", number);
    return true;
}

static bool append_any(struct catalogue *catalogue, const cJSON *json, const char *folder,
                       struct error *error)
{
    static const char *const keys[] = { "version", "about", "tables", "measurements", NULL };
    static const char *const table_keys[] = { "repository", "commit", "licence", NULL };
    if (!cJSON_IsObject(json))
        return append_list(catalogue, json, folder, error);
    if (!json_member(json, "measurements") && !json_member(json, "version"))
        return append(catalogue, json, folder, error);
    double version = FORMAT_VERSION;
    if (!json_check_keys(json, keys, error) ||
        !json_get_number(json, "version", OPTIONAL, &version, error))
        return false;
    const cJSON *tables = json_member(json, "tables");
    if (tables && !json_check_keys(tables, table_keys, error))
        return failure_in(error, "tables");
    if (version != FORMAT_VERSION)
        return failure(error, "this is version %g of the format; this alpaca reads version %d",
                       version, FORMAT_VERSION);
    return append_list(catalogue, json_member(json, "measurements"), folder, error);
}

bool catalogue_add(struct catalogue *catalogue, const cJSON *json, const char *folder,
                   struct error *error)
{
    const int before = catalogue->count;
    if (append_any(catalogue, json, folder, error))
        return true;
    truncate_to(catalogue, before);
    return false;
}

bool catalogue_add_file(struct catalogue *catalogue, const char *path, struct error *error)
{
    cJSON *json = json_read(path, error);
    if (!json)
        return false;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", folder_length(path), path);
    const bool added = catalogue_add(catalogue, json, folder, error);
    cJSON_Delete(json);
    return added || failure_in(error, "%s", path);
}

bool catalogue_load(struct catalogue *catalogue, const struct registry *registry,
                    const char *data_folder, struct error *error)
{
    *catalogue = (struct catalogue){ .registry = registry };
    struct input_file file;
    if (!input_open(&file, data_folder, "measurements.json", error))
        return false;
    const cJSON *tables = json_member(file.root, "tables");
    const char *repository = "", *commit = "";
    const bool loaded = json_get_string(tables, "repository", REQUIRED, &repository, error) &&
                        json_get_string(tables, "commit", REQUIRED, &commit, error) &&
                        append_any(catalogue, file.root, NULL, error);
    snprintf(catalogue->repository, sizeof catalogue->repository, "%s", repository);
    snprintf(catalogue->commit, sizeof catalogue->commit, "%s", commit);
    input_close(&file);
    return loaded || failure_in(error, "%s", file.path);
}

void catalogue_free(struct catalogue *catalogue)
{
    truncate_to(catalogue, 0);
    free(catalogue->entry);
    catalogue->entry = NULL;
}
