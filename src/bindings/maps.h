/* What plots and verdicts take from maps, node by node. */
#pragma once

#include "bindings/conversion.h"

/* Real numbers on two axes. */
struct array check_map(lua_State *L, int index);
