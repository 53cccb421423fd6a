/* The one reader of curves and maps, for measurements and overlays (doc/curves.md).
 *
 * It never guesses in silence. What is doubtful is refused, with the line and the keyword that
 * settles it. In a file that version 1.0.0 may have read, the same message is a warning. */
#pragma once

#include "base/json.h"

#include <stddef.h>

/* The keywords, for a list of keys. `repeats` is for measurements alone. */
#define CURVE_KEYS                                                                                 \
    "column", "columns", "block", "mass_unit", "ctau_unit", "limit_unit", "y_factor", "repeats"

/* Masses are in GeV and cτ in cm. */
struct curve_point {
    double mass, mass_high; /* the same, except in a bin */
    double ctau;
    double limit, upper; /* the same, except between two edges */
    int line;
};

/* Zeroed, it is empty. */
struct curve {
    struct curve_point *point; /* in the order of the file */
    size_t count;
    bool has_bins, has_ctau, has_edges;

    char *source;    /* what warnings call it, or NULL */
    bool is_list;    /* its "lines" are then points */
    bool is_lenient; /* doubts are warnings */
    cJSON *warnings; /* a list of texts, or NULL */
};

struct curve_use {
    const char *unit; /* of a measurement's limit; NULL for an overlay, in powers of GeV */
    bool at_most_one;
};

/* `keywords` is an object, which may have other keys too. Call curve_free in either case. */
bool curve_read(struct curve *curve, const char *path, const cJSON *keywords, struct curve_use use,
                struct error *error);

/* The same from a list of rows. */
bool curve_from_list(struct curve *curve, const cJSON *list, const cJSON *keywords,
                     struct curve_use use, struct error *error);

/* The same from the text of a file, which it overwrites. */
bool curve_parse(struct curve *curve, char *text, const cJSON *keywords, struct curve_use use,
                 struct error *error);

void curve_free(struct curve *curve);

enum severity { WARNING, DOUBT, REFUSAL };

/* Reports on a line, and gives whether to go on. Errors do not name the source. */
bool curve_report(struct curve *curve, enum severity severity, int line, struct error *error,
                  const char *format, ...) PRINTF_LIKE(5);
