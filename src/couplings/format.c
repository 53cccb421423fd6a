#include "couplings/format.h"

#include "base/names.h"

#include <stdio.h>
#include <string.h>

#define TAG_KEY "__class__"
#define TAG "ALPcouplings"

static const double YUKAWA_MAX = 1e3;

static const struct slot yukawa_slots[] = {
    { "yu", 0, 3 }, { "yd", 9, 3 }, { "ye", 18, 3 }, { 0 }
};

enum part { REAL_PART, IMAGINARY_PART, PARTS };

struct key {
    char text[16];
};

static struct key key_of(const struct slot *slot, enum part part)
{
    struct key key;
    snprintf(key.text, sizeof key.text, "%s_%s", slot->name, part == REAL_PART ? "Re" : "Im");
    return key;
}

bool couplings_is_tagged(const cJSON *json)
{
    const char *tag = cJSON_GetStringValue(json_member(json, TAG_KEY));
    return tag && strcmp(tag, TAG) == 0;
}

static bool read_entry(const cJSON *json, const struct slot *slot, enum part part,
                       double complex *entry, struct error *error)
{
    if (!cJSON_IsNumber(json))
        return failure(error, "'%s' must hold numbers only", key_of(slot, part).text);
    ((double *)entry)[part] = json->valuedouble;
    return coupling_check_value(slot, json->valuedouble, error);
}

static bool is_list_of(const cJSON *json, int count)
{
    return cJSON_IsArray(json) && cJSON_GetArraySize(json) == count;
}

static bool read_part(const cJSON *json, const struct slot *slot, enum part part,
                      double complex *values, struct error *error)
{
    if (slot->size == 1 || cJSON_IsNumber(json)) {
        for (int i = 0; i < slot->size; i++)
            if (!read_entry(json, slot, part, &values[slot_entry(slot, i, i)], error))
                return false;
        return true;
    }
    for (int i = 0; i < slot->size; i++) {
        const cJSON *row = cJSON_GetArrayItem(json, i);
        if (!is_list_of(json, slot->size) || !is_list_of(row, slot->size))
            return failure(error, "'%s' must be a %d×%d matrix", key_of(slot, part).text,
                           slot->size, slot->size);
        for (int j = 0; j < slot->size; j++)
            if (!read_entry(cJSON_GetArrayItem(row, j), slot, part, &values[slot_entry(slot, i, j)],
                            error))
                return false;
    }
    return true;
}

static bool read_slots(const cJSON *object, const struct slot *slots, double complex *values,
                       struct error *error)
{
    struct key keys[PARTS * BASIS_MAX_SLOTS];
    const char *names[PARTS * BASIS_MAX_SLOTS + 1] = { 0 };
    for (int n = 0; slots[n / PARTS].name; n++) {
        keys[n] = key_of(&slots[n / PARTS], n % PARTS);
        names[n] = keys[n].text;
    }
    if (!json_check_keys(object, names, error))
        return false;
    for (const cJSON *member = object->child; member; member = member->next) {
        const int n = name_index(names, member->string);
        if (!read_part(member, &slots[n / PARTS], n % PARTS, values, error))
            return false;
    }
    return true;
}

static bool check_yukawas(const struct yukawas *yukawas, struct error *error)
{
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        const double largest = mat3_largest(yukawas->Y[f]);
        if (largest > YUKAWA_MAX)
            return failure(error, "'%s' has an entry of modulus %g; the limit is %g",
                           yukawa_slots[f].name, largest, YUKAWA_MAX);
    }
    return true;
}

static bool read_yukawas(struct runner *runner, const cJSON *json, struct couplings *couplings,
                         struct error *error)
{
    const bool absent = !json || ((cJSON_IsObject(json) || cJSON_IsArray(json)) && !json->child);
    if (absent && !runner)
        return stage_of(couplings) == STAGE_LOW || failure(error, "they are missing");
    if (absent)
        return set_standard_yukawas(runner, &(struct flavour_rotations){ 0 }, couplings, error);
    if (stage_of(couplings) == STAGE_LOW)
        return failure(error, "they have no meaning below the electroweak scale");
    return read_slots(json, yukawa_slots, (double complex *)&couplings->yukawas, error) &&
           check_yukawas(&couplings->yukawas, error);
}

bool couplings_from_json(struct runner *runner, const cJSON *json, struct couplings *couplings,
                         struct error *error)
{
    static const char *const keys[] = { "values",  "scale", "basis", "ew_scale",
                                        "yukawas", TAG_KEY, NULL };
    const char *basis_name = "";
    double scale = 0, ew_scale = runner ? runner->inputs->default_ew_scale : 0;
    enum basis basis;
    if (!json_check_keys(json, keys, error) ||
        !json_get_string(json, "basis", REQUIRED, &basis_name, error) ||
        !json_get_number(json, "scale", REQUIRED, &scale, error) ||
        !json_get_number(json, "ew_scale", runner ? OPTIONAL : REQUIRED, &ew_scale, error) ||
        !basis_lookup(basis_name, &basis, error) ||
        !couplings_init(couplings, basis, scale, ew_scale, error))
        return false;
    if (json_member(json, TAG_KEY) && !couplings_is_tagged(json))
        return failure(error, "'" TAG_KEY "' must be '" TAG "'");
    const cJSON *values = json_member(json, "values");
    if (!values)
        return failure(error, "'values' is missing");
    if (!read_slots(values, bases[basis].slots, couplings->values, error))
        return failure_in(error, "values");
    return read_yukawas(runner, json_member(json, "yukawas"), couplings, error) ||
           failure_in(error, "yukawas");
}

static bool copy_slots(const struct slot *slots, const double complex *from, double complex *to,
                       struct error *error)
{
    for (const struct slot *slot = slots; slot->name; slot++) {
        for (int i = 0; i < slot->size; i++) {
            for (int n = slot_entry(slot, i, 0); n < slot_entry(slot, i, slot->size); n++) {
                if (!coupling_is_allowed(from[n]))
                    return coupling_check_value(slot, from[n], error);
                to[n] = from[n];
            }
        }
    }
    return true;
}

bool couplings_check(const struct couplings *couplings, struct error *error)
{
    struct couplings rebuilt;
    if (!couplings_init(&rebuilt, couplings->basis, couplings->scale, couplings->ew_scale, error) ||
        !copy_slots(bases[couplings->basis].slots, couplings->values, rebuilt.values, error))
        return false;
    if (stage_of(couplings) != STAGE_LOW &&
        !(copy_slots(yukawa_slots, (const double complex *)&couplings->yukawas,
                     (double complex *)&rebuilt.yukawas, error) &&
          check_yukawas(&rebuilt.yukawas, error)))
        return false;
    return couplings_equal(&rebuilt, couplings) ||
           failure(error, "it has entries that basis '%s' lacks", bases[couplings->basis].name);
}

static bool write_part(cJSON *object, const struct slot *slot, enum part part,
                       const double complex *values)
{
    const struct key key = key_of(slot, part);
    if (slot->size == 1)
        return json_add(object, key.text,
                        json_create_float(((const double *)&values[slot->first])[part]));
    cJSON *matrix = json_add(object, key.text, cJSON_CreateArray());
    for (int i = 0; i < slot->size; i++) {
        cJSON *row = json_add(matrix, NULL, cJSON_CreateArray());
        for (int j = 0; j < slot->size; j++) {
            const double *entry = (const double *)&values[slot_entry(slot, i, j)];
            if (!json_add(row, NULL, json_create_float(entry[part])))
                return false;
        }
    }
    return true;
}

static bool write_slots(cJSON *parent, const char *key, const struct slot *slots,
                        const double complex *values)
{
    cJSON *object = json_add(parent, key, cJSON_CreateObject());
    for (int part = 0; part < PARTS; part++)
        for (const struct slot *slot = slots; slot->name; slot++)
            if (!write_part(object, slot, part, values))
                return false;
    return true;
}

cJSON *couplings_to_json(const struct couplings *couplings, bool tagged)
{
    const struct basis_row *basis = &bases[couplings->basis];
    cJSON *json = cJSON_CreateObject();
    if ((!tagged || json_add(json, TAG_KEY, cJSON_CreateString(TAG))) &&
        write_slots(json, "values", basis->slots, couplings->values) &&
        json_add(json, "scale", json_create_float(couplings->scale)) &&
        json_add(json, "basis", cJSON_CreateString(basis->name)) &&
        json_add(json, "ew_scale", json_create_float(couplings->ew_scale)) &&
        (basis->stage == STAGE_LOW ||
         write_slots(json, "yukawas", yukawa_slots, (const double complex *)&couplings->yukawas)))
        return json;
    cJSON_Delete(json);
    return NULL;
}
