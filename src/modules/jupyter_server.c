#include "modules/jupyter_server.h"

#include <cJSON.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    GATHERING_NS = 10000000, /* so that a loop of prints is not a message each */
    PARENT_CHECK_MS = 1000,
};

void server_log_drop(const struct server *server, const char *reason)
{
    dprintf(server->streams[1].original, "alpaca kernel: dropped a message: %s\n", reason);
}

void server_publish(struct server *server, const char *type, struct text parent,
                    struct text content)
{
    const struct outgoing message = { { { type, strlen(type) } }, 1, type, parent, content };
    session_send(&server->session, server->sockets[IOPUB], &message);
}

void server_publish_chunk(struct server *server, struct stream *stream, size_t size)
{
    if (size > 0 && server->parent) {
        char *end = server->content;
        end += snprintf(end, 64, "{\"name\":\"%s\",\"text\":\"", stream->name);
        end += json_quote((struct text){ stream->bytes, size }, end);
        end += snprintf(end, 3, "\"}");
        server_publish(server, "stream", (struct text){ server->parent, strlen(server->parent) },
                       (struct text){ server->content, (size_t)(end - server->content) });
    }
    stream->held -= size;
    memmove(stream->bytes, stream->bytes + size, stream->held);
}

void server_publish_output(struct server *server, int most_chunks)
{
    for (struct stream *stream = server->streams; stream < server->streams + 2; stream++) {
        for (int i = 0; i < most_chunks; i++) {
            const ssize_t got =
                read(stream->pipe, stream->bytes + stream->held, CHUNK - stream->held);
            if (got <= 0)
                break;
            stream->held += (size_t)got;
            server_publish_chunk(server, stream,
                                 whole_characters((struct text){ stream->bytes, stream->held }));
        }
    }
}

static bool asks_to_stop(struct incoming *message)
{
    const struct text text = incoming_frame(message, incoming_hops(message) + HEADER);
    cJSON *header = cJSON_ParseWithLength(text.bytes, text.size);
    const char *type = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(header, "msg_type"));
    const bool stops =
        type && (strcmp(type, "interrupt_request") == 0 || strcmp(type, "shutdown_request") == 0);
    cJSON_Delete(header);
    return stops;
}

static void relay(struct server *server, enum channel from, enum channel to)
{
    struct incoming message;
    incoming_read(&message, server->sockets[from]);
    const char *refusal = from == CONTROL ? session_refusal(&server->session, &message) : NULL;
    if (refusal) {
        server_log_drop(server, refusal);
    } else {
        if (from == CONTROL && asks_to_stop(&message))
            pthread_kill(server->lua_thread, SIGINT);
        incoming_forward(&message, server->sockets[to]);
    }
    incoming_free(&message);
}

static void *attend(void *argument)
{
    struct server *server = argument;
    zmq_pollitem_t items[] = {
        { server->sockets[HEARTBEAT], 0, ZMQ_POLLIN },
        { server->sockets[CONTROL], 0, ZMQ_POLLIN },
        { server->sockets[THREAD_END], 0, ZMQ_POLLIN },
        { NULL, server->streams[0].pipe, ZMQ_POLLIN },
        { NULL, server->streams[1].pipe, ZMQ_POLLIN },
    };
    for (bool ended = false; !ended;) {
        if (server->launcher && getppid() != server->launcher)
            _exit(EXIT_FAILURE); /* Jupyter was killed, and nobody else will stop us */
        if (zmq_poll(items, sizeof items / sizeof *items, PARENT_CHECK_MS) <= 0)
            continue;
        if (items[0].revents)
            relay(server, HEARTBEAT, HEARTBEAT);
        if (items[1].revents)
            relay(server, CONTROL, THREAD_END);
        if (items[2].revents) {
            struct incoming reply;
            incoming_read(&reply, server->sockets[THREAD_END]);
            ended = reply.count == 1;
            if (!ended)
                incoming_forward(&reply, server->sockets[CONTROL]);
            incoming_free(&reply);
        }
        if (items[3].revents || items[4].revents) {
            nanosleep(&(struct timespec){ 0, GATHERING_NS }, NULL);
            pthread_mutex_lock(&server->publishing);
            server_publish_output(server, 1);
            pthread_mutex_unlock(&server->publishing);
        }
    }
    return NULL;
}

/* Signals stay with the thread that runs Lua. */
bool server_start_thread(struct server *server)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    server->lua_thread = pthread_self();
    const int cause = pthread_create(&server->thread, NULL, attend, server);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return server->threaded = cause == 0;
}
