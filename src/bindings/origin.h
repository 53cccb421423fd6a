/* Origins, as tables { program, physics, data }. */
#pragma once

#include "analysis/origin.h"
#include "bindings/host.h"

/* That of the running program; it lasts as long as the Lua state. */
const struct origin *own_origin(lua_State *L);

void push_origin(lua_State *L, const struct origin *origin);
struct origin check_origin(lua_State *L, int index);
