#include "measurements/full_tables.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    struct sheet sheet = { 0 };
    const bool parsed = text_decode(content, error) && sheet_parse(content->data, &sheet, error) &&
                        table_from_sheet(table, &sheet, file->layout, file->rows, error);
    sheet_free(&sheet);
    return parsed;
}

bool measurement_load_table(struct measurement *measurement, const char *tables_folder,
                            struct error *error)
{
    if (!measurement->file.path || measurement->full.count > 0 || measurement->full.fault)
        return true;
    const struct path path = table_path(measurement, tables_folder);
    if (access(path.text, F_OK) != 0)
        return text_copy("it is missing", &measurement->full.fault, error);
    struct bytes content;
    struct error cause;
    const bool loaded = file_read(path.text, &content, &cause) &&
                        table_file_verify(&measurement->file, content.data, content.size, &cause) &&
                        parse_table(&measurement->full, &measurement->file, &content, &cause);
    free(content.data);
    if (loaded)
        return true;
    table_free(&measurement->full);
    return text_copy(cause.message, &measurement->full.fault, error);
}
