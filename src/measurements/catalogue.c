#include "measurements/catalogue.h"

#include "base/text.h"
#include "measurements/figures.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1, MAX_ENTRIES = 10000 };

int catalogue_find(const struct catalogue *catalogue, const struct observable *observable,
                   const char *experiment)
{
    for (int i = 0; i < catalogue->count; i++) {
        const struct measurement *entry = catalogue->entry[i];
        if (observable_equal(&entry->observable, observable) &&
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

    if (!measurement_from_json(entry, catalogue->physics, json, folder ? folder : "", error))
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
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
    const bool added = catalogue_add(catalogue, json, folder, error);
    cJSON_Delete(json);
    return added || failure_in(error, "%s", path);
}

bool catalogue_load(struct catalogue *catalogue, const struct physics *physics,
                    const char *data_folder, struct error *error)
{
    *catalogue = (struct catalogue){ .physics = physics };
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

struct path {
    char text[PATH_MAX];
};

static struct path table_path(const struct measurement *measurement, const char *tables_folder)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%s", tables_folder, measurement->file.path);
    return path;
}

bool catalogue_has_tables(const struct catalogue *catalogue, const char *tables_folder)
{
    for (int i = 0; i < catalogue->count; i++)
        if (catalogue->entry[i]->file.path &&
            access(table_path(catalogue->entry[i], tables_folder).text, F_OK) == 0)
            return true;
    return false;
}

bool table_file_verify(const struct table_file *file, const void *data, size_t size,
                       struct error *error)
{
    if (size != file->bytes)
        return failure(error, "it has %zu bytes instead of %zu", size, file->bytes);
    return strcmp(sha256_of(data, size).hex, file->sha256.hex) == 0 ||
           failure(error, "its SHA-256 checksum is wrong");
}

static bool parse_table(struct table *table, const struct table_file *file, struct bytes *content,
                        struct error *error)
{
    if (file->layout == LAYOUT_MAP)
        return table_from_npy(table, content, error);
    struct columns columns = { 0 };
    const bool parsed = text_decode(content, error) &&
                        columns_parse(content->data, &columns, error) &&
                        table_from_columns(table, &columns, file->layout, file->rows, error);
    columns_free(&columns);
    return parsed;
}

bool measurement_load_table(struct measurement *measurement, const char *tables_folder,
                            struct error *error)
{
    if (!measurement->file.path || measurement->full.count > 0)
        return true;
    const struct path path = table_path(measurement, tables_folder);
    struct bytes content;
    struct error cause;
    const bool loaded = file_read(path.text, &content, &cause) &&
                        table_file_verify(&measurement->file, content.data, content.size, &cause) &&
                        parse_table(&measurement->full, &measurement->file, &content, &cause);
    free(content.data);
    if (loaded)
        return true;
    table_free(&measurement->full);
    return failure(error,
                   "the table '%s' of %s (%s) is missing or damaged: %s. Run `alpaca data install` "
                   "to mend it, or choose alpaca.experimental_data.tables(\"summary\")",
                   path.text, measurement->name, measurement->experiment, cause.message);
}
