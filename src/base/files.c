#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1 << 16, TEMPORARY_NAMES = 100 };

static bool too_large(struct error *error)
{
    return failure(error, "the file is too large: the limit is %d MiB", FILE_MAX_BYTES >> 20);
}

/* The size is only a hint: pipes have none. */
static bool read_all(int file, struct bytes *content, struct error *error)
{
    struct stat status;
    const size_t hint = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    if (hint > FILE_MAX_BYTES)
        return too_large(error);
    for (size_t capacity = 0;;) {
        if (content->size == capacity) {
            capacity = capacity > 0 ? 2 * capacity : hint + FIRST_CAPACITY;
            char *grown = realloc(content->data, capacity + 1);
            if (!grown)
                return out_of_memory(error);
            content->data = grown;
        }
        const ssize_t got = read(file, content->data + content->size, capacity - content->size);
        if (got < 0)
            return failure(error, "%s", strerror(errno));
        content->size += (size_t)got;
        content->data[content->size] = '\0';
        if (got == 0)
            return true;
        if (content->size > FILE_MAX_BYTES)
            return too_large(error);
    }
}

bool file_read(const char *path, struct bytes *content, struct error *error)
{
    *content = (struct bytes){ 0 };
    const bool standard_input = strcmp(path, "/dev/stdin") == 0; /* a socket cannot be reopened */
    const int file = standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return failure(error, "cannot read '%s': %s", path, strerror(errno));
    const bool complete = read_all(file, content, error);
    close(file);
    if (complete)
        return true;
    free(content->data);
    *content = (struct bytes){ 0 };
    return failure_in(error, "cannot read '%s'", path);
}

/* The functions below return 0 or an errno. */

static int write_and_close(int file, const char *data, size_t size, bool to_disk)
{
    int code = 0;
    while (size > 0 && code == 0) {
        const ssize_t written = write(file, data, size);
        if (written < 0) {
            code = errno;
        } else {
            data += written;
            size -= (size_t)written;
        }
    }
    if (code == 0 && to_disk && fsync(file) != 0 && errno != EINVAL)
        code = errno;
    if (close(file) != 0 && code == 0)
        code = errno;
    return code;
}

static int replace(const char *path, const struct stat *old, const void *data, size_t size)
{
    const char *slash = strrchr(path, '/');
    const int folder_length = slash ? (int)(slash - path) + 1 : 0;
    char temporary[PATH_MAX + 64];
    int file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.alpaca-%d-%d.tmp", folder_length, path,
                 (int)getpid(), attempt);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file < 0 && (errno != EEXIST || attempt == TEMPORARY_NAMES))
            return errno;
    }
    if (old)
        fchmod(file, old->st_mode & ACCESSPERMS);
    int code = write_and_close(file, data, size, true);
    if (code == 0 && rename(temporary, path) != 0)
        code = errno;
    if (code != 0)
        unlink(temporary);
    return code;
}

static int write_to(const char *path, const void *data, size_t size)
{
    if (strlen(path) >= PATH_MAX)
        return ENAMETOOLONG;
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, NULL, data, size);

    /* A device or a pipe must not be renamed over, nor the file behind standard output. */
    const bool standard_output = strcmp(path, "/dev/stdout") == 0;
    if (standard_output || !S_ISREG(old.st_mode)) {
        const int file = standard_output ? dup(STDOUT_FILENO) : open(path, O_WRONLY | O_CLOEXEC);
        return file < 0 ? errno : write_and_close(file, data, size, false);
    }
    char target[PATH_MAX]; /* a symbolic link stays one */
    if (!realpath(path, target) || access(target, W_OK) != 0)
        return errno;
    return replace(target, &old, data, size);
}

bool file_write(const char *path, const void *data, size_t size, struct error *error)
{
    const int code = write_to(path, data, size);
    if (code != 0)
        return failure(error, "cannot write '%s': %s", path, strerror(code));
    return true;
}
