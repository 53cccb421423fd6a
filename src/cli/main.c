/* The program's options, and the protected call of lua/alpaca/commands/main.lua, which does the
 * rest. */
#include "base/system.h"
#include "bindings/native.h"
#include "cli/folders.h"
#include "cli/interrupt.h"
#include "cli/small_blocks.h"
#include "cli/waiting.h"
#include "version.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, MAX_THREADS = 1024 };

static const char usage[] =
    "usage: alpaca [-e CODE] [-i] [--threads N] [SCRIPT.lua [ARGS...] | -]\n"
    "       alpaca COMMAND [ARGS...]\n"
    "\n"
    "Which axion-like particles have experiments ruled out?\n"
    "With no script and no command, alpaca gives a Lua prompt; try help() there.\n"
    "\n"
    "commands (each has --help):\n"
    "  exclude MODEL -o FILE          exclusion plot or limit curves\n"
    "  decays  MODEL -o FILE          branching ratios against mass\n"
    "  point   MODEL --ma X --fa X    lifetime, decays and verdict at one point\n"
    "  list    WHAT                   models, processes, measurements or sectors\n"
    "  data    install | status       the full experimental tables\n"
    "  kernel  install                alpaca in Jupyter notebooks\n"
    "\n"
    "options:\n"
    "  -e CODE       run a piece of Lua\n"
    "  -i            give a prompt after the script\n"
    "  -             read the script from standard input\n"
    "  --threads N   use N threads (default: OMP_NUM_THREADS, or every core)\n"
    "  --version     print the version\n"
    "  -h, --help    print this text\n";

struct invocation {
    struct host host;
    int argc;
    char **argv;
    int script; /* its place in argv; argc if there is none */
    bool interactive;
};

static int wrong_usage(const char *problem, const char *argument)
{
    fprintf(stderr, "alpaca: %s '%s'\nTry 'alpaca --help'.\n", problem, argument);
    return EXIT_USAGE;
}

static bool parse_threads(const char *text, int *threads)
{
    char *end;
    const long count = strtol(text, &end, 10);
    *threads = (int)count;
    return *end == '\0' && count >= 1 && count <= MAX_THREADS;
}

static bool is(const char *argument, const char *option)
{
    return strcmp(argument, option) == 0;
}

/* An exit status, or -1 to go on. */
static int parse_options(struct invocation *call)
{
    int i = 1;
    for (; i < call->argc && call->argv[i][0] == '-' && call->argv[i][1]; i++) {
        const char *option = call->argv[i], *threads = NULL;
        if (is(option, "--")) {
            i++;
            break;
        }
        if (is(option, "--help") || is(option, "-h"))
            return fputs(usage, stdout) < 0;
        if (is(option, "--version"))
            return puts("alpaca " ALPACA_VERSION) < 0;
        if (is(option, "-i"))
            call->interactive = true;
        else if (strncmp(option, "--threads=", strlen("--threads=")) == 0)
            threads = strchr(option, '=') + 1;
        else if (!is(option, "-e") && !is(option, "--threads"))
            return wrong_usage("unknown option", option);
        else if (++i == call->argc)
            return wrong_usage("a value must follow", option);
        else if (is(option, "--threads"))
            threads = call->argv[i];
        if (threads && !parse_threads(threads, &call->host.threads))
            return wrong_usage("--threads takes a whole number from 1 to 1024, not", threads);
    }
    call->script = i;
    return -1;
}

/* As in Lua's own interpreter: the script at index 0, the options below. */
static void set_arguments(lua_State *L, const struct invocation *call)
{
    const int zero = call->script < call->argc ? call->script : 0;
    lua_newtable(L);
    for (int i = 0; i < call->argc; i++) {
        lua_pushstring(L, call->argv[i]);
        lua_rawseti(L, -2, i - zero);
    }
    lua_setglobal(L, "arg");
}

static void push_chunks(lua_State *L, const struct invocation *call)
{
    lua_newtable(L);
    for (int i = 1; i < call->script; i++) {
        if (is(call->argv[i], "-e")) {
            lua_pushstring(L, call->argv[++i]);
            lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
        }
    }
}

/* For the exit handlers of modules, to which C does not give it. */
static int exit_status = EXIT_FAILURE;

/* os.exit(code, close), as Lua has it */
static int l_exit(lua_State *L)
{
    exit_status = lua_isboolean(L, 1) ? !lua_toboolean(L, 1) : (int)luaL_optinteger(L, 1, 0);
    if (lua_toboolean(L, 2)) {
        interrupts_release();
        lua_close(L);
    }
    exit(exit_status);
}

static void share_exit_status(lua_State *L)
{
    lua_pushlightuserdata(L, &exit_status);
    lua_setfield(L, LUA_REGISTRYINDEX, "alpaca.exit_status");
    lua_getglobal(L, "os");
    lua_pushcfunction(L, l_exit);
    lua_setfield(L, -2, "exit");
    lua_pop(L, 1);
}

/* main(chunks, has_script, interactive) -> exit status */
static int run(lua_State *L)
{
    struct invocation *call = lua_touserdata(L, 1);
    host_attach(L, &call->host);
    set_arguments(L, call);
    share_exit_status(L);
    interrupts_attend(L);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "alpaca.commands.main");
    lua_call(L, 1, 1);
    push_chunks(L, call);
    lua_pushboolean(L, call->script < call->argc);
    lua_pushboolean(L, call->interactive);
    lua_call(L, 3, 1);
    return 1;
}

/* Runs at exit, so that os.exit cannot hide a full disk either. */
static void check_output(void)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return;
    fprintf(stderr, "alpaca: cannot write to standard output%s%s\n", errno ? ": " : "",
            errno ? strerror(errno) : "");
    _exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
    if (!processor_suffices()) {
        fputs("alpaca: this processor lacks AVX2; build again with -Davx2=false\n", stderr);
        return EXIT_FAILURE;
    }
    static struct invocation call;
    call.argc = argc;
    call.argv = argv;
    withdraw_waiting_advice();
    atexit(check_output);
    signal(SIGXFSZ, SIG_IGN); /* the write then fails, and is cleaned up */
    gsl_set_error_handler_off();
    int status = parse_options(&call);
    if (status >= 0)
        return status;

    struct error error = { "not enough memory" };
    lua_State *L = folders_find(&call.host.folders, &error) ? luaL_newstate() : NULL;
    if (!L) {
        fprintf(stderr, "alpaca: %s\n", error.message);
        return EXIT_FAILURE;
    }
    static struct small_blocks blocks;
    use_small_blocks(L, &blocks);
    lua_pushcfunction(L, run);
    lua_pushlightuserdata(L, &call);
    if (lua_pcall(L, 1, 1, 0) == LUA_OK) {
        status = (int)lua_tointeger(L, -1);
    } else {
        fprintf(stderr, "alpaca: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
        status = EXIT_FAILURE;
    }
    interrupts_release();
    lua_close(L); /* for the finalisers; the host's memory goes faster with the process */
    return exit_status = status;
}
