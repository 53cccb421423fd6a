#include "base/memory.h"

#include "base/system.h"

#include <stdlib.h>

enum { LARGE_PAGE = 2 << 20 };

void prefer_large_pages(void *memory, size_t size)
{
    const size_t to_boundary = -(uintptr_t)memory % LARGE_PAGE;
    if (size >= to_boundary + LARGE_PAGE)
        advise_large_pages((char *)memory + to_boundary,
                           (size - to_boundary) / LARGE_PAGE * LARGE_PAGE);
}

void *grown_by_one(void *array, size_t count, size_t size)
{
    return (count & (count - 1)) == 0 ? realloc(array, (count > 0 ? 2 * count : 1) * size) : array;
}
