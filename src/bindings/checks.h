/* Errors, warnings, and checks of arguments. */
#pragma once

#include "couplings/couplings.h"

#include <lauxlib.h>

/* Lua files under this folder are alpaca's own: a message never blames them. */
void set_own_folder(lua_State *L, const char *folder);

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

/* These set a field of the table on top of the stack. */
void set_number(lua_State *L, const char *key, double value);
void set_integer(lua_State *L, const char *key, lua_Integer value);
void set_string(lua_State *L, const char *key, const char *value);
void set_flag(lua_State *L, const char *key, bool value);
