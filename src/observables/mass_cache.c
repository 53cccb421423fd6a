#include "observables/mass_cache.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_BUCKETS = 256, VECTOR_BYTES = 64, LOCK_ATTEMPTS = 200 };

struct cached_table {
    size_t hash;
    struct cached_table *next; /* in its bucket */
    struct cached_table *newer, *older;
    struct mass_key key;
    size_t bytes;
    char room[]; /* for the table, which begins where a vector may */
};

static void *table_of(struct cached_table *table)
{
    return table->room + -(uintptr_t)table->room % VECTOR_BYTES;
}

void mass_cache_init(struct mass_cache *cache)
{
    *cache = (struct mass_cache){ PTHREAD_MUTEX_INITIALIZER };
}

void mass_cache_free(struct mass_cache *cache)
{
    mass_cache_trim(cache, 0);
    free(cache->buckets);
    mass_cache_init(cache);
}

static size_t hash_of(const struct mass_key *key)
{
    uint64_t words[] = { (uintptr_t)key->fill, (uintptr_t)key->subject, (uint64_t)key->item, 0, 0 };
    memcpy(&words[3], &key->s, sizeof key->s);
    memcpy(&words[4], &key->ma, sizeof key->ma);
    return hash_of_words(words, sizeof words);
}

static bool keys_equal(const struct mass_key *a, const struct mass_key *b)
{
    return a->ma == b->ma && a->fill == b->fill && a->subject == b->subject && a->item == b->item &&
           a->s == b->s && a->model == b->model;
}

static struct cached_table **bucket_of(const struct mass_cache *cache, size_t hash)
{
    return &cache->buckets[hash & (cache->bucket_count - 1)];
}

static void leave_queue(struct mass_cache *cache, struct cached_table *table)
{
    *(table->newer ? &table->newer->older : &cache->newest) = table->older;
    *(table->older ? &table->older->newer : &cache->oldest) = table->newer;
}

static void join_queue(struct mass_cache *cache, struct cached_table *table)
{
    table->newer = NULL;
    table->older = cache->newest;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = table;
    cache->newest = table;
}

static void join_bucket(struct mass_cache *cache, struct cached_table *table)
{
    table->next = *bucket_of(cache, table->hash);
    *bucket_of(cache, table->hash) = table;
}

static struct cached_table *find(struct mass_cache *cache, const struct mass_key *key, size_t hash)
{
    struct cached_table *table = cache->buckets ? *bucket_of(cache, hash) : NULL;
    while (table && !(table->hash == hash && keys_equal(&table->key, key)))
        table = table->next;
    if (table) {
        leave_queue(cache, table);
        join_queue(cache, table);
    }
    return table;
}

static bool grow(struct mass_cache *cache)
{
    const size_t count = cache->buckets ? 4 * cache->bucket_count : FIRST_BUCKETS;
    struct cached_table **buckets = calloc(count, sizeof(struct cached_table *));
    if (!buckets)
        return false;
    free(cache->buckets);
    cache->buckets = buckets;
    cache->bucket_count = count;
    for (struct cached_table *table = cache->newest; table; table = table->older)
        join_bucket(cache, table);
    return true;
}

/* Another thread may have been quicker; its table, which is the same, is then returned. */
static struct cached_table *keep(struct mass_cache *cache, struct cached_table *table)
{
    struct cached_table *known = find(cache, &table->key, table->hash);
    if (known || (2 * cache->count == cache->bucket_count && !grow(cache))) {
        free(table);
        return known;
    }
    join_bucket(cache, table);
    join_queue(cache, table);
    cache->count++;
    cache->bytes += table->bytes;
    return table;
}

/* It is held far more briefly than a thread takes to fall asleep and wake. */
static void lock(struct mass_cache *cache)
{
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++)
        if (pthread_mutex_trylock(&cache->lock) == 0)
            return;
    pthread_mutex_lock(&cache->lock);
}

const void *mass_cache_get(struct mass_cache *cache, const struct mass_key *key, size_t size)
{
    const size_t hash = hash_of(key);
    lock(cache);
    struct cached_table *table = find(cache, key, hash);
    pthread_mutex_unlock(&cache->lock);
    if (table)
        return table_of(table);

    const size_t bytes = sizeof *table + VECTOR_BYTES + size;
    table = calloc(1, bytes);
    if (!table)
        return NULL;
    *table = (struct cached_table){ hash, .key = *key, bytes };
    key->fill(key, table_of(table));

    lock(cache);
    table = keep(cache, table);
    pthread_mutex_unlock(&cache->lock);
    return table ? table_of(table) : NULL;
}

void mass_cache_trim(struct mass_cache *cache, size_t most_bytes)
{
    for (struct cached_table *table = cache->oldest, *newer; table && cache->bytes > most_bytes;
         table = newer) {
        newer = table->newer;
        struct cached_table **link = bucket_of(cache, table->hash);
        while (*link != table)
            link = &(*link)->next;
        *link = table->next;
        leave_queue(cache, table);
        cache->count--;
        cache->bytes -= table->bytes;
        cache->evictions++;
        free(table);
    }
}
