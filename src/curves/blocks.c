#include "curves/blocks.h"

#include "base/memory.h"
#include "curves/header.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct block *blocks_add(struct blocks *blocks, int width, int line, struct error *error)
{
    if (blocks->count > BLOCKS_MAX) {
        error_set(error, "line %d: more than %d blocks", line, BLOCKS_MAX);
        return NULL;
    }
    struct block *grown = grown_by_one(blocks->block, (size_t)blocks->count, sizeof *grown);
    blocks->block = grown ? grown : blocks->block;
    struct column *columns = grown ? calloc((size_t)width + 1, sizeof *columns) : NULL;
    if (!columns) {
        (void)out_of_memory(error);
        return NULL;
    }
    for (int i = 0; i < width; i++)
        columns[i].line = line;
    grown[blocks->count] = (struct block){ .width = width, .column = columns };
    return &grown[blocks->count++];
}

void blocks_free(struct blocks *blocks)
{
    for (int i = 0; i < blocks->count; i++)
        free(blocks->block[i].column);
    free(blocks->block);
    *blocks = (struct blocks){ 0 };
}

int block_column_of(const struct block *block, enum subject subject)
{
    for (int i = 0; i < block->width; i++) {
        const struct heading heading = heading_parse(block->column[i].name);
        if (heading.subject == subject && heading.edge == EDGE_NONE)
            return i;
    }
    return -1;
}

/* The rows up to the next blank line or comment, with the notes above them. */
static struct block *add_stretch(const struct sheet *sheet, size_t first, struct blocks *blocks,
                                 struct error *error)
{
    size_t end = first + 1;
    int width = sheet->row[first].count;
    for (; end < sheet->row_count && !sheet->row[end].after_gap; end++)
        width = sheet->row[end].count > width ? sheet->row[end].count : width;
    struct block *block = blocks_add(blocks, width, sheet->row[first].line, error);
    if (!block)
        return NULL;
    block->first_row = first;
    block->end_row = end;
    block->first_note = first > 0 ? sheet->row[first - 1].notes_above : 0;
    block->end_note = end < sheet->row_count ? sheet->row[first].notes_above : sheet->note_count;
    return header_read(sheet, block, error) ? block : NULL;
}

/* Whether `next` goes over the masses of `block` again, in the same direction. */
static bool starts_over(const struct sheet *sheet, const struct block *block,
                        const struct block *next)
{
    const int named = block_column_of(block, SUBJECT_MASS), mass = named < 0 ? 0 : named;
    if (block->width > 2 && block_column_of(block, SUBJECT_LIFETIME) >= 0)
        return false;
    const double first = sheet_cell(sheet, block->first_row, mass).value;
    const double span = sheet_cell(sheet, block->end_row - 1, mass).value - first;
    const double from = (sheet_cell(sheet, next->first_row, mass).value - first) / span;
    const double to = (sheet_cell(sheet, next->end_row - 1, mass).value - first) / span;
    return isfinite(from) && from < 0.5 && to > from && to > 0;
}

static bool same_headings(const struct block *a, const struct block *b)
{
    bool same = a->width == b->width;
    for (int i = 0; same && i < a->width; i++)
        same = strcmp(a->column[i].name, b->column[i].name) == 0;
    return same;
}

/* Among the numbers, a line of text must belong to a header. */
static bool check_interruption(const struct sheet *sheet, const struct block *block,
                               const struct block *next, bool *is_interrupted, struct error *error)
{
    const struct note *stray = next->damaged;
    const int right_below = sheet->row[next->first_row - 1].line + 1;
    const bool is_header = next->headings && next->headings->first_word &&
                           (strcmp(block->column[0].name, next->column[0].name) == 0 ||
                            block_column_of(next, SUBJECT_MASS) >= 0);
    *is_interrupted = false;
    for (size_t i = next->first_note; i < sheet->row[next->first_row].notes_above; i++) {
        const struct note *note = &sheet->note[i];
        *is_interrupted |= note->first_word != NULL;
        const bool belongs = is_header && (note == next->headings || note->line > right_below);
        stray = !stray && note->first_word && !belongs ? note : stray;
    }
    return !stray || cell_check((struct cell){ NAN, stray->first_word, stray->line }, error);
}

static void inherit_headings(const struct block *from, struct block *to)
{
    for (int i = 0; i < from->width && i < to->width; i++) {
        memcpy(to->column[i].name, from->column[i].name, sizeof to->column[i].name);
        to->column[i].line = from->column[i].line;
    }
    to->is_headed = from->is_headed && from->width == to->width;
    to->by_blanks = from->by_blanks;
}

/* Joins the last block to the one before it, if it only continues that. */
static bool join_last(const struct sheet *sheet, bool at_restarts, struct blocks *blocks,
                      struct error *error)
{
    struct block *next = &blocks->block[blocks->count - 1], *block = next - 1;
    bool is_interrupted;
    if (!check_interruption(sheet, block, next, &is_interrupted, error))
        return false;
    const struct heading first = heading_parse(next->column[0].name);
    const bool has_header = is_interrupted || (next->is_headed && first.has_unit &&
                                               block->end_row > block->first_row + 1);
    const bool restarts = at_restarts && blocks->count <= BLOCKS_MAX &&
                          (has_header || next->width == block->width) &&
                          starts_over(sheet, block, next);
    if (restarts && !has_header)
        inherit_headings(block, next);
    const bool requalified = is_interrupted && next->first_note < next->end_note &&
                             is_metadata(&sheet->note[next->first_note]);
    if (restarts || requalified || (has_header && !same_headings(block, next)))
        return true;
    block->end_row = next->end_row;
    block->end_note = next->end_note;
    free(next->column);
    blocks->count--;
    return true;
}

static bool check_numbers(const struct sheet *sheet, size_t row, struct error *error)
{
    for (int i = 0; i < sheet->row[row].count; i++)
        if (!cell_check(sheet_cell(sheet, row, i), error))
            return false;
    return true;
}

static bool check_rows(const struct sheet *sheet, const struct block *block, struct error *error)
{
    const struct sheet_row *first = &sheet->row[block->first_row];
    for (size_t i = block->first_row + 1; i < block->end_row; i++) {
        const struct sheet_row *row = &sheet->row[i];
        const bool is_padded = block->is_headed && row->count <= block->width &&
                               row->count + row->empty_cells >= block->width &&
                               first->count + first->empty_cells >= block->width;
        if (row->count != first->count && !is_padded)
            return check_numbers(sheet, block->first_row, error) &&
                   check_numbers(sheet, i, error) &&
                   failure(error, "line %d: %d columns, but line %d has %d", row->line, row->count,
                           first->line, first->count);
        if ((row->separator == ',') != (first->separator == ','))
            return failure(error, "line %d: commas %s the columns, unlike in line %d", row->line,
                           row->separator == ',' ? "separate" : "do not separate", first->line);
    }
    return true;
}

bool blocks_find(const struct sheet *sheet, bool at_restarts, struct blocks *blocks,
                 struct error *error)
{
    *blocks = (struct blocks){ 0 };
    for (size_t row = 0; row < sheet->row_count; row = blocks->block[blocks->count - 1].end_row)
        if (!add_stretch(sheet, row, blocks, error) ||
            (row > 0 && !join_last(sheet, at_restarts, blocks, error)))
            return false;
    for (int i = 0; i < blocks->count; i++)
        if (!check_rows(sheet, &blocks->block[i], error))
            return false;
    return true;
}
