/* The userdata of χ² results. All their memory is the garbage collector's, which therefore sees how
 * large they are: what a struct points to is held by its user values. */
#pragma once

#include "analysis/evaluation.h"
#include "bindings/checks.h"

struct chi2_evaluation *check_chi2_evaluation(lua_State *L, int index);

/* Gives a map to the evaluation at index 1. Its group and its buffer are at those indices. */
void keep_map(lua_State *L, struct map given, int group, int buffer);

/* A number, or CL_PUBLISHED. */
double check_cl(lua_State *L, int index);
