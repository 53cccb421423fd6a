/* Jupyter's messages on ZeroMQ sockets: their frames, headers and signatures. */
#pragma once

#include "modules/jupyter_text.h"

#include <nettle/hmac.h>
#include <pthread.h>
#include <stdbool.h>
#include <zmq.h>

enum {
    MAX_FRAMES = 32,
    REMEMBERED_SIGNATURES = 1 << 16,
    SIGNATURE_LENGTH = 2 * SHA256_DIGEST_SIZE,
};

/* The frames that follow the routing identities. */
enum part { DELIMITER, SIGNATURE, HEADER, PARENT, METADATA, CONTENT, PART_COUNT };

struct session {
    char id[40];
    bool signs; /* the protocol turns signatures off by an empty key */
    struct hmac_sha256_ctx keyed;
    pthread_mutex_t lock; /* of what follows */
    unsigned long long sent, accepted;
    char seen[REMEMBERED_SIGNATURES][SIGNATURE_LENGTH];
};

struct incoming {
    zmq_msg_t frames[MAX_FRAMES];
    int count;
};

struct outgoing {
    struct text route[MAX_FRAMES];
    int hops;
    const char *type;
    struct text parent, content;
};

void session_init(struct session *session, const char *id, struct text key);

/* Takes the next message without waiting. Frames beyond MAX_FRAMES can only be buffers, which no
 * request of ours has; they are dropped. */
void incoming_read(struct incoming *message, void *socket);
void incoming_free(struct incoming *message);
void incoming_forward(struct incoming *message, void *socket);
struct text incoming_frame(struct incoming *message, int index);

/* The number of routing identities, or -1 if a part is missing. */
int incoming_hops(struct incoming *message);

/* Why the message must be dropped, or NULL if it is whole, signed and new. */
const char *session_refusal(struct session *session, struct incoming *message);

void session_send(struct session *session, void *socket, const struct outgoing *message);
