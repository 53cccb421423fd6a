/* SHA-256, by Nettle. */
#pragma once

#include <stddef.h>

struct checksum {
    char hex[65];
};

struct checksum sha256_of(const void *data, size_t size);
