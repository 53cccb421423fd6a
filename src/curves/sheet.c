#include "curves/sheet.h"

#include "base/memory.h"
#include "base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

/* In 1,234 or 1.234 the mark may as well group thousands; in 0,234 or 1.5 it surely does not. */
enum mark { POINT, COMMA, MARKS };

struct marks {
    bool sure[MARKS];
    const char *doubtful[MARKS]; /* the first such number */
    int doubtful_line[MARKS];
};

struct row {
    int count, empty_cells, number_count;
    bool has_signs;      /* HEPData's "-" or "<" */
    int leading_figures; /* how many fields, from the first on, look much like numbers */
    struct marks marks;
    struct cell cell[COLUMNS_MAX];
    const char *first_word; /* the first field that is not a number */
    char separator;
};

static const struct {
    const char *from;
    char to;
} look_alikes[] = {
    { "\u2212", '-' }, { "\u2013", '-' }, { "\u00A0", ' ' }, { "\u202F", ' ' }, { "\u2009", ' ' },
};

/* "5%" and a "5 %" that ends its field are percentages, and must not pass for 5. */
static bool begins_comment(const char *start, const char *end, const char *next)
{
    if (*next != '%')
        return *next == '#' || *next == '!';
    const bool attached = end > start && end[-1] != ' ' && end[-1] != '\t';
    while (end > start && end[-1] == ' ')
        end--;
    const bool after_digit = end > start && isdigit((unsigned char)end[-1]);
    return !after_digit || !(attached || strchr(",;\t\"", next[1 + strspn(next + 1, " ")]));
}

/* The length of a spreadsheet's #N/A or #DIV/0!, which must not pass for a comment; or 0. */
static size_t error_cell_length(const char *text)
{
    if (*text != '#')
        return 0;
    const size_t word = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (word > 3 && (text[word] == '!' || text[word] == '?'))
        return word + 1;
    return word == strlen("#N/A") && strncmp(text, "#N/A", word) == 0 ? word : 0;
}

/* Drops the comment and brings look-alike characters to ASCII. */
static void simplify(char *line)
{
    char *out = line;
    for (const char *in = line, *cell_end = line; *in;) {
        cell_end = in < cell_end ? cell_end : in + error_cell_length(in);
        if (in >= cell_end && begins_comment(line, out, in))
            break;
        char character = *in;
        size_t length = 1;
        for (int i = 0; (character & 0x80) && i < COUNT_OF(look_alikes); i++) {
            if (strncmp(in, look_alikes[i].from, strlen(look_alikes[i].from)) == 0) {
                character = look_alikes[i].to;
                length = strlen(look_alikes[i].from);
            }
        }
        *out++ = character;
        in += length;
    }
    *out = '\0';
}

static char *trim(char *text, const char *padding)
{
    text += strspn(text, padding);
    size_t length = strlen(text);
    while (length > 0 && strchr(padding, text[length - 1]))
        text[--length] = '\0';
    return text;
}

/* In "1,5 2,5" blanks separate; in "1,5", "1, 5", "m a,limit" and "a 1.5,2.5" commas do. */
static char separator_of(const char *line)
{
    if (strchr(line, ';'))
        return ';';
    const char *comma = strchr(line, ',');
    for (const char *c = comma; c; c = strchr(c + 1, ','))
        if (c == line || !isdigit((unsigned char)c[-1]) || !isdigit((unsigned char)c[1]) ||
            c[1 + strspn(c + 1, DIGITS)] == '.')
            return ',';
    return comma && !strpbrk(line, " \t") ? ',' : ' ';
}

/* Cuts the next field off the line; NULL after the last. */
static char *next_field(char **rest, char separator)
{
    char *field = *rest, *end = field;
    if (!field)
        return NULL;
    for (bool quoted = false; *end; end++) {
        quoted ^= *end == '"';
        if (!quoted && (*end == separator || (separator == ' ' && *end == '\t')))
            break;
    }
    *rest = *end ? end + 1 + strspn(end + 1, " \t") : NULL;
    *end = '\0';
    return trim(field, " \t\"");
}

static bool parse_number(const char *field, double *value)
{
    char plain[64];
    const size_t length = strlen(field);
    if (length == 0 || length >= sizeof plain || strpbrk(field, "xX"))
        return false;
    for (size_t i = 0; i <= length; i++) {
        plain[i] = field[i];
        if (field[i] == ',')
            plain[i] = '.';
        else if (field[i] == 'D' || field[i] == 'd')
            plain[i] = 'e';
    }
    char *end;
    *value = strtod(plain, &end);
    return *end == '\0';
}

static bool is_gap(const char *field)
{
    return strcmp(field, "-") == 0;
}

struct cell cell_from_text(const char *text, int line)
{
    struct cell cell = { NAN, NULL, line };
    const char *number = *text == '<' ? text + 1 : text; /* an upper limit */
    if (!is_gap(text) && !parse_number(number, &cell.value))
        cell = (struct cell){ NAN, text, line };
    return cell;
}

static void note_mark(struct marks *marks, const char *number, int line)
{
    const char *first = number + strspn(number, "< +-"), *sign = first + strspn(first, DIGITS);
    if (*sign != '.' && *sign != ',')
        return;
    const enum mark mark = *sign == ',' ? COMMA : POINT;
    if (*first == '0' || sign == first || sign - first > 3 || strspn(sign + 1, DIGITS) != 3 ||
        sign[4] != '\0') {
        marks->sure[mark] = true;
    } else if (!marks->doubtful[mark]) {
        marks->doubtful[mark] = number;
        marks->doubtful_line[mark] = line;
    }
}

static void merge_marks(struct marks *all, const struct marks *more)
{
    for (int mark = 0; mark < MARKS; mark++) {
        all->sure[mark] |= more->sure[mark];
        if (!all->doubtful[mark]) {
            all->doubtful[mark] = more->doubtful[mark];
            all->doubtful_line[mark] = more->doubtful_line[mark];
        }
    }
}

/* A doubtful mark is the decimal mark if the file's other numbers say so. By default a point is. */
static bool check_marks(const struct marks *marks, struct error *error)
{
    const bool settled[MARKS] = {
        [POINT] = !marks->sure[COMMA], [COMMA] = marks->sure[COMMA] && !marks->sure[POINT]
    };
    for (int mark = 0; mark < MARKS; mark++)
        if (marks->doubtful[mark] && !settled[mark])
            return failure(error,
                           "line %d: in '%s' the %s may mark decimals or thousands; write decimal "
                           "points throughout, and do not group digits",
                           marks->doubtful_line[mark], marks->doubtful[mark],
                           mark == COMMA ? "comma" : "point");
    return true;
}

static void parse_row(char *line, int number, struct row *row)
{
    simplify(line);
    line = trim(line, " \t");
    *row = (struct row){ .separator = separator_of(line) };
    for (size_t n = strlen(line); n > 0 && (line[n - 1] == row->separator || line[n - 1] == ' ');
         n--) {
        row->empty_cells += line[n - 1] != ' ';
        line[n - 1] = '\0';
    }
    char *rest = *line ? line : NULL;
    for (const char *field; (field = next_field(&rest, row->separator)); row->count++) {
        const struct cell cell = row->cell[row->count % COLUMNS_MAX] =
            cell_from_text(field, number);
        if (cell.word && !row->first_word)
            row->first_word = field;
        row->has_signs |= is_gap(field) || *field == '<';
        if (!cell.word && !is_gap(field)) {
            row->number_count++;
            note_mark(&row->marks, field, number);
        }
        const bool figure =
            !strchr(field, ' ') && isdigit((unsigned char)field[strspn(field, "+-.<>~")]);
        if (row->leading_figures == row->count && (figure || (is_gap(field) && row->count > 0)))
            row->leading_figures++;
    }
}

bool sheet_add_row(struct sheet *sheet, int line, struct error *error)
{
    struct sheet_row *rows = grown_by_one(sheet->row, sheet->row_count, sizeof *rows);
    if (!rows)
        return out_of_memory(error);
    sheet->row = rows;
    rows[sheet->row_count++] = (struct sheet_row){ .first_cell = sheet->cell_count,
                                                   .line = line,
                                                   .notes_above = sheet->note_count };
    return true;
}

bool sheet_add_cell(struct sheet *sheet, struct cell cell, struct error *error)
{
    struct cell *cells = grown_by_one(sheet->cell, sheet->cell_count, sizeof *cells);
    if (!cells)
        return out_of_memory(error);
    sheet->cell = cells;
    cells[sheet->cell_count++] = cell;
    return ++sheet->row[sheet->row_count - 1].count <= COLUMNS_MAX ||
           failure(error, "line %d: more than %d columns", cell.line, COLUMNS_MAX);
}

bool sheet_add_note(struct sheet *sheet, struct note note, struct error *error)
{
    struct note *notes = grown_by_one(sheet->note, sheet->note_count, sizeof *notes);
    if (!notes)
        return out_of_memory(error);
    sheet->note = notes;
    notes[sheet->note_count++] = note;
    return true;
}

static bool add_numbers(struct sheet *sheet, const struct row *row, int line, struct error *error)
{
    const bool follows = sheet->row_count > 0 && sheet->row[sheet->row_count - 1].line == line - 1;
    if (!sheet_add_row(sheet, line, error))
        return false;
    struct sheet_row *added = &sheet->row[sheet->row_count - 1];
    added->empty_cells = row->empty_cells;
    added->separator = row->separator;
    added->after_gap = !follows;
    sheet->numbers_only &= !row->first_word && !row->has_signs;
    for (int i = 0; i < row->count; i++)
        if (!sheet_add_cell(sheet, row->cell[i % COLUMNS_MAX], error))
            return false;
    return true;
}

static bool add_text(struct sheet *sheet, const struct row *row, const char *text, int line,
                     struct error *error)
{
    struct note note = { text, line, NULL, row->count, row->number_count };
    if (row->count == 0) {
        note.text += strspn(text, " \t#%!");
    } else {
        note.first_word = row->first_word ? row->first_word : "-";
        sheet->numbers_only &= sheet->row_count == 0;
    }
    return !*note.text || sheet_add_note(sheet, note, error);
}

struct cell sheet_cell(const struct sheet *sheet, size_t row, int column)
{
    const struct sheet_row *cells = &sheet->row[row];
    return column < cells->count ? sheet->cell[cells->first_cell + (size_t)column]
                                 : (struct cell){ NAN, "", cells->line };
}

bool cell_check(struct cell cell, struct error *error)
{
    if (cell.word && !*cell.word)
        return failure(error, "line %d: a value is missing; write nan or - for a gap", cell.line);
    return !cell.word || failure(error, "line %d: '%.60s' is not a number", cell.line, cell.word);
}

/* Text below the last row can head nothing. */
static bool check_end(const struct sheet *sheet, struct error *error)
{
    const size_t below = sheet->row_count > 0 ? sheet->row[sheet->row_count - 1].notes_above : 0;
    const struct note *stray = NULL;
    for (size_t i = below; i < sheet->note_count; i++)
        if (sheet->note[i].first_word && (!stray || sheet->row_count == 0))
            stray = &sheet->note[i];
    if (stray)
        return cell_check((struct cell){ NAN, stray->first_word, stray->line }, error);
    return sheet->row_count > 0 || failure(error, "line 1: the file has no numbers");
}

bool sheet_parse(char *text, struct sheet *sheet, struct error *error)
{
    *sheet = (struct sheet){ .numbers_only = true, .fields = strdup(text) };
    if (!sheet->fields)
        return out_of_memory(error);
    struct marks marks = { 0 };
    char *fields = sheet->fields;
    int number = 0;
    for (const char *line; (line = strsep(&text, "\n"));) {
        struct row row;
        parse_row(strsep(&fields, "\n"), ++number, &row);
        const bool is_row = row.first_word ? row.leading_figures >= 2 : row.number_count > 0;
        if (is_row)
            merge_marks(&marks, &row.marks);
        if (is_row ? !add_numbers(sheet, &row, number, error)
                   : !add_text(sheet, &row, line, number, error))
            return false;
    }
    return check_end(sheet, error) && check_marks(&marks, error);
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->cell);
    free(sheet->row);
    free(sheet->note);
    free(sheet->fields);
    *sheet = (struct sheet){ 0 };
}
