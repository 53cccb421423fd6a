#include "analysis/terms.h"

#include "numerics/simd.h"

#include <math.h>
#include <string.h>

const char *const quantity_names[] = { "chi2",    "dof",       "ratio", "likelihood_ratio",
                                       "applies", "strongest", NULL };

struct head {
    uint32_t zeros, count;
};

size_t term_encode(const double *values, size_t count, void *bytes)
{
    char *out = bytes;
    for (size_t done = 0;;) {
        size_t first = done;
        while (first < count && values[first] == 0)
            first++;
        size_t end = first;
        while (end < count && values[end] != 0)
            end++;
        if (first == end)
            return (size_t)(out - (char *)bytes);
        const struct head head = { (uint32_t)(first - done), (uint32_t)(end - first) };
        memcpy(out, &head, sizeof head);
        memcpy(out + sizeof head, values + first, head.count * sizeof *values);
        out += sizeof head + head.count * sizeof *values;
        done = end;
    }
}

static bool is_possible(enum quantity quantity, double value)
{
    if (quantity == QUANTITY_DOF || quantity == QUANTITY_APPLIES)
        return value == 0 || value == 1;
    return isfinite(value) && (value >= 0 || quantity == QUANTITY_LIKELIHOOD);
}

bool term_decode(const void *bytes, size_t size, enum quantity quantity, size_t points,
                 size_t *run_count, struct term *term, struct error *error)
{
    bool sound = size % sizeof(double) == 0;
    const double *word = bytes, *end = word + (sound ? size / sizeof *word : 0);
    *run_count = 0;
    for (size_t done = 0; sound && word < end; ++*run_count) {
        struct head head;
        memcpy(&head, word++, sizeof head);
        const size_t first = done + head.zeros;
        done = first + head.count;
        sound = head.count <= (size_t)(end - word) && done <= points;
        if (term)
            term->run[*run_count] = (struct run){ (uint32_t)first, (uint32_t)done, word };
        for (uint32_t i = 0; sound && i < head.count; i++)
            sound = is_possible(quantity, *word++);
    }
    if (term)
        term->count = *run_count;
    return sound || failure(error, "the stored '%s' is damaged", quantity_names[quantity]);
}

/* The first run that ends after the place, or term->count. */
static size_t run_at(const struct term *term, uint32_t place)
{
    size_t low = 0, high = term->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (term->run[middle].end > place)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

bool term_read(const struct term *term, const uint32_t *places, int count, double *out)
{
    bool any = false;
    memset(out, 0, (size_t)padded(count) * sizeof *out);
    /* The places from `from` to `to` lie in `run`, or in the zeros before it. */
    struct run run = { 0 };
    uint32_t from = 0, to = 0;
    for (int i = 0; i < count; i++) {
        if (places[i] < from || places[i] >= to) {
            const size_t n = run_at(term, places[i]);
            run = n < term->count ? term->run[n] : (struct run){ UINT32_MAX, UINT32_MAX };
            from = n > 0 ? term->run[n - 1].end : 0;
            to = run.end;
        }
        if (run.values && places[i] >= run.first) {
            out[i] = run.values[places[i] - run.first];
            any = true;
        }
    }
    return any;
}
