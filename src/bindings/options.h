/* The keywords that say how to run and how the ALP decays, from a table of options. */
#pragma once

#include "bindings/host.h"

struct theory_options {
    struct run_options running;
    enum conventions conventions;
    enum hadronic_model hadrons;
    const struct decay_model *decays;
};

struct theory_options check_theory_options(lua_State *L, int index);
