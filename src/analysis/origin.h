/* What made a number: kept with every result that outlives the process (doc/formats.md). */
#pragma once

#include "base/checksum.h"
#include "base/error.h"

/* Raise it in each release whose code changes a prediction or a statistic. 1.0.0 has revision 1. */
enum { PHYSICS_REVISION = 2 };

struct origin {
    char program[32];
    int physics;
    struct checksum data; /* empty if it was not recorded */
};

/* That of this program with the files in `data_folder`. */
bool origin_find(struct origin *origin, const char *data_folder, struct error *error);

bool origin_equal(const struct origin *a, const struct origin *b);
