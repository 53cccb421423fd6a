#include "modules/jupyter_text.h"

#include <stdio.h>
#include <string.h>

static size_t announced_length(unsigned char lead)
{
    return lead < 0x80   ? 1
           : lead < 0xC2 ? 0
           : lead < 0xE0 ? 2
           : lead < 0xF0 ? 3
           : lead < 0xF5 ? 4
                         : 0;
}

/* 0 if the bytes do not begin with a character; RFC 3629, section 4. */
static size_t character_length(const unsigned char *bytes, size_t size)
{
    const size_t length = announced_length(bytes[0]);
    if (length > size)
        return 0;
    unsigned char low = bytes[0] == 0xE0 ? 0xA0 : bytes[0] == 0xF0 ? 0x90 : 0x80;
    unsigned char high = bytes[0] == 0xED ? 0x9F : bytes[0] == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xBF)
        if (bytes[i] < low || bytes[i] > high)
            return 0;
    return length;
}

size_t json_quote(struct text text, char *quoted)
{
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    size_t written = 0;
    for (size_t i = 0; i < text.size;) {
        const size_t length = character_length(bytes + i, text.size - i);
        if (length == 0 || bytes[i] < ' ' || bytes[i] == '"' || bytes[i] == '\\') {
            char escape[QUOTED_PER_BYTE + 1];
            snprintf(escape, sizeof escape, "\\u%04x", length == 0 ? 0xFFFD : bytes[i]);
            memcpy(quoted + written, escape, QUOTED_PER_BYTE);
            written += QUOTED_PER_BYTE;
            i++;
        } else {
            memcpy(quoted + written, bytes + i, length);
            written += length;
            i += length;
        }
    }
    return written;
}

size_t whole_characters(struct text text)
{
    for (size_t back = 1; back <= 3 && back <= text.size; back++) {
        const size_t length = announced_length((unsigned char)text.bytes[text.size - back]);
        if (length > 0)
            return length > back ? text.size - back : text.size;
    }
    return text.size;
}
