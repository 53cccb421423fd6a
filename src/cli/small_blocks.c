#include "cli/small_blocks.h"

#include "base/system.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FILLED_AT_ONCE = SMALL_BLOCKS_BYTES / 32 };

/* The sanitizer sees only what malloc hands out. */
#ifdef __SANITIZE_ADDRESS__
static const bool WATCHED = true;
#else
static const bool WATCHED = false;
#endif

static size_t grains(size_t size)
{
    return (size - 1) / BLOCK_GRAIN + 1;
}

static bool holds(const struct small_blocks *blocks, const void *block)
{
    return (uintptr_t)block - (uintptr_t)blocks->memory < SMALL_BLOCKS_BYTES;
}

static void *take(struct small_blocks *blocks, size_t size)
{
    const size_t n = grains(size);
    if (n >= BLOCK_SIZES)
        return malloc(size);
    void *block = blocks->free[n];
    if (block) {
        blocks->free[n] = *(void **)block;
        __builtin_prefetch(blocks->free[n]);
        return block;
    }
    if (blocks->used + n * BLOCK_GRAIN > SMALL_BLOCKS_BYTES)
        return malloc(size);
    block = blocks->memory + blocks->used;
    if (blocks->used >= blocks->filled) {
        advise_filling(blocks->memory + blocks->filled, FILLED_AT_ONCE);
        blocks->filled += FILLED_AT_ONCE;
    }
    blocks->used += n * BLOCK_GRAIN;
    return block;
}

/* A lua_Alloc. */
static void *resize(void *context, void *block, size_t old_size, size_t size)
{
    struct small_blocks *blocks = context;
    if (!block)
        return size > 0 ? take(blocks, size) : NULL;
    if (!holds(blocks, block)) {
        if (size > 0)
            return realloc(block, size);
        free(block);
        return NULL;
    }
    void *moved = size > 0 ? take(blocks, size) : NULL;
    if (moved)
        memcpy(moved, block, size < old_size ? size : old_size);
    else if (size > 0)
        return NULL;
    *(void **)block = blocks->free[grains(old_size)];
    blocks->free[grains(old_size)] = block;
    return moved;
}

void use_small_blocks(lua_State *L, struct small_blocks *blocks)
{
    if (!WATCHED)
        lua_setallocf(L, resize, blocks);
}
