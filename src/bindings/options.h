/* The keywords that say how to run, from a table of options. */
#pragma once

#include "bindings/host.h"

struct theory_options {
    struct run_options running;
    enum conventions conventions;
};

struct theory_options check_theory_options(lua_State *L, int index);
