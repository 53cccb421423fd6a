/* Tables of numbers in text files, as programs, spreadsheets and people write them.
 *
 * Columns are separated by blanks, tabs, commas or semicolons. A comma is a decimal mark where
 * something else separates. Titles and headers may precede the numbers; "#", "%" and "!" start a
 * comment. Fortran's 1.0D-3, the Unicode minus, quoted numbers and "nan" are understood. What
 * could be read in two ways is refused (doc/limits.md). */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { COLUMNS_MAX = 16 };

struct energy_unit {
    const char *name;
    double per_GeV;
};

struct columns {
    size_t row_count;
    int column_count;
    bool comma_separated;
    double *value;                  /* [row * column_count + column] */
    int *line;                      /* of each row in the file */
    const struct energy_unit *unit; /* the first that the header names in brackets, or NULL */
    int other_unit_line;            /* where the header goes on to name another, or 0 */
    int late_mass_line;             /* of a header that puts the mass after another column, or 0 */
};

/* Overwrites the text. Errors begin with "line N". Call columns_free in either case. */
bool columns_parse(char *text, struct columns *columns, struct error *error);

/* The same from a file, which errors then name. */
bool columns_read(const char *path, struct columns *columns, struct error *error);

/* A curve has two columns. A third, such as an error, is passed over where that is unambiguous. */
bool columns_check_curve(const struct columns *columns, struct error *error);

void columns_free(struct columns *columns);
