/* One HTTP request at a time, through libcurl. Retries and what the answers mean are left to Lua.
 */
#include <curl/curl.h>
#include <lauxlib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "version.h"

#define TRANSFER_TYPE "alpaca.transfer"

enum { MAX_REDIRECTS = 10, MAX_BODY_BYTES = 64 << 20, STALL_LIMITS_IN_ALL = 40 };

struct transfer {
    lua_State *L;
    CURL *handle;
    curl_mime *form;
    char *body;
    size_t size;
    char message[CURL_ERROR_SIZE];
};

static size_t receive(const char *data, size_t one, size_t count, void *context)
{
    (void)one;
    struct transfer *transfer = context;
    char *grown = count <= MAX_BODY_BYTES - transfer->size
                      ? realloc(transfer->body, transfer->size + count + 1)
                      : NULL;
    if (!grown)
        return 0;
    memcpy(grown + transfer->size, data, count);
    transfer->body = grown;
    transfer->size += count;
    return count;
}

/* Ctrl-C sets a hook, which raises its error as soon as the transfer has given up. */
static int is_interrupted(void *context, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d)
{
    (void)(a + b + c + d);
    return (lua_gethookmask(((struct transfer *)context)->L) & LUA_MASKRET) != 0;
}

static int release(lua_State *L)
{
    struct transfer *transfer = luaL_checkudata(L, 1, TRANSFER_TYPE);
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

static void configure(struct transfer *transfer, const char *url, long patience)
{
    CURL *handle = transfer->handle;
    curl_easy_setopt(handle, CURLOPT_URL, url);
    curl_easy_setopt(handle, CURLOPT_USERAGENT, "alpaca/" ALPACA_VERSION);
    /* An address may come from a server, which must not be able to name a local file. */
    curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle, CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(handle, CURLOPT_MAXREDIRS, (long)MAX_REDIRECTS);
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, patience);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, patience);
    curl_easy_setopt(handle, CURLOPT_TIMEOUT, patience * STALL_LIMITS_IN_ALL);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, transfer);
    curl_easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, is_interrupted);
    curl_easy_setopt(handle, CURLOPT_XFERINFODATA, transfer);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, transfer->message);
}

static bool may_pass(CURLcode code)
{
    return code != CURLE_COULDNT_RESOLVE_HOST && code != CURLE_COULDNT_RESOLVE_PROXY &&
           code != CURLE_COULDNT_CONNECT && code != CURLE_URL_MALFORMAT &&
           code != CURLE_UNSUPPORTED_PROTOCOL && code != CURLE_TOO_MANY_REDIRECTS &&
           code != CURLE_PEER_FAILED_VERIFICATION && code != CURLE_WRITE_ERROR;
}

/* request(url, patience, file_name?, file_content?) -> status, body, seconds of Retry-After
 *                                                   or nil, the cause, whether it may pass
 * It is a GET, or with a file a multipart POST. `patience` is the seconds that it waits for data.
 */
static int l_request(lua_State *L)
{
    const char *url = luaL_checkstring(L, 1), *file_name = luaL_optstring(L, 3, NULL);
    const lua_Integer patience = luaL_checkinteger(L, 2);
    luaL_argcheck(L, patience >= 1 && patience <= 3600, 2, "out of range");
    size_t size;
    const char *content = luaL_optlstring(L, 4, "", &size);
    struct transfer *transfer = lua_newuserdatauv(L, sizeof *transfer, 0);
    *transfer = (struct transfer){ L };
    luaL_setmetatable(L, TRANSFER_TYPE);
    lua_toclose(L, -1);
    transfer->handle = curl_easy_init();
    if (!transfer->handle)
        return luaL_error(L, "libcurl cannot start");
    configure(transfer, url, (long)patience);
    if (file_name)
        attach_file(transfer, file_name, content, size);

    const CURLcode code = curl_easy_perform(transfer->handle);
    if (code != CURLE_OK) {
        lua_pushnil(L);
        lua_pushstring(L, transfer->message[0] ? transfer->message : curl_easy_strerror(code));
        lua_pushboolean(L, may_pass(code));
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
