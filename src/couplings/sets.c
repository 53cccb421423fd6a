#include "couplings/sets.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(offsetof(struct couplings, scale) == PLACE_SCALE * sizeof(double) &&
                   offsetof(struct couplings, yukawas) == PLACE_YUKAWAS * sizeof(double) &&
                   offsetof(struct couplings, values) == PLACE_VALUES * sizeof(double) &&
                   sizeof(struct couplings) == SET_PLACES * sizeof(double),
               "the places are those of struct couplings");

struct set_buffer {
    struct allocator allocator;
    size_t size, references;
    size_t recorded; /* the position for which sets_record last wrote here */
    double value[];
};

static void *resize(struct allocator allocator, void *block, size_t old_size, size_t size)
{
    if (allocator.resize)
        return allocator.resize(allocator.context, block, old_size, size);
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

void *sets_allocate(struct coupling_sets *sets, size_t size)
{
    void *block = resize(sets->allocator, NULL, 0, size);
    if (block)
        prefer_large_pages(block, size);
    return block;
}

void sets_deallocate(const struct coupling_sets *sets, void *block, size_t size)
{
    resize(sets->allocator, block, size, 0);
}

static void release(struct set_buffer *buffer)
{
    if (buffer && --buffer->references == 0)
        resize(buffer->allocator, buffer, buffer->size, 0);
}

/* For a set that is about to join these. */
static void flatten(struct coupling_sets *sets, const struct couplings *set,
                    double flat[SET_PLACES])
{
    sets->lowered |= set->lowered;
    memcpy(flat, set, sizeof *set);
    flat[PLACE_BASIS] = set->basis;
}

static struct set_column *column_at(const struct coupling_sets *sets, int place)
{
    return sets->column_at[place] ? &sets->column[sets->column_at[place] - 1] : NULL;
}

void sets_init(struct coupling_sets *sets, const struct shape *shape, const struct couplings *set,
               struct allocator allocator)
{
    *sets = (struct coupling_sets){ .shape = *shape, .allocator = allocator };
    if (set)
        flatten(sets, set, sets->base);
}

/* The list of columns has room for all, from the first one on. */
static const size_t LIST_SIZE = SET_PLACES * sizeof(struct set_column);

void sets_free(struct coupling_sets *sets)
{
    for (int n = 0; n < sets->count; n++)
        release(sets->column[n].buffer);
    if (sets->column)
        sets_deallocate(sets, sets->column, LIST_SIZE);
    sets->column = NULL;
    sets->count = 0;
    memset(sets->column_at, 0, sizeof sets->column_at);
}

static bool reserve_list(struct coupling_sets *sets, struct error *error)
{
    if (!sets->column) {
        sets->column = sets_allocate(sets, LIST_SIZE);
        sets->taken += LIST_SIZE;
    }
    return sets->column || out_of_memory(error);
}

/* The list must be there. */
static void attach(struct coupling_sets *sets, int place, struct set_column column)
{
    column.place = place;
    column.buffer->references++;
    if (sets->column_at[place])
        release(column_at(sets, place)->buffer);
    else
        sets->column_at[place] = (uint8_t)++sets->count;
    sets->column[sets->column_at[place] - 1] = column;
}

static void make_constant(struct coupling_sets *sets, int place, double value)
{
    sets->base[place] = value;
    struct set_column *column = column_at(sets, place);
    if (!column)
        return;
    release(column->buffer);
    *column = sets->column[--sets->count];
    sets->column_at[column->place] = sets->column_at[place];
    sets->column_at[place] = 0;
}

static double bytes_held(const struct coupling_sets *sets)
{
    double bytes = 0;
    for (int n = 0; n < sets->count; n++) {
        int first = 0;
        while (sets->column[first].buffer != sets->column[n].buffer)
            first++;
        bytes += first == n ? (double)sets->column[n].buffer->size : 0;
    }
    return bytes;
}

/* Gives the place a column of its own with these values, which is stored in the shape `stored`. */
static bool open_column(struct coupling_sets *sets, int place, const struct array *values,
                        const struct shape *stored, struct error *error)
{
    const size_t size = sizeof(struct set_buffer) + shape_count(stored) * sizeof(double);
    if ((double)size * SET_PLACES > ARRAY_MAX_BYTES &&
        !shape_check_bytes(&sets->shape, bytes_held(sets) + (double)size, error))
        return false;
    struct set_buffer *buffer = reserve_list(sets, error) ? sets_allocate(sets, size) : NULL;
    if (!buffer)
        return out_of_memory(error);
    sets->taken += size;
    *buffer = (struct set_buffer){ sets->allocator, size };
    const struct array compact = array_compact(values), from = array_broadcast(&compact, stored);
    array_gather_reals(&from, buffer->value);
    const struct array dense = array_dense(buffer->value, sizeof(double), stored);
    attach(sets, place,
           (struct set_column){ place, array_broadcast(&dense, &sets->shape), buffer });
    return true;
}

bool sets_share(struct coupling_sets *sets, const struct coupling_sets *from, struct error *error)
{
    if (from->count > 0 && !reserve_list(sets, error))
        return false;
    memcpy(sets->base, from->base, sizeof sets->base);
    sets->lowered = from->lowered;
    for (int n = 0; n < from->count; n++) {
        struct set_column column = from->column[n];
        column.values = array_broadcast(&column.values, &sets->shape);
        attach(sets, column.place, column);
    }
    return true;
}

struct array sets_column(const struct coupling_sets *sets, int place)
{
    const struct set_column *column = column_at(sets, place);
    return column ? column->values : (struct array){ (char *)&sets->base[place], sets->shape };
}

static double *cell(const struct set_column *column, const struct indices *at)
{
    return array_item_at(&column->values, at);
}

void sets_get(const struct coupling_sets *sets, size_t position, struct couplings *set)
{
    memcpy(set, sets->base, sizeof *set);
    const struct indices at = shape_indices(&sets->shape, position);
    for (int n = 0; n < sets->count; n++)
        memcpy((double *)set + sets->column[n].place, cell(&sets->column[n], &at), sizeof(double));
    double basis;
    memcpy(&basis, set, sizeof basis);
    set->basis = (enum basis)basis;
    set->lowered = sets->lowered && stage_of(set) == STAGE_LOW;
}

static double value_at(const struct coupling_sets *sets, int place, const struct indices *at)
{
    return sets->column_at[place] ? *cell(column_at(sets, place), at) : sets->base[place];
}

static bool is_writable(const struct coupling_sets *sets, const struct set_column *column)
{
    if (!column || column->buffer->references > 1)
        return false;
    const struct array stored = array_compact(&column->values);
    return shape_equal(&stored.shape, &sets->shape);
}

bool sets_put(struct coupling_sets *sets, size_t position, const struct couplings *set,
              struct error *error)
{
    double flat[SET_PLACES];
    flatten(sets, set, flat);
    const struct indices at = shape_indices(&sets->shape, position);
    int changed[SET_PLACES], count = 0;
    for (int place = 0; place < SET_PLACES; place++)
        if (!same_bits(flat[place], value_at(sets, place, &at)))
            changed[count++] = place;
    /* All that can fail comes first, so that no set is left half written. */
    for (int n = 0; n < count; n++) {
        const struct array old = sets_column(sets, changed[n]);
        if (!is_writable(sets, column_at(sets, changed[n])) &&
            !open_column(sets, changed[n], &old, &sets->shape, error))
            return false;
    }
    for (int n = 0; n < count; n++)
        *cell(column_at(sets, changed[n]), &at) = flat[changed[n]];
    return true;
}

/* Whether no earlier position has the same cell. */
static bool is_new_cell(const struct array *values, const struct indices *at)
{
    for (int axis = 0; axis < values->shape.rank; axis++)
        if (values->stride[axis] == 0 && at->along[axis] > 0)
            return false;
    return true;
}

/* A place that has left the constant or the column that it had, for a value that did not fit. */
struct departure {
    const struct set_buffer *buffer; /* NULL for a constant */
    double expected, value;
    int place;
};

/* Places that were equal so far, and depart with the same value, go on sharing a column. */
static bool depart(struct coupling_sets *sets, const struct departure *all, int last,
                   const struct indices *at, struct error *error)
{
    const struct departure *own = &all[last];
    for (const struct departure *other = all; other < own; other++)
        if (other->buffer == own->buffer && same_bits(other->expected, own->expected) &&
            same_bits(other->value, own->value)) {
            sets_repeat_column(sets, own->place, other->place);
            return true;
        }
    const struct array old = sets_column(sets, own->place);
    struct shape stored = array_compact(&old).shape;
    for (int axis = 0; axis < stored.rank; axis++)
        if (at->along[axis] > 0)
            stored.extent[axis] = sets->shape.extent[axis];
    if (!open_column(sets, own->place, &old, &stored, error))
        return false;
    *cell(column_at(sets, own->place), at) = own->value;
    return true;
}

bool sets_record(struct coupling_sets *sets, size_t position, const struct couplings *set,
                 struct error *error)
{
    double flat[SET_PLACES];
    flatten(sets, set, position == 0 ? sets->base : flat);
    if (position == 0)
        return true;
    const struct indices at = shape_indices(&sets->shape, position);
    struct departure departures[SET_PLACES];
    int count = 0;
    for (int place = 0; place < SET_PLACES; place++) {
        const struct set_column *column = column_at(sets, place);
        if (column && column->buffer->recorded != position && is_new_cell(&column->values, &at)) {
            column->buffer->recorded = position;
            *cell(column, &at) = flat[place];
        }
        const double expected = column ? *cell(column, &at) : sets->base[place];
        if (same_bits(flat[place], expected))
            continue;
        departures[count] =
            (struct departure){ column ? column->buffer : NULL, expected, flat[place], place };
        if (!depart(sets, departures, count++, &at, error))
            return false;
    }
    return true;
}

bool sets_set_column(struct coupling_sets *sets, int place, const struct array *values,
                     struct error *error)
{
    if (shape_count(&sets->shape) == 0)
        return true;
    const struct array wide = array_broadcast(values, &sets->shape);
    const struct array distinct = array_without_repeats(&wide);
    if (shape_count(&distinct.shape) == 1) {
        make_constant(sets, place, array_real(&distinct, 0));
        return true;
    }
    for (int n = 0; n < sets->count; n++) {
        const struct array known = array_compact(&sets->column[n].values);
        if (array_same_reals(&known, &distinct)) {
            sets_repeat_column(sets, place, sets->column[n].place);
            return true;
        }
    }
    return open_column(sets, place, &distinct, &distinct.shape, error);
}

void sets_repeat_column(struct coupling_sets *sets, int place, int from_place)
{
    if (sets->column_at[from_place])
        attach(sets, place, *column_at(sets, from_place));
    else
        make_constant(sets, place, sets->base[from_place]);
}

bool sets_same_column(const struct coupling_sets *sets, int place, int other)
{
    const struct set_column *a = column_at(sets, place), *b = column_at(sets, other);
    if (a && b) /* an array sees a buffer in only one way */
        return a->buffer == b->buffer;
    return a == b && same_bits(sets->base[place], sets->base[other]);
}

struct shape sets_varying_shape(const struct coupling_sets *sets, int first, int end)
{
    struct array joint = { .shape = sets->shape };
    for (int n = 0; n < sets->count; n++)
        if (sets->column[n].place >= first && sets->column[n].place < end)
            for (int axis = 0; axis < joint.shape.rank; axis++)
                joint.stride[axis] |= sets->column[n].values.stride[axis] != 0;
    return array_compact(&joint).shape;
}

void sets_broadcast(struct coupling_sets *sets, const struct shape *shape)
{
    sets->shape = *shape;
    for (int n = 0; n < sets->count; n++)
        sets->column[n].values = array_broadcast(&sets->column[n].values, shape);
}

void sets_compact(struct coupling_sets *sets)
{
    sets->shape = sets_varying_shape(sets, 0, SET_PLACES);
    for (int n = 0; n < sets->count; n++)
        sets->column[n].values.shape = sets->shape;
}

void sets_select(struct coupling_sets *sets, int axis, size_t index)
{
    const struct array outline = { (char *)sets->base, sets->shape };
    sets->shape = array_select(&outline, axis, index).shape;
    for (int n = 0; n < sets->count; n++)
        sets->column[n].values = array_select(&sets->column[n].values, axis, index);
}

void sets_range(struct coupling_sets *sets, int axis, size_t first, size_t count, ptrdiff_t step)
{
    sets->shape.extent[axis] = count;
    for (int n = 0; n < sets->count; n++)
        sets->column[n].values = array_range(&sets->column[n].values, axis, first, count, step);
}

bool sets_equal(const struct coupling_sets *a, const struct coupling_sets *b)
{
    bool equal = shape_equal(&a->shape, &b->shape);
    for (int place = 0; equal && place < SET_PLACES; place++) {
        const struct array x = sets_column(a, place), y = sets_column(b, place);
        const bool shared = x.data == y.data && memcmp(x.stride, y.stride, sizeof x.stride) == 0;
        equal = shared || array_reals_agree(&x, 1, &y);
    }
    return equal;
}
