/* Base64, by Nettle. */
#pragma once

#include "bindings/guards.h"

void push_base64(lua_State *L, const void *bytes, size_t size);

/* The bytes of the text at `index`, in scratch memory. The size is SIZE_MAX for no Base64. */
void *push_decoded_base64(lua_State *L, int index, size_t *size);
