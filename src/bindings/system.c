/* The terminal, the clock and the running program. */
#include "base/system.h"

#include "bindings/checks.h"
#include "bindings/native.h"
#include "numerics/scalar.h"

#include <time.h>
#include <unistd.h>

/* is_terminal(descriptor) -> boolean */
static int l_is_terminal(lua_State *L)
{
    lua_pushboolean(L, isatty((int)check_integer(L, 1, "the descriptor", 0, 2)));
    return 1;
}

/* now() -> seconds on a steady clock */
static int l_now(lua_State *L)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    lua_pushnumber(L, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
    return 1;
}

/* sleep(seconds), until Ctrl-C at the longest */
static int l_sleep(lua_State *L)
{
    const double seconds = clamp(check_real(L, 1, "the time"), 0, 3600);
    nanosleep(&(struct timespec){ (time_t)seconds, (long)(1e9 * (seconds - floor(seconds))) },
              NULL);
    return 0;
}

/* program_path() -> the running program's file */
static int l_program_path(lua_State *L)
{
    char path[PATH_MAX];
    if (!find_program(path))
        fail(L, "cannot find the program's own file");
    lua_pushstring(L, path);
    return 1;
}

void open_system(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "is_terminal", l_is_terminal },   { "now", l_now }, { "sleep", l_sleep },
        { "program_path", l_program_path }, { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
