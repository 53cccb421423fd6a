#include "cli/folders.h"

#include "base/system.h"
#include "version.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

static bool resolve(char path[PATH_MAX], const char *folder, const char *name)
{
    char joined[PATH_MAX];
    if (name[0] == '/')
        return realpath(name, path);
    return join(joined, folder, name) && realpath(joined, path);
}

static bool find_tables(char path[PATH_MAX])
{
    const char *tables = getenv("ALPACA_TABLES"), *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    if (tables && *tables)
        return snprintf(path, PATH_MAX, "%s", tables) < PATH_MAX;
    if (data && *data)
        return join(path, data, "alpaca/tables");
    return join(path, home ? home : ".", ".local/share/alpaca/tables");
}

bool folders_find(struct folders *folders, struct error *error)
{
    char program[PATH_MAX], marker[PATH_MAX], root[PATH_MAX];
    if (!find_program(program))
        return failure(error, "cannot find the program's own folder");
    *strrchr(program, '/') = '\0';

    /* In a build folder, meson leaves a file that says where the sources are. */
    struct bytes source = { 0 };
    const bool built = join(marker, program, "source-folder") && access(marker, F_OK) == 0 &&
                       file_read(marker, &source, error);
    if (built)
        source.data[strcspn(source.data, "\n")] = '\0';
    const bool found =
        resolve(root, program, built ? source.data : ALPACA_SHARE_FROM_BIN) &&
        join(folders->lua, root, "lua") && join(folders->data, root, "data") &&
        join(folders->modules, program, built ? "src/modules" : ALPACA_MODULES_FROM_BIN) &&
        access(folders->lua, F_OK) == 0;
    free(source.data);
    if (!found)
        return failure(error, "cannot find the folders lua and data that belong to '%s/alpaca'",
                       program);
    return find_tables(folders->tables) || failure(error, "the tables' folder has too long a name");
}
