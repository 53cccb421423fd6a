/* Files and folders. */
#include "base/text.h"
#include "bindings/guards.h"
#include "bindings/native.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define OUTPUT_TYPE "output file"

static int push_file(lua_State *L, bool (*read)(const char *, struct bytes *, struct error *))
{
    const char *path = check_text(L, 1, "the path");
    struct guard *guard = push_guard(L, free);
    struct bytes content;
    struct error error;
    check(L, read(path, &content, &error), &error);
    guard->object = content.data;
    lua_pushlstring(L, content.data, content.size);
    guard_release(guard);
    return 1;
}

/* read_text(path) -> UTF-8 */
static int l_read_text(lua_State *L)
{
    return push_file(L, text_read);
}

/* read_bytes(path) -> string */
static int l_read_bytes(lua_State *L)
{
    return push_file(L, file_read);
}

/* decode_text(bytes) -> UTF-8 */
static int l_decode_text(lua_State *L)
{
    struct bytes text;
    const char *bytes = luaL_checklstring(L, 1, &text.size);
    struct guard *guard = push_guard(L, free);
    text.data = malloc(text.size + 1);
    if (!text.data)
        fail(L, "not enough memory");
    memcpy(text.data, bytes, text.size + 1);
    struct error error;
    const bool decoded = text_decode(&text, &error);
    guard->object = text.data;
    check(L, decoded, &error);
    lua_pushlstring(L, text.data, text.size);
    guard_release(guard);
    return 1;
}

/* write_file(path, bytes), atomically */
static int l_write_file(lua_State *L)
{
    const char *path = check_text(L, 1, "the path");
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    struct error error;
    fflush(stdout); /* the path may be /dev/stdout */
    check(L, file_write(path, bytes, size, &error), &error);
    return 0;
}

static int close_output(lua_State *L)
{
    output_abandon(luaL_checkudata(L, 1, OUTPUT_TYPE));
    return 0;
}

/* output:write(bytes) */
static int l_write_output(lua_State *L)
{
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    struct error error;
    check(L, output_write(luaL_checkudata(L, 1, OUTPUT_TYPE), bytes, size, &error), &error);
    return 0;
}

/* output:finish() */
static int l_finish_output(lua_State *L)
{
    struct error error;
    check(L, output_finish(luaL_checkudata(L, 1, OUTPUT_TYPE), &error), &error);
    return 0;
}

/* open_output(path) -> output, for a <close> variable. The old file stays until `finish`. */
static int l_open_output(lua_State *L)
{
    static const luaL_Reg methods[] = {
        { "write", l_write_output },
        { "finish", l_finish_output },
        { "__close", close_output },
        { "__gc", close_output },
        { NULL, NULL },
    };
    const char *path = check_text(L, 1, "the path");
    struct output *output = lua_newuserdatauv(L, sizeof *output, 1);
    output->file = -1;
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    if (luaL_newmetatable(L, OUTPUT_TYPE)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    struct error error;
    fflush(stdout);
    check(L, output_open(output, path, &error), &error);
    return 1;
}

static void close_folder(void *folder)
{
    closedir(folder);
}

/* list_folder(path) -> names, in no order */
static int l_list_folder(lua_State *L)
{
    const char *path = check_text(L, 1, "the folder");
    struct guard *guard = push_guard(L, close_folder);
    guard->object = opendir(path);
    if (!guard->object)
        fail(L, "cannot read the folder '%s': %s", path, strerror(errno));
    lua_newtable(L);
    lua_Integer count = 0;
    for (const struct dirent *entry; (entry = readdir(guard->object));) {
        lua_pushstring(L, entry->d_name);
        lua_rawseti(L, -2, ++count);
    }
    guard_release(guard);
    return 1;
}

/* make_folder(path), with its parents */
static int l_make_folder(lua_State *L)
{
    const char *path = check_text(L, 1, "the folder");
    for (size_t length = 1; path[length - 1]; length++) {
        if (path[length] != '/' && path[length] != '\0')
            continue;
        const char *folder = lua_pushlstring(L, path, length);
        if (mkdir(folder, 0777) != 0 && errno != EEXIST)
            fail(L, "cannot create the folder '%s': %s", folder, strerror(errno));
        lua_pop(L, 1);
    }
    return 0;
}

/* file_kind(path) -> "folder", "file" or nil */
static int l_file_kind(lua_State *L)
{
    struct stat status;
    const bool exists = stat(check_text(L, 1, "the path"), &status) == 0;
    lua_pushstring(L, !exists ? NULL : S_ISDIR(status.st_mode) ? "folder" : "file");
    return 1;
}

void open_files(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "read_text", l_read_text },
        { "read_bytes", l_read_bytes },
        { "decode_text", l_decode_text },
        { "write_file", l_write_file },
        { "open_output", l_open_output },
        { "list_folder", l_list_folder },
        { "make_folder", l_make_folder },
        { "file_kind", l_file_kind },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
