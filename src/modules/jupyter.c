#include "modules/jupyter.h"

#include "system_features.h"

#include <errno.h>
#include <nettle/base16.h>
#include <nettle/memops.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const char delimiter[] = "<IDS|MSG>";

void session_init(struct session *session, const char *id, struct text key)
{
    snprintf(session->id, sizeof session->id, "%s", id);
    session->signs = key.size > 0;
    hmac_sha256_set_key(&session->keyed, key.size, (const uint8_t *)key.bytes);
    pthread_mutex_init(&session->lock, NULL);
}

void incoming_read(struct incoming *message, void *socket)
{
    message->count = 0;
    for (bool more = true; more;) {
        zmq_msg_t surplus;
        zmq_msg_t *frame =
            message->count < MAX_FRAMES ? &message->frames[message->count] : &surplus;
        zmq_msg_init(frame);
        const bool received = zmq_msg_recv(frame, socket, ZMQ_DONTWAIT) >= 0;
        more = received ? zmq_msg_more(frame) : errno == EINTR;
        if (received && frame != &surplus)
            message->count++;
        else
            zmq_msg_close(frame);
    }
}

void incoming_free(struct incoming *message)
{
    while (message->count > 0)
        zmq_msg_close(&message->frames[--message->count]);
}

struct text incoming_frame(struct incoming *message, int index)
{
    zmq_msg_t *frame = &message->frames[index];
    return (struct text){ zmq_msg_data(frame), zmq_msg_size(frame) };
}

static void send_frame(void *socket, struct text frame, bool more)
{
    while (zmq_send(socket, frame.bytes, frame.size, more ? ZMQ_SNDMORE : 0) < 0 && errno == EINTR)
        continue;
}

void incoming_forward(struct incoming *message, void *socket)
{
    for (int i = 0; i < message->count; i++)
        send_frame(socket, incoming_frame(message, i), i + 1 < message->count);
}

int incoming_hops(struct incoming *message)
{
    for (int i = 0; i + PART_COUNT <= message->count; i++) {
        const struct text frame = incoming_frame(message, i);
        if (frame.size == strlen(delimiter) && memcmp(frame.bytes, delimiter, frame.size) == 0)
            return i;
    }
    return -1;
}

static void sign(const struct session *session, const struct text parts[PART_COUNT],
                 char signature[SIGNATURE_LENGTH])
{
    struct hmac_sha256_ctx context = session->keyed;
    uint8_t digest[SHA256_DIGEST_SIZE];
    for (int i = HEADER; i <= CONTENT; i++)
        hmac_sha256_update(&context, parts[i].size, (const uint8_t *)parts[i].bytes);
#if DIGEST_TAKES_SIZE /* before Nettle 4 */
    hmac_sha256_digest(&context, sizeof digest, digest);
#else
    hmac_sha256_digest(&context, digest);
#endif
    base16_encode_update(signature, sizeof digest, digest);
}

static bool remember_if_new(struct session *session, const char signature[SIGNATURE_LENGTH])
{
    pthread_mutex_lock(&session->lock);
    bool is_new = true;
    for (size_t i = 0; is_new && i < session->accepted && i < REMEMBERED_SIGNATURES; i++)
        is_new = memcmp(session->seen[i], signature, SIGNATURE_LENGTH) != 0;
    if (is_new)
        memcpy(session->seen[session->accepted++ % REMEMBERED_SIGNATURES], signature,
               SIGNATURE_LENGTH);
    pthread_mutex_unlock(&session->lock);
    return is_new;
}

const char *session_refusal(struct session *session, struct incoming *message)
{
    const int hops = incoming_hops(message);
    if (hops < 0)
        return "it lacks a part";
    if (!session->signs)
        return NULL;
    struct text parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++)
        parts[i] = incoming_frame(message, hops + i);
    char expected[SIGNATURE_LENGTH];
    sign(session, parts, expected);
    /* memeql_sec takes the same time wherever the two differ. */
    if (parts[SIGNATURE].size != sizeof expected ||
        !memeql_sec(parts[SIGNATURE].bytes, expected, sizeof expected))
        return "its signature is wrong";
    return remember_if_new(session, expected) ? NULL : "it repeats an earlier one";
}

static struct text write_header(struct session *session, const char *type, char *header,
                                size_t size)
{
    struct timespec now;
    struct tm utc;
    char date[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &utc));
    pthread_mutex_lock(&session->lock);
    const unsigned long long number = ++session->sent;
    pthread_mutex_unlock(&session->lock);
    snprintf(header, size,
             "{\"msg_id\":\"%s_%llu\",\"session\":\"%s\",\"username\":\"alpaca\","
             "\"date\":\"%s.%06ldZ\",\"msg_type\":\"%.40s\",\"version\":\"5.3\"}",
             session->id, number, session->id, date, now.tv_nsec / 1000, type);
    return (struct text){ header, strlen(header) };
}

void session_send(struct session *session, void *socket, const struct outgoing *message)
{
    char header[512], signature[SIGNATURE_LENGTH];
    const struct text parts[PART_COUNT] = {
        [DELIMITER] = { delimiter, strlen(delimiter) },
        [SIGNATURE] = { signature, session->signs ? sizeof signature : 0 },
        [HEADER] = write_header(session, message->type, header, sizeof header),
        [PARENT] = message->parent,
        [METADATA] = { "{}", 2 },
        [CONTENT] = message->content,
    };
    sign(session, parts, signature);
    for (int i = 0; i < message->hops; i++)
        send_frame(socket, message->route[i], true);
    for (int i = 0; i < PART_COUNT; i++)
        send_frame(socket, parts[i], i + 1 < PART_COUNT);
}
