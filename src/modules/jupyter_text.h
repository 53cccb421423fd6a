/* A cell may print any bytes, but a message must be JSON in UTF-8. */
#pragma once

#include <stddef.h>

enum { QUOTED_PER_BYTE = 6 }; /* as in \u001b */

struct text {
    const char *bytes;
    size_t size;
};

/* Writes any bytes as the inside of a JSON string, with U+FFFD for those that are not UTF-8. */
size_t json_quote(struct text text, char *quoted);

/* The length of the text without a last character that is not yet whole. */
size_t whole_characters(struct text text);
