/* The userdata Observable. Its public side is in lua/alpaca/observables/observable.lua. */
#pragma once

#include "bindings/host.h"

/* Takes the places of a name, of a measure or "any", and of s. An Observable passes as it is. */
struct observable check_observable(lua_State *L, int name, int measure, int s);
