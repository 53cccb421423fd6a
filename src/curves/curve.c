#include "curves/curve.h"

#include "base/memory.h"
#include "base/text.h"
#include "curves/hepdata.h"
#include "curves/layout.h"
#include "curves/scales.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { WARNINGS_MAX = 12 };

bool curve_report(struct curve *curve, enum severity severity, int line, struct error *error,
                  const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_set_from_list(error, format, arguments);
    va_end(arguments);
    if (line > 0)
        error_add_context(error, "%s %d", curve->is_list ? "point" : "line", line);
    if (severity == REFUSAL || (severity == DOUBT && !curve->is_lenient))
        return false;
    if (curve->source)
        error_add_context(error, "%s", curve->source);
    curve->warnings = curve->warnings ? curve->warnings : cJSON_CreateArray();
    return cJSON_GetArraySize(curve->warnings) >= WARNINGS_MAX ||
           json_add(curve->warnings, NULL, cJSON_CreateString(error->message)) ||
           out_of_memory(error);
}

static bool add_point(struct reading *reading, struct curve_point point)
{
    struct curve *curve = reading->curve;
    struct curve_point *points = grown_by_one(curve->point, curve->count, sizeof *points);
    if (!points)
        return out_of_memory(reading->error);
    curve->point = points;
    points[curve->count++] = point;
    return true;
}

/* The fields of a point, each with its column and its scale. */
enum field { MASS, MASS_HIGH, CTAU, LIMIT, UPPER, FIELDS };

struct source {
    int column;
    struct scale scale;
};

static bool says_nothing(const struct column *column)
{
    const struct heading heading = heading_parse(column->name);
    return !heading_has_scale(&heading) && !*heading.unknown;
}

/* Of two edges, often only one carries the unit: "m_low m_high [MeV]". */
static bool find_pair(struct reading *reading, const struct block *block, int centre,
                      enum subject quantity, struct source pair[2])
{
    for (int side = 0; side < 2; side++) {
        int headed = pair[side].column;
        if (side == 1 && headed == pair[0].column) {
            pair[1] = pair[0];
            break;
        }
        const int others[] = { pair[1 - side].column, centre };
        for (int i = 0; i < 2; i++)
            if (others[i] >= 0 && says_nothing(&block->column[headed]) &&
                !says_nothing(&block->column[others[i]]))
                headed = others[i];
        if (!scale_find(reading, block, headed, quantity, &pair[side].scale))
            return false;
    }
    return true;
}

static bool find_sources(struct reading *reading, const struct block *block, const int *column,
                         struct source from[FIELDS])
{
    const bool bins = column[ROLE_MASS_LOW] >= 0, edges = column[ROLE_LOWER] >= 0;
    from[MASS].column = column[bins ? ROLE_MASS_LOW : ROLE_MASS];
    from[MASS_HIGH].column = column[bins ? ROLE_MASS_HIGH : ROLE_MASS];
    from[CTAU].column = column[ROLE_CTAU];
    from[LIMIT].column = column[edges ? ROLE_LOWER : ROLE_LIMIT];
    from[UPPER].column = column[edges ? ROLE_UPPER : ROLE_LIMIT];
    if (from[CTAU].column < 0 && reading->request.ctau_unit)
        return failure(reading->error, "'ctau_unit' is given, but no column is headed ctau; name "
                                       "each with 'columns'");
    return find_pair(reading, block, column[ROLE_MASS], SUBJECT_MASS, from + MASS) &&
           (from[CTAU].column < 0 ||
            scale_find(reading, block, from[CTAU].column, SUBJECT_LIFETIME, &from[CTAU].scale)) &&
           find_pair(reading, block, -1, SUBJECT_LIMIT, from + LIMIT);
}

static bool add_row(struct reading *reading, size_t row, const struct source from[FIELDS])
{
    double value[FIELDS] = { 0 };
    for (int field = 0; field < FIELDS; field++) {
        if (from[field].column < 0)
            continue;
        const struct cell cell = sheet_cell(&reading->sheet, row, from[field].column);
        if (!cell_check(cell, reading->error))
            return false;
        value[field] = scale_apply(&from[field].scale, cell.value);
    }
    const int line = reading->sheet.row[row].line;
    if (value[MASS] > value[MASS_HIGH])
        return report(reading, DOUBT, line,
                      "the bin ends at %g GeV, below its start; 'columns' names each column",
                      value[MASS_HIGH]) &&
               add_point(reading, (struct curve_point){ value[MASS], value[MASS], value[CTAU],
                                                        value[LIMIT], value[UPPER], line });
    reading->curve->has_bins |= value[MASS] < value[MASS_HIGH];
    return add_point(reading, (struct curve_point){ value[MASS], value[MASS_HIGH], value[CTAU],
                                                    value[LIMIT], value[UPPER], line });
}

/* An overlay has no third axis, and a measurement only one edge. */
static bool fit_to_use(struct reading *reading, const struct block *block, int *column)
{
    const int line = block->column[0].line;
    if (reading->use.unit && column[ROLE_LOWER] >= 0)
        return report(reading, REFUSAL, line, "a measurement has one 'limit', not two edges");
    if (reading->use.unit || column[ROLE_CTAU] < 0)
        return true;
    const int ctau = column[ROLE_CTAU];
    column[ROLE_CTAU] = column[ROLE_LOWER] = -1;
    column[ROLE_LIMIT] = ctau;
    return report(reading, reading->request.role_count > 0 ? REFUSAL : DOUBT, line,
                  "this is a map in mass and ctau, which an overlay cannot show%s; 'columns' names "
                  "the two to draw, such as {\"mass\", \"limit\", \"-\"}",
                  reading->curve->is_lenient ? ", so ctau is drawn" : "");
}

static bool read_block(struct reading *reading, const struct block *block, int chosen)
{
    const struct note *damaged = block->damaged;
    if (damaged && !report(reading, reading->curve->is_lenient ? WARNING : REFUSAL, damaged->line,
                           "'%.80s' looks like a damaged row%s; mend it, or put # before it",
                           damaged->text, reading->curve->is_lenient ? ", and is left out" : ""))
        return false;
    struct roles roles;
    struct source from[FIELDS];
    if (!layout_assign(reading, block, chosen, &roles) ||
        !fit_to_use(reading, block, roles.column) ||
        !find_sources(reading, block, roles.column, from))
        return false;
    reading->curve->has_ctau |= roles.column[ROLE_CTAU] >= 0;
    reading->curve->has_edges |= roles.column[ROLE_LOWER] >= 0;
    for (size_t row = block->first_row; row < block->end_row; row++)
        if (!add_row(reading, row, from))
            return false;
    return true;
}

static bool read_blocks(struct reading *reading)
{
    struct choice choice;
    if (!layout_choose(reading, &choice))
        return false;
    for (int b = choice.first; b < choice.end; b++) {
        const struct curve_point gap = { NAN, NAN, NAN, NAN, NAN };
        if ((b > choice.first && !add_point(reading, gap)) ||
            !read_block(reading, &reading->blocks.block[b], choice.column))
            return false;
    }
    return true;
}

/* Version 1.0.0 took nothing but numbers, in two columns, or in three without commas. */
static bool was_readable(const struct sheet *sheet)
{
    return sheet->numbers_only && sheet->row[0].count <= (sheet->row[0].separator == ',' ? 2 : 3);
}

static bool parse_columns(struct reading *reading, char *text, struct error *error)
{
    sheet_free(&reading->sheet);
    blocks_free(&reading->blocks);
    if (!sheet_parse(text, &reading->sheet, error) ||
        !blocks_find(&reading->sheet, reading->request.roles.column[ROLE_CTAU] < 0,
                     &reading->blocks, error))
        return false;
    reading->curve->is_lenient = was_readable(&reading->sheet);
    return true;
}

static bool parse_text(struct reading *reading, char *text, cJSON **tree)
{
    if (!is_structured(text))
        return parse_columns(reading, text, reading->error);
    struct error as_columns; /* a title may look like anything */
    return hepdata_parse(text, tree, &reading->sheet, &reading->blocks, reading->error) ||
           (parse_columns(reading, text, &as_columns) && reading->curve->is_lenient);
}

static bool parse_list(struct reading *reading, const cJSON *list)
{
    const int named = reading->request.role_count, width = named > 0 ? named : 2;
    struct error *error = reading->error;
    int number = 1;
    for (const cJSON *row = list->child; row; row = row->next, number++) {
        bool valid = cJSON_IsArray(row) && cJSON_GetArraySize(row) == width;
        for (const cJSON *item = row->child; item; item = item->next)
            valid = valid && cJSON_IsNumber(item);
        if (!valid)
            return failure(error, "point %d must be %s", number,
                           named ? "one number for each of 'columns'" : "[mass, limit]");
        if (!sheet_add_row(&reading->sheet, number, error))
            return false;
        for (const cJSON *item = row->child; item; item = item->next)
            if (!sheet_add_cell(&reading->sheet, (struct cell){ item->valuedouble, NULL, number },
                                error))
                return false;
    }
    if (!list->child)
        return failure(error, "a curve needs at least two rows");
    struct block *block = blocks_add(&reading->blocks, width, 1, error);
    if (block)
        block->end_row = reading->sheet.row_count;
    return block != NULL;
}

static bool finish(struct reading *reading, bool parsed)
{
    const bool valid = parsed && read_blocks(reading);
    sheet_free(&reading->sheet);
    blocks_free(&reading->blocks);
    return valid;
}

bool curve_parse(struct curve *curve, char *text, const cJSON *keywords, struct curve_use use,
                 struct error *error)
{
    struct reading reading = { .use = use, .curve = curve, .error = error };
    cJSON *tree = NULL;
    const bool valid = finish(&reading, request_read(&reading.request, keywords, error) &&
                                            parse_text(&reading, text, &tree));
    cJSON_Delete(tree);
    return valid;
}

bool curve_read(struct curve *curve, const char *path, const cJSON *keywords, struct curve_use use,
                struct error *error)
{
    *curve = (struct curve){ 0 };
    struct bytes text;
    if (!text_copy(path, &curve->source, error) || !text_read(path, &text, error))
        return false;
    const bool valid = curve_parse(curve, text.data, keywords, use, error);
    free(text.data);
    return valid || failure_in(error, "%s", path);
}

bool curve_from_list(struct curve *curve, const cJSON *list, const cJSON *keywords,
                     struct curve_use use, struct error *error)
{
    *curve = (struct curve){ .is_list = true, .is_lenient = true };
    struct reading reading = { .use = use, .curve = curve, .error = error };
    return finish(&reading,
                  request_read(&reading.request, keywords, error) && parse_list(&reading, list)) ||
           failure_in(error, "curve");
}

void curve_free(struct curve *curve)
{
    free(curve->point);
    free(curve->source);
    cJSON_Delete(curve->warnings);
    *curve = (struct curve){ 0 };
}
