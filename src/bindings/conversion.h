/* From whatever the user passes to values in a buffer. */
#pragma once

#include "bindings/values.h"

/* Whether it is an array, a complex number or couplings. */
bool is_values(lua_State *L, int index);

/* Accepts a single value, an array or nested lists, and replaces it on the stack by the buffer that
 * holds the items. They do not change while that stays there. */
struct values check_values(lua_State *L, int index, const char *name);
struct values check_numbers(lua_State *L, int index, const char *name);
struct array check_reals(lua_State *L, int index, const char *name);
struct coupling_sets *check_sets(lua_State *L, int index, const char *name);
