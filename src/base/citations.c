#include "base/citations.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_key(const char *key)
{
    for (const char *c = key; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(":-_./+'", *c))
            return false;
    return *key != '\0';
}

bool sources_from_json(const cJSON *list, struct sources *sources)
{
    *sources = (struct sources){ "" };
    if (!list)
        return true;
    if (!cJSON_IsArray(list))
        return false;
    size_t used = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!cJSON_IsString(item) || !is_key(item->valuestring))
            return false;
        used += (size_t)snprintf(sources->keys + used, sizeof sources->keys - used, "%s%s",
                                 used > 0 ? " " : "", item->valuestring);
        if (used >= sizeof sources->keys)
            return false;
    }
    return true;
}

static void add_key(struct citations *citations, const char *key, size_t length)
{
    for (size_t i = 0; i < citations->count; i++)
        if (strncmp(citations->keys[i], key, length) == 0 && citations->keys[i][length] == '\0')
            return;
    char **keys = grown_by_one(citations->keys, citations->count, sizeof *keys);
    if (keys) {
        citations->keys = keys;
        keys[citations->count] = strndup(key, length);
    }
    if (keys && keys[citations->count])
        citations->count++;
    else
        citations->incomplete = true;
}

void cite(struct citations *citations, const char *keys)
{
    while (*keys) {
        const size_t length = strcspn(keys, " ");
        add_key(citations, keys, length);
        keys += length + strspn(keys + length, " ");
    }
}

void citations_free(struct citations *citations)
{
    for (size_t i = 0; i < citations->count; i++)
        free(citations->keys[i]);
    free(citations->keys);
    *citations = (struct citations){ 0 };
}
