#include "couplings/sets_arithmetic.h"

struct job {
    enum set_operation operation;
    const struct coupling_sets *left;
    const struct set_operand *right;
    struct coupling_sets *result;
    bool doubtful; /* some set may be refused */
};

static bool operate_on_set(const struct job *job, size_t position, struct couplings *result,
                           struct error *error)
{
    struct couplings a, b;
    sets_get(job->left, position, &a);
    if (job->right->sets) {
        sets_get(job->right->sets, position, &b);
        return couplings_add(&a, job->operation == SETS_ADD ? 1 : -1, &b, result, error);
    }
    const double complex z =
        CMPLX(array_real(&job->right->re, position), array_real(&job->right->im, position));
    return job->operation == SETS_MULTIPLY ? couplings_multiply(&a, z, result, error)
                                           : couplings_divide(&a, z, result, error);
}

/* Tries one set for each that `distinct` tells apart, in their order. */
static bool try_sets(const struct job *job, const struct shape *distinct, struct error *error)
{
    const struct shape *shape = &job->result->shape;
    struct couplings result;
    for (size_t i = 1, count = shape_count(distinct); i < count; i++) {
        const struct indices at = shape_indices(distinct, i);
        if (!operate_on_set(job, shape_position(shape, &at), &result, error))
            return false;
    }
    return true;
}

static double complex operate_on_entry(enum set_operation operation, double complex a,
                                       double complex b)
{
    switch (operation) {
    case SETS_ADD:
        return a + b;
    case SETS_SUBTRACT:
        return a - b;
    case SETS_MULTIPLY:
        return a * b;
    default:
        return a / b;
    }
}

enum { A_RE, A_IM, B_RE, B_IM, PARTS };

/* The parts have one shape. */
static void fill_entry(struct job *job, const struct array part[PARTS], double complex *out)
{
    const size_t count = shape_count(&part[0].shape), length = shape_row_length(&part[0].shape);
    bool allowed = true;
    for (size_t first = 0; first < count; first += length) {
        struct row row[PARTS];
        for (int n = 0; n < PARTS; n++)
            row[n] = array_row(&part[n], first);
        for (size_t i = 0; i < length; i++) {
            const double complex value = operate_on_entry(
                job->operation, CMPLX(row_real(row[A_RE], i), row_real(row[A_IM], i)),
                CMPLX(row_real(row[B_RE], i), row_real(row[B_IM], i)));
            allowed &= coupling_is_allowed(value);
            out[first + i] = value;
        }
    }
    job->doubtful |= !allowed;
}

/* `place` is that of the entry's real part. */
static bool compute_entry(struct job *job, int place, struct error *error)
{
    const struct coupling_sets *right = job->right->sets;
    struct array part[PARTS] = {
        sets_column(job->left, place),
        sets_column(job->left, place + 1),
        right ? sets_column(right, place) : job->right->re,
        right ? sets_column(right, place + 1) : job->right->im,
    };
    struct shape distinct = { 0 };
    for (int n = 0; n < PARTS; n++) {
        part[n] = array_compact(&part[n]);
        shape_broadcast(&distinct, &part[n].shape, error);
    }
    for (int n = 0; n < PARTS; n++)
        part[n] = array_broadcast(&part[n], &distinct);

    const size_t size = shape_count(&distinct) * sizeof(double complex);
    double complex *values = sets_allocate(job->result, size);
    if (!values)
        return out_of_memory(error);
    fill_entry(job, part, values);
    struct array re = array_dense(values, sizeof *values, &distinct), im = re;
    im.data += sizeof(double);
    const bool done = sets_set_column(job->result, place, &re, error) &&
                      sets_set_column(job->result, place + 1, &im, error);
    sets_deallocate(job->result, values, size);
    return done;
}

static bool same_entry(const struct coupling_sets *sets, int place, int other)
{
    return !sets ||
           (sets_same_column(sets, place, other) && sets_same_column(sets, place + 1, other + 1));
}

/* Most entries have the operands of an earlier one: they are zero, or on the same diagonal. */
static bool compute_entries(struct job *job, struct error *error)
{
    for (int place = PLACE_VALUES; place < SET_PLACES; place += 2) {
        int like = PLACE_VALUES;
        while (!same_entry(job->left, place, like) || !same_entry(job->right->sets, place, like))
            like += 2;
        if (like < place) {
            sets_repeat_column(job->result, place, like);
            sets_repeat_column(job->result, place + 1, like + 1);
        } else if (!compute_entry(job, place, error)) {
            return false;
        }
    }
    return true;
}

bool sets_operate(enum set_operation operation, const struct coupling_sets *left,
                  const struct set_operand *right, struct coupling_sets *result,
                  struct error *error)
{
    struct job job = { operation, left, right, result };
    const size_t count = shape_count(&result->shape);
    struct couplings first;
    if (count == 0)
        return true;
    if (!operate_on_set(&job, 0, &first, error))
        return false;
    if (count == 1)
        return sets_record(result, 0, &first, error);
    if (!sets_share(result, left, error) || !compute_entries(&job, error))
        return false;
    result->lowered |= first.lowered;
    if (job.doubtful)
        return try_sets(&job, &result->shape, error);
    if (!right->sets)
        return true;
    /* The terms of a sum must agree in basis, scales and Yukawa matrices. */
    struct shape frames = sets_varying_shape(left, 0, PLACE_VALUES);
    const struct shape others = sets_varying_shape(right->sets, 0, PLACE_VALUES);
    return shape_broadcast(&frames, &others, error) && try_sets(&job, &frames, error);
}

/* Whether the doubles at one place are `sign` times those at another. */
static bool columns_agree(const struct coupling_sets *sets, int place, double sign, int other)
{
    if (sign > 0 && sets_same_column(sets, place, other))
        return true;
    const struct array x = sets_column(sets, place), y = sets_column(sets, other);
    return array_reals_agree(&x, sign, &y);
}

static bool is_exactly_hermitian(const struct coupling_sets *sets)
{
    if (sets->column_at[PLACE_BASIS])
        return false;
    for (const struct slot *slot = bases[(int)sets->base[PLACE_BASIS]].slots; slot->name; slot++) {
        for (int i = 0; i < slot->size; i++) {
            for (int j = i; j < slot->size; j++) {
                const int upper = PLACE_VALUES + 2 * slot_entry(slot, i, j);
                const int lower = PLACE_VALUES + 2 * slot_entry(slot, j, i);
                if (!columns_agree(sets, upper, 1, lower) ||
                    !columns_agree(sets, upper + 1, -1, lower + 1))
                    return false;
            }
        }
    }
    return true;
}

bool sets_find_non_hermitian(const struct coupling_sets *sets, struct couplings *found)
{
    const struct shape distinct = sets_varying_shape(sets, 0, SET_PLACES);
    const size_t count = shape_count(&distinct);
    if (count > 1 && is_exactly_hermitian(sets))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct indices at = shape_indices(&distinct, i);
        sets_get(sets, shape_position(&sets->shape, &at), found);
        if (couplings_find_non_hermitian(found))
            return true;
    }
    return false;
}
