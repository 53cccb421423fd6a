/* Memory and C objects that an error cannot leak. */
#pragma once

#include "bindings/checks.h"

/* A userdata that frees a C object when it is collected. */
struct guard {
    void *object;
    void (*release)(void *object);
};

struct guard *push_guard(lua_State *L, void (*release)(void *object));
void guard_release(struct guard *guard);

/* A guard whose object is `size` zeroed bytes, which `release` must free. */
struct guard *push_guarded(lua_State *L, size_t size, void (*release)(void *object));

/* Memory that the garbage collector owns, left on the stack. */
void *push_scratch(lua_State *L, size_t count, size_t size);
