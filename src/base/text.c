#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char MARK[] = "\xEF\xBB\xBF";

static const char LEGACY[] = "WINDOWS-1252";

/* The length of the UTF-8 character at the start of `size` bytes, or 0. */
static size_t character_length(const char *text, size_t size)
{
    const unsigned char *byte = (const unsigned char *)text, lead = *byte;
    if (lead < 0x80)
        return 1;
    const size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || length > size)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

static bool is_ascii_word(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

/* The first character that is not UTF-8, or NULL. */
static const char *find_not_utf8(const struct bytes *text)
{
    for (size_t i = 0, length; i < text->size; i += length) {
        const size_t left = text->size - i;
        length = left >= sizeof(uint64_t) && is_ascii_word(text->data + i)
                     ? sizeof(uint64_t)
                     : character_length(text->data + i, left);
        if (length == 0)
            return text->data + i;
    }
    return NULL;
}

void text_mend(char *text)
{
    char *end = text + strlen(text);
    const char *broken;
    while ((broken = find_not_utf8(&(struct bytes){ text, (size_t)(end - text) }))) {
        text += broken - text;
        *text++ = '?';
        size_t rest = 0;
        while ((text[rest] & 0xC0) == 0x80)
            rest++;
        end -= rest;
        memmove(text, text + rest, (size_t)(end - text) + 1);
    }
}

/* NULL for UTF-8. Without a mark, UTF-16 shows in the zero half of its first character. */
static const char *foreign_encoding(const struct bytes *text)
{
    const unsigned char *byte = (const unsigned char *)text->data;
    if (text->size >= 2) {
        if ((byte[0] == 0xFF && byte[1] == 0xFE) || (byte[0] != 0 && byte[1] == 0))
            return "UTF-16LE";
        if ((byte[0] == 0xFE && byte[1] == 0xFF) || (byte[0] == 0 && byte[1] != 0))
            return "UTF-16BE";
    }
    return find_not_utf8(text) ? LEGACY : NULL;
}

/* An editor may have added a few bytes of Windows-1252 to UTF-8, so what is valid stays. But É, ×
 * and ß before a sign, as in "Fuß”", are likelier than the rare letters they spell in UTF-8. */
static bool convert_strays(iconv_t converter, char *in, size_t unread, char **out, size_t *room)
{
    while (unread > 0) {
        const size_t length = *in && strchr("\xC9\xD7\xDF", *in) ? 0 : character_length(in, unread);
        size_t one = 1;
        if (length == 0 && iconv(converter, &in, &one, out, room) == (size_t)-1)
            return false;
        memcpy(*out, in, length);
        in += length;
        *out += length;
        *room -= length;
        unread -= length > 0 ? length : 1;
    }
    return true;
}

static bool convert(struct bytes *text, const char *encoding, struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((ptrdiff_t)converter == -1)
        return failure(error, "cannot convert from %s: %s", encoding, strerror(errno));
    size_t unread = text->size, room = 3 * text->size;
    char *converted = malloc(room + 1), *in = text->data, *out = converted;
    const bool valid =
        converted &&
        (encoding == LEGACY ? convert_strays(converter, in, unread, &out, &room)
                            : iconv(converter, &in, &unread, &out, &room) != (size_t)-1);
    iconv_close(converter);
    if (!converted)
        return out_of_memory(error);
    if (!valid) {
        error_set(error, "line %d: this is not text in UTF-8 or %s", text_line_at(converted, out),
                  encoding);
        free(converted);
        return false;
    }
    free(text->data);
    *text = (struct bytes){ converted, (size_t)(out - converted) };
    *out = '\0';
    return true;
}

bool text_decode(struct bytes *text, struct error *error)
{
    const char *encoding = foreign_encoding(text);
    if (encoding && strncmp(text->data, MARK, strlen(MARK)) == 0)
        return failure(error, "line %d: this is not text in UTF-8, despite the byte-order mark",
                       text_line_at(text->data, find_not_utf8(text)));
    if (encoding && !convert(text, encoding, error))
        return false;
    const char *zero = memchr(text->data, '\0', text->size);
    if (zero)
        return failure(error, "this is not text: line %d has a zero byte",
                       text_line_at(text->data, zero));

    const char *in = text->data;
    while (strncmp(in, MARK, strlen(MARK)) == 0)
        in += strlen(MARK);
    char *out = text->data;
    for (;; in++) {
        const size_t length = strcspn(in, "\r");
        memmove(out, in, length);
        out += length;
        in += length;
        if (!*in)
            break;
        if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
    return true;
}

bool text_read(const char *path, struct bytes *text, struct error *error)
{
    if (!file_read(path, text, error))
        return false;
    if (text_decode(text, error))
        return true;
    free(text->data);
    *text = (struct bytes){ 0 };
    return failure_in(error, "%s", path);
}

bool text_copy(const char *text, char **copy, struct error *error)
{
    *copy = text ? strdup(text) : NULL;
    return !text || *copy || out_of_memory(error);
}

int text_line_at(const char *text, const char *position)
{
    int line = 1;
    for (; text < position; text++)
        line += *text == '\n';
    return line;
}

struct number_text number_text(double value)
{
    if (isnan(value))
        return (struct number_text){ "NaN" };
    struct number_text out;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (strtod(out.text, NULL) == value)
            break;
    }
    return out;
}
