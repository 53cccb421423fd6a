/* The measurements that a result is about, and groups of them. */
#pragma once

#include "analysis/reduce.h"
#include "bindings/checks.h"

const struct group *check_group(lua_State *L, int index);

/* Fails unless every member can be evaluated. */
void check_computable(lua_State *L, const struct group *group);
