#include "analysis/known_sets.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

struct known_set {
    struct couplings set;
    struct run_options options;
    unsigned needs;
    struct reduced_couplings reduced;
};

/* A set is doubles from its scale on. */
enum {
    NUMBERS_START = offsetof(struct couplings, scale),
    NUMBERS_SIZE = sizeof(struct couplings) - NUMBERS_START
};

static const void *numbers_of(const struct couplings *set)
{
    return (const char *)set + NUMBERS_START;
}

void known_sets_init(struct known_sets *known)
{
    *known = (struct known_sets){ PTHREAD_MUTEX_INITIALIZER };
}

void known_sets_free(struct known_sets *known)
{
    free(known->set);
    known_sets_init(known);
}

static bool serves(const struct known_set *old, const struct couplings *set,
                   const struct run_options *options, unsigned needs)
{
    return (old->needs & needs) == needs && run_options_equal(&old->options, options) &&
           old->set.basis == set->basis && old->set.lowered == set->lowered &&
           memcmp(numbers_of(&old->set), numbers_of(set), NUMBERS_SIZE) == 0;
}

static bool recall(const struct known_sets *known, size_t hash, const struct couplings *set,
                   const struct run_options *options, unsigned needs,
                   struct reduced_couplings *reduced)
{
    for (; known->slot[hash % KNOWN_SET_SLOTS]; hash++) {
        const struct known_set *old = &known->set[known->slot[hash % KNOWN_SET_SLOTS] - 1];
        if (serves(old, set, options, needs)) {
            *reduced = old->reduced;
            return true;
        }
    }
    return false;
}

/* NULL if there is no memory. When all places are taken, everything is forgotten. */
static struct known_set *new_place(struct known_sets *known, size_t hash)
{
    known->set = known->set ? known->set : malloc(KNOWN_SETS * sizeof *known->set);
    if (!known->set)
        return NULL;
    if (known->count == KNOWN_SETS) {
        known->count = 0;
        memset(known->slot, 0, sizeof known->slot);
    }
    while (known->slot[hash % KNOWN_SET_SLOTS])
        hash++;
    known->slot[hash % KNOWN_SET_SLOTS] = (uint16_t)++known->count;
    return &known->set[known->count - 1];
}

bool known_sets_reduce(struct known_sets *known, struct runner *runner, const struct couplings *set,
                       const struct run_options *options, unsigned needs,
                       struct reduced_couplings *reduced, struct error *error)
{
    const size_t hash = hash_of_words(numbers_of(set), NUMBERS_SIZE);
    pthread_mutex_lock(&known->lock);
    const bool found = recall(known, hash, set, options, needs, reduced);
    pthread_mutex_unlock(&known->lock);
    if (found)
        return true;
    if (!reduce_set(runner, set, options, needs, reduced, error))
        return false;

    pthread_mutex_lock(&known->lock);
    struct known_set *place = new_place(known, hash);
    if (place)
        *place = (struct known_set){ *set, *options, needs, *reduced };
    pthread_mutex_unlock(&known->lock);
    return true;
}
