/* The one reader of text files. UTF-8 with or without a byte-order mark, UTF-16, Windows-1252 and
 * UTF-8 with stray bytes of that all come out as UTF-8, and every line ends in "\n". */
#pragma once

#include "base/files.h"

bool text_read(const char *path, struct bytes *text, struct error *error);

/* Decodes in place; the bytes remain the caller's to free, on failure too. */
bool text_decode(struct bytes *text, struct error *error);

/* Puts a '?' in the place of each broken character of UTF-8. */
void text_mend(char *text);

/* A copy for the caller to free; NULL stays NULL. */
bool text_copy(const char *text, char **copy, struct error *error);

/* The line, counted from 1, on which `position` lies. */
int text_line_at(const char *text, const char *position);

struct number_text {
    char text[32];
};

/* The number with the fewest of 15, 16 or 17 digits that read back exactly. */
struct number_text number_text(double value);
