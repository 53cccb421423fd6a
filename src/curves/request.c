#include "curves/request.h"

#include "base/names.h"

static const char *const role_names[] = { "mass",  "mass_low", "mass_high", "ctau", "limit",
                                          "lower", "upper",    "-",         NULL };

static bool read_place(const cJSON *number, const char *key, const char *expected, int *place,
                       struct error *error)
{
    if (!number)
        return true;
    const double value = cJSON_GetNumberValue(number);
    if (!(value >= 1 && value <= BLOCKS_MAX && value == trunc(value)))
        return failure(error, "'%s' must be %s counted from 1", key, expected);
    *place = (int)value;
    return true;
}

static bool read_roles(struct request *request, const cJSON *list, struct error *error)
{
    int *column = request->roles.column;
    for (const cJSON *item = cJSON_IsArray(list) ? list->child : NULL; item; item = item->next) {
        const char *name = cJSON_GetStringValue(item);
        if (!name)
            return failure(error, "'columns' must list names, such as mass and limit");
        const int role = name_lookup(role_names, name, "entry of 'columns'", error);
        if (role < 0)
            return false;
        if (role < ROLES && column[role] >= 0)
            return failure(error, "'columns' has '%s' twice", name);
        if (role < ROLES)
            column[role] = request->role_count;
        request->role_count++;
    }
    const int bin_edges = (column[ROLE_MASS_LOW] >= 0) + (column[ROLE_MASS_HIGH] >= 0);
    const int edges = (column[ROLE_LOWER] >= 0) + (column[ROLE_UPPER] >= 0);
    const bool has_mass = bin_edges == 2 || (bin_edges == 0 && column[ROLE_MASS] >= 0);
    return (has_mass && edges == (column[ROLE_LIMIT] >= 0 ? 0 : 2)) ||
           failure(error, "'columns' must list what each column holds: 'mass', or 'mass_low' and "
                          "'mass_high'; 'limit', or 'lower' and 'upper'; 'ctau' in a map; and '-' "
                          "for any other");
}

static bool read_unit(const cJSON *keywords, const char *key, const char *const names[],
                      const char **unit, struct error *error)
{
    return json_get_string(keywords, key, OPTIONAL, unit, error) &&
           (!*unit || name_lookup(names, *unit, key, error) >= 0);
}

static bool read_units(struct request *request, const cJSON *keywords, struct error *error)
{
    static const char *const of_mass[] = { "eV",  "keV", "MeV", "GeV", "TeV",
                                           "meV", "ueV", "neV", NULL };
    static const char *const of_ctau[] = { "um", "mm", "cm", "m",  "km", "fs",
                                           "ps", "ns", "us", "ms", "s",  NULL };
    if (!read_unit(keywords, "mass_unit", of_mass, &request->mass_unit, error) ||
        !read_unit(keywords, "ctau_unit", of_ctau, &request->ctau_unit, error) ||
        !json_get_string(keywords, "limit_unit", OPTIONAL, &request->limit_unit, error) ||
        !json_get_number(keywords, "y_factor", OPTIONAL, &request->y_factor, error))
        return false;
    if (!request->limit_unit)
        return true;
    const struct heading unit = heading_of_unit(request->limit_unit);
    const bool is_one = cell_from_text(request->limit_unit, 0).value == 1;
    return (unit.names == 0 && !*unit.unknown && !unit.ambiguity &&
            unit.factor_form == FACTOR_NONE && (is_one || heading_has_scale(&unit))) ||
           failure(error,
                   "unknown limit_unit '%.60s'; write it like \"1\", \"1e-9\", \"%%\", \"fb\", "
                   "\"TeV^-1\" or \"log10\"",
                   request->limit_unit);
}

bool request_read(struct request *request, const cJSON *keywords, struct error *error)
{
    *request = (struct request){ .y_factor = NAN };
    for (int role = 0; role < ROLES; role++)
        request->roles.column[role] = -1;
    const cJSON *column = json_member(keywords, "column");
    const cJSON *roles = json_member(keywords, "columns");
    if (column && roles)
        return failure(error, "give either 'column' or 'columns'");
    request->column_name = cJSON_GetStringValue(column);
    return (request->column_name || read_place(column, "column", "a heading, or a number",
                                               &request->column_number, error)) &&
           read_place(json_member(keywords, "block"), "block", "a number", &request->block_number,
                      error) &&
           (!roles || read_roles(request, roles, error)) && read_units(request, keywords, error);
}
