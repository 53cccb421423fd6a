#include "base/columns.h"

#include "base/names.h"
#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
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
    int line, count, number_count;
    int leading_figures; /* how many fields, from the first on, look much like numbers */
    int mass_field;      /* the first that is headed as a mass, from 1; or 0 */
    struct marks marks;
    double value[COLUMNS_MAX];
    const char *first_word; /* the first field that is not a number */
    bool comma_separated;
};

static const struct {
    const char *from;
    char to;
} look_alikes[] = {
    { "\u2212", '-' }, { "\u2013", '-' }, { "\u00A0", ' ' }, { "\u202F", ' ' }, { "\u2009", ' ' },
};

static const struct energy_unit *unit_in(const char *line)
{
    static const struct energy_unit units[] = {
        { "eV", 1e9 },
        { "keV", 1e6 },
        { "MeV", 1e3 },
        { "GeV", 1 },
    };
    while ((line = strpbrk(line, "[("))) {
        line += 1 + strspn(line + 1, " ");
        for (int i = 0; i < COUNT_OF(units); i++) {
            const size_t length = strlen(units[i].name);
            if (strncmp(line, units[i].name, length) != 0)
                continue;
            const char after = line[length + strspn(line + length, " ")];
            if (after == ']' || after == ')' || after == '/') /* no power, as in GeV^-1 */
                return &units[i];
        }
    }
    return NULL;
}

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
        for (size_t i = 0; (character & 0x80) && i < sizeof look_alikes / sizeof *look_alikes;
             i++) {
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

static void note_mark(struct marks *marks, const char *number, int line)
{
    const char *first = number + strspn(number, "+-"), *sign = first + strspn(first, DIGITS);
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

static bool names_mass(const char *field)
{
    static const char *const names[] = { "m", "ma", "m_a", "mass", "Mass", NULL };
    char word[8];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(field, " [(/"), field);
    return name_index(names, word) >= 0;
}

static struct row parse_row(char *line, int number)
{
    simplify(line);
    line = trim(line, " \t");
    const char separator = separator_of(line);
    for (size_t n = strlen(line); n > 0 && (line[n - 1] == separator || line[n - 1] == ' '); n--)
        line[n - 1] = '\0'; /* empty cells at the end */

    struct row row = { .line = number, .comma_separated = separator == ',' };
    char *rest = *line ? line : NULL;
    for (const char *field; (field = next_field(&rest, separator)); row.count++) {
        if (parse_number(field, &row.value[row.count % COLUMNS_MAX])) {
            row.number_count++;
            note_mark(&row.marks, field, number);
        } else if (!row.first_word) {
            row.first_word = field;
        }
        if (row.mass_field == 0 && row.first_word && names_mass(field))
            row.mass_field = row.count + 1;
        if (row.leading_figures == row.count && !strchr(field, ' ') &&
            isdigit((unsigned char)field[strspn(field, "+-.<>~")]))
            row.leading_figures++;
    }
    return row;
}

static bool not_a_number(const struct row *row, struct error *error)
{
    if (!*row->first_word)
        return failure(error, "line %d: a value is missing", row->line);
    return failure(error, "line %d: '%.60s' is not a number", row->line, row->first_word);
}

static bool append(struct columns *columns, const struct row *row, struct error *error)
{
    if (row->first_word)
        return not_a_number(row, error);
    if (row->count > COLUMNS_MAX)
        return failure(error, "line %d: more than %d columns", row->line, COLUMNS_MAX);
    if (columns->row_count == 0) {
        columns->column_count = row->count;
        columns->comma_separated = row->comma_separated;
    } else if (row->count != columns->column_count) {
        return failure(error, "line %d: %d columns, but line %d has %d", row->line, row->count,
                       columns->line[0], columns->column_count);
    } else if (row->comma_separated != columns->comma_separated) {
        return failure(error, "line %d: commas %s the columns, unlike in line %d", row->line,
                       row->comma_separated ? "separate" : "do not separate", columns->line[0]);
    }
    const size_t n = columns->row_count, width = (size_t)row->count;
    if ((n & (n - 1)) == 0) { /* full at every power of two */
        const size_t capacity = n > 0 ? 2 * n : 1;
        double *value = realloc(columns->value, capacity * width * sizeof *value);
        if (value)
            columns->value = value;
        int *line = realloc(columns->line, capacity * sizeof *line);
        if (line)
            columns->line = line;
        if (!value || !line)
            return out_of_memory(error);
    }
    memcpy(columns->value + n * width, row->value, width * sizeof *row->value);
    columns->line[columns->row_count++] = row->line;
    return true;
}

/* Whether a line above the numbers is no header but a mistyped row. */
static bool is_mistyped(const struct row *above, const struct row *first)
{
    return above->leading_figures >= 2 ||
           (above->count == first->count + 1 && above->number_count == first->count) ||
           (above->count == first->count && 2 * above->number_count >= above->count);
}

bool columns_parse(char *text, struct columns *columns, struct error *error)
{
    *columns = (struct columns){ 0 };
    struct row header = { 0 };
    struct marks marks = { 0 };
    int number = 0;
    for (char *line; (line = strsep(&text, "\n"));) {
        const struct energy_unit *unit = columns->row_count == 0 ? unit_in(line) : NULL;
        const struct row row = parse_row(line, ++number);
        if (unit && (row.count == 0 || row.first_word)) {
            columns->unit = columns->unit ? columns->unit : unit;
            columns->other_unit_line = unit != columns->unit ? number : columns->other_unit_line;
        }
        if (row.count == 0)
            continue;
        if (columns->row_count == 0) {
            if (row.first_word) {
                header = header.leading_figures >= 2 ? header : row;
                continue;
            }
            if (is_mistyped(&header, &row))
                return not_a_number(&header, error);
            if (header.count == row.count && header.mass_field > 1)
                columns->late_mass_line = header.line;
        }
        if (!append(columns, &row, error))
            return false;
        merge_marks(&marks, &row.marks);
    }
    if (columns->row_count > 0)
        return check_marks(&marks, error);
    return header.count > 0 ? not_a_number(&header, error)
                            : failure(error, "line 1: the file has no numbers");
}

bool columns_read(const char *path, struct columns *columns, struct error *error)
{
    *columns = (struct columns){ 0 };
    struct bytes text;
    if (!text_read(path, &text, error))
        return false;
    const bool parsed = columns_parse(text.data, columns, error);
    free(text.data);
    return parsed || failure_in(error, "%s", path);
}

/* Three columns that are not x, y and something else. */
static const char *other_layout(const struct columns *columns)
{
    bool numbered = columns->value[0] == 0 || columns->value[0] == 1, bins = true;
    for (size_t i = 1; i < columns->row_count; i++) {
        const double *row = columns->value + 3 * i, *before = row - 3;
        numbered = numbered && row[0] == before[0] + 1 && row[1] > before[1];
        bins = bins && row[0] == before[1];
    }
    return numbered ? "the first may number the rows"
           : bins   ? "two may be the edges of bins"
                    : NULL;
}

bool columns_check_curve(const struct columns *columns, struct error *error)
{
    if (columns->late_mass_line > 0)
        return failure(error, "line %d: the mass must be the first column",
                       columns->late_mass_line);
    const char *doubt =
        columns->column_count == 3 && columns->row_count > 1 ? other_layout(columns) : NULL;
    if (doubt)
        return failure(error, "line %d: expected two columns but found 3, of which %s",
                       columns->line[0], doubt);
    /* With commas, a third column may as well be the decimals of the second. */
    if (columns->column_count >= 2 && columns->column_count <= (columns->comma_separated ? 2 : 3))
        return true;
    return failure(error, "line %d: expected two columns but found %d%s", columns->line[0],
                   columns->column_count,
                   columns->comma_separated ? "; with decimal commas, separate them by semicolons"
                                            : "");
}

void columns_free(struct columns *columns)
{
    free(columns->value);
    free(columns->line);
    *columns = (struct columns){ 0 };
}
