/* Which block of a file is meant, and what each of its columns holds. */
#pragma once

#include "curves/request.h"

/* Blocks from 0, `end` excluded: several only for an overlay. `column` is the limit's, or -1. */
struct choice {
    int first, end, column;
};

bool layout_choose(struct reading *reading, struct choice *choice);

/* `chosen` is the limit's column, or -1. */
bool layout_assign(struct reading *reading, const struct block *block, int chosen,
                   struct roles *roles);
