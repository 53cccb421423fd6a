/* The JSON format of couplings, which is that of ALPaca 1.1 (doc/formats.md). */
#pragma once

#include "base/json.h"
#include "couplings/runner.h"

/* Whether the value is an object tagged "__class__": "ALPcouplings". */
bool couplings_is_tagged(const cJSON *json);

/* The tag is optional. Without a runner there are no defaults for `ew_scale` and `yukawas`. */
bool couplings_from_json(struct runner *runner, const cJSON *json, struct couplings *couplings,
                         struct error *error);

/* NULL if memory runs out. */
cJSON *couplings_to_json(const struct couplings *couplings, bool tagged);

/* Fails unless couplings_from_json could have given this set. Its basis must be a valid one. */
bool couplings_check(const struct couplings *couplings, struct error *error);
