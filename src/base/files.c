#include "base/files.h"

#include "base/names.h"
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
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
            advise_filling(grown, hint);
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

/* The next three return 0 or an errno. */

static int open_temporary(struct output *output, const struct stat *old)
{
    for (int attempt = 0; output->file < 0; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.alpaca-%d-%d.tmp",
                 folder_length(output->target), output->target, (int)getpid(), attempt);
        output->file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (output->file < 0 && (errno != EEXIST || attempt == TEMPORARY_NAMES))
            return errno;
    }
    if (old)
        fchmod(output->file, old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return 0;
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

static int open_output(struct output *output, const char *path)
{
    /* A device or a pipe must not be renamed over, nor the file behind a standard stream. */
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const int stream = standard_stream(path);
    if (stream >= 0 || (exists && !S_ISREG(old.st_mode))) {
        output->file = stream >= 0 ? dup(stream) : open(path, O_WRONLY | O_CLOEXEC);
        return output->file < 0 ? errno : 0;
    }
    if (snprintf(output->target, sizeof output->target, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    const int code = follow_links(output->target);
    if (code != 0)
        return code;
    if (exists && access(output->target, W_OK) != 0)
        return errno;
    return open_temporary(output, exists ? &old : NULL);
}

static bool cannot_write(struct output *output, int code, struct error *error)
{
    output_abandon(output);
    return failure(error, "cannot write '%s': %s", output->path, strerror(code));
}

bool output_open(struct output *output, const char *path, struct error *error)
{
    *output = (struct output){ .path = path, .file = -1 };
    const int code = open_output(output, path);
    return code == 0 || cannot_write(output, code, error);
}

bool output_write(struct output *output, const void *data, size_t size, struct error *error)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(output->file, (const char *)data + done, size - done);
        if (written < 0)
            return cannot_write(output, errno, error);
        done += (size_t)written;
    }
    return true;
}

bool output_finish(struct output *output, struct error *error)
{
    const bool replaces = output->temporary[0] != '\0';
    if (replaces && fsync(output->file) != 0 && errno != EINVAL)
        return cannot_write(output, errno, error);
    const bool done =
        close(output->file) == 0 && (!replaces || rename(output->temporary, output->target) == 0);
    const int code = errno;
    output->file = -1;
    if (!done && replaces)
        unlink(output->temporary);
    return done || cannot_write(output, code, error);
}

void output_abandon(struct output *output)
{
    if (output->file < 0)
        return;
    close(output->file);
    output->file = -1;
    if (output->temporary[0] != '\0')
        unlink(output->temporary);
}

bool file_write(const char *path, const void *data, size_t size, struct error *error)
{
    struct output output;
    return output_open(&output, path, error) && output_write(&output, data, size, error) &&
           output_finish(&output, error);
}
