/* What the fuzzer's targets share. */
#pragma once

#include "bindings/host.h"

/* Stops the fuzzer, which keeps the input. */
void require(bool holds, const char *what);

/* Runs the target of that name in targets.lua. */
void fuzz_in_lua(struct host *host, const char *target, const struct bytes *input);
