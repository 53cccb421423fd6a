#include "base/yaml_json.h"

#include "base/names.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 16, MAX_MEMBERS = 10000, MAX_ITEMS = 1000000 };

/* Events rather than libyaml's own tree: its aliases could blow a small file up without bound. */
struct reader {
    yaml_parser_t parser;
    yaml_event_t event;
    struct error *error;
};

static int line_of(const struct reader *reader)
{
    return (int)reader->event.start_mark.line + 1;
}

static bool advance(struct reader *reader)
{
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    return failure(reader->error, "line %zu: invalid YAML: %s",
                   reader->parser.problem_mark.line + 1,
                   reader->parser.problem ? reader->parser.problem : "not enough memory");
}

static cJSON *create_node(const yaml_event_t *event)
{
    static const char *const nulls[] = { "", "~", "null", "Null", "NULL", NULL };
    if (event->type != YAML_SCALAR_EVENT)
        return event->type == YAML_MAPPING_START_EVENT ? cJSON_CreateObject() : cJSON_CreateArray();
    const char *text = (const char *)event->data.scalar.value;
    if (event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && name_index(nulls, text) >= 0)
        return cJSON_CreateNull();
    return cJSON_CreateString(text);
}

static cJSON *read_node(struct reader *reader, int depth);

static bool read_member(struct reader *reader, cJSON *object, int depth)
{
    const int line = line_of(reader);
    cJSON *key = read_node(reader, depth);
    if (!key)
        return false;
    const char *name = cJSON_GetStringValue(key);
    cJSON *value = NULL;
    if (!name)
        error_set(reader->error, "line %d: a key must be plain text", line);
    else if (cJSON_GetObjectItemCaseSensitive(object, name))
        error_set(reader->error, "line %d: the key '%.100s' is given twice", line, name);
    else if (advance(reader))
        value = read_node(reader, depth);
    if (value)
        value->valueint = line;
    const bool added = value && (json_add(object, name, value) || out_of_memory(reader->error));
    cJSON_Delete(key);
    return added;
}

static bool read_children(struct reader *reader, cJSON *parent, int depth)
{
    for (int count = 0; advance(reader); count++) {
        if (reader->event.type == YAML_MAPPING_END_EVENT ||
            reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        const int most = cJSON_IsObject(parent) ? MAX_MEMBERS : MAX_ITEMS;
        if (depth > MAX_DEPTH || count == most)
            return failure(reader->error, "line %d: more than %d levels or %d members",
                           line_of(reader), MAX_DEPTH, most);
        if (cJSON_IsObject(parent)) {
            if (!read_member(reader, parent, depth))
                return false;
        } else {
            cJSON *item = read_node(reader, depth);
            if (!item)
                return false;
            json_add(parent, NULL, item);
        }
    }
    return false;
}

/* The node that begins with the current event. */
static cJSON *read_node(struct reader *reader, int depth)
{
    const yaml_event_type_t type = reader->event.type;
    if (type == YAML_ALIAS_EVENT) {
        error_set(reader->error, "line %d: aliases are not supported; write the value out",
                  line_of(reader));
        return NULL;
    }
    cJSON *node = create_node(&reader->event);
    if (!node) {
        (void)out_of_memory(reader->error);
        return NULL;
    }
    node->valueint = line_of(reader);
    if (type == YAML_SCALAR_EVENT || read_children(reader, node, depth + 1))
        return node;
    cJSON_Delete(node);
    return NULL;
}

static bool advance_by(struct reader *reader, int events)
{
    for (int i = 0; i < events; i++)
        if (!advance(reader))
            return false;
    return true;
}

static cJSON *read_document(struct reader *reader)
{
    if (!advance_by(reader, 2))
        return NULL;
    if (reader->event.type != YAML_DOCUMENT_START_EVENT) {
        error_set(reader->error, "line 1: the file is empty");
        return NULL;
    }
    cJSON *root = advance(reader) ? read_node(reader, 0) : NULL;
    if (root && advance_by(reader, 2)) {
        if (reader->event.type == YAML_STREAM_END_EVENT)
            return root;
        error_set(reader->error, "line %d: a second document begins", line_of(reader));
    }
    cJSON_Delete(root);
    return NULL;
}

cJSON *yaml_parse(const char *text, struct error *error)
{
    struct reader reader = { .error = error };
    if (!yaml_parser_initialize(&reader.parser)) {
        (void)out_of_memory(error);
        return NULL;
    }
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, strlen(text));
    cJSON *root = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}
