/* Between Lua values and cJSON trees. */
#pragma once

#include "base/json.h"
#include "bindings/guards.h"
#include "bindings/host.h"

/* A tree to be printed holds its numbers as text, which a reader in C would not recognise. */
enum json_purpose { JSON_TO_READ, JSON_TO_PRINT };

/* Each pushes a guard that owns a tree. */
struct guard *push_json_guard(lua_State *L);
struct guard *push_json_of(lua_State *L, int index, enum json_purpose purpose);
struct guard *push_parsed_json(lua_State *L, int index, const char *source);

/* `source` names the file in errors, and may be NULL. A NULL tree means that memory ran out. */
void push_json(lua_State *L, const cJSON *json, const char *source);
void push_couplings_from_json(lua_State *L, const cJSON *json, const char *source);
void push_json_text(lua_State *L, const cJSON *json, bool indented);
