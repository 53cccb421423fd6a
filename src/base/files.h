/* Whole files in and out. A write is atomic: the old file stays until the new one is complete. */
#pragma once

#include "base/error.h"

#include <limits.h>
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

/* A file that is written piece by piece. A failure closes it, and leaves nothing behind. */
struct output {
    const char *path;                                /* must outlive it */
    int file;                                        /* -1 once it is closed */
    char target[PATH_MAX], temporary[PATH_MAX + 64]; /* both empty for a device or a pipe */
};

bool output_open(struct output *output, const char *path, struct error *error);
bool output_write(struct output *output, const void *data, size_t size, struct error *error);
bool output_finish(struct output *output, struct error *error);

/* Does nothing to one that is closed. */
void output_abandon(struct output *output);
