/* Lua makes and drops small tables and strings by the million. Lists of free blocks by size serve
 * them several times faster than malloc does. */
#pragma once

#include <lua.h>

enum { BLOCK_GRAIN = 16, BLOCK_SIZES = 32, SMALL_BLOCKS_BYTES = 4 << 20 };

/* Zeroed to begin with. What does not fit here comes from malloc. */
struct small_blocks {
    void *free[BLOCK_SIZES]; /* by size in grains; each block begins with the next one's address */
    size_t used, filled;
    _Alignas(BLOCK_GRAIN) char memory[SMALL_BLOCKS_BYTES];
};

/* For a state of luaL_newstate, which `blocks` must outlive. */
void use_small_blocks(lua_State *L, struct small_blocks *blocks);
