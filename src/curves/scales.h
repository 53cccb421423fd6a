/* Brings a column to the program's units, from a keyword, its heading or a remark above it. */
#pragma once

#include "curves/request.h"

struct scale {
    double log_base; /* 0 unless the column holds logarithms */
    double mantissa;
    int decade;
};

/* `quantity` is the mass, the lifetime or the limit. */
bool scale_find(struct reading *reading, const struct block *block, int column,
                enum subject quantity, struct scale *scale);

double scale_apply(const struct scale *scale, double value);
