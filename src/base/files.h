/* Whole files in and out. A write is atomic: the old file stays until the new one is complete. */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { FILE_MAX_BYTES = 512 << 20 };

/* Owned memory, to be freed by the caller, with a zero after the last byte. */
struct bytes {
    char *data;
    size_t size;
};

/* How much of a path is its folder, with the last slash. */
int folder_length(const char *path);

bool file_read(const char *path, struct bytes *content, struct error *error);
bool file_write(const char *path, const void *data, size_t size, struct error *error);
