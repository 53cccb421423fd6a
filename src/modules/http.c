/* One HTTP request at a time, through libcurl. Lua retries, and interprets the answers. */

/* For the options on protocols that libcurl before 7.85 knows too. */
#define CURL_DISABLE_DEPRECATION

#include <curl/curl.h>
#include <lauxlib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "version.h"

#define TRANSFER_TYPE "alpaca.transfer"

enum { MAX_REDIRECTS = 10, MAX_BODY_BYTES = 64 << 20, POLL_MS = 50 };

/* A server that sends a byte now and then is given this many times the patience in all. */
static const double PATIENCES_IN_ALL = 100;

/* It outlives the requests, and keeps their connections open for the next. */
static CURLM *driver;

struct transfer {
    CURL *handle;
    curl_mime *form;
    char *body;
    size_t size;
    double last_heard;
    char message[CURL_ERROR_SIZE];
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static size_t receive(const char *data, size_t one, size_t count, void *context)
{
    (void)one;
    struct transfer *transfer = context;
    char *grown = count <= MAX_BODY_BYTES - transfer->size
                      ? realloc(transfer->body, transfer->size + count + 1)
                      : NULL;
    if (!grown) {
        snprintf(transfer->message, sizeof transfer->message, "the answer is too large");
        return 0;
    }
    memcpy(grown + transfer->size, data, count);
    transfer->body = grown;
    transfer->size += count;
    transfer->last_heard = now();
    return count;
}

static size_t receive_header(const char *data, size_t one, size_t count, void *context)
{
    (void)data;
    (void)one;
    ((struct transfer *)context)->last_heard = now();
    return count;
}

static int release(lua_State *L)
{
    struct transfer *transfer = luaL_checkudata(L, 1, TRANSFER_TYPE);
    curl_multi_remove_handle(driver, transfer->handle);
    curl_easy_cleanup(transfer->handle);
    curl_mime_free(transfer->form);
    free(transfer->body);
    *transfer = (struct transfer){ 0 };
    return 0;
}

static void attach_file(struct transfer *transfer, const char *name, const char *data, size_t size)
{
    transfer->form = curl_mime_init(transfer->handle);
    curl_mimepart *part = curl_mime_addpart(transfer->form);
    curl_mime_name(part, "file");
    curl_mime_filename(part, name);
    curl_mime_data(part, data, size);
    curl_easy_setopt(transfer->handle, CURLOPT_MIMEPOST, transfer->form);
}

static bool configure(struct transfer *transfer, const char *url)
{
    CURL *handle = transfer->handle;
    /* An address may come from a server, which must not be able to name a local file. */
    const long protocols = CURLPROTO_HTTP | CURLPROTO_HTTPS;
    curl_easy_setopt(handle, CURLOPT_URL, url); /* a bad one fails the transfer */
    return !curl_easy_setopt(handle, CURLOPT_PROTOCOLS, protocols) &&
           !curl_easy_setopt(handle, CURLOPT_REDIR_PROTOCOLS, protocols) &&
           !curl_easy_setopt(handle, CURLOPT_USERAGENT, "alpaca/" ALPACA_VERSION) &&
           !curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 1L) &&
           !curl_easy_setopt(handle, CURLOPT_MAXREDIRS, (long)MAX_REDIRECTS) &&
           !curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive) &&
           !curl_easy_setopt(handle, CURLOPT_WRITEDATA, transfer) &&
           !curl_easy_setopt(handle, CURLOPT_HEADERFUNCTION, receive_header) &&
           !curl_easy_setopt(handle, CURLOPT_HEADERDATA, transfer) &&
           !curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, transfer->message);
}

/* libcurl's own test for a stall averages the speed, and so notices one only seconds too late. */
static CURLcode perform(lua_State *L, struct transfer *transfer, double patience)
{
    const double started = transfer->last_heard = now();
    curl_multi_add_handle(driver, transfer->handle);
    for (;;) {
        const double asked = now(); /* before, so that our own delays never count as silence */
        int running;
        if (curl_multi_perform(driver, &running) != CURLM_OK || !running)
            break;
        /* Ctrl-C sets a hook, which raises its error as soon as this function has returned. */
        if ((lua_gethookmask(L) & LUA_MASKRET) && (lua_gethookmask(L) & LUA_MASKCOUNT))
            return CURLE_ABORTED_BY_CALLBACK;
        const bool silent = asked - transfer->last_heard > patience;
        if (silent || asked - started > PATIENCES_IN_ALL * patience) {
            snprintf(transfer->message, sizeof transfer->message, "timed out after %g s%s",
                     silent ? patience : PATIENCES_IN_ALL * patience, silent ? " of silence" : "");
            return CURLE_OPERATION_TIMEDOUT;
        }
        curl_multi_poll(driver, NULL, 0, POLL_MS, NULL);
    }
    int queued;
    const CURLMsg *outcome = curl_multi_info_read(driver, &queued);
    return outcome ? outcome->data.result : CURLE_FAILED_INIT;
}

static const char *kind_of_failure(CURLcode code)
{
    switch (code) {
    case CURLE_OPERATION_TIMEDOUT:
        return "time-out";
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_CONNECT:
    case CURLE_URL_MALFORMAT:
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_TOO_MANY_REDIRECTS:
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_WRITE_ERROR:
        return "lasting";
    default:
        return "passing";
    }
}

/* request(url, patience, file_name?, file_content?) -> status, body, seconds of Retry-After
 *                                         or nil, the cause, "time-out", "passing" or "lasting"
 * It is a GET, or with a file a multipart POST. It waits `patience` seconds for data. */
static int l_request(lua_State *L)
{
    const char *url = luaL_checkstring(L, 1), *file_name = luaL_optstring(L, 3, NULL);
    const double patience = luaL_checknumber(L, 2);
    luaL_argcheck(L, patience > 0, 2, "out of range");
    size_t size;
    const char *content = luaL_optlstring(L, 4, "", &size);
    struct transfer *transfer = lua_newuserdatauv(L, sizeof *transfer, 0);
    *transfer = (struct transfer){ 0 };
    luaL_setmetatable(L, TRANSFER_TYPE);
    lua_toclose(L, -1);
    transfer->handle = curl_easy_init();
    if (!driver)
        driver = curl_multi_init();
    if (!transfer->handle || !driver || !configure(transfer, url))
        return luaL_error(L, "libcurl cannot start, or refuses one of our settings");
    if (file_name)
        attach_file(transfer, file_name, content, size);

    const CURLcode code = perform(L, transfer, patience);
    if (code != CURLE_OK) {
        lua_pushnil(L);
        lua_pushstring(L, transfer->message[0] ? transfer->message : curl_easy_strerror(code));
        lua_pushstring(L, kind_of_failure(code));
        return 3;
    }
    long status = 0;
    curl_off_t retry_after = 0;
    curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &status);
    curl_easy_getinfo(transfer->handle, CURLINFO_RETRY_AFTER, &retry_after);
    lua_pushinteger(L, status);
    lua_pushlstring(L, transfer->body ? transfer->body : "", transfer->size);
    lua_pushinteger(L, retry_after);
    return 3;
}

int luaopen_alpaca_http(lua_State *L);

int luaopen_alpaca_http(lua_State *L)
{
    static const luaL_Reg metamethods[] = { { "__gc", release },
                                            { "__close", release },
                                            { NULL, NULL } };
    luaL_newmetatable(L, TRANSFER_TYPE);
    luaL_setfuncs(L, metamethods, 0);
    lua_newtable(L);
    lua_pushcfunction(L, l_request);
    lua_setfield(L, -2, "request");
    return 1;
}
