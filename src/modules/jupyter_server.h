/* A kernel's state, and its second thread. That does what cannot wait for a computation: the
 * heartbeat, the output of the cell, and the requests to stop. */
#pragma once

#include "modules/jupyter.h"

#include <sys/types.h>

enum { CHUNK = 1 << 16 }; /* bytes of output in one message: a full pipe */

/* Control messages pass through the thread, from its end of a pair of sockets to Lua's. */
enum channel { SHELL, CONTROL, STDIN, IOPUB, HEARTBEAT, THREAD_END, LUA_END, CHANNEL_COUNT };

/* Standard output or error, led into a pipe, so that C and child processes reach the cell too. */
struct stream {
    const char *name;
    int descriptor, original, pipe;
    char bytes[CHUNK];
    size_t held; /* the start of a character whose rest is still to come */
};

struct server {
    void *context, *sockets[CHANNEL_COUNT];
    struct session session;
    struct incoming request;
    pthread_t lua_thread, thread;
    bool threaded;
    pid_t launcher; /* 0 if the kernel may outlive it */

    pthread_mutex_t publishing; /* guards the socket IOPUB and what follows */
    struct stream streams[2];
    char *parent; /* the header of the cell that output belongs to; NULL discards it */
    char content[QUOTED_PER_BYTE * CHUNK + 64];
};

/* The thread ends when LUA_END sends it a message of one empty frame. */
bool server_start_thread(struct server *server);

/* Writes to the standard error that the kernel was started with. */
void server_log_drop(const struct server *server, const char *reason);

/* The caller of these holds `publishing`. */
void server_publish(struct server *server, const char *type, struct text parent,
                    struct text content);
void server_publish_chunk(struct server *server, struct stream *stream, size_t size);
void server_publish_output(struct server *server, int most_chunks);
