/* Finds the headings of the columns among the lines above a block of numbers. */
#pragma once

#include "curves/blocks.h"

/* Fills the block's columns from its notes, given its width and its first row. Fails if a line is
 * surely a damaged row, and sets `damaged` if one may be. */
bool header_read(const struct sheet *sheet, struct block *block, struct error *error);

/* HEPData begins the lines that describe a table with "#:". */
static inline bool is_metadata(const struct note *note)
{
    return !note->first_word && note->text[0] == ':';
}

/* Adds to the column's label, which `column` may name. */
void column_add_label(struct column *column, const char *text);
