#pragma once

#include <stddef.h>

/* A hint for a large block that is about to be filled. Faulting it in 4 kB at a time can take
 * longer than computing what goes into it. */
void prefer_large_pages(void *memory, size_t size);
