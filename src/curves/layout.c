#include "curves/layout.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

struct listing {
    char text[520];
};

/* Adds `2 'Observed'` to a list. */
static void list_column(struct listing *list, int number, const struct column *column)
{
    const size_t used = strlen(list->text), room = sizeof list->text - used;
    const bool both = *column->name && *column->label;
    if (room > 180 && (*column->name || *column->label))
        snprintf(list->text + used, room, "%s%d '%.70s%s%.70s'", used ? ", " : "", number,
                 column->name, both ? "; " : "", column->label);
    else if (room > 180)
        snprintf(list->text + used, room, "%s%d", used ? ", " : "", number);
    else if (list->text[used - 1] != '.')
        snprintf(list->text + used, room, ", ...");
}

static int first_line(const struct reading *reading, const struct block *block)
{
    return reading->sheet.row[block->first_row].line;
}

/* What the headings alone say. Columns that they leave over may be the limit. */
struct survey {
    struct roles roles;
    struct heading heading[COLUMNS_MAX];
    int free[COLUMNS_MAX], free_count;
    int error_column; /* the first, or -1 */
};

static bool is_pair(const struct survey *survey, int width, int i)
{
    return i + 1 < width && survey->heading[i].edge == EDGE_LOW &&
           survey->heading[i + 1].edge == EDGE_HIGH;
}

/* HEPData follows a variable "X" with "X LOW" and "X HIGH". */
static bool has_edges_beside(const struct block *block, const struct survey *survey, int i)
{
    const char *name = block->column[i].name;
    return is_pair(survey, block->width, i + 1) &&
           ((*name && strncmp(block->column[i + 1].name, name, strlen(name)) == 0) ||
            (survey->heading[i].subject == survey->heading[i + 1].subject &&
             survey->heading[i].subject != SUBJECT_NONE));
}

static void survey_mass(const struct block *block, struct survey *survey, bool taken[])
{
    int *column = survey->roles.column, mass = 0;
    while (mass < block->width && survey->heading[mass].subject != SUBJECT_MASS)
        mass++;
    if (mass == block->width)
        mass = block->width > 2 && survey->heading[0].subject == SUBJECT_LIFETIME
                   ? 1 + 2 * (block->width > 4 && has_edges_beside(block, survey, 0))
                   : 0;
    const bool leads_bin = block->width > 2 && is_pair(survey, block->width, mass);
    const int low = leads_bin                                                   ? mass
                    : block->width > 3 && has_edges_beside(block, survey, mass) ? mass + 1
                                                                                : -1;
    column[ROLE_MASS] = leads_bin ? -1 : mass;
    taken[mass] = true;
    if (low >= 0) {
        column[ROLE_MASS_LOW] = low;
        column[ROLE_MASS_HIGH] = low + 1;
        taken[low] = taken[low + 1] = true;
    }
}

static void survey_block(const struct block *block, int chosen, struct survey *survey)
{
    bool taken[COLUMNS_MAX] = { false };
    *survey = (struct survey){ .error_column = -1 };
    for (int role = 0; role < ROLES; role++)
        survey->roles.column[role] = -1;
    for (int i = 0; i < block->width; i++)
        survey->heading[i] = heading_parse(block->column[i].name);
    survey_mass(block, survey, taken);
    const int ctau = block->width > 2 ? block_column_of(block, SUBJECT_LIFETIME) : -1;
    if (ctau >= 0 && ctau != chosen && !taken[ctau]) {
        survey->roles.column[ROLE_CTAU] = ctau;
        taken[ctau] = true;
        if (has_edges_beside(block, survey, ctau))
            taken[ctau + 1] = taken[ctau + 2] = true;
    }
    for (int i = 0; i < block->width; i++) {
        const bool is_error = survey->heading[i].subject == SUBJECT_ERROR && survey->free_count > 0;
        if (!taken[i] && !is_error)
            survey->free[survey->free_count++] = i;
        else if (!taken[i] && survey->error_column < 0)
            survey->error_column = i;
    }
}

static bool contains(const char *text, const char *part)
{
    for (; *text; text++)
        if (strncasecmp(text, part, strlen(part)) == 0)
            return true;
    return false;
}

static bool is_phrase(const char *text, const char *wanted, const char *endings)
{
    const size_t length = strlen(wanted);
    return strncasecmp(text, wanted, length) == 0 &&
           strchr(endings, text[length + strspn(text + length, " ")]);
}

/* 3 for the heading, 2 for that without its unit or for a qualifier, 1 for a part of either. */
static int likeness(const struct column *column, const char *wanted)
{
    char whole[2 * HEADING_MAX + 2];
    snprintf(whole, sizeof whole, "%s; %s", column->name, column->label);
    if (is_phrase(column->name, wanted, "") || is_phrase(whole, wanted, ""))
        return 3;
    for (const char *part = whole; part; part = strchr(part, ';')) {
        part += strspn(part, "; ");
        if (is_phrase(part, wanted, ";[("))
            return 2;
    }
    return contains(whole, wanted);
}

/* The columns that may be the limit; with several blocks, the first of each. */
static struct listing list_choices(const struct reading *reading, const struct choice *choice)
{
    struct listing list = { "" };
    const bool by_block = choice->end - choice->first > 1;
    for (int b = choice->first; b < choice->end; b++) {
        const struct block *block = &reading->blocks.block[b];
        struct survey survey;
        survey_block(block, -1, &survey);
        for (int i = 0; i < survey.free_count && (i == 0 || !by_block); i++)
            list_column(&list, 1 + (by_block ? b : survey.free[i]), &block->column[survey.free[i]]);
    }
    return list;
}

static bool choose_by_name(struct reading *reading, struct choice *choice)
{
    const char *wanted = reading->request.column_name;
    struct choice found = *choice;
    int best = 1, matches = 0;
    for (int b = choice->first; b < choice->end; b++) {
        const struct block *block = &reading->blocks.block[b];
        struct survey survey;
        survey_block(block, -1, &survey);
        for (int i = 0; i < block->width; i++) {
            bool is_free = false;
            for (int n = 0; n < survey.free_count; n++)
                is_free |= survey.free[n] == i;
            const bool is_named = is_phrase(block->column[i].name, wanted, "[(");
            const int score = is_free || is_named ? likeness(&block->column[i], wanted) : 0;
            matches = score > best ? 1 : matches + (score == best);
            if (score >= best) {
                best = score;
                found = (struct choice){ b, b + 1, i };
            }
        }
    }
    if (matches != 1)
        return report(reading, REFUSAL, reading->blocks.block[choice->first].column[0].line,
                      "%s column is called '%.60s'; give '%s' a number, or 'column' a name, of: %s",
                      matches ? "more than one" : "no", wanted,
                      choice->end - choice->first > 1 ? "block" : "column",
                      list_choices(reading, choice).text);
    *choice = found;
    return true;
}

bool layout_choose(struct reading *reading, struct choice *choice)
{
    const struct request *request = &reading->request;
    const struct blocks *blocks = &reading->blocks;
    *choice = (struct choice){ 0, blocks->count, request->column_number - 1 };
    if (request->block_number > blocks->count)
        return failure(reading->error, "'block' is %d, but there %s only %d", request->block_number,
                       blocks->count > 1 ? "are" : "is", blocks->count);
    if (request->block_number > 0) {
        choice->first = request->block_number - 1;
        choice->end = request->block_number;
    }
    if (request->column_name && !choose_by_name(reading, choice))
        return false;
    if (choice->end - choice->first == 1)
        return true;
    const struct listing list = list_choices(reading, choice);
    const bool is_overlay = !reading->use.unit;
    choice->end = is_overlay ? choice->end : 1;
    return report(reading, DOUBT, first_line(reading, &blocks->block[1]),
                  "a second block begins, with repeated masses or a new header%s; choose one by "
                  "its number with 'block', or by its name with 'column': %s",
                  !reading->curve->is_lenient ? ""
                  : is_overlay                ? ", and each is drawn"
                                              : ", and only the first is used",
                  list.text);
}

/* Three nameless columns that version 1.0.0 refused, since they are not x, y and something else. */
static const char *other_layout(const struct sheet *sheet, const struct block *block)
{
    const double start = sheet_cell(sheet, block->first_row, 0).value;
    bool numbered = start == 0 || start == 1, bins = true;
    for (size_t i = block->first_row + 1; i < block->end_row; i++) {
        const double x = sheet_cell(sheet, i, 0).value, y = sheet_cell(sheet, i, 1).value;
        const double last_y = sheet_cell(sheet, i - 1, 1).value;
        numbered = numbered && x == sheet_cell(sheet, i - 1, 0).value + 1 && y > last_y;
        bins = bins && x == last_y;
    }
    if (block->width != 3 || block->end_row - block->first_row < 2 ||
        block->end_row - block->first_row < sheet->row_count)
        return NULL;
    return numbered ? "the first may number the rows"
           : bins   ? "two may be the edges of bins"
                    : NULL;
}

static bool report_nameless(struct reading *reading, const struct block *block)
{
    const struct sheet_row *row = &reading->sheet.row[block->first_row];
    const char *layout = other_layout(&reading->sheet, block);
    return report(reading, layout ? REFUSAL : DOUBT, row->line,
                  "expected two columns but found %d%s%s%s; choose the limit's with 'column', such "
                  "as column = 2, or name each with 'columns', such as %s%s",
                  block->width, layout ? ", of which " : "", layout ? layout : "",
                  !layout && reading->curve->is_lenient ? ", and the third is not used" : "",
                  reading->use.unit ? "{\"mass\", \"ctau\", \"limit\"} for a map"
                                    : "{\"mass\", \"lower\", \"upper\"} for two edges",
                  row->separator == ','
                      ? "; with decimal commas, separate the columns by semicolons"
                      : " or {\"mass_low\", \"mass_high\", \"limit\"} for bins");
}

static bool take_edges(const struct survey *survey, struct roles *roles)
{
    if (survey->free_count != 2)
        return false;
    const int a = survey->free[0], b = survey->free[1];
    const enum edge first = survey->heading[a].edge, second = survey->heading[b].edge;
    if (first == EDGE_NONE || second == EDGE_NONE || first == second)
        return false;
    roles->column[ROLE_LOWER] = first == EDGE_LOW ? a : b;
    roles->column[ROLE_UPPER] = first == EDGE_LOW ? b : a;
    return true;
}

static bool find_limit(struct reading *reading, const struct block *block,
                       const struct survey *survey, struct roles *roles)
{
    if (!reading->use.unit && take_edges(survey, roles))
        return true;
    const int line = block->column[0].line;
    if (survey->free_count == 0)
        return report(reading, REFUSAL, line,
                      "no column is left for the limit; name each with 'columns'");
    const int limit = roles->column[ROLE_LIMIT] = survey->free[0];
    if (survey->free_count > 1 && !block->is_headed)
        return report_nameless(reading, block);
    if (survey->free_count > 1) {
        const int b = (int)(block - reading->blocks.block);
        const char *layout = other_layout(&reading->sheet, block);
        return report(reading, layout ? REFUSAL : DOUBT, block->column[survey->free[1]].line,
                      "several columns may be the limit%s%s%s; choose one by its number or its "
                      "name with 'column', such as column = %d, or name each with 'columns': %s",
                      layout ? ", and " : "", layout ? layout : "",
                      !layout && reading->curve->is_lenient ? ", and only the first is used" : "",
                      limit + 1, list_choices(reading, &(struct choice){ b, b + 1 }).text);
    }
    const enum subject subject = survey->heading[limit].subject;
    if (reading->use.unit && subject != SUBJECT_LIMIT && subject != SUBJECT_NONE)
        return report(reading, DOUBT, line,
                      "the limit is expected in column %d, which is headed '%.60s'; column = %d "
                      "confirms it",
                      limit + 1, block->column[limit].name, limit + 1);
    return survey->error_column < 0 ||
           report(reading, WARNING, line,
                  "the errors in column %d, '%.60s', are not used; column = %d confirms the limit",
                  survey->error_column + 1, block->column[survey->error_column].name, limit + 1);
}

static bool check_mass(struct reading *reading, const struct block *block,
                       const struct survey *survey)
{
    const int mass = survey->roles.column[ROLE_MASS];
    if (mass < 0)
        return true;
    const struct column *column = &block->column[mass];
    const enum subject subject = survey->heading[mass].subject;
    if (subject != SUBJECT_MASS && (subject != SUBJECT_NONE || mass > 0))
        return report(
            reading, DOUBT, column->line,
            "the mass is expected in column %d, which is headed '%.60s'; name each column "
            "with 'columns', such as {\"mass\", \"limit\"}",
            mass + 1, column->name);
    const bool in_comment = block->headings && !block->headings->first_word;
    return mass == 0 || !in_comment ||
           report(reading, WARNING, column->line,
                  "as this comment says, the mass is taken from column %d; 'columns' names each",
                  mass + 1);
}

bool layout_assign(struct reading *reading, const struct block *block, int chosen,
                   struct roles *roles)
{
    const struct request *request = &reading->request;
    const int line = first_line(reading, block);
    if (request->role_count > 0) {
        *roles = request->roles;
        return request->role_count == block->width ||
               report(reading, REFUSAL, line, "there are %d columns, but 'columns' names %d",
                      block->width, request->role_count);
    }
    if (block->width < 2)
        return report(reading, REFUSAL, line, "expected two columns but found %d", block->width);
    const struct sheet_row *row = &reading->sheet.row[block->first_row];
    const bool is_padded = row->separator != ' ' && row->empty_cells >= block->surplus;
    if (block->surplus > 0 && !is_padded &&
        !report(reading, block->headings->first_word ? DOUBT : WARNING, block->headings->line,
                "there are %d headings for %d columns; name each column with 'columns'",
                block->width + block->surplus, block->width))
        return false;
    struct survey survey;
    survey_block(block, chosen, &survey);
    *roles = survey.roles;
    if (!check_mass(reading, block, &survey))
        return false;
    if (chosen < 0)
        return find_limit(reading, block, &survey, roles);
    bool is_free = chosen < block->width;
    for (int role = 0; role < ROLES; role++)
        is_free &= roles->column[role] != chosen;
    roles->column[ROLE_LIMIT] = chosen;
    return is_free || report(reading, REFUSAL, line, "'column' is %d, %s", chosen + 1,
                             chosen < block->width ? "which holds the mass" : "beyond the last");
}
