/* A YAML document as a cJSON tree, so that one reader checks both formats. Every scalar but null
 * becomes a string. */
#pragma once

#include "base/json.h"

/* NULL on failure. The caller deletes the tree. */
cJSON *yaml_parse(const char *text, struct error *error);

/* The line from which a node of such a tree came; 0 for a node that cJSON made. */
static inline int yaml_line(const cJSON *node)
{
    return cJSON_IsNumber(node) || cJSON_IsBool(node) ? 0 : node->valueint;
}
