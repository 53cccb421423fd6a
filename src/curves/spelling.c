#include "curves/spelling.h"

#include "base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DECADE_MAX = 300 };

// clang-format off
static const struct {
    const char *from, *to;
} spellings[] = {
    { "\\times", "*" }, { "\\cdot", "*" }, { "#times", "*" }, { "×", "*" }, { "·", "*" },
    { "⋅", "*" }, { "**", "^" }, { "\\rightarrow", ">" }, { "\\to", ">" }, { "→", ">" },
    { "µ", " mu" }, { "μ", " mu" }, { "τ", " tau " }, { "σ", " sigma " }, { "√", " sqrt " },
    { "ε", " epsilon " }, { "‰", " permille " }, { "−", "-" }, { "–", "-" }, { "\u00A0", " " },
    { "\u2009", " " }, { "\u202F", " " }, { "₁₀", "10" }, { "}{", "/" }, { "{", "" }, { "}", "" },
    { "$", "" }, { "\"", "" }, { "'", "" }, { "~", " " }, { "\t", " " }, { "\\!", "" },
    { "\\,", " " }, { "\\;", " " }, { "\\:", " " }, { "\\ ", " " }, { "\\(", "" }, { "\\)", "" },
    { "<sup>", "^" }, { "</sup>", "" }, { "<sub>", "_" }, { "</sub>", "" }, { "1em", "1e-" },
    { "GeVc", " GeV c" }, { "MeVc", " MeV c" },
    { "GeV", " GeV" }, { "MeV", " MeV" }, { "keV", " keV" }, { "TeV", " TeV" },
};

static const char *const raised[] = { "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻", "⁺" };
static const char RAISED_PLAIN[] = "0123456789-+";

static const char *const typefaces[] = {
    "mathrm", "text", "textrm", "rm", "mathit", "it", "mathbf", "bf", "mathcal", "cal", "mathsf",
    "mbox", "left", "right", "big", "frac", "operatorname", "displaystyle", "ensuremath", NULL,
};
// clang-format on

static bool begins(const char *text, const char *start)
{
    return *text == *start && strncmp(text, start, strlen(start)) == 0;
}

static int letters_at(const char *text)
{
    int count = 0;
    while (isalpha((unsigned char)text[count]))
        count++;
    return count;
}

/* The index of the raised character that begins the text, or -1. */
static int raised_at(const char *text)
{
    for (int i = 0; i < COUNT_OF(raised); i++)
        if (begins(text, raised[i]))
            return i;
    return -1;
}

/* Writes the plain form of what begins the text, and gives how much of the text that is. */
static size_t respell(const char *text, bool after_raised, char plain[WORD_MAX])
{
    const int digit = raised_at(text);
    if (digit >= 0) {
        snprintf(plain, WORD_MAX, "%s%c", after_raised ? "" : "^", RAISED_PLAIN[digit]);
        return strlen(raised[digit]);
    }
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        if (begins(text, spellings[i].from)) {
            snprintf(plain, WORD_MAX, "%s", spellings[i].to);
            return strlen(spellings[i].from);
        }
    }
    *plain = '\0';
    if (begins(text, "\\kern")) /* as in Ge\kern -0.1em V */
        return strlen("\\kern") + strspn(text + strlen("\\kern"), " -.0123456789em");
    if (*text != '\\' && *text != '#') {
        snprintf(plain, WORD_MAX, "%c", *text);
        return 1;
    }
    char name[WORD_MAX - 2];
    const int length = letters_at(text + 1);
    snprintf(name, sizeof name, "%.*s", length, text + 1);
    if (length > 0 && name_index(typefaces, name) < 0)
        snprintf(plain, WORD_MAX, " %s", name);
    return 1 + (size_t)length;
}

static void simplify(const char *text, char plain[HEADING_MAX])
{
    size_t used = 0;
    *plain = '\0';
    for (bool after_raised = false; *text && used + WORD_MAX < HEADING_MAX;) {
        const size_t length = respell(text, after_raised, plain + used);
        after_raised = raised_at(text) >= 0;
        used += strlen(plain + used);
        text += length;
    }
}

/* Moves past ^-9 or ^(-9), or if `bare` past -9 too. Leaves *exponent alone if there is none. */
static bool read_exponent(const char **text, bool bare, int *exponent)
{
    const char *c = *text + strspn(*text, " ");
    if (*c == '^')
        c += 1 + strspn(c + 1, " ");
    else if (!bare || c != *text || *c == '(')
        return false;
    const bool bracketed = *c == '(';
    char *end;
    const long value = strtol(c + bracketed, &end, 10);
    if (end == c + bracketed || labs(value) > DECADE_MAX || *end == '.')
        return false;
    *exponent = (int)value;
    *text = end + (bracketed && *end == ')');
    return true;
}

static const char *read_number(const char *text, struct token *token)
{
    char digits[WORD_MAX];
    const int length = (int)strspn(text, "0123456789.");
    snprintf(digits, sizeof digits, "%.*s", length, text);
    token->kind = TOKEN_NUMBER;
    token->mantissa = strtod(digits, NULL);
    text += length;
    const char *after_e = text + (*text != '\0');
    if (token->mantissa == 10 && read_exponent(&text, *text == '-', &token->decade)) {
        token->mantissa = 1;
        token->scientific = true;
    } else if (tolower((unsigned char)*text) == 'e' &&
               read_exponent(&after_e, true, &token->decade)) {
        token->scientific = true;
        text = after_e;
    } else if (token->mantissa > 0) {
        const double decade = round(log10(token->mantissa));
        if (fabs(token->mantissa / pow(10, decade) - 1) < 1e-12) {
            token->mantissa = 1;
            token->decade = (int)decade;
        }
    }
    return text;
}

/* The x of "BR x 10^9" and "BRx1e9". */
static bool is_times(const char *text)
{
    if (*text != 'x' && *text != 'X')
        return false;
    text += 1 + strspn(text + 1, " ");
    return begins(text, "10") || begins(text, "1e") || begins(text, "1E") || begins(text, "1.");
}

/* The "log" of logMass and logm is a word of its own, but not that of "logarithmic". */
static bool begins_with_log(const char *text, int length)
{
    static const char *const glued[] = { "m", "ma", "mass", "g", "fa", "br", "limit", NULL };
    if (length <= 3 || !(begins(text, "log") || begins(text, "Log")))
        return false;
    char rest[WORD_MAX];
    snprintf(rest, sizeof rest, "%.*s", length - 3, text + 3);
    return isupper((unsigned char)*rest) || name_index(glued, rest) >= 0;
}

static const char *read_word(const char *text, struct token *token)
{
    static const char *const after_micro[] = { "m", "s", "b", "eV", NULL };
    int length = letters_at(text);
    length -=
        length > 1 && is_times(text + length - 1) && !islower((unsigned char)text[length - 2]);
    length = begins_with_log(text, length) ? 3 : length;
    token->kind = TOKEN_WORD;
    snprintf(token->text, WORD_MAX, "%.*s", length, text);
    text += length;
    if (strcmp(token->text, "mu") == 0) {
        char unit[4];
        const char *next = text + strspn(text, " ");
        snprintf(unit, sizeof unit, "%.*s", letters_at(next), next);
        if (name_index(after_micro, unit) >= 0) {
            snprintf(token->text, WORD_MAX, "mu%s", unit);
            text = next + strlen(unit);
        }
    }
    text += begins(text, "_10") && strcasecmp(token->text, "log") == 0;
    const bool has_power = read_exponent(&text, true, &token->power);
    if (has_power && strcasecmp(token->text, "e") == 0 && token->power < -1) /* as in [E-9] */
        *token = (struct token){ TOKEN_NUMBER, "", 1, 1, token->power, true, token->after_blank };
    return text;
}

void spell_out(const char *heading, struct token tokens[HEADING_MAX + 3])
{
    char plain[HEADING_MAX];
    simplify(heading, plain);
    struct token *token = tokens;
    *token++ = (struct token){ TOKEN_END };
    for (const char *c = plain; c[strspn(c, " _")]; token++) {
        *token = (struct token){ TOKEN_SIGN, .after_blank = c == plain || *c == ' ', .power = 1 };
        c += strspn(c, " _");
        if (is_times(c)) {
            token->text[0] = '*';
            c++;
        } else if (isalpha((unsigned char)*c)) {
            c = read_word(c, token);
        } else if (isdigit(
                       (unsigned char)c[*c == '.' && !isalnum((unsigned char)token[-1].text[0])])) {
            c = read_number(c, token);
        } else {
            token->text[0] = *c++;
            if (strchr(")]", token->text[0]))
                read_exponent(&c, false, &token->power);
        }
    }
    token[0] = token[1] = (struct token){ TOKEN_END };
}
