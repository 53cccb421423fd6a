/* Numbers, couplings and arrays of them, between Lua and C.
 *
 * An array's items lie in a buffer that the garbage collector owns. Several arrays may share one;
 * the first to be written to then takes a copy, so a result never changes behind the user's back.
 * The buffer of couplings is a struct coupling_sets, which does such sharing column by column.
 * A row `a[i]` and a matrix `c.cqL` are views: they find their items anew at each use. */
#pragma once

#include "bindings/sets.h"

#define ARRAY_TYPE "array"
#define COMPLEX_TYPE "complex number"
#define COUPLINGS_TYPE "ALPcouplings"

/* In the order of promotion: real numbers may become complex. */
enum element { ELEMENT_REAL, ELEMENT_COMPLEX, ELEMENT_COUPLINGS };

struct values {
    enum element element;
    struct array array; /* of rank 0 for a single value; for `sets`, only the shape counts */

    /* Couplings are those of `sets` from the position `first` on; without `sets`, array.data points
     * to a single set. Values that are held on the stack have `sets` to themselves, and whole. */
    struct coupling_sets *sets;
    size_t first;
};

/* Of a number. */
size_t element_size(enum element element);

/* Of numbers, as an array of double. Their own array is that of the real parts. */
struct array imaginary_parts(const struct values *values);

struct values values_of_sets(struct coupling_sets *sets);
void couplings_at(const struct values *values, size_t position, struct couplings *set);

/* values[row], of values that have at least one axis. */
struct values values_row(const struct values *values, size_t row);

static inline double complex number_at(const struct values *values, size_t position)
{
    const void *item = array_item(&values->array, position);
    return values->element == ELEMENT_REAL ? *(const double *)item : *(const double complex *)item;
}

/* Pushes a dense buffer whose items are still to be set: couplings by sets_record. */
struct values push_buffer(lua_State *L, enum element element, const struct shape *shape);

/* Replaces the buffer at `index` by an array of these items in it, or by the single value.
 * `shared` says that another array may see the same buffer. */
void publish_values(lua_State *L, int index, const struct values *values, bool shared);

/* A number whose imaginary part is zero is pushed as a Lua number. */
void push_complex(lua_State *L, double complex z);
bool to_complex(lua_State *L, int index, double complex *z);
struct couplings *push_couplings(lua_State *L);
void push_item(lua_State *L, const struct values *values, size_t position);
void push_shape(lua_State *L, const struct shape *shape);
struct shape check_shape(lua_State *L, int index);
void check_broadcasts_to(lua_State *L, const struct shape *shape, const struct shape *wanted);

/* The items of an array as they are now: valid until Lua next runs or allocates. */
struct values peek_array(lua_State *L, int index);

/* Replaces the array on the stack by the buffer that holds its items. They do not change while
 * that stays there. */
struct values hold_array(lua_State *L, int index);

/* Pushes a buffer with the same items in row-major order, in a shape that has as many. */
struct values push_copy(lua_State *L, const struct values *values, const struct shape *shape);

/* For numbers: broadcasts and converts. A real array takes only the real parts. */
void copy_values(const struct values *from, const struct values *to);

/* A view of row `row` of the array at `index`, or of a matrix of the couplings there. */
void push_row(lua_State *L, int index, size_t row);
void push_matrix(lua_State *L, int index, const struct slot *slot);

/* array[row] = value, which is broadcast to the row's shape. */
void store_row(lua_State *L, int index, size_t row, const struct values *value);

/* The couplings array[row], which pass later assignments on to the array. */
void push_tied_couplings(lua_State *L, int index, size_t row);

/* Gives the couplings at `index` new values. */
void assign_couplings(lua_State *L, int index, const struct couplings *changed);
