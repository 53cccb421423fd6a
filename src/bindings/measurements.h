/* Entries of the catalogue, which Lua knows by their index from 1. */
#pragma once

#include "bindings/host.h"

/* An index of the catalogue, counted from 0. */
int check_entry(lua_State *L, int index);
