#include "curves/header.h"

#include "base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

struct span {
    const char *start, *end;
};

struct fields {
    int count; /* may exceed COLUMNS_MAX, whose last span then holds the rest */
    struct span span[COLUMNS_MAX];
};

struct field_text {
    char text[HEADING_MAX];
};

static struct field_text text_of(struct span span)
{
    while (span.start < span.end && strchr(" \t\"'", *span.start))
        span.start++;
    while (span.end > span.start && strchr(" \t\"", span.end[-1]))
        span.end--;
    struct field_text field;
    snprintf(field.text, sizeof field.text, "%.*s", (int)(span.end - span.start), span.start);
    return field;
}

static struct heading heading_of(struct span span)
{
    return heading_parse(text_of(span).text);
}

static void add_span(struct fields *fields, struct span span, bool joins_last)
{
    if (fields->count > 0 && (joins_last || fields->count >= COLUMNS_MAX))
        fields->span[(fields->count < COLUMNS_MAX ? fields->count : COLUMNS_MAX) - 1].end =
            span.end;
    else
        fields->span[fields->count] = span;
    fields->count += !joins_last || fields->count == 0;
}

/* Cuts at the separator, outside quotes, brackets and formulas. Blanks count as one. */
static struct fields split(const char *line, const char *separator)
{
    struct fields fields = { 0 };
    const bool blank = isspace((unsigned char)*separator);
    const size_t length = strlen(separator);
    const char *start = line;
    int depth = 0;
    bool quoted = false, formula = false;
    for (const char *c = line;; c++) {
        quoted ^= *c == '"';
        formula ^= *c == '$' && !quoted;
        if (*c && !quoted && !formula)
            depth += (strchr("([{", *c) != NULL) - (depth > 0 && strchr(")]}", *c));
        const bool cuts = strncmp(c, separator, length) == 0 || (blank && *c == '\t');
        if (*c && (!cuts || quoted || formula || depth > 0))
            continue;
        if (*text_of((struct span){ start, c }).text || (!blank && c[strspn(c, ",;| \t")]))
            add_span(&fields, (struct span){ start, c }, false);
        if (!*c)
            return fields;
        start = c + 1;
    }
}

/* Words that name nothing, such as "[MeV]" or "x 1e-9", belong to the name before them. */
static struct fields split_names(const char *line, bool joins_edges)
{
    const struct fields words = split(line, " ");
    struct fields fields = { 0 };
    bool unit_follows = false;
    for (int i = 0; i < words.count && i < COLUMNS_MAX; i++) {
        const struct field_text word = text_of(words.span[i]);
        const bool is_link = strcmp(word.text, "in") == 0 || strcmp(word.text, "/") == 0;
        const bool is_times = i > 0 && strcmp(word.text, "x") == 0;
        const bool ends_edge = joins_edges && i > 0 &&
                               heading_of(words.span[i - 1]).edge != EDGE_NONE &&
                               heading_parse(word.text).subject == SUBJECT_LIMIT; /* lower limit */
        add_span(&fields, words.span[i],
                 unit_follows || is_times || ends_edge || strchr("[(/", word.text[0]) ||
                     heading_parse(word.text).names == 0);
        unit_follows = is_link;
    }
    return fields;
}

/* For names of several words: each ends with its unit, and the mass's at the latest with "mass". */
static struct fields split_phrases(const struct fields *names, int width)
{
    struct fields fields = { 0 };
    bool open = false;
    for (int i = 0; i < names->count; i++) {
        const struct heading name = heading_of(names->span[i]);
        const bool is_mass = name.subject == SUBJECT_MASS && fields.count <= 1;
        if (is_mass && i > 2) /* a sentence */
            return (struct fields){ 0 };
        const bool unit_of_mass = fields.count == 1 && !open && name.subject != SUBJECT_LIMIT &&
                                  unit_is(&name.unit, ENERGY) && i + 1 < names->count &&
                                  !heading_of(fields.span[0]).has_unit; /* mass of ALP [MeV] */
        add_span(&fields, names->span[i], open || unit_of_mass || fields.count == width);
        open = !heading_has_scale(&name) && !is_mass && name.subject != SUBJECT_LIFETIME;
    }
    return fields;
}

/* A line as the headings of the columns. The higher its rank, the likelier that is what it is. */
struct candidate {
    struct fields fields;
    int rank;
    bool by_blanks, has_mass;
};

static struct candidate split_to_width(const char *line, char separator, int width)
{
    const char *const separators[] = { separator == ';' ? ";" : ",", "\t", ";", ",", "|", "  " };
    for (int i = 0; i < COUNT_OF(separators); i++) {
        const struct fields fields = split(line, separators[i]);
        const bool unit_apart = isspace((unsigned char)*separators[i]) && fields.count > 1 &&
                                heading_of(fields.span[1]).names == 0; /* "mass  [MeV]" */
        if (fields.count == width && !unit_apart)
            return (struct candidate){ fields, 2, *separators[i] == ' ' };
    }
    const struct fields cells = split(line, separator == ' ' ? "\t" : separators[0]);
    if (cells.count > width)
        return (struct candidate){ cells, 1 };
    struct fields names = split_names(line, false);
    if (names.count > width)
        names = split_names(line, true);
    const bool ends_with_mass = names.count == width && width > 1 &&
                                heading_of(names.span[0]).subject == SUBJECT_NONE &&
                                heading_of(names.span[1]).subject == SUBJECT_MASS; /* ALP mass */
    if (names.count == width && !ends_with_mass)
        return (struct candidate){ names, 2, true };
    const struct fields phrases = split_phrases(&names, width);
    return (struct candidate){ phrases, phrases.count == width, true };
}

static struct candidate candidate_of(const struct note *note, char separator, int width)
{
    if (is_metadata(note) || strstr(note->text, "://") || strstr(note->text, " vs"))
        return (struct candidate){ 0 };
    const char *text = note->text, *colon = strchr(text, ':');
    if (colon && !note->first_word && colon - text < WORD_MAX) { /* "Columns: mass limit" */
        const struct heading lead = heading_of((struct span){ text, colon });
        const bool is_label = lead.subject == SUBJECT_NONE || strchr("xX", *text);
        text = is_label && !lead.has_unit ? colon + 1 : text;
    }
    struct candidate candidate = split_to_width(text, separator, width);
    if (candidate.rank == 0)
        return candidate;
    const struct heading first = heading_of(candidate.fields.span[0]);
    bool has_scale = false, has_name = false;
    for (int i = 0; i < width; i++) {
        const struct heading heading = heading_of(candidate.fields.span[i]);
        candidate.has_mass |= heading.subject == SUBJECT_MASS;
        has_scale |= heading_has_scale(&heading);
        has_name |= heading.names > 0;
    }
    const bool is_exact = candidate.rank == 2;
    const bool plausible = first.subject == SUBJECT_MASS ||
                           (is_exact && (note->first_word || first.subject == SUBJECT_LIFETIME ||
                                         (first.edge == EDGE_LOW && width > 2) ||
                                         (candidate.has_mass && first.subject == SUBJECT_LIMIT) ||
                                         (first.in_brackets && !first.is_beam)));
    candidate.rank += 4 * candidate.has_mass + 2 * has_scale + 3 * (note->first_word != NULL);
    candidate.rank *= plausible && (has_name || has_scale);
    return candidate;
}

/* A line such as "[MeV] [1e-9]" or "MeV,-", with one unit for each column. */
static bool split_units(const struct note *note, const struct block *block, char separator,
                        struct fields *fields)
{
    *fields = split(note->text, (char[]){ separator, '\0' });
    if (fields->count == 0 || fields->count > block->width || is_metadata(note))
        return false;
    for (int i = 0; i < fields->count; i++) {
        const struct field_text field = text_of(fields->span[i]);
        const struct heading heading = heading_of_unit(field.text);
        const bool has_dimension = !unit_is_pure(&heading.unit);
        if (!strchr("[(", field.text[0]) && (heading.names > 0 || (i == 0 && !has_dimension)))
            return false;
        if (i == 0 && isdigit((unsigned char)field.text[0]))
            return false;
    }
    return fields->count == block->width || separator != ' ';
}

static void add_units(struct block *block, const struct fields *units, int line)
{
    for (int i = 0; i < units->count; i++) {
        struct column *column = &block->column[i];
        const struct field_text unit = text_of(units->span[i]);
        const size_t used = strlen(column->name);
        if (*unit.text)
            snprintf(column->name + used, sizeof column->name - used,
                     strchr("[(", unit.text[0]) ? " %.60s" : " [%.60s]", unit.text);
        column->line = line;
    }
}

void column_add_label(struct column *column, const char *text)
{
    const size_t used = strlen(column->label);
    if (*text)
        snprintf(column->label + used, sizeof column->label - used, "%s%.100s", used ? "; " : "",
                 text);
}

/* "#: SQRT(S) [GeV],,13000" has a value for each column, or one for all. */
static void add_qualifier(struct block *block, const char *text)
{
    const struct fields fields = split(text + 1, ",");
    if (fields.count < 2 || fields.count > COLUMNS_MAX || strchr(text_of(fields.span[0]).text, ':'))
        return;
    for (int i = 1; i < block->width; i++)
        column_add_label(&block->column[i],
                         text_of(fields.span[i < fields.count ? i : fields.count - 1]).text);
}

/* The tests of version 1.0.0, for the line right above the numbers. */
static bool is_mistyped(const struct note *above, int width)
{
    return (above->count == width + 1 && above->number_count == width) ||
           (above->count == width && 2 * above->number_count >= above->count);
}

static bool may_be_row(const struct note *note, char separator, int width)
{
    struct fields fields = split(note->text, (char[]){ separator, '\0' });
    if (fields.count == 1)
        fields = split(note->text, separator == ' ' ? "," : " ");
    int figures = 0;
    for (int i = 0; i < fields.count && i < COLUMNS_MAX; i++) {
        const struct field_text field = text_of(fields.span[i]);
        const struct heading heading = heading_parse(field.text);
        if (heading.subject != SUBJECT_NONE)
            return false;
        const char *digit = strpbrk(field.text, "0123456789");
        const bool is_number = !cell_from_text(field.text, 0).word;
        figures += digit && (strpbrk(digit, ".-") || (is_number && fields.count <= width) ||
                             (digit == field.text && fields.count == 1));
    }
    return figures > 0 && fields.count <= width + 2;
}

static void take_headings(struct block *block, const struct candidate *best, int line)
{
    block->is_headed = true;
    block->by_blanks = best->by_blanks;
    block->surplus = best->fields.count - block->width;
    for (int i = 0; i < block->width; i++) {
        snprintf(block->column[i].name, HEADING_MAX, "%s", text_of(best->fields.span[i]).text);
        block->column[i].line = line;
    }
}

bool header_read(const struct sheet *sheet, struct block *block, struct error *error)
{
    const struct sheet_row *row = &sheet->row[block->first_row];
    const struct note *last = NULL, *title = NULL;
    struct candidate best = { 0 };
    struct fields units = { 0 }, fields;
    for (size_t i = block->first_note; i < row->notes_above; i++) {
        const struct note *note = &sheet->note[i];
        if (split_units(note, block, row->separator, &fields)) {
            units = fields;
            block->units = note;
            last = NULL;
            continue;
        }
        last = note->first_word ? note : last;
        const struct candidate candidate = candidate_of(note, row->separator, block->width);
        const bool under_header = best.has_mass && candidate.rank < best.rank &&
                                  strpbrk(note->text, "0123456789") &&
                                  heading_parse(note->text).subject == SUBJECT_NONE &&
                                  (block->headings->first_word || note->line + 1 == row->line);
        if (note->first_word && (under_header || may_be_row(note, row->separator, block->width))) {
            block->damaged = block->damaged ? block->damaged : note;
            continue;
        }
        if (candidate.rank > 0 && candidate.rank >= best.rank) {
            best = candidate;
            block->headings = note;
            block->units = NULL;
            if (note->first_word && best.has_mass && block->first_row == 0)
                block->damaged = NULL; /* it was a title */
        } else if (is_metadata(note)) {
            add_qualifier(block, note->text);
        } else {
            title = note;
        }
    }
    if (last && is_mistyped(last, row->count) && (last != block->headings || !best.has_mass))
        return cell_check((struct cell){ NAN, last->first_word, last->line }, error);
    if (block->headings)
        take_headings(block, &best, block->headings->line);
    if (block->units && heading_parse(block->column[0].name).has_unit && units.count < block->width)
        block->units = NULL; /* a remark, which may contradict the heading */
    if (block->units)
        add_units(block, &units, block->units->line);
    for (int i = 1; title && i < block->width; i++)
        column_add_label(&block->column[i], title->text);
    return true;
}
