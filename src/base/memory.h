/* Large blocks, and arrays that grow. */
#pragma once

#include <stddef.h>

/* A hint for a large block that is about to be filled. Faulting it in 4 kB at a time can take
 * longer than computing what goes into it. */
void prefer_large_pages(void *memory, size_t size);

/* Makes room for one more item in an array that doubles at every power of two. NULL, with the array
 * left alone, if memory runs out. */
void *grown_by_one(void *array, size_t count, size_t size);
