#include "measurements/catalogue.h"

#include "base/files.h"
#include "base/memory.h"
#include "measurements/identity.h"
#include "measurements/own_curve.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, MAX_ENTRIES = 10000 };

/* The entries of version 1.0.0 come first. A user may have stored any later name before us. */
enum { FIRST_RELEASE_ENTRIES = 178 };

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
    if (entry->definition && json_member(json, "curve"))
        return own_curve_write_out(&entry->curve, entry->definition) || out_of_memory(error);
    return entry->definition || out_of_memory(error);
}

/* Checks the name of the last entry. A user's joins the family of the built-in one that it shadows,
 * or else of its observable's first. It can shadow only an entry of the same observable. */
static bool admit(const struct catalogue *catalogue, bool own, struct error *error)
{
    struct measurement *entry = catalogue->entry[catalogue->count - 1];
    bool is_first = true;
    for (int i = 0; i < catalogue->count - 1; i++) {
        const struct measurement *other = catalogue->entry[i];
        const struct formula *formula = entry->observable.formula;
        const bool one_name_each = formula->per_experiment && formula == other->observable.formula;
        const bool same_observable = observable_same_name(&other->observable, &entry->observable);
        if (!one_name_each && !same_observable)
            continue;
        const bool same = strcmp(other->experiment, entry->experiment) == 0;
        const bool had_name = strcmp(first_experiment_name(other), entry->experiment) == 0;
        const bool may_shadow = own && !other->definition && same_observable;
        if (may_shadow ? had_name && i < FIRST_RELEASE_ENTRIES : same || had_name)
            return failure(error,
                           "%s (%s) is in the catalogue already; give the experiment another name",
                           same_observable ? entry->name : other->name, entry->experiment);
        if (own && (is_first || same))
            entry->family = other->family;
        is_first = false;
    }
    return true;
}

/* Where entries come from: the file of a family, or a user's folder. */
struct origin {
    const struct family *home;
    const char *folder;
};

/* A failed entry stays at the end, for truncate_to. */
static bool append(struct catalogue *catalogue, const cJSON *json, struct origin origin,
                   struct error *error)
{
    if (catalogue->count == MAX_ENTRIES)
        return failure(error, "too many measurements: the limit is %d", MAX_ENTRIES);
    struct measurement **grown =
        grown_by_one(catalogue->entry, (size_t)catalogue->count, sizeof(struct measurement *));
    if (!grown)
        return out_of_memory(error);
    catalogue->entry = grown;
    struct measurement *entry = malloc(sizeof *entry);
    if (!entry)
        return out_of_memory(error);
    catalogue->entry[catalogue->count++] = entry;

    return measurement_from_json(entry, catalogue->registry, origin.home, json, origin.folder,
                                 error) &&
           admit(catalogue, !origin.home, error) &&
           (origin.home || keep_definition(entry, json, error));
}

static bool append_list(struct catalogue *catalogue, const cJSON *list, struct origin origin,
                        struct error *error)
{
    if (!list || !cJSON_IsArray(list) || !(list->child || origin.home))
        return failure(error, "expected a measurement, or a list of them");
    int number = 1;
    for (const cJSON *entry = list->child; entry; entry = entry->next, number++)
        if (!append(catalogue, entry, origin, error))
            return failure_in(error, "entry %d", number);
    return true;
}

static bool append_any(struct catalogue *catalogue, const cJSON *json, struct origin origin,
                       struct error *error)
{
    static const char *const keys[] = { "version", "about", "tables", "measurements", NULL };
    static const char *const table_keys[] = { "repository", "commit", "licence", NULL };
    if (!cJSON_IsObject(json))
        return append_list(catalogue, json, origin, error);
    if (!json_member(json, "measurements") && !json_member(json, "version"))
        return append(catalogue, json, origin, error);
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
    return append_list(catalogue, json_member(json, "measurements"), origin, error);
}

bool catalogue_add(struct catalogue *catalogue, const cJSON *json, const char *folder,
                   struct error *error)
{
    const int before = catalogue->count;
    if (append_any(catalogue, json, (struct origin){ NULL, folder }, error))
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

static bool read_tables(struct catalogue *catalogue, const cJSON *tables, struct error *error)
{
    const char *repository = "", *commit = "";
    if (!json_get_string(tables, "repository", REQUIRED, &repository, error) ||
        !json_get_string(tables, "commit", REQUIRED, &commit, error))
        return failure_in(error, "tables");
    snprintf(catalogue->repository, sizeof catalogue->repository, "%s", repository);
    snprintf(catalogue->commit, sizeof catalogue->commit, "%s", commit);
    return true;
}

/* Takes the file's "measurements", and moves its "sectors" to the end of that list. */
static bool load_file(struct catalogue *catalogue, const struct family *family,
                      const char *data_folder, const char *name, cJSON *sectors,
                      struct error *error)
{
    struct input_file file;
    if (!input_open(&file, data_folder, name, error))
        return false;
    if (name == family->data_file && !registry_load(catalogue->registry, family, &file, error)) {
        input_close(&file);
        return false;
    }
    const cJSON *entries = json_member(file.root, "measurements");
    const cJSON *tables = json_member(file.root, "tables");
    const bool loaded =
        (!tables || read_tables(catalogue, tables, error)) &&
        (!entries || append_list(catalogue, entries, (struct origin){ family, "" }, error));
    cJSON *own = cJSON_GetObjectItemCaseSensitive(file.root, "sectors");
    while (own && own->child)
        cJSON_AddItemToArray(sectors, cJSON_DetachItemViaPointer(own, own->child));
    input_close(&file);
    return loaded || failure_in(error, "%s", file.path);
}

static bool load_family(struct catalogue *catalogue, const struct family *family,
                        const char *data_folder, struct error *error)
{
    cJSON *record = json_add(catalogue->families, NULL, cJSON_CreateObject());
    cJSON *sectors = json_add(record, "sectors", cJSON_CreateArray());
    if (!sectors || !json_add(record, "name", cJSON_CreateString(family->name)))
        return out_of_memory(error);
    const int before = catalogue->count;
    const char *const own_file[] = { family->data_file, NULL };
    const char *const *files = family->catalogue_files ? family->catalogue_files : own_file;
    for (const char *const *name = files; *name; name++)
        if (!load_file(catalogue, family, data_folder, *name, sectors, error))
            return false;
    if (catalogue->count == before && !sectors->child)
        cJSON_Delete(cJSON_DetachItemViaPointer(catalogue->families, record));
    return true;
}

bool catalogue_load(struct catalogue *catalogue, const struct registry *registry,
                    const char *data_folder, struct error *error)
{
    *catalogue = (struct catalogue){ .registry = registry, .families = cJSON_CreateArray() };
    for (const struct family *const *family = registry->families; *family; family++)
        if (!load_family(catalogue, *family, data_folder, error))
            return false;
    return true;
}

void catalogue_free(struct catalogue *catalogue)
{
    truncate_to(catalogue, 0);
    free(catalogue->entry);
    cJSON_Delete(catalogue->families);
    catalogue->entry = NULL;
    catalogue->families = NULL;
}
