/* What the bindings share: the program's state, and the way they report to the user.
 *
 * The functions of `alpaca.native` take their arguments by position. Keywords, defaults and
 * documentation belong to the modules under lua/alpaca that call them. */
#pragma once

#include "analysis/engine.h"
#include "measurements/catalogue.h"

#include <lauxlib.h>
#include <signal.h>

struct folders {
    char lua[PATH_MAX], data[PATH_MAX], modules[PATH_MAX], tables[PATH_MAX];
};

struct host {
    struct folders folders;
    int threads; /* 0 for OpenMP's default */
    volatile sig_atomic_t interrupted;

    /* Each is loaded on first use. */
    struct physics *physics;
    struct engine engine;
    struct catalogue catalogue;
};

/* Opens the standard libraries and makes `require "alpaca"` work. */
void host_attach(lua_State *L, struct host *host);
void host_free(struct host *host);

static inline struct host *host_of(lua_State *L)
{
    return *(struct host **)lua_getextraspace(L);
}

const struct physics *host_physics(lua_State *L);
struct engine *host_engine(lua_State *L);
struct runner *host_runner(lua_State *L);
struct catalogue *host_catalogue(lua_State *L);

/* Pushes "file:line: " for the innermost Lua function that is not alpaca's own, or "". */
void push_user_location(lua_State *L);

/* Errors and warnings name the user's line. Each warning is given once. */
_Noreturn void fail(lua_State *L, const char *format, ...) PRINTF_LIKE(2);
void warn_once(lua_State *L, const char *format, ...) PRINTF_LIKE(2);
void warn_if_not_hermitian(lua_State *L, const struct couplings *couplings);

static inline void check(lua_State *L, bool succeeded, const struct error *error)
{
    if (!succeeded)
        fail(L, "%s", error->message);
}

/* A value for a message: a short string or number as it is, anything else by its type. */
const char *describe(lua_State *L, int index);

/* `name` is what the user calls the argument. Strings do not pass for numbers, nor the reverse. */
double check_real(lua_State *L, int index, const char *name);
lua_Integer check_integer(lua_State *L, int index, const char *name, lua_Integer low,
                          lua_Integer high);
const char *check_text(lua_State *L, int index, const char *name);
bool check_flag(lua_State *L, int index, const char *name);
int check_choice(lua_State *L, int index, const char *name, const char *const choices[]);
void check_table(lua_State *L, int index, const char *name);

/* Of any type; a list without gaps has as many as its length. */
size_t count_keys(lua_State *L, int table);

/* A userdata that frees a C object when it is collected, so that an error cannot leak it. */
struct guard {
    void *object;
    void (*release)(void *object);
};

struct guard *push_guard(lua_State *L, void (*release)(void *object));
void guard_release(struct guard *guard);

/* Memory that the garbage collector owns, left on the stack. */
void *push_scratch(lua_State *L, size_t count, size_t size);

void set_number(lua_State *L, const char *key, double value);
void set_string(lua_State *L, const char *key, const char *value);
void set_flag(lua_State *L, const char *key, bool value);

/* Each adds its functions to the table on top of the stack. */
void open_arithmetic(lua_State *L);
void open_array_makers(lua_State *L);
void open_array_methods(lua_State *L);
void open_contour(lua_State *L);
void open_couplings(lua_State *L);
void open_files(lua_State *L);
void open_json(lua_State *L);
void open_measurements(lua_State *L);
void open_minimiser(lua_State *L);
void open_observables(lua_State *L);
void open_sandbox(lua_State *L);
void open_sector(lua_State *L);
void open_statistics(lua_State *L);
