#include "base/inputs.h"

#include "base/names.h"

#include <stdio.h>
#include <string.h>

bool input_open(struct input_file *file, const char *folder, const char *name, struct error *error)
{
    *file = (struct input_file){ .error = error };
    snprintf(file->path, sizeof file->path, "%s/%s", folder, name);
    file->root = json_read(file->path, error);
    return file->root != NULL;
}

bool input_close(struct input_file *file)
{
    cJSON_Delete(file->root);
    return !file->failed;
}

/* The "values" of a block go by the block's name. */
static const char *name_of(struct input input)
{
    if (!input.node || !input.node->string)
        return "the file";
    for (const cJSON *block = input.file->root->child; block; block = block->next)
        if (json_member(block, "values") == input.node)
            return block->string;
    return input.node->string;
}

void input_reject(struct input parent, const char *key, const char *expected)
{
    if (!parent.file->failed)
        error_set(parent.file->error, "%s: '%s' in '%s' must be %s", parent.file->path, key,
                  name_of(parent), expected);
    parent.file->failed = true;
}

struct input input_child(struct input parent, const char *key)
{
    const cJSON *node = json_member(parent.node, key);
    if (!cJSON_IsObject(node))
        input_reject(parent, key, "an object");
    return (struct input){ parent.file, node };
}

struct input input_block(struct input_file *file, const char *name)
{
    return input_child(input_child((struct input){ file, file->root }, name), "values");
}

struct sources input_block_sources(struct input_file *file, const char *name)
{
    return input_sources(input_child((struct input){ file, file->root }, name));
}

bool input_has(struct input parent, const char *key)
{
    return json_member(parent.node, key) != NULL;
}

double input_number(struct input parent, const char *key)
{
    double value = 0;
    struct error ignored;
    if (!json_get_number(parent.node, key, REQUIRED, &value, &ignored))
        input_reject(parent, key, "a number");
    return value;
}

bool input_flag(struct input parent, const char *key)
{
    bool flag = false;
    struct error ignored;
    if (!json_get_flag(parent.node, key, &flag, &ignored))
        input_reject(parent, key, "true or false");
    return flag;
}

double input_number_or(struct input parent, const char *key, double fallback)
{
    return input_has(parent, key) ? input_number(parent, key) : fallback;
}

void input_numbers(struct input parent, const char *key, double *out, int count)
{
    memset(out, 0, (size_t)count * sizeof *out);
    if (!json_to_numbers(json_member(parent.node, key), out, count))
        input_reject(parent, key, "a list of numbers of the right length");
}

double complex input_complex(struct input parent, const char *key)
{
    double part[2];
    input_numbers(parent, key, part, 2);
    return part[0] + I * part[1];
}

int input_list(struct input parent, const char *key, double *out, int capacity)
{
    int count = cJSON_GetArraySize(json_member(parent.node, key));
    if (count < 1 || count > capacity)
        count = capacity;
    input_numbers(parent, key, out, count);
    return count;
}

void input_text(struct input parent, const char *key, char *out, size_t size)
{
    const char *text = cJSON_GetStringValue(json_member(parent.node, key));
    if (!text || strlen(text) >= size)
        input_reject(parent, key, "a short string");
    snprintf(out, size, "%s", text ? text : "");
}

int input_choice(struct input parent, const char *key, const char *const choices[])
{
    const char *name = cJSON_GetStringValue(json_member(parent.node, key));
    const int index = name ? name_index(choices, name) : -1;
    if (index >= 0)
        return index;
    input_reject(parent, key, "one of the documented names");
    return 0;
}

struct sources input_sources(struct input parent)
{
    struct sources sources;
    if (!sources_from_json(json_member(parent.node, "cite"), &sources))
        input_reject(parent, "cite", "a short list of INSPIRE keys");
    return sources;
}
