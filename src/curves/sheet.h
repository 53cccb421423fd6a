/* The rows of numbers in a text file, and the lines of text between them.
 *
 * Columns are separated by blanks, tabs, commas or semicolons. A comma is a decimal mark where
 * something else separates. "#", "%" and "!" start a comment. Fortran's 1.0D-3, the Unicode minus,
 * quoted numbers, "nan" and HEPData's "-" are understood (doc/curves.md). */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { COLUMNS_MAX = 64 };

struct cell {
    double value;
    const char *word; /* what stands there if it is no number; else NULL */
    int line;
};

struct sheet_row {
    size_t first_cell;
    int count, empty_cells; /* the latter follow the last that counts */
    int line;
    char separator;
    size_t notes_above; /* in the whole sheet */
    bool after_gap;     /* anything but a row precedes it */
};

/* A comment, a title, a header, or a row that is damaged beyond recognition. */
struct note {
    const char *text; /* without the mark of a comment */
    int line;
    const char *first_word;  /* its first field that is no number; NULL in a comment */
    int count, number_count; /* of its fields */
};

/* Zeroed, it is empty. It points into the text that it was made from. */
struct sheet {
    struct cell *cell;
    struct sheet_row *row;
    struct note *note;
    size_t cell_count, row_count, note_count;
    bool numbers_only; /* from the first row on, comments apart */
    char *fields;
};

/* Overwrites the text. Errors begin with "line N". Call sheet_free in either case. */
bool sheet_parse(char *text, struct sheet *sheet, struct error *error);
void sheet_free(struct sheet *sheet);

/* To fill a sheet from another format: cells join the last row. */
bool sheet_add_row(struct sheet *sheet, int line, struct error *error);
bool sheet_add_cell(struct sheet *sheet, struct cell cell, struct error *error);
bool sheet_add_note(struct sheet *sheet, struct note note, struct error *error);
struct cell cell_from_text(const char *text, int line);

/* Beyond the end of its row a cell is empty. */
struct cell sheet_cell(const struct sheet *sheet, size_t row, int column);

/* Fails with the line and the word, if the cell holds no number. */
bool cell_check(struct cell cell, struct error *error);
