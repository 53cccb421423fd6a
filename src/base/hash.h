/* Hashing for tables in memory. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Of data that is a whole number of 64-bit words. */
static inline size_t hash_of_words(const void *data, size_t size)
{
    uint64_t hash = 0, word;
    for (size_t i = 0; i < size; i += sizeof word) {
        memcpy(&word, (const char *)data + i, sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return (size_t)hash;
}
