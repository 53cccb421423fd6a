/* What the heading of a column says: its subject, its unit and any factor (doc/curves.md). */
#pragma once

#include "curves/spelling.h"

enum subject { SUBJECT_NONE, SUBJECT_MASS, SUBJECT_LIFETIME, SUBJECT_LIMIT, SUBJECT_ERROR };
enum edge { EDGE_NONE, EDGE_LOW, EDGE_HIGH };
enum dimension { ENERGY, LENGTH, TIME, AREA, DIMENSIONS };

/* mantissa × 10^decade, in powers of GeV, cm, ps and pb. The decade is apart so that 500 MeV comes
 * out as exactly 0.5 GeV. */
struct unit {
    double mantissa;
    int decade;
    int power[DIMENSIONS];
};

/* How a power of ten stands beside the name, where it is no part of the unit. */
enum factor_form {
    FACTOR_NONE,
    FACTOR_BARE,     /* 10^9 BR */
    FACTOR_TIMES,    /* BR × 10^9 */
    FACTOR_BRACKETED /* BR (× 10^9) */
};

struct heading {
    enum subject subject;
    enum edge edge;
    int names, other_words; /* words that are no unit; those of them that mean nothing to us */
    bool is_time, is_beam;  /* it speaks of τ and not cτ; of a collider's energy */

    struct unit unit;
    bool has_unit, in_brackets;
    enum factor_form factor_form;
    int factor_decade;
    double log_base; /* 0 unless it is a logarithm */

    char unknown[WORD_MAX]; /* a word where only a unit can stand; or empty */
    char aside[WORD_MAX];   /* a word where a unit often stands; or empty */
    const char *ambiguity;  /* or NULL */
};

struct heading heading_parse(const char *text);

/* Of a unit that stands alone, as in a keyword. */
struct heading heading_of_unit(const char *unit);

/* Whether it says anything on the size of the numbers. */
static inline bool heading_has_scale(const struct heading *heading)
{
    return heading->has_unit || heading->factor_form != FACTOR_NONE || heading->log_base > 0;
}

static inline bool is_lone_factor(const struct heading *heading)
{
    return heading->names == 0 && heading->factor_decade != 0;
}

/* Whether a remark or a qualifier's name has a word such as "units" or "factor". */
bool speaks_of_scale(const char *text);

bool unit_is_pure(const struct unit *unit);
bool unit_is(const struct unit *unit, enum dimension dimension);
bool units_are_alike(const struct unit *a, const struct unit *b);
