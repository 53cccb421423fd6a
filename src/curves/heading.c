#include "curves/heading.h"

#include "base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// clang-format off
static const struct known_unit {
    const char *name;
    enum dimension dimension; /* DIMENSIONS for a pure number */
    int decade;
    bool is_short; /* so that it may as well be a symbol */
} units[] = {
    { "eV", ENERGY, -9 }, { "keV", ENERGY, -6 }, { "MeV", ENERGY, -3 }, { "GeV", ENERGY, 0 },
    { "TeV", ENERGY, 3 }, { "PeV", ENERGY, 6 }, { "meV", ENERGY, -12 }, { "ueV", ENERGY, -15 },
    { "mueV", ENERGY, -15 }, { "microeV", ENERGY, -15 }, { "neV", ENERGY, -18 },
    { "peV", ENERGY, -21 },
    { "km", LENGTH, 5, true }, { "m", LENGTH, 2, true }, { "cm", LENGTH, 0, true },
    { "mm", LENGTH, -1, true }, { "um", LENGTH, -4, true }, { "mum", LENGTH, -4, true },
    { "micron", LENGTH, -4 }, { "nm", LENGTH, -7, true }, { "meters", LENGTH, 2 },
    { "metres", LENGTH, 2 },
    { "s", TIME, 12, true }, { "sec", TIME, 12, true }, { "seconds", TIME, 12 },
    { "ms", TIME, 9, true }, { "us", TIME, 6, true }, { "mus", TIME, 6, true },
    { "ns", TIME, 3, true }, { "ps", TIME, 0, true }, { "fs", TIME, -3, true },
    { "barn", AREA, 12 }, { "mb", AREA, 9, true }, { "ub", AREA, 6, true },
    { "mub", AREA, 6, true }, { "nb", AREA, 3 }, { "pb", AREA, 0 }, { "fb", AREA, -3 },
    { "ab", AREA, -6, true }, { "zb", AREA, -9, true },
    { "%", DIMENSIONS, -2 }, { "percent", DIMENSIONS, -2 }, { "pct", DIMENSIONS, -2 },
    { "permille", DIMENSIONS, -3 }, { "permil", DIMENSIONS, -3 }, { "ppm", DIMENSIONS, -6 },
    { "ppb", DIMENSIONS, -9 }, { "rad", DIMENSIONS, 0, true }, { "mrad", DIMENSIONS, -3 },
};

static const char *const foreign_units[] = {
    "kg", "amu", "Hz", "kHz", "MHz", "GHz", "THz", "erg", "events", "arb", "arbitrary", "deg",
    "degrees", "million", "millions", "billion", "mille", "cent", NULL,
};
static const char *const mass_symbols[] = {
    "m", "ma", "malp", "maxion", "mx", "ms", "mphi", "mchi", "map", "x", "xlow", "xhigh", "xmin",
    "xmax", "mlow", "mhigh", "mmin", "mmax", "bin", "frequency", "freq", NULL,
};
static const char *const lifetime_words[] = { "ctau", "tau", "lifetime", "lifetimes", "ct", NULL };
static const char *const limit_words[] = {
    "limit", "limits", "UL", "CL", "CLs", "BR", "BF", "branching", "observed", "obs", "expected",
    "exp", "coupling", "couplings", "bound", "xsec", "cross", NULL,
};
static const char *const limit_symbols[] = { "g", "y", "fa", "sigma", "epsilon", "eps", NULL };
static const char *const error_words[] = {
    "err", "error", "errors", "unc", "uncertainty", "stat", "sys", "syst", NULL,
};
static const char *const low_words[] = {
    "low", "lo", "lower", "min", "from", "start", "xlow", "xmin", "mlow", "mmin", NULL,
};
static const char *const high_words[] = {
    "high", "hi", "upper", "up", "max", "end", "xhigh", "xmax", "mhigh", "mmax", NULL,
};
static const char *const square_words[] = { "sq", "squared", NULL };
static const char *const factor_words[] = { "times", "by", "factor", "scale", NULL };
static const char *const beam_words[] = { "sqrt", "sqrts", "energy", "beam", "cmenergies", NULL };
static const char *const fillers[] = {
    "in", "of", "unit", "units", "is", "are", "the", "all", "given", "per", "inv", "inverse",
    "times", "column", "col", "columns", "axis", "c", "dimensionless", "unitless", "none", NULL,
};
static const char *const harmless[] = {
    "a", "alp", "axion", "l", "ratio", "ratios", "fraction", "fractions", "section", "value",
    "values", "median", "decay", "length", "proper", "first", "second", NULL,
};
// clang-format on

static bool is(const struct token *token, const char *text)
{
    const bool same_start = tolower((unsigned char)*token->text) == tolower((unsigned char)*text);
    return same_start && strcasecmp(token->text, text) == 0;
}

static bool is_among(const struct token *token, const char *const words[])
{
    while (*words && !is(token, *words))
        words++;
    return *words != NULL;
}

static bool is_sign(const struct token *token, const char *signs)
{
    return token->kind == TOKEN_SIGN && strchr(signs, token->text[0]);
}

/* Capitals matter only between meV and MeV, and between peV and PeV. */
static const struct known_unit *unit_of(const struct token *token)
{
    const struct known_unit *found = NULL;
    for (int i = 0; i < COUNT_OF(units); i++)
        if (is(token, units[i].name) && (!found || strcmp(token->text, units[i].name) == 0))
            found = &units[i];
    return found;
}

/* Where a token stands. */
enum place {
    IN_NAME,
    IN_ARGUMENT,    /* m(a) */
    IN_PARENTHESES, /* m (GeV) */
    IN_BRACKETS     /* m [GeV] */
};

struct scan {
    struct heading heading;
    struct group {
        enum place place;
        bool is_inverted;
        struct unit before;
    } group[HEADING_MAX];
    int depth;
    bool mass, lifetime, limit, limit_symbol, error, squared, transfer;
    const struct token *last_scale; /* the last token that went into the unit */
};

static enum place place_opened_by(const struct token *opening)
{
    for (const struct token *t = opening + 1; t->kind != TOKEN_END && !is_sign(t, ")]"); t++)
        if (is_sign(t, "=>"))
            return IN_ARGUMENT;
    if (is_sign(opening, "["))
        return IN_BRACKETS;
    return opening->after_blank || is_sign(opening - 1, "/") ? IN_PARENTHESES : IN_ARGUMENT;
}

/* In [1/GeV] and "per GeV", but not in m/GeV. */
static bool is_inverted(const struct scan *scan, const struct token *token)
{
    const struct token *before = token - 1;
    if (is(before, "per") || is(before, "inv") || is(before, "inverse"))
        return true;
    if (!is_sign(before, "/"))
        return false;
    before--;
    const bool one = before->kind == TOKEN_NUMBER && before->mantissa == 1 && before->decade == 0;
    return before == scan->last_scale || is_sign(before, "[(") || one;
}

static void note_scale(struct scan *scan, const struct token *token)
{
    scan->last_scale = token;
    scan->heading.has_unit = true;
    scan->heading.in_brackets |= scan->depth > 0;
}

static void take_unit(struct scan *scan, const struct token *token, const struct known_unit *known)
{
    struct heading *heading = &scan->heading;
    const bool cancels = is_sign(token - 1, "*") && token[-2].kind == TOKEN_WORD &&
                         token - 2 != scan->last_scale; /* g × GeV */
    const int power = is_inverted(scan, token) || cancels ? -token->power : token->power;
    heading->unit.decade += power * known->decade;
    if (known->dimension < DIMENSIONS)
        heading->unit.power[known->dimension] += power;
    if (strcmp(token->text, "mev") == 0)
        heading->ambiguity = "'mev' may be MeV or meV";
    note_scale(scan, token);
}

/* Gives the last token that belongs to the number. Most are no factor: 95% CL, cτ = 1 mm. */
static const struct token *take_number(struct scan *scan, const struct token *token)
{
    struct heading *heading = &scan->heading;
    const struct token *before = token - 1, *after = token + 1;
    const bool opens = is_sign(before, "[("), has_unit = unit_of(after) != NULL;
    const bool times = is_sign(before, "*") || is_among(before, factor_words) ||
                       (is_sign(before, ":=") && is_among(before - 1, factor_words));
    const bool divides =
        is_sign(before, "/") && (before[-1].kind != TOKEN_NUMBER || is_inverted(scan, token));
    const bool announced =
        is(before, "in") || is(before, "units") || is(before, "unit") ||
        (before->kind != TOKEN_END && (is(before - 1, "units") || is(before - 1, "unit")));
    const bool is_round =
        token->mantissa == 1 && (token->decade < 0 || token->decade > (times ? 0 : 1));
    const bool in_unit = has_unit && !is(after, "%") &&
                         (announced || (opens && (scan->group[scan->depth].place == IN_BRACKETS ||
                                                  scan->mass || scan->lifetime)));
    const bool is_value = !announced && !times && (is_sign(before, "=<>@") || is(before, "at"));
    const bool is_factor = token->scientific || in_unit ||
                           (is_round && (times || divides || announced || is_sign(after, "*") ||
                                         (opens && is_sign(after, ")]"))));
    const bool is_level = (token->mantissa == 90 || token->mantissa == 95) && !is_value &&
                          !after->after_blank && !is(after, "%"); /* limit_95_fb */
    if (!is_factor && token->mantissa != 1 && is_sign(after, "*") && after[1].scientific &&
        !is_value)
        heading->ambiguity = "only the power of ten may be the factor, or all of it";
    if (!is_factor && token->mantissa != 1 && is_sign(before, "[") && is_sign(after, "]"))
        snprintf(heading->unknown, WORD_MAX, "%g", token->mantissa);
    if (is_value || !is_factor || token->mantissa == 0)
        return has_unit && !is_level ? after : token;

    if (token->mantissa == 10 && token->scientific)
        heading->ambiguity = "10e-n is ten times 10^-n, which is often meant";
    const bool beside_name = times || (scan->depth == 0 && !divides && !announced && !has_unit);
    if (beside_name && token->mantissa == 1 && !(times && has_unit && scan->depth > 0)) {
        heading->factor_decade += token->decade;
        heading->factor_form = scan->depth > 0                ? FACTOR_BRACKETED
                               : times || is_sign(after, "*") ? FACTOR_TIMES
                                                              : FACTOR_BARE;
        return token;
    }
    if (beside_name && token->mantissa != 1)
        heading->ambiguity = "the factor may multiply the numbers or the quantity";
    const int power = is_inverted(scan, token) ? -1 : 1;
    heading->unit.mantissa *= pow(token->mantissa, power);
    heading->unit.decade += power * token->decade;
    note_scale(scan, token);
    return token;
}

/* Whether the word is one that we know. */
static bool take_name(struct scan *scan, const struct token *token)
{
    struct heading *heading = &scan->heading;
    const bool first = heading->names++ == 0, outside = scan->depth == 0;
    const bool mass = (first && is_among(token, mass_symbols)) ||
                      ((first || outside) && strncasecmp(token->text, "mass", 4) == 0);
    const bool lifetime = (first && is_among(token, lifetime_words)) ||
                          (outside && (is(token, "lifetime") || is(token, "ctau") ||
                                       (is(token, "length") && is(token - 1, "decay"))));
    const bool limit = is_among(token, limit_words), error = is_among(token, error_words);
    const bool symbol = first && is_among(token, limit_symbols);
    const bool low = is_among(token, low_words), high = is_among(token, high_words);
    scan->mass |= mass;
    scan->lifetime |= lifetime;
    scan->limit |= limit && (first || outside);
    scan->limit_symbol |= symbol;
    scan->error |= error && outside;
    scan->squared |= outside && (token->power == 2 || is_among(token, square_words));
    scan->transfer |= first && is(token, "q");
    heading->is_time |=
        lifetime && !is(token - 1, "c") && (is(token, "tau") || is(token, "lifetime"));
    heading->is_beam |= is_among(token, beam_words) || (first && is(token, "s"));
    heading->edge = low ? EDGE_LOW : high ? EDGE_HIGH : heading->edge;
    return mass || lifetime || limit || symbol || error || low || high || is_among(token, harmless);
}

static bool take_logarithm(struct heading *heading, const struct token *token)
{
    if (!is(token, "log") && !is(token, "lg") && !is(token, "ln"))
        return false;
    const double base = is(token, "ln") ? M_E : 10;
    const bool is_negated = is_sign(token - 1, "-") && token[-2].kind == TOKEN_END;
    heading->log_base = is_negated ? 1 / base : base;
    if (is(token, "log") && token->power != 10)
        heading->ambiguity = "'log' may be log10 or ln";
    return true;
}

static bool is_like_energy(const char *word)
{
    const size_t length = strlen(word);
    const char *end = word + (length > 2 ? length - 2 : length);
    return strcmp(end, "eV") == 0 || (strcasecmp(end, "ev") == 0 && strchr("kKmMgGtT", end[-1]));
}

static void take_word(struct scan *scan, const struct token *token)
{
    struct heading *heading = &scan->heading;
    const enum place place = scan->group[scan->depth].place;
    const struct known_unit *known = unit_of(token);
    const bool announced = heading->names > 0 && (is(token - 1, "in") || is_sign(token - 1, "/"));
    const bool is_symbol = heading->names == 0 && heading->log_base > 0; /* log10 (m/GeV) */
    if (known && (!known->is_short || scan->lifetime || is(token - 1, "in") ||
                  (place >= IN_PARENTHESES && !is_symbol))) {
        take_unit(scan, token, known);
        return;
    }
    if (is_like_energy(token->text))
        snprintf(heading->unknown, WORD_MAX, "%s", token->text);
    if (is(token, "e") && token->power > 2 && token->power < 30) /* BR_e9, but not E949 */
        snprintf(heading->unknown, WORD_MAX, "%.1s%d", token->text, token->power);
    if (is_among(token, fillers) || take_logarithm(heading, token) || take_name(scan, token))
        return;
    heading->other_words++;
    const bool alone = is_sign(token - 1, "(") && is_sign(token + 1, ")");
    if (place == IN_BRACKETS || is_among(token, foreign_units))
        snprintf(heading->unknown, WORD_MAX, "%s", token->text);
    else if ((place == IN_PARENTHESES && alone) ||
             ((scan->mass || scan->lifetime) && (announced || place == IN_PARENTHESES)))
        snprintf(heading->aside, WORD_MAX, "%s", token->text);
}

/* The whole of a bracket may be inverted or raised: 1/(10³ GeV), (TeV)^-1. */
static void close_group(struct scan *scan, const struct token *token)
{
    const struct group *group = &scan->group[scan->depth--];
    const int power = group->is_inverted ? -token->power : token->power;
    struct unit *unit = &scan->heading.unit;
    const struct unit *before = &group->before;
    if (abs(power) > 1) {
        if (unit->decade != before->decade || !units_are_alike(unit, before))
            snprintf(scan->heading.unknown, WORD_MAX, "^%d", power);
        return;
    }
    unit->mantissa = before->mantissa * pow(unit->mantissa / before->mantissa, power);
    unit->decade = before->decade + power * (unit->decade - before->decade);
    for (int i = 0; i < DIMENSIONS; i++)
        unit->power[i] = before->power[i] + power * (unit->power[i] - before->power[i]);
}

static void take_sign(struct scan *scan, const struct token *token)
{
    if (is_sign(token, "[("))
        scan->group[++scan->depth] =
            (struct group){ place_opened_by(token), is_inverted(scan, token), scan->heading.unit };
    else if (is_sign(token, ")]") && scan->depth > 0)
        close_group(scan, token);
    else if (is_sign(token, "%"))
        take_unit(scan, token, unit_of(token));
    else if (is_sign(token, "^") && token[-1].kind == TOKEN_NUMBER && token[-1].decade == 1)
        snprintf(scan->heading.unknown, WORD_MAX, "10^"); /* with no whole exponent */
    else if (is_sign(token, "=>") && scan->depth == 0) /* "τ → μ a" and "cτ = 1 mm" head limits */
        scan->limit = true;
    else if (is_sign(token, "+-") && token->after_blank && token[1].kind == TOKEN_END)
        scan->error = scan->heading.names > 0; /* HEPData's "stat +" */
    else if ((token->text[0] & 0x80) && scan->group[scan->depth].place == IN_BRACKETS)
        snprintf(scan->heading.unknown, WORD_MAX, "...");
    else if ((token->text[0] & 0x80) && scan->group[scan->depth].place == IN_PARENTHESES)
        snprintf(scan->heading.aside, WORD_MAX, "...");
}

struct heading heading_parse(const char *text)
{
    struct token tokens[HEADING_MAX + 3];
    spell_out(text, tokens);
    struct scan scan = { .heading.unit.mantissa = 1 };
    for (const struct token *token = tokens + 1; token->kind != TOKEN_END; token++) {
        if (token->kind == TOKEN_NUMBER)
            token = take_number(&scan, token);
        else if (token->kind == TOKEN_WORD)
            take_word(&scan, token);
        else
            take_sign(&scan, token);
    }
    scan.heading.subject = scan.error          ? SUBJECT_ERROR
                           : scan.limit        ? SUBJECT_LIMIT
                           : scan.mass         ? SUBJECT_MASS
                           : scan.lifetime     ? SUBJECT_LIFETIME
                           : scan.limit_symbol ? SUBJECT_LIMIT
                                               : SUBJECT_NONE;
    if (scan.squared && !scan.heading.has_unit &&
        (scan.heading.subject == SUBJECT_MASS || scan.transfer))
        scan.heading.ambiguity = "the numbers may be masses or their squares";
    return scan.heading;
}

struct heading heading_of_unit(const char *unit)
{
    char text[HEADING_MAX + 2];
    snprintf(text, sizeof text, "[%s]", unit);
    return heading_parse(text);
}

bool speaks_of_scale(const char *text)
{
    static const char *const words[] = { "unit", "units", "factor", "scale", "multiplier", NULL };
    struct token tokens[HEADING_MAX + 3];
    spell_out(text, tokens);
    const struct token *token = tokens + 1;
    while (token->kind != TOKEN_END && !is_among(token, words))
        token++;
    return token->kind != TOKEN_END;
}

bool units_are_alike(const struct unit *a, const struct unit *b)
{
    return memcmp(a->power, b->power, sizeof a->power) == 0;
}

bool unit_is_pure(const struct unit *unit)
{
    return units_are_alike(unit, &(struct unit){ 0 });
}

bool unit_is(const struct unit *unit, enum dimension dimension)
{
    struct unit simple = { 0 };
    simple.power[dimension] = 1;
    return units_are_alike(unit, &simple);
}
