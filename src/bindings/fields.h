/* Userdata on which Lua may set fields, as on a table. They live in the first user value. */
#pragma once

#include "bindings/checks.h"

enum { FIELDS_VALUE = 1 };

/* Zeroed, without any field. `user_values` includes that of the fields. */
void *push_with_fields(lua_State *L, const char *type, size_t size, int user_values);

/* The same in place of the table on top of the stack, which becomes its fields. */
void *take_fields(lua_State *L, const char *type, size_t size, int user_values);

/* Pushes the metatable of a new type. `pairs` and `#` see the fields. Indexing tries them first;
 * then `own`, if given, which takes the object and a string and returns one value or none; then the
 * metatable's `__methods`; and last its function `__computed(object, key)`. */
void new_type_with_fields(lua_State *L, const char *type, lua_CFunction own);
