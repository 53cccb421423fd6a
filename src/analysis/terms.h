/* One measurement's values over a grid, as a saved result keeps them (doc/formats.md): runs of
 * numbers that are not zero, each after two 32-bit counts: the zeros before it, and its own. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* What a measurement contributes at a point, and then what only a group of them has. */
enum quantity {
    QUANTITY_CHI2,
    QUANTITY_DOF,
    QUANTITY_RATIO,      /* r */
    QUANTITY_LIKELIHOOD, /* q */
    QUANTITY_APPLIES,    /* 1 or 0; decides among measurements of one overlap */
    TERM_QUANTITIES,
    QUANTITY_STRONGEST = TERM_QUANTITIES, /* the member that has r, counted from 1; 0 for none */
    QUANTITY_COUNT
};
extern const char *const quantity_names[];

static inline unsigned quantity_bit(enum quantity quantity)
{
    return 1U << quantity;
}

struct run {
    uint32_t first, end; /* places in row-major order */
    const double *values;
};

struct term {
    size_t count;
    struct run run[];
};

/* `bytes` needs room for count + 1 doubles. Gives the size that it has used. */
size_t term_encode(const double *values, size_t count, void *bytes);

/* Checks the encoding of a quantity at so many points, and counts its runs. With a `term` that has
 * room for them, fills that too; it then points into `bytes`, which must be aligned for doubles. */
bool term_decode(const void *bytes, size_t size, enum quantity quantity, size_t points,
                 size_t *run_count, struct term *term, struct error *error);

/* Writes padded(count) values. False if all are zero. */
bool term_read(const struct term *term, const uint32_t *places, int count, double *out);
