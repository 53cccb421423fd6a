/* From text to a tree. */
#include "base/json.h"

#include "base/names.h"
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* cJSON rejects Python's words for non-finite numbers, so they pass through it as strings that
 * begin with a byte that UTF-8 never holds. */
#define DISGUISE "\xFF"
static const struct {
    const char *word;
    double value;
} python_numbers[] = { { "NaN", NAN }, { "Infinity", INFINITY }, { "-Infinity", -INFINITY } };

static int python_number_at(const char *text)
{
    for (int i = 0; i < COUNT_OF(python_numbers); i++)
        if (strncmp(text, python_numbers[i].word, strlen(python_numbers[i].word)) == 0)
            return i;
    return -1;
}

static size_t comment_length(const char *text)
{
    if (*text == '#' || strncmp(text, "//", 2) == 0)
        return strcspn(text, "\n");
    const char *end = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
    return end ? (size_t)(end + 2 - text) : 0;
}

/* Copies what stands outside strings as JSON would have it, and gives how much it has read.
 * `out` has a character before it. */
static size_t respell(const char *text, char **out)
{
    static const char minus[] = "−";
    const size_t comment = comment_length(text);
    const int number = python_number_at(text);
    if (comment > 0) {
        for (size_t i = 0; i < comment; i++)
            *(*out)++ = text[i] == '\n' ? '\n' : ' ';
        return comment;
    }
    if (number >= 0) {
        *out += sprintf(*out, "\"" DISGUISE "%s\"", python_numbers[number].word);
        return strlen(python_numbers[number].word);
    }
    if (strncmp(text, minus, strlen(minus)) == 0) {
        *(*out)++ = '-';
        return strlen(minus);
    }
    const bool after_number = isdigit((unsigned char)(*out)[-1]) || (*out)[-1] == '.';
    *(*out)++ = (char)(after_number && (*text == 'D' || *text == 'd') ? 'e' : *text);
    return 1;
}

/* Without comments, Python's words, Unicode minus signs and Fortran's exponents, and after one
 * blank. Every line keeps its number. */
static char *as_plain_json(const char *text)
{
    char *copy = malloc(2 * strlen(text) + 2), *out = copy;
    if (!copy)
        return NULL;
    *out++ = ' ';
    for (bool in_string = false, endless = false; *text;) {
        /* What follows a comment without an end is left for cJSON to refuse. */
        endless = endless || (!in_string && strncmp(text, "/*", 2) == 0 && !comment_length(text));
        if (!in_string && !endless && *text != '"') {
            text += respell(text, &out);
            continue;
        }
        if (*text == '"')
            in_string = !in_string;
        else if (*text == '\\' && text[1])
            *out++ = *text++;
        *out++ = *text++;
    }
    *out = '\0';
    return copy;
}

static void restore_python_number(cJSON *node)
{
    if (!cJSON_IsString(node) || node->valuestring[0] != DISGUISE[0])
        return;
    const int number = python_number_at(node->valuestring + 1);
    if (number >= 0) {
        node->type = cJSON_Number;
        node->valuedouble = python_numbers[number].value;
    }
}

static bool check_distinct_keys(const cJSON *object, struct error *error)
{
    const char **keys = calloc((size_t)cJSON_GetArraySize(object) + 1, sizeof *keys);
    if (!keys)
        return out_of_memory(error);
    size_t count = 0;
    for (const cJSON *member = object->child; member; member = member->next)
        keys[count++] = member->string;
    qsort(keys, count, sizeof *keys, compare_names);
    bool distinct = true;
    for (size_t i = 1; i < count && distinct; i++)
        if (strcmp(keys[i - 1], keys[i]) == 0)
            distinct = failure(error, "the key '%.100s' is given twice", keys[i]);
    free(keys);
    return distinct;
}

/* Moves past the next number of a valid text, and tells how it is spelt. */
static bool next_number_is_integer(const char **cursor)
{
    const char *c = *cursor;
    for (bool in_string = false; *c && (in_string || !isdigit((unsigned char)*c)); c++) {
        if (*c == '"')
            in_string = !in_string;
        else if (*c == '\\' && c[1])
            c++;
    }
    *cursor = c + strspn(c, "0123456789.eE+-");
    return c + strspn(c, "0123456789") == *cursor;
}

static bool finish(cJSON *node, const char **cursor, struct error *error)
{
    node->valueint = cJSON_IsNumber(node) && next_number_is_integer(cursor);
    restore_python_number(node);
    if (cJSON_IsObject(node) && !check_distinct_keys(node, error))
        return false;
    for (cJSON *child = node->child; child; child = child->next)
        if (!finish(child, cursor, error))
            return false;
    return true;
}

static cJSON *parse_strictly(const char *text, struct error *error)
{
    const char *end = text;
    errno = 0; /* cJSON tells a lack of memory from a mistake in no other way */
    cJSON *root = cJSON_ParseWithOpts(text, &end, true);
    if (!root && errno == ENOMEM) {
        (void)out_of_memory(error);
    } else if (!root) {
        const char *from = end; /* cJSON may have gone past the mistake */
        while (from > text && from[-1] != '\n' && (end - from < 10 || (*from & 0xC0) == 0x80))
            from--;
        const int shown = (int)strcspn(from, "\n");
        if (*end)
            error_set(error, "line %d: invalid JSON near '%.*s'", text_line_at(text, end),
                      shown < 40 ? shown : 40, from);
        else
            error_set(error, "line %d: the JSON ends too early", text_line_at(text, end));
    } else if (!finish(root, &text, error)) {
        cJSON_Delete(root);
        return NULL;
    }
    return root;
}

/* Refuses, before any memory is spent, what is too large or what cJSON would cut short. */
static bool check_limits(const char *text, struct error *error)
{
    int depth = 0, items = 0;
    bool in_string = false;
    for (const char *c = text; (c = strpbrk(c, in_string ? "\\\"" : "\\\"[]{},")); c++) {
        if (*c == '\\' && strncmp(c + 1, "u0000", strlen("u0000")) == 0)
            return failure(error, "line %d: a string must not contain \\u0000",
                           text_line_at(text, c));
        if (*c == '\\' && c[1]) {
            c++;
        } else if (*c == '"') {
            in_string = !in_string;
        } else if (!in_string) {
            const bool opens = *c == '[' || *c == '{';
            depth += opens - (*c == ']' || *c == '}');
            items += opens || *c == ',';
        }
        if (depth > JSON_MAX_DEPTH)
            return failure(error, "line %d: nested too deeply: the limit is %d levels",
                           text_line_at(text, c), JSON_MAX_DEPTH);
    }
    return items <= JSON_MAX_ITEMS ||
           failure(error, "the JSON is too large: the limit is %d items", JSON_MAX_ITEMS);
}

cJSON *json_parse(const char *text, struct error *error)
{
    cJSON *root = check_limits(text, error) ? parse_strictly(text, error) : NULL;
    char *plain = root ? NULL : as_plain_json(text);
    if (plain && strcmp(plain + 1, text) != 0 && check_limits(plain + 1, error))
        root = parse_strictly(plain + 1, error);
    free(plain);
    return root;
}

cJSON *json_read(const char *path, struct error *error)
{
    struct bytes text;
    if (!text_read(path, &text, error))
        return NULL;
    cJSON *root = json_parse(text.data, error);
    free(text.data);
    if (!root)
        error_add_context(error, "%s", path);
    return root;
}
