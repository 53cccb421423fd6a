#include "bindings/base64.h"

#include <nettle/base64.h>

void push_base64(lua_State *L, const void *bytes, size_t size)
{
    char *text = push_scratch(L, BASE64_ENCODE_RAW_LENGTH(size), 1);
    base64_encode_raw(text, size, bytes);
    lua_pushlstring(L, text, BASE64_ENCODE_RAW_LENGTH(size));
    lua_remove(L, -2);
}

void *push_decoded_base64(lua_State *L, int index, size_t *size)
{
    const char *text = check_text(L, index, "the encoded numbers");
    const size_t length = lua_rawlen(L, index);
    *size = BASE64_DECODE_LENGTH(length);
    uint8_t *bytes = push_scratch(L, *size, 1);
    struct base64_decode_ctx decoder;
    base64_decode_init(&decoder);
    if (!base64_decode_update(&decoder, size, bytes, length, text) ||
        !base64_decode_final(&decoder))
        *size = SIZE_MAX;
    return bytes;
}
