/* What depends on the ALP's mass alone, kept for all threads and calls. A table is found by all
 * that it was computed from, so none can go stale. */
#pragma once

#include "base/error.h"

#include <pthread.h>
#include <stddef.h>

enum { MASS_CACHE_BYTES = 64 << 20 };

struct decay_model;
struct mass_key;

/* A pure function of the key. `table` is zeroed. */
typedef void table_filler(const struct mass_key *key, void *table);

struct mass_key {
    table_filler *fill;
    const void *subject; /* constant for as long as the cache lives */
    int item;
    double s; /* GeV², or any other number that the table depends on */
    const struct decay_model *model;
    double ma; /* GeV */
    /* For `fill` alone: what has been worked out already, and follows from the rest of the key. */
    const void *base;
};

struct cached_table;

struct mass_cache {
    pthread_mutex_t lock;
    size_t count, bytes, bucket_count;
    struct cached_table **buckets;
    struct cached_table *newest, *oldest;
    unsigned long evictions;
};

void mass_cache_init(struct mass_cache *cache);
void mass_cache_free(struct mass_cache *cache);

/* The table of `size` bytes, computed if need be; NULL if memory runs out. Any thread may ask. It
 * stays until the next mass_cache_trim. */
const void *mass_cache_get(struct mass_cache *cache, const struct mass_key *key, size_t size);

/* Drops the tables that were used least recently. No thread may be working meanwhile. */
void mass_cache_trim(struct mass_cache *cache, size_t most_bytes);
