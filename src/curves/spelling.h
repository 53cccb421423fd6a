/* The words, numbers and signs of a heading, whether it is written in TeX, Unicode or ASCII. */
#pragma once

#include <stdbool.h>

enum { HEADING_MAX = 400, WORD_MAX = 24 };

enum token_kind { TOKEN_END, TOKEN_WORD, TOKEN_NUMBER, TOKEN_SIGN };

struct token {
    enum token_kind kind;
    char text[WORD_MAX]; /* a word, or one sign: "*" stands for any product, ">" for any arrow */
    int power;           /* of a word or a closing bracket, as in GeV^-1; else 1 */
    double mantissa;     /* of a number */
    int decade;
    bool scientific; /* written as 10^-9 or 1e-9 */
    bool after_blank;
};

/* Fills tokens[1], tokens[2], … Both ends are padded with TOKEN_END, the last one twice. */
void spell_out(const char *heading, struct token tokens[HEADING_MAX + 3]);
