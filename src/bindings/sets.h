/* Arrays of coupling sets that the garbage collector frees. */
#pragma once

#include "bindings/guards.h"
#include "couplings/sets.h"

/* Pushes newly initialised sets. Their columns come from Lua's allocator, and so count towards the
 * limit of a model file, but taking them never runs the collector or raises an error. */
struct coupling_sets *push_sets(lua_State *L, const struct shape *shape);

/* For sets that were pushed as a single one, and now have axes. */
void allow_columns(lua_State *L, int index);

/* Fails for sets that have been freed, which only a finaliser can still reach. */
void check_not_collected(lua_State *L, const struct coupling_sets *sets);

/* Tells the collector, which may then run, of the memory that the sets have taken. */
void report_sets_memory(lua_State *L, struct coupling_sets *sets);
