#include "base/files.h"

#include "base/names.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1 << 16, TEMPORARY_NAMES = 100, MAX_LINKS = 40 };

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

int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Standard output or standard error, if that is where the path leads; else -1. */
static int standard_stream(const char *path)
{
    static const char *const names[] = { "/dev/stdout", "/dev/stderr", "/dev/fd/1", "/dev/fd/2",
                                         NULL };
    const int index = name_index(names, path);
    return index < 0 ? -1 : STDOUT_FILENO + index % 2;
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
    char temporary[PATH_MAX + 64];
    int file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.alpaca-%d-%d.tmp", folder_length(path), path,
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

/* A symbolic link stays one, even if what it names is still to be made. */
static int follow_links(char path[PATH_MAX])
{
    for (int links = 0; links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return 0;
        const size_t kept = target[0] == '/' ? 0 : (size_t)folder_length(path);
        if (kept + (size_t)length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

static int write_to(const char *path, const void *data, size_t size)
{
    /* A device or a pipe must not be renamed over, nor the file behind a standard stream. */
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const int stream = standard_stream(path);
    if (stream >= 0 || (exists && !S_ISREG(old.st_mode))) {
        const int file = stream >= 0 ? dup(stream) : open(path, O_WRONLY | O_CLOEXEC);
        return file < 0 ? errno : write_and_close(file, data, size, false);
    }
    char target[PATH_MAX];
    if (snprintf(target, sizeof target, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    const int code = follow_links(target);
    if (code != 0)
        return code;
    if (exists && access(target, W_OK) != 0)
        return errno;
    return replace(target, exists ? &old : NULL, data, size);
}

bool file_write(const char *path, const void *data, size_t size, struct error *error)
{
    const int code = write_to(path, data, size);
    if (code != 0)
        return failure(error, "cannot write '%s': %s", path, strerror(code));
    return true;
}
