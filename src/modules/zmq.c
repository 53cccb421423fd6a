/* The sockets of a Jupyter kernel, as Lua sees them. */
#include "modules/jupyter_server.h"

#include <errno.h>
#include <fcntl.h>
#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SERVER_TYPE "alpaca.kernel"

enum {
    CHUNKS_AT_ONCE = 16, /* or a child process that never stops writing would hold us */
    LINGER_MS = 500,
};

static const struct {
    const char *name; /* NULL if it is not in the connection file */
    int type;
} channels[CHANNEL_COUNT] = {
    [SHELL] = { "shell", ZMQ_ROUTER },  [CONTROL] = { "control", ZMQ_ROUTER },
    [STDIN] = { "stdin", ZMQ_ROUTER },  [IOPUB] = { "iopub", ZMQ_PUB },
    [HEARTBEAT] = { "hb", ZMQ_ROUTER }, [THREAD_END] = { NULL, ZMQ_PAIR },
    [LUA_END] = { NULL, ZMQ_PAIR },
};

static struct text check_text(lua_State *L, int index)
{
    struct text text;
    text.bytes = luaL_checklstring(L, index, &text.size);
    return text;
}

static void push_text(lua_State *L, struct text text)
{
    lua_pushlstring(L, text.bytes, text.size);
}

static struct server *check_server(lua_State *L)
{
    struct server **box = luaL_checkudata(L, 1, SERVER_TYPE);
    luaL_argcheck(L, *box, 1, "the kernel is closed");
    return *box;
}

static int l_close(lua_State *L)
{
    struct server **box = luaL_checkudata(L, 1, SERVER_TYPE), *server = *box;
    if (!server)
        return 0;
    if (server->threaded) {
        while (zmq_send(server->sockets[LUA_END], "", 0, 0) < 0 && errno == EINTR)
            continue;
        pthread_join(server->thread, NULL);
    }
    for (struct stream *stream = server->streams; stream < server->streams + 2; stream++) {
        if (stream->pipe >= 0) {
            dup2(stream->original, stream->descriptor);
            close(stream->original);
            close(stream->pipe);
        }
    }
    incoming_free(&server->request);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (server->sockets[i])
            zmq_close(server->sockets[i]);
    while (server->context && zmq_ctx_term(server->context) != 0 && errno == EINTR)
        continue;
    free(server->parent);
    free(server);
    *box = NULL;
    return 0;
}

static void set_option(void *socket, int option, int value)
{
    zmq_setsockopt(socket, option, &value, sizeof value);
}

static void open_sockets(lua_State *L, struct server *server, int addresses)
{
    server->context = zmq_ctx_new();
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        void *socket = server->sockets[i] = zmq_socket(server->context, channels[i].type);
        const char *address = "inproc://control";
        if (channels[i].name) {
            lua_getfield(L, addresses, channels[i].name);
            address = luaL_checkstring(L, -1);
        }
        set_option(socket, ZMQ_LINGER, LINGER_MS);
        set_option(socket, ZMQ_SNDHWM, 0); /* a slow browser loses no output */
        set_option(socket, ZMQ_IPV6, strchr(address, '[') != NULL);
        if (channels[i].type == ZMQ_ROUTER)
            set_option(socket, ZMQ_ROUTER_HANDOVER, true); /* a client may connect again */
        if ((i == LUA_END ? zmq_connect : zmq_bind)(socket, address) != 0)
            luaL_error(L, "cannot listen at %s: %s", address, zmq_strerror(errno));
    }
}

static bool capture(struct stream *stream)
{
    int ends[2];
    stream->original = fcntl(stream->descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (stream->original < 0 || pipe(ends) != 0)
        return false;
    stream->pipe = ends[0];
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    dup2(ends[1], stream->descriptor);
    close(ends[1]);
    return true;
}

/* listen(addresses by channel, key, session, ends_with_launcher) -> server */
static int l_listen(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    const struct text key = check_text(L, 2);
    const char *session = luaL_checkstring(L, 3);
    lua_settop(L, 4);
    struct server **box = lua_newuserdatauv(L, sizeof(void *), 0);
    *box = NULL;
    luaL_setmetatable(L, SERVER_TYPE);
    struct server *server = *box = calloc(1, sizeof *server);
    if (!server)
        return luaL_error(L, "not enough memory");
    server->streams[0] = (struct stream){ "stdout", STDOUT_FILENO, -1, -1 };
    server->streams[1] = (struct stream){ "stderr", STDERR_FILENO, -1, -1 };
    server->launcher = lua_toboolean(L, 4) ? getppid() : 0;
    pthread_mutex_init(&server->publishing, NULL);
    session_init(&server->session, session, key);
    open_sockets(L, server, 1);
    fflush(stdout);
    setvbuf(stdout, NULL, _IONBF, 0);
    if (!freopen("/dev/null", "r", stdin) || !capture(&server->streams[0]) ||
        !capture(&server->streams[1]) || !server_start_thread(server)) {
        const int cause = errno;
        lua_copy(L, 5, 1);
        l_close(L); /* or the error would go into the pipe */
        return luaL_error(L, "cannot start the kernel: %s", strerror(cause));
    }
    lua_settop(L, 5);
    return 1;
}

static int push_request(lua_State *L, struct incoming *request, bool is_control)
{
    const int hops = incoming_hops(request);
    lua_pushstring(L, channels[is_control ? CONTROL : SHELL].name);
    lua_createtable(L, hops, 0);
    for (int i = 0; i < hops; i++) {
        push_text(L, incoming_frame(request, i));
        lua_rawseti(L, -2, i + 1);
    }
    for (int part = HEADER; part <= CONTENT; part++)
        push_text(L, incoming_frame(request, hops + part));
    return 2 + PART_COUNT - HEADER;
}

/* server:receive(milliseconds?) -> channel, route, header, parent, metadata, content of a message
 * with a good signature; nothing if none came in time */
static int l_receive(lua_State *L)
{
    struct server *server = check_server(L);
    const long patience = (long)luaL_optinteger(L, 2, -1);
    zmq_pollitem_t items[] = {
        { server->sockets[LUA_END], 0, ZMQ_POLLIN },
        { server->sockets[SHELL], 0, ZMQ_POLLIN },
    };
    for (int ready; (ready = zmq_poll(items, 2, patience)) != 0;) {
        if (ready < 0 && errno == EINTR)
            continue;
        if (ready < 0)
            return luaL_error(L, "cannot wait for requests: %s", zmq_strerror(errno));
        const bool is_control = items[0].revents;
        incoming_free(&server->request);
        incoming_read(&server->request, items[is_control ? 0 : 1].socket);
        const char *refusal =
            is_control ? NULL : session_refusal(&server->session, &server->request);
        if (!refusal)
            return push_request(L, &server->request, is_control);
        server_log_drop(server, refusal);
    }
    return 0;
}

/* server:reply(channel, route, type, parent, content) */
static int l_reply(lua_State *L)
{
    static const char *const names[] = { "shell", "control", NULL };
    struct server *server = check_server(L);
    void *socket = server->sockets[luaL_checkoption(L, 2, NULL, names) ? LUA_END : SHELL];
    struct outgoing message = { .type = luaL_checkstring(L, 4),
                                .parent = check_text(L, 5),
                                .content = check_text(L, 6) };
    luaL_checktype(L, 3, LUA_TTABLE);
    luaL_checkstack(L, MAX_FRAMES + 1, NULL);
    while (message.hops < MAX_FRAMES && lua_rawgeti(L, 3, message.hops + 1) != LUA_TNIL)
        message.route[message.hops++] = check_text(L, -1);
    session_send(&server->session, socket, &message);
    return 0;
}

/* server:publish(type, parent, content), after all the output so far */
static int l_publish(lua_State *L)
{
    struct server *server = check_server(L);
    const char *type = luaL_checkstring(L, 2);
    const struct text parent = check_text(L, 3), content = check_text(L, 4);
    pthread_mutex_lock(&server->publishing);
    server_publish_output(server, CHUNKS_AT_ONCE);
    server_publish(server, type, parent, content);
    pthread_mutex_unlock(&server->publishing);
    return 0;
}

/* server:direct_output(parent?): publishes the output so far, and gives what follows to this
 * request, or to nobody */
static int l_direct_output(lua_State *L)
{
    struct server *server = check_server(L);
    const char *parent = luaL_optstring(L, 2, NULL);
    pthread_mutex_lock(&server->publishing);
    server_publish_output(server, CHUNKS_AT_ONCE);
    for (struct stream *stream = server->streams; stream < server->streams + 2; stream++)
        server_publish_chunk(server, stream, stream->held);
    free(server->parent);
    server->parent = parent ? strdup(parent) : NULL;
    pthread_mutex_unlock(&server->publishing);
    clearerr(stdout); /* an interrupt may have cut a write short */
    return 0;
}

/* server:log_drop(reason), to the standard error that the kernel was started with */
static int l_log_drop(lua_State *L)
{
    server_log_drop(check_server(L), luaL_checkstring(L, 2));
    return 0;
}

/* quote(bytes) -> the inside of a JSON string */
static int l_quote(lua_State *L)
{
    const struct text text = check_text(L, 1);
    luaL_Buffer buffer;
    char *quoted = luaL_buffinitsize(L, &buffer, QUOTED_PER_BYTE * text.size);
    luaL_pushresultsize(&buffer, json_quote(text, quoted));
    return 1;
}

int luaopen_alpaca_zmq(lua_State *L);

int luaopen_alpaca_zmq(lua_State *L)
{
    static const luaL_Reg methods[] = {
        { "receive", l_receive },   { "reply", l_reply },
        { "publish", l_publish },   { "direct_output", l_direct_output },
        { "log_drop", l_log_drop }, { "__close", l_close },
        { "__gc", l_close },        { NULL, NULL },
    };
    static const luaL_Reg functions[] = {
        { "listen", l_listen },
        { "quote", l_quote },
        { NULL, NULL },
    };
    luaL_newmetatable(L, SERVER_TYPE);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    luaL_newlib(L, functions);
    return 1;
}
