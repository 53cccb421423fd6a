/* What the steps of reading a curve share: the keywords, and the file as far as it is read. */
#pragma once

#include "curves/blocks.h"
#include "curves/curve.h"

enum role {
    ROLE_MASS,
    ROLE_MASS_LOW,
    ROLE_MASS_HIGH,
    ROLE_CTAU,
    ROLE_LIMIT,
    ROLE_LOWER,
    ROLE_UPPER,
    ROLES /* as a role: none */
};

/* The column of each role, or -1. */
struct roles {
    int column[ROLES];
};

struct request {
    const char *column_name;         /* or NULL */
    int column_number, block_number; /* from 1; or 0 */
    int role_count;                  /* the length of `columns`, or 0 */
    struct roles roles;
    const char *mass_unit, *ctau_unit, *limit_unit; /* or NULL */
    double y_factor;                                /* or NaN */
};

bool request_read(struct request *request, const cJSON *keywords, struct error *error);

struct reading {
    struct request request;
    struct curve_use use;
    struct sheet sheet;
    struct blocks blocks;
    struct curve *curve;
    struct error *error;
};

#define report(reading, severity, line, ...)                                                       \
    curve_report((reading)->curve, severity, line, (reading)->error, __VA_ARGS__)
