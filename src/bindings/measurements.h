/* Entries of the catalogue, which Lua knows by their index from 1. */
#pragma once

#include "bindings/host.h"

/* An index of the catalogue, counted from 0. */
int check_entry(lua_State *L, int index);

/* The argument `cl`: a number, "published", or nil for 95%. */
struct level check_level(lua_State *L, int index);

/* The entry of that index, with the table of that tier. */
const struct measurement *loaded_entry(lua_State *L, int entry, enum tier tier);
