#include "base/columns.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct row {
    int line, count, number_count;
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

/* Drops the comment and brings look-alike characters to ASCII. */
static void simplify(char *line)
{
    char *out = line;
    for (const char *in = line; *in && !strchr("#%!", *in);) {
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

/* In "1,5 2,5" blanks separate; in "1,5", "1, 5" and "m a,limit" commas do. */
static char separator_of(const char *line)
{
    if (strchr(line, ';'))
        return ';';
    const char *comma = strchr(line, ',');
    for (const char *c = comma; c; c = strchr(c + 1, ','))
        if (c == line || !isdigit((unsigned char)c[-1]) || !isdigit((unsigned char)c[1]))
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
        if (parse_number(field, &row.value[row.count % COLUMNS_MAX]))
            row.number_count++;
        else if (!row.first_word)
            row.first_word = field;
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

bool columns_parse(char *text, struct columns *columns, struct error *error)
{
    *columns = (struct columns){ 0 };
    struct row header = { 0 };
    int number = 0;
    for (char *line; (line = strsep(&text, "\n"));) {
        const struct row row = parse_row(line, ++number);
        if (row.count == 0)
            continue;
        if (columns->row_count == 0) {
            if (row.first_word) {
                header = row;
                continue;
            }
            /* As wide as the data and half numbers: not a header but a mistyped first row. */
            if (header.count == row.count && 2 * header.number_count >= header.count)
                return not_a_number(&header, error);
        }
        if (!append(columns, &row, error))
            return false;
    }
    if (columns->row_count > 0)
        return true;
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

bool columns_check_curve(const struct columns *columns, struct error *error)
{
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
