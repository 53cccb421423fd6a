/* Base64, by Nettle. */
#pragma once

#include "bindings/guards.h"

void push_base64(lua_State *L, const void *bytes, size_t size);

/* The bytes of the text at `index`, in scratch memory. Their size is SIZE_MAX if it is no Base64.
 */
void *push_decoded_base64(lua_State *L, int index, size_t *size);
