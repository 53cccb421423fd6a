#include "bindings/searcher.h"

#include "base/names.h"
#include "bindings/host.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

/* Scripts may require any module of a released version by the name that it had then. */
static const struct {
    const char *released, *present;
} moved[] = {
    { "alpaca.call", "alpaca.support.call" },
    { "alpaca.catalogue", "alpaca.experimental_data.catalogue" },
    { "alpaca.channels", "alpaca.observables.channels" },
    { "alpaca.check", "alpaca.support.check" },
    { "alpaca.files", "alpaca.support.files" },
    { "alpaca.http", "alpaca.support.http" },
    { "alpaca.main", "alpaca.commands.main" },
    { "alpaca.manual", "alpaca.help.manual" },
    { "alpaca.mesh", "alpaca.support.mesh" },
    { "alpaca.printing", "alpaca.support.printing" },
    { "alpaca.progress", "alpaca.support.progress" },
    { "alpaca.provenance", "alpaca.support.provenance" },
    { "alpaca.repl", "alpaca.commands.repl" },
    { "alpaca.roots", "alpaca.scan.roots" },
    { "alpaca.sector_registry", "alpaca.sectors.registry" },
    { "alpaca.selection", "alpaca.sectors.selection" },
    { "alpaca.tables", "alpaca.support.tables" },
    { "alpaca.tex", "alpaca.support.tex" },
    { "alpaca.variables", "alpaca.scan.variables" },
};

/* Takes the name asked for and the present one, so that both give the same table. */
static int load_moved(lua_State *L)
{
    lua_getglobal(L, "require");
    lua_pushvalue(L, 2);
    lua_call(L, 1, 1);
    return 1;
}

/* The modules of src/modules/, which a build may lack. */
static const struct optional_module {
    const char *name, *purpose, *library;
    const char *apt, *dnf, *homebrew, *conda;
} optional_modules[] = {
    { "alpaca_http", "the network", "libcurl", "libcurl4-openssl-dev", "libcurl-devel", "curl",
      "libcurl" },
    { "alpaca_mpi", "a job of several ranks", "MPI", "libopenmpi-dev", "openmpi-devel", "open-mpi",
      "openmpi" },
    { "alpaca_plplot", "drawing", "PLplot", "libplplot-dev plplot-driver-cairo", "plplot-devel",
      "plplot", "plplot" },
    { "alpaca_readline", "line editing", "readline or libedit", "libreadline-dev", "readline-devel",
      "readline", "readline" },
    { "alpaca_zmq", "the Jupyter kernel", "ZeroMQ", "libzmq3-dev", "zeromq-devel", "zeromq",
      "zeromq" },
};

static int open_optional(lua_State *L, const struct optional_module *module)
{
    const char *path = lua_pushfstring(L, "%s/%s.so", host_of(L)->folders.modules, module->name);
    if (access(path, F_OK) != 0)
        fail(L,
             "%s needs %s, and alpaca was built without it. Install the package (apt: %s; dnf: %s; "
             "Homebrew: %s; conda: %s), remove the build folder and build again",
             module->purpose, module->library, module->apt, module->dnf, module->homebrew,
             module->conda);
    /* It is never closed, since these libraries start threads and register exit handlers. */
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *open = library ? dlsym(library, lua_pushfstring(L, "luaopen_%s", module->name)) : NULL;
    if (!open)
        fail(L, "%s needs %s, which cannot be loaded: %s", module->purpose, module->library,
             dlerror());
    lua_pushcfunction(L, (lua_CFunction)open);
    return 1;
}

/* Our modules are found by name, not by package.path, which cannot hold a folder with a ';' or a
 * '?' and which the user may change. */
static int search_own_modules(lua_State *L)
{
    const struct folders *folders = &host_of(L)->folders;
    const char *name = luaL_checkstring(L, 1);
    for (int i = 0; i < COUNT_OF(optional_modules); i++)
        if (strcmp(name, optional_modules[i].name) == 0)
            return open_optional(L, &optional_modules[i]);
    if (strcmp(name, "alpaca") != 0 && strncmp(name, "alpaca.", strlen("alpaca.")) != 0)
        return 0;
    for (int i = 0; i < COUNT_OF(moved); i++) {
        if (strcmp(name, moved[i].released) == 0) {
            lua_pushcfunction(L, load_moved);
            lua_pushstring(L, moved[i].present);
            return 2;
        }
    }
    const char *stem = luaL_gsub(L, name, ".", "/");
    int status = luaL_loadfilex(L, lua_pushfstring(L, "%s/%s.lua", folders->lua, stem), "t");
    if (status == LUA_ERRFILE)
        status = luaL_loadfilex(L, lua_pushfstring(L, "%s/%s/init.lua", folders->lua, stem), "t");
    return status == LUA_OK || status == LUA_ERRFILE ? 1 : lua_error(L);
}

void install_searcher(lua_State *L)
{
    lua_getglobal(L, "table");
    lua_getfield(L, -1, "insert");
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "searchers");
    lua_pushinteger(L, 2); /* after package.preload */
    lua_pushcfunction(L, search_own_modules);
    lua_remove(L, -4);
    lua_call(L, 3, 0);
    lua_pop(L, 2);
}
