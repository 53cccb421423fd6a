#include "analysis/origin.h"

#include "base/files.h"
#include "version.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int is_data_file(const struct dirent *file)
{
    const char *ending = strrchr(file->d_name, '.');
    return file->d_name[0] != '.' && ending && strcmp(ending, ".json") == 0;
}

/* Not alphasort, which follows the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool list_file(FILE *listing, const char *folder, const char *name, struct error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    struct bytes content;
    if (!file_read(path, &content, error))
        return false;
    fprintf(listing, "%s  %s\n", sha256_of(content.data, content.size).hex, name);
    free(content.data);
    return true;
}

/* The same as `sha256sum *.json | sha256sum`. */
static bool checksum_of_folder(const char *folder, struct checksum *checksum, struct error *error)
{
    struct dirent **files;
    const int count = scandir(folder, &files, is_data_file, by_name);
    if (count < 0)
        return failure(error, "cannot read the folder '%s': %s", folder, strerror(errno));
    struct bytes text = { 0 };
    FILE *listing = open_memstream(&text.data, &text.size);
    bool listed = listing || out_of_memory(error);
    for (int i = 0; i < count; i++) {
        listed = listed && list_file(listing, folder, files[i]->d_name, error);
        free(files[i]);
    }
    free(files);
    if (listing && fclose(listing) != 0)
        listed = out_of_memory(error);
    if (listed)
        *checksum = sha256_of(text.data, text.size);
    free(text.data);
    return listed;
}

bool origin_find(struct origin *origin, const char *data_folder, struct error *error)
{
    *origin = (struct origin){ ALPACA_VERSION, PHYSICS_REVISION };
    return checksum_of_folder(data_folder, &origin->data, error);
}

bool origin_equal(const struct origin *a, const struct origin *b)
{
    return strcmp(a->program, b->program) == 0 && a->physics == b->physics &&
           strcmp(a->data.hex, b->data.hex) == 0;
}
