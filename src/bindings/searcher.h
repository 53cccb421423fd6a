/* How `require` finds alpaca's own modules. */
#pragma once

#include <lua.h>

void install_searcher(lua_State *L);
