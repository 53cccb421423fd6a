/* An array of coupling sets, in little memory: a base set, and a column for each of its doubles
 * that varies.
 *
 * A column is stored only along the axes on which it varies, and equal columns share their memory,
 * within an array and between arrays. Every bit of every set is kept, the sign of a zero too.
 * Any number of threads may read an array; only one may make, change or free any of them. */
#pragma once

#include "base/array.h"
#include "couplings/couplings.h"

#include <stdint.h>

/* The places of a set's doubles, in the order of struct couplings; a complex number takes two, and
 * the basis counts as a number. Saved results use this numbering, so it must never change. */
enum {
    PLACE_BASIS,
    PLACE_SCALE,
    PLACE_EW_SCALE,
    PLACE_YUKAWAS,
    PLACE_VALUES = 57,
    SET_PLACES = 193
};

/* As in Lua: a size of 0 frees the block. All zero stands for realloc and free. */
struct allocator {
    void *(*resize)(void *context, void *block, size_t old_size, size_t size);
    void *context;
};

struct set_column {
    int place;
    struct array values; /* of double, in the shape of the sets */
    struct set_buffer *buffer;
};

struct coupling_sets {
    struct shape shape;
    double base[SET_PLACES]; /* holds at the places that have no column */
    bool lowered;            /* one mark for all its low-energy sets: that any had it */
    int count;
    struct set_column *column;
    uint8_t column_at[SET_PLACES]; /* counted from 1; 0 for none */
    struct allocator allocator;
    size_t taken; /* bytes; grows with every allocation, until the owner resets it */
};

/* Every set is `set`, or all zero bits for NULL. Allocates nothing. */
void sets_init(struct coupling_sets *sets, const struct shape *shape, const struct couplings *set,
               struct allocator allocator);
void sets_free(struct coupling_sets *sets);

/* Gives newly initialised sets the items of others, whose shape must broadcast to theirs. No column
 * is copied, yet either may then be changed or freed alone. */
bool sets_share(struct coupling_sets *sets, const struct coupling_sets *from, struct error *error);

/* Positions are in row-major order. */
void sets_get(const struct coupling_sets *sets, size_t position, struct couplings *set);
bool sets_put(struct coupling_sets *sets, size_t position, const struct couplings *set,
              struct error *error);

/* Fills newly initialised sets, for the positions 0, 1, 2, ... in turn. Unlike sets_put, this finds
 * the axes on which a column varies, and the columns that are equal. */
bool sets_record(struct coupling_sets *sets, size_t position, const struct couplings *set,
                 struct error *error);

/* The doubles at one place of all sets, whether they vary or not; valid until the sets change. */
struct array sets_column(const struct coupling_sets *sets, int place);

/* Copies values that broadcast to the sets' shape. The caller answers for the sets being valid. */
bool sets_set_column(struct coupling_sets *sets, int place, const struct array *values,
                     struct error *error);
void sets_repeat_column(struct coupling_sets *sets, int place, int from_place);

/* Whether two places are seen to hold the same bits in every set, without looking at each. */
bool sets_same_column(const struct coupling_sets *sets, int place, int other);

/* The sets' shape, with extent 1 along every axis on which no place in [first, end) varies. */
struct shape sets_varying_shape(const struct coupling_sets *sets, int first, int end);

/* In place, as their namesakes in base/array.h. */
void sets_broadcast(struct coupling_sets *sets, const struct shape *shape);
void sets_compact(struct coupling_sets *sets);
void sets_select(struct coupling_sets *sets, int axis, size_t index);
void sets_range(struct coupling_sets *sets, int axis, size_t first, size_t count, ptrdiff_t step);

bool sets_equal(const struct coupling_sets *a, const struct coupling_sets *b);

/* Memory from the sets' allocator. Freeing needs the same size. */
void *sets_allocate(struct coupling_sets *sets, size_t size);
void sets_deallocate(const struct coupling_sets *sets, void *block, size_t size);
