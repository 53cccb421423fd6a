/* cJSON made strict and exact: errors with line numbers, no repeated or unknown keys, numbers
 * that read back bit for bit, and Python's NaN and Infinity. */
#pragma once

#include "base/error.h"

#include <cJSON.h>
#include <math.h>

enum { JSON_MAX_DEPTH = 200, JSON_MAX_ITEMS = 50000000 };

/* NULL on failure. The caller deletes the tree. */
cJSON *json_parse(const char *text, struct error *error);
cJSON *json_read(const char *path, struct error *error);

/* Whether a number is whole and, if it was parsed, written without a point or an exponent.
 * The mark alone would not do: cJSON's own constructors put the truncated number in its place. */
static inline bool json_is_integer(const cJSON *number)
{
    return number->valueint != 0 && number->valuedouble == trunc(number->valuedouble);
}

/* The member of an object, or NULL if it is absent or null. */
const cJSON *json_member(const cJSON *object, const char *key);

/* Whether the value is an object with no key outside the NULL-terminated list.
 * An empty list passes for an empty object, since Lua cannot tell them apart. */
bool json_check_keys(const cJSON *object, const char *const keys[], struct error *error);

/* Typed members. An absent one leaves *out alone, and is an error only if required. */
enum presence { OPTIONAL, REQUIRED };
bool json_get_number(const cJSON *object, const char *key, enum presence presence, double *out,
                     struct error *error);
bool json_get_string(const cJSON *object, const char *key, enum presence presence, const char **out,
                     struct error *error);
bool json_get_flag(const cJSON *object, const char *key, bool *out, struct error *error);
/* The place of a string among `choices`, which end with NULL. */
bool json_get_choice(const cJSON *object, const char *key, enum presence presence,
                     const char *const choices[], int *index, struct error *error);

/* Fails if the object has any of the keys. In the error, `reason` follows the first of them. */
bool json_refuse_keys(const cJSON *object, const char *const keys[], const char *reason,
                      struct error *error);

/* Whether the value is a list of exactly `count` finite numbers. */
bool json_to_numbers(const cJSON *list, double *out, int count);

/* Adds to an object, or to a list if the key is NULL. A NULL parent or item, as left by a lack of
 * memory, gives NULL; the item is then deleted. */
cJSON *json_add(cJSON *parent, const char *key, cJSON *item);

/* A number that prints exactly, and always as a float. */
cJSON *json_create_float(double value);
