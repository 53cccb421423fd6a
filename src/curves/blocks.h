/* The tables in a sheet: runs of rows under one header. HEPData's CSV has one for each limit. */
#pragma once

#include "curves/heading.h"
#include "curves/sheet.h"

enum { BLOCKS_MAX = 1000 };

struct column {
    char name[HEADING_MAX];
    char label[HEADING_MAX]; /* its qualifiers and its block's title, separated by "; " */
    int line;
};

struct block {
    size_t first_row, end_row, first_note, end_note;
    int width;
    struct column *column;
    bool is_headed;
    bool by_blanks;                      /* only blanks tell its headings apart */
    int surplus;                         /* of headings over columns */
    const struct note *headings, *units; /* the lines that went into the names; or NULL */
    const struct note *damaged;          /* a line above it that may have been a row; or NULL */
};

struct blocks {
    struct block *block;
    int count;
};

/* A block begins under each header and, if `at_restarts`, where the masses start over after a blank
 * line or a comment. Call blocks_free in either case. */
bool blocks_find(const struct sheet *sheet, bool at_restarts, struct blocks *blocks,
                 struct error *error);

/* Appends a block of nameless columns; NULL on failure. */
struct block *blocks_add(struct blocks *blocks, int width, int line, struct error *error);
void blocks_free(struct blocks *blocks);

/* The first column that is headed so and is no edge of a bin, or -1. */
int block_column_of(const struct block *block, enum subject subject);
