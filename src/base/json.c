/* Reading and adding the members of a tree. */
#include "base/json.h"

#include "base/names.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const cJSON *json_member(const cJSON *object, const char *key)
{
    const cJSON *member = object ? object->child : NULL;
    while (member && !(member->string && same_name(member->string, key)))
        member = member->next;
    return member && !cJSON_IsNull(member) ? member : NULL;
}

bool json_check_keys(const cJSON *object, const char *const keys[], struct error *error)
{
    if (!cJSON_IsObject(object) && !(cJSON_IsArray(object) && !object->child))
        return failure(error, "expected an object with keys such as '%s'", keys[0]);
    for (const cJSON *member = object->child; member; member = member->next)
        if (name_lookup(keys, member->string, "key", error) < 0)
            return false;
    return true;
}

static bool allow_absent(const char *key, enum presence presence, struct error *error)
{
    return presence == OPTIONAL || failure(error, "'%s' is missing", key);
}

bool json_get_number(const cJSON *object, const char *key, enum presence presence, double *out,
                     struct error *error)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        return allow_absent(key, presence, error);
    if (!cJSON_IsNumber(member))
        return failure(error, "'%s' must be a number", key);
    if (!isfinite(member->valuedouble))
        return failure(error, "'%s' must be finite, not %s", key,
                       number_text(member->valuedouble).text);
    *out = member->valuedouble;
    return true;
}

bool json_get_string(const cJSON *object, const char *key, enum presence presence, const char **out,
                     struct error *error)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        return allow_absent(key, presence, error);
    if (!cJSON_IsString(member))
        return failure(error, "'%s' must be a string", key);
    *out = member->valuestring;
    return true;
}

bool json_get_choice(const cJSON *object, const char *key, enum presence presence,
                     const char *const choices[], int *index, struct error *error)
{
    const char *name = NULL;
    if (!json_get_string(object, key, presence, &name, error))
        return false;
    return !name || (*index = name_lookup(choices, name, key, error)) >= 0;
}

bool json_refuse_keys(const cJSON *object, const char *const keys[], const char *reason,
                      struct error *error)
{
    for (; *keys; keys++)
        if (json_member(object, *keys))
            return failure(error, "'%s' %s", *keys, reason);
    return true;
}

bool json_get_flag(const cJSON *object, const char *key, bool *out, struct error *error)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        return true;
    if (!cJSON_IsBool(member))
        return failure(error, "'%s' must be true or false", key);
    *out = cJSON_IsTrue(member);
    return true;
}

bool json_to_numbers(const cJSON *list, double *out, int count)
{
    if (!list || !cJSON_IsArray(list))
        return false;
    const cJSON *item = list->child;
    for (int i = 0; i < count; i++, item = item->next) {
        if (!item || !cJSON_IsNumber(item) || !isfinite(item->valuedouble))
            return false;
        out[i] = item->valuedouble;
    }
    return !item;
}

cJSON *json_add(cJSON *parent, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    return NULL;
}

cJSON *json_create_float(double value)
{
    if (isinf(value))
        return cJSON_CreateRaw(value > 0 ? "Infinity" : "-Infinity");
    const struct number_text digits = number_text(value);
    char text[sizeof digits.text + 2];
    snprintf(text, sizeof text, "%s%s", digits.text, strpbrk(digits.text, ".eN") ? "" : ".0");
    return cJSON_CreateRaw(text);
}
