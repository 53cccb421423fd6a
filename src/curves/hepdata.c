#include "curves/hepdata.h"

#include "base/text.h"
#include "base/yaml_json.h"
#include "curves/header.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* A variable gives one column, or with bins three: its value, LOW and HIGH. */
struct variable {
    const cJSON *header;
    const cJSON *qualifiers; /* in the submitted form */
    const cJSON *next;       /* its value in the row to come, in the submitted form */
    bool has_bins;
};

struct variables {
    struct variable variable[COLUMNS_MAX];
    int count, independent;
    const cJSON *rows; /* in the served form; else NULL */
};

static const char *skip_comments(const char *text)
{
    for (text += strspn(text, " \t\n"); *text == '#' || *text == '/'; text += strspn(text, " \t\n"))
        text += strcspn(text, "\n");
    return text;
}

bool is_structured(const char *text)
{
    text = skip_comments(text);
    return *text == '{' || strstr(text, "dependent_variables") || strstr(text, "\ndata_file:");
}

static int line_of(const cJSON *node)
{
    return node && yaml_line(node) > 0 ? yaml_line(node) : 1;
}

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? json_member(object, key) : NULL;
}

static const cJSON *first_of(const cJSON *list)
{
    return list && cJSON_IsArray(list) ? list->child : NULL;
}

static const char *text_in(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(member(object, key));
    return text ? text : "";
}

static struct cell cell_in(const cJSON *item, const char *key)
{
    const cJSON *node = member(item, key);
    if (node && cJSON_IsNumber(node))
        return (struct cell){ node->valuedouble, NULL, line_of(item) };
    const char *text = text_in(item, key);
    return cell_from_text(strcasecmp(text, ".nan") == 0 ? "nan" : text,
                          line_of(node ? node : item));
}

static int whole_in(const cJSON *object, const char *key, int otherwise)
{
    const double value = cell_in(object, key).value;
    return value >= 0 && value <= COLUMNS_MAX ? (int)value : otherwise;
}

static bool add_variable(struct variables *all, struct variable variable, struct error *error)
{
    if (all->count == COLUMNS_MAX)
        return failure(error, "line %d: more than %d columns", line_of(variable.header),
                       COLUMNS_MAX);
    all->variable[all->count++] = variable;
    return true;
}

static bool find_submitted(const cJSON *root, struct variables *all, struct error *error)
{
    static const char *const lists[] = { "independent_variables", "dependent_variables" };
    int length = 0;
    for (int kind = 0; kind < 2; kind++) {
        all->independent = all->count;
        for (const cJSON *item = first_of(member(root, lists[kind])); item; item = item->next) {
            const cJSON *values = member(item, "values");
            struct variable variable = { member(item, "header"), member(item, "qualifiers"),
                                         first_of(values) };
            if (!variable.header || !variable.next)
                return failure(error, "line %d: a variable needs a 'header' and 'values'",
                               line_of(item));
            length = all->count == 0 ? cJSON_GetArraySize(values) : length;
            if (cJSON_GetArraySize(values) != length)
                return failure(error, "line %d: %d values, but the first variable has %d",
                               line_of(values), cJSON_GetArraySize(values), length);
            for (const cJSON *value = variable.next; value && kind == 0; value = value->next)
                variable.has_bins |= member(value, "low") != NULL;
            if (!add_variable(all, variable, error))
                return false;
        }
    }
    return true;
}

static bool find_served(const cJSON *root, struct variables *all, struct error *error)
{
    all->rows = first_of(member(root, "values"));
    all->independent = cJSON_GetArraySize(member(all->rows, "x"));
    for (const cJSON *header = first_of(member(root, "headers")); header; header = header->next)
        for (int span = whole_in(header, "colspan", 1); span > 0; span--)
            if (!add_variable(all, (struct variable){ header }, error))
                return false;
    for (const cJSON *row = all->rows; row; row = row->next) {
        const cJSON *x = first_of(member(row, "x"));
        for (int i = 0; x && i < all->count; i++, x = x->next)
            all->variable[i].has_bins |= member(x, "low") != NULL;
    }
    return true;
}

/* The served form lists each qualifier's values from left to right, each over some columns. */
static void label_served(const cJSON *qualifiers, int dependent, struct column *column)
{
    for (const cJSON *list = qualifiers ? qualifiers->child : NULL; list; list = list->next) {
        int end = 0;
        for (const cJSON *item = first_of(list); item; item = item->next) {
            const int group = whole_in(item, "group", end), start = group > end ? group : end;
            end = start + whole_in(item, "colspan", 1);
            if (start <= dependent && dependent < end)
                column_add_label(column, text_in(item, "value"));
        }
    }
}

static void label_submitted(const cJSON *qualifiers, struct column *column)
{
    for (const cJSON *item = first_of(qualifiers); item; item = item->next) {
        char text[HEADING_MAX];
        const char *units = text_in(item, "units");
        snprintf(text, sizeof text, "%s%s%s", text_in(item, "value"), *units ? " " : "", units);
        column_add_label(column, text);
    }
}

/* A qualifier such as "Scale factor: 1e-9" goes into the heading, where it raises a doubt. */
static void doubt_factors(const cJSON *qualifiers, struct column *column)
{
    for (const cJSON *item = first_of(qualifiers); item; item = item->next) {
        const struct heading value = heading_parse(text_in(item, "value"));
        const size_t used = strlen(column->name);
        if (is_lone_factor(&value) && speaks_of_scale(text_in(item, "name")))
            snprintf(column->name + used, sizeof column->name - used, " [qualifier %.40s: %.20s]",
                     text_in(item, "name"), text_in(item, "value"));
    }
}

static void name_columns(const cJSON *root, const struct variables *all, struct column *column)
{
    static const char *const endings[] = { "", " LOW", " HIGH" };
    for (int i = 0; i < all->count; i++) {
        const struct variable *variable = &all->variable[i];
        const char *units =
            text_in(variable->header, member(variable->header, "units") ? "units" : "unit");
        label_submitted(variable->qualifiers, column);
        if (all->rows)
            label_served(member(root, "qualifiers"), i - all->independent, column);
        for (int part = 0; part < (variable->has_bins ? 3 : 1); part++, column++) {
            snprintf(column->name, sizeof column->name, "%.250s%s%.80s%s%s",
                     text_in(variable->header, "name"), *units ? " [" : "", units,
                     *units ? "]" : "", endings[part]);
            column->line = line_of(variable->header);
            doubt_factors(variable->qualifiers, column);
        }
    }
}

static bool add_value(struct sheet *sheet, const cJSON *item, bool has_bins, struct error *error)
{
    struct cell value = cell_in(item, "value");
    if (!has_bins)
        return sheet_add_cell(sheet, value, error);
    const bool is_bin = member(item, "low") || member(item, "high");
    const struct cell low = is_bin ? cell_in(item, "low") : value;
    const struct cell high = is_bin ? cell_in(item, "high") : value;
    if (!member(item, "value"))
        value = (struct cell){ (low.value + high.value) / 2, low.word ? low.word : high.word,
                               low.line };
    return sheet_add_cell(sheet, value, error) && sheet_add_cell(sheet, low, error) &&
           sheet_add_cell(sheet, high, error);
}

static bool fill_submitted(struct variables *all, struct sheet *sheet, struct error *error)
{
    while (all->variable[0].next) {
        if (!sheet_add_row(sheet, line_of(all->variable[0].next), error))
            return false;
        for (struct variable *v = all->variable; v < all->variable + all->count; v++) {
            if (!add_value(sheet, v->next, v->has_bins, error))
                return false;
            v->next = v->next->next;
        }
    }
    return true;
}

static bool fill_served(const struct variables *all, struct sheet *sheet, struct error *error)
{
    for (const cJSON *row = all->rows; row; row = row->next) {
        const cJSON *x = first_of(member(row, "x")), *y = first_of(member(row, "y"));
        if (!sheet_add_row(sheet, line_of(row), error))
            return false;
        for (int i = 0; i < all->count; i++) {
            const int dependent = i - all->independent;
            const cJSON **item = dependent < 0 ? &x : &y;
            if (!*item || (dependent >= 0 && whole_in(y, "group", dependent) != dependent))
                return failure(error, "line %d: row %zu has no value under '%.60s'", line_of(row),
                               sheet->row_count, text_in(all->variable[i].header, "name"));
            if (!add_value(sheet, *item, all->variable[i].has_bins, error))
                return false;
            *item = (*item)->next;
        }
        if (x || y)
            return failure(error, "line %d: row %zu has more values than there are headers",
                           line_of(row), sheet->row_count);
    }
    return true;
}

/* JSON is read as YAML where it can be, since only that reader keeps the lines. */
static cJSON *parse_tree(const char *text, struct error *error)
{
    cJSON *tree = yaml_parse(text, error);
    if (!tree && *skip_comments(text) == '{')
        return json_parse(text, error);
    if (!tree && strstr(text, "\ndata_file:"))
        error_set(error, "line %d: this lists the tables of a submission; give a 'data_file' of it",
                  text_line_at(text, strstr(text, "\ndata_file:") + 1));
    return tree;
}

bool hepdata_parse(const char *text, cJSON **tree, struct sheet *sheet, struct blocks *blocks,
                   struct error *error)
{
    const cJSON *root = *tree = parse_tree(text, error);
    struct variables all = { 0 };
    if (!root || !(member(root, "headers") ? find_served : find_submitted)(root, &all, error))
        return false;
    if (all.independent == 0 || all.count <= all.independent)
        return failure(error, "line 1: this is no table of HEPData, which has both "
                              "'independent_variables' and 'dependent_variables', or 'headers' "
                              "and 'values'");
    const cJSON *description = member(root, "description");
    const struct note note = { text_in(root, "description"), line_of(description) };
    if (!(all.rows ? fill_served(&all, sheet, error) : fill_submitted(&all, sheet, error)) ||
        !sheet_add_note(sheet, note, error))
        return false;
    struct block *block = blocks_add(blocks, sheet->row[0].count, 1, error);
    if (!block)
        return false;
    block->end_row = sheet->row_count;
    block->end_note = sheet->note_count;
    block->is_headed = true;
    name_columns(root, &all, block->column);
    return true;
}
