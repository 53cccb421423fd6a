#include "curves/scales.h"

#include "base/names.h"
#include "base/units.h"
#include "curves/header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const keyword_of[] = {
    [SUBJECT_MASS] = "'mass_unit'",
    [SUBJECT_LIFETIME] = "'ctau_unit'",
    [SUBJECT_LIMIT] = "'limit_unit' or 'y_factor'",
};

/* What some text says of a column's scale. */
struct statement {
    struct heading heading;
    char text[HEADING_MAX];
    int line;
};

static bool same_scale(const struct heading *a, const struct heading *b)
{
    return units_are_alike(&a->unit, &b->unit) && a->unit.mantissa == b->unit.mantissa &&
           a->unit.decade - abs(a->factor_decade) == b->unit.decade - abs(b->factor_decade) &&
           a->log_base == b->log_base;
}

static bool is_neutral(const struct heading *heading)
{
    return heading->unit.decade == 0 && heading->unit.mantissa == 1 &&
           heading->factor_decade == 0 && heading->log_base == 0;
}

enum bearing { UNRELATED, POSSIBLE, LIKELY, CERTAIN };

/* How surely a clause of a title or comment gives the scale of this quantity. A bracketed unit of
 * energy was the mass's in version 1.0.0, whatever stood beside it. */
static enum bearing bearing_of(const struct heading *clause, enum subject quantity, bool is_prose)
{
    const bool is_energy = unit_is(&clause->unit, ENERGY);
    const bool is_terse = !is_prose && clause->other_words <= (clause->in_brackets ? 2 : 0);
    const bool is_bare = !clause->has_unit && clause->factor_form <= FACTOR_BARE;
    if (quantity == SUBJECT_MASS && clause->subject == SUBJECT_MASS && is_terse &&
        (*clause->unknown || clause->log_base > 0))
        return CERTAIN;
    if (is_bare || clause->is_beam)
        return UNRELATED;
    if (quantity == SUBJECT_MASS) {
        if (!is_energy)
            return clause->subject == SUBJECT_MASS && is_terse ? POSSIBLE : UNRELATED;
        if (is_terse && (clause->subject == SUBJECT_MASS || clause->names == 0))
            return CERTAIN;
        return clause->in_brackets && !is_prose ? LIKELY : POSSIBLE;
    }
    const bool is_length = unit_is(&clause->unit, LENGTH) || unit_is(&clause->unit, TIME);
    if (quantity == SUBJECT_LIFETIME ? !is_length : is_length || clause->subject == SUBJECT_MASS)
        return UNRELATED;
    if (clause->subject == quantity && is_terse && !is_energy)
        return CERTAIN;
    const bool is_luminosity = clause->unit.power[AREA] < 0;
    return is_luminosity || (is_energy && clause->subject != quantity) ? UNRELATED : POSSIBLE;
}

static bool weigh_clause(struct reading *reading, const struct statement *clause,
                         enum bearing bearing, enum subject quantity, struct statement *known)
{
    const bool is_known = heading_has_scale(&known->heading);
    if (bearing == UNRELATED || (is_known && same_scale(&clause->heading, &known->heading)))
        return true;
    if (is_known && bearing == CERTAIN && unit_is_pure(&clause->heading.unit) &&
        is_neutral(&clause->heading))
        return true;
    if (is_known && bearing == CERTAIN)
        return report(reading, DOUBT, clause->line,
                      "'%.80s' contradicts '%.80s' in line %d, which prevails; %s settles it",
                      clause->text, known->text, known->line, keyword_of[quantity]);
    if (is_known && (quantity != SUBJECT_LIMIT || !is_neutral(&known->heading) ||
                     !unit_is_pure(&clause->heading.unit)))
        return true;
    if (bearing == CERTAIN || (bearing == LIKELY && !is_neutral(&clause->heading)))
        *known = *clause;
    if (bearing == CERTAIN || is_neutral(&clause->heading))
        return true;
    return report(reading, WARNING, clause->line,
                  "the unit or factor in '%.100s' is %s; %s settles it", clause->text,
                  bearing == LIKELY ? "taken for that of the mass" : "not applied",
                  keyword_of[quantity]);
}

/* Copies the clause that begins the text, and gives where the next begins. */
static const char *cut_clause(const char *text, char clause[HEADING_MAX])
{
    static const char *const links[] = { ",",   ";",        ". ",        " and ",
                                         " vs", " versus ", " against ", " as a function of " };
    text += strspn(text, " \t:");
    size_t length = 0, link = 0;
    for (; text[length] && link == 0; length += link == 0) {
        for (int i = 0; i < COUNT_OF(links); i++)
            if (strncmp(text + length, links[i], strlen(links[i])) == 0)
                link = strlen(links[i]);
        const bool after_unit =
            length > 1 && strchr(" \t", text[length]) &&
            (text[length - 1] == ']' || strncmp(text + length - 2, "V)", 2) == 0);
        link = link == 0 && after_unit ? 1 : link;
    }
    snprintf(clause, HEADING_MAX, "%.*s", (int)length, text);
    return text + length + link;
}

static bool read_remark(struct reading *reading, const struct note *note, bool is_below,
                        enum subject quantity, struct statement *known)
{
    const bool is_prose = is_below || (is_metadata(note) && quantity != SUBJECT_MASS);
    for (const char *text = note->text; *text;) {
        struct statement clause = { .line = note->line };
        text = cut_clause(text, clause.text);
        clause.heading = heading_parse(clause.text);
        if (is_metadata(note) && quantity == SUBJECT_MASS && clause.heading.subject != SUBJECT_MASS)
            continue;
        const bool is_listed = /* "units: MeV, 1e-9" */
            quantity == SUBJECT_LIMIT && is_lone_factor(&clause.heading) &&
            speaks_of_scale(note->text);
        const enum bearing bearing =
            is_listed ? POSSIBLE : bearing_of(&clause.heading, quantity, is_prose);
        if (!weigh_clause(reading, &clause, bearing, quantity, known))
            return false;
    }
    return true;
}

/* Such as "# masses in MeV" and "# column 2: BR x 10^9", in the block or at the top of the file. */
static bool read_remarks(struct reading *reading, const struct block *block, enum subject quantity,
                         struct statement *known)
{
    const struct sheet *sheet = &reading->sheet;
    const struct block *first = reading->blocks.block;
    /* "mass range [MeV]" passes for two headings, but only a width is a limit in MeV. */
    const bool may_be_phrase = quantity == SUBJECT_MASS && !known->heading.has_unit &&
                               block->by_blanks && block->width == 2 && reading->use.unit &&
                               strcmp(reading->use.unit, "GeV") != 0 &&
                               heading_parse(block->column[1].name).unit.power[ENERGY] == 1;
    for (size_t i = 0; i < block->end_note; i++) {
        const struct note *note = &sheet->note[i];
        const bool is_header = note == block->headings || note == block->units ||
                               note == first->headings || note == first->units;
        if ((i < block->first_note && i >= sheet->row[0].notes_above) ||
            (is_header && !may_be_phrase) || strstr(note->text, "://"))
            continue;
        if (!read_remark(reading, note, i >= sheet->row[block->first_row].notes_above, quantity,
                         known))
            return false;
    }
    return true;
}

/* Beside a name, 10^9 multiplies the quantity for some authors and the numbers for others. For a
 * small quantity only one reading makes sense. */
static bool take_factor(struct reading *reading, const struct statement *said,
                        enum subject quantity, struct scale *scale)
{
    const struct heading *heading = &said->heading;
    const int decade = heading->factor_decade;
    const bool is_fraction = quantity == SUBJECT_LIMIT && reading->use.at_most_one;
    const bool is_small = quantity == SUBJECT_LIMIT && heading->unit.power[ENERGY] <= 0;
    const bool is_unit = heading->factor_form == FACTOR_BRACKETED && !is_fraction;
    const int taken = is_unit ? decade : -abs(decade);
    scale->decade += taken;
    return decade == 0 || is_fraction || (decade < 0 && (is_small || is_unit)) ||
           report(reading, DOUBT, said->line,
                  "in '%.80s' the numbers may be in units of 1e%d%s or of 1e%d; %s settles it",
                  said->text, taken, reading->curve->is_lenient ? ", as is assumed," : "", -taken,
                  keyword_of[quantity]);
}

/* Whether the unit is of the right kind; if so, the scale gains what converts it. */
static bool convert(const struct reading *reading, const struct unit *unit, enum subject quantity,
                    struct scale *scale)
{
    struct unit wanted = { 1 };
    if (quantity == SUBJECT_LIMIT && reading->use.unit) {
        wanted = heading_of_unit(reading->use.unit).unit;
    } else if (quantity == SUBJECT_LIMIT) {
        wanted.power[ENERGY] = unit->power[ENERGY];
        if (!units_are_alike(unit, &wanted)) /* no axis has a fixed unit of that kind */
            return true;
    } else {
        wanted.power[quantity == SUBJECT_MASS ? ENERGY : unit_is(unit, TIME) ? TIME : LENGTH] = 1;
        wanted.mantissa = wanted.power[TIME] ? 1 / CM_PER_PS : 1;
    }
    if (unit_is_pure(unit))
        wanted = (struct unit){ 1 };
    else if (!units_are_alike(unit, &wanted))
        return false;
    scale->mantissa *= unit->mantissa / wanted.mantissa;
    scale->decade += unit->decade - wanted.decade;
    return true;
}

static const char *unit_wanted(const struct reading *reading, enum subject quantity)
{
    if (quantity != SUBJECT_LIMIT)
        return quantity == SUBJECT_MASS ? "GeV" : "cm";
    const char *unit = reading->use.unit ? reading->use.unit : "GeV";
    return strcmp(unit, "1") == 0 ? "a pure number" : unit;
}

static bool take_statement(struct reading *reading, const struct statement *said,
                           enum subject quantity, struct scale *scale)
{
    const struct heading *heading = &said->heading;
    const char *keyword = keyword_of[quantity];
    const char *outcome = reading->curve->is_lenient ? ", and is ignored" : "";
    const bool lacks_unit = unit_is_pure(&heading->unit);
    scale->log_base = heading->log_base;
    if (!convert(reading, &heading->unit, quantity, scale))
        return report(reading, DOUBT, said->line,
                      "the unit in '%.80s' cannot be converted to %s%s; %s settles it", said->text,
                      unit_wanted(reading, quantity), outcome, keyword);
    if (*heading->unknown || (*heading->aside && lacks_unit)) {
        const bool is_sure = *heading->unknown || quantity != SUBJECT_LIMIT;
        if (!report(reading, is_sure ? DOUBT : WARNING, said->line,
                    "'%s' in '%.80s' is an unknown unit%s; %s settles it",
                    *heading->unknown ? heading->unknown : heading->aside, said->text,
                    is_sure ? outcome : ", if it is one, and is ignored", keyword))
            return false;
    }
    const char *ambiguity = heading->is_time && lacks_unit && quantity == SUBJECT_LIFETIME
                                ? "the lifetime may be ctau in cm or a time"
                                : heading->ambiguity;
    if (ambiguity &&
        !report(reading, DOUBT, said->line, "in '%.80s', %s%s; %s settles it", said->text,
                ambiguity, reading->curve->is_lenient ? ", and the first is assumed" : "", keyword))
        return false;
    return take_factor(reading, said, quantity, scale);
}

bool scale_find(struct reading *reading, const struct block *block, int column,
                enum subject quantity, struct scale *scale)
{
    const struct request *request = &reading->request;
    struct statement said = { heading_parse(block->column[column].name),
                              .line = block->column[column].line };
    memcpy(said.text, block->column[column].name, sizeof said.text);
    const char *unit = quantity == SUBJECT_MASS       ? request->mass_unit
                       : quantity == SUBJECT_LIFETIME ? request->ctau_unit
                                                      : request->limit_unit;
    const bool has_factor = quantity == SUBJECT_LIMIT && !isnan(request->y_factor);
    *scale = (struct scale){ said.heading.log_base, has_factor ? request->y_factor : 1 };
    if (!unit && !has_factor)
        return read_remarks(reading, block, quantity, &said) &&
               take_statement(reading, &said, quantity, scale);
    if (!unit)
        return true;
    const struct heading given = heading_of_unit(unit);
    if (quantity == SUBJECT_LIMIT)
        scale->log_base = given.log_base;
    return convert(reading, &given.unit, quantity, scale) ||
           failure(reading->error, "the limit_unit '%.60s' cannot be converted to %s", unit,
                   unit_wanted(reading, quantity));
}

double scale_apply(const struct scale *scale, double value)
{
    const double plain = scale->log_base > 0 ? pow(scale->log_base, value) : value;
    const double power = pow(10, abs(scale->decade));
    return scale->mantissa * (scale->decade < 0 ? plain / power : plain * power);
}
