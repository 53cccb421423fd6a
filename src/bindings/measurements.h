/* Entries of the catalogue, which Lua knows by their index from 1. */
#pragma once

#include "bindings/host.h"

/* The index from 0. For the full tier, the entry's table is loaded. */
int check_entry(lua_State *L, int index, enum tier tier);
