/* Line editing for the prompt, through GNU readline or libedit. */
#include <errno.h>
#include <lauxlib.h>
#include <locale.h>
#include <poll.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "line_editor.h"
#include READLINE_HEADER
#include HISTORY_HEADER

enum { COMPLETER = 2, HISTORY_LINES = 2000 };

static lua_State *reading;
static char *entered;
static bool finished;

static void on_line(char *line)
{
    entered = line;
    finished = true;
    rl_callback_handler_remove();
}

/* The candidates are the list on top of the stack. */
static char *next_candidate(const char *word, int earlier)
{
    (void)word;
    const bool found = lua_rawgeti(reading, -1, earlier + 1) == LUA_TSTRING;
    char *candidate = found ? strdup(lua_tostring(reading, -1)) : NULL;
    lua_pop(reading, 1);
    return candidate;
}

static int call_completer(lua_State *L)
{
    lua_pushstring(L, lua_touserdata(L, 2));
    lua_remove(L, 2);
    lua_call(L, 1, 1);
    return 1;
}

/* The completer runs protected: an error must not unwind through readline. */
static char **complete(const char *word, int start, int end)
{
    (void)(start + end);
    rl_attempted_completion_over = true;
    rl_completion_append_character = '\0';
    lua_pushcfunction(reading, call_completer);
    lua_pushvalue(reading, COMPLETER);
    lua_pushlightuserdata(reading, (void *)word);
    const bool listed = lua_pcall(reading, 2, 1, 0) == LUA_OK && lua_istable(reading, -1);
    char **matches = listed ? rl_completion_matches(word, next_candidate) : NULL;
    lua_pop(reading, 1);
    return matches;
}

/* read(prompt, completer) -> the line, or nil at the end of input.
 * Ctrl-C sets a hook; the line is then dropped, and the hook raises its error. */
static int l_read(lua_State *L)
{
    const char *prompt = luaL_checkstring(L, 1);
    luaL_checktype(L, COMPLETER, LUA_TFUNCTION);
    reading = L;
    free(entered);
    entered = NULL;
    finished = false;
    rl_callback_handler_install(prompt, on_line);
    while (!finished) {
        const int ready = poll(&(struct pollfd){ STDIN_FILENO, POLLIN }, 1, 200);
        if (lua_gethookmask(L) & LUA_MASKRET || (ready < 0 && errno != EINTR)) {
            rl_free_line_state();
            rl_callback_sigcleanup();
            on_line(NULL);
        } else if (ready > 0) {
            rl_callback_read_char();
        }
    }
    lua_pushstring(L, entered);
    return 1;
}

/* load_history(path) */
static int l_load_history(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    history_truncate_file(path, HISTORY_LINES);
    read_history(path);
    return 0;
}

/* remember(line, path?). Each line is appended at once, so that several prompts share one file. */
static int l_remember(lua_State *L)
{
    const char *path = luaL_optstring(L, 2, NULL);
    add_history(luaL_checkstring(L, 1));
    if (path && append_history(1, path) == ENOENT)
        write_history(path);
    return 0;
}

int luaopen_alpaca_readline(lua_State *L);

int luaopen_alpaca_readline(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "read", l_read },
        { "load_history", l_load_history },
        { "remember", l_remember },
        { NULL, NULL },
    };
    static char word_breaks[] = " \t\n\"'+-*/^%=<>~#,;(){}[]&|";
    rl_readline_name = "alpaca";
    rl_catch_signals = false;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = word_breaks;
    setlocale(LC_CTYPE, ""); /* so that μ is one character; numbers keep the C locale */
    luaL_newlib(L, functions);
    return 1;
}
