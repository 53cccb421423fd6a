#define _GNU_SOURCE // NOLINT(*-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "base/system.h"

#include "system_features.h"

#include <locale.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <sys/mman.h>

#if HAVE_EXECUTABLE_PATH
#include <mach-o/dyld.h>

bool find_program(char path[PATH_MAX])
{
    char started_as[PATH_MAX];
    uint32_t size = sizeof started_as;
    return _NSGetExecutablePath(started_as, &size) == 0 && realpath(started_as, path);
}
#else
bool find_program(char path[PATH_MAX])
{
    return realpath("/proc/self/exe", path);
}
#endif

#if HAVE_MALLOC_SIZE
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

size_t allocated_size(void *block)
{
    return malloc_usable_size(block);
}

void advise_large_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#else
    (void)memory;
    (void)size;
#endif
}

void advise_filling(void *memory, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    enum { PAGE = 4096, FEWEST_PAGES = 8 }; /* with larger pages the advice may be refused */
    const size_t to_boundary = -(uintptr_t)memory % PAGE;
    if (size >= to_boundary + (size_t)FEWEST_PAGES * PAGE)
        madvise((char *)memory + to_boundary, (size - to_boundary) / PAGE * PAGE,
                MADV_POPULATE_WRITE);
#else
    (void)memory;
    (void)size;
#endif
}

#if HAVE_AFFINITY
#include <sched.h>

int current_processor(void)
{
    return sched_getcpu();
}

void move_thread_off(pthread_t thread, int processor)
{
    cpu_set_t allowed, others;
    if (processor < 0 || pthread_getaffinity_np(thread, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR((size_t)processor, &others);
    if (pthread_setaffinity_np(thread, sizeof others, &others) == 0)
        pthread_setaffinity_np(thread, sizeof allowed, &allowed);
}
#else
int current_processor(void)
{
    return -1;
}

void move_thread_off(pthread_t thread, int processor)
{
    (void)thread;
    (void)processor;
}
#endif

#if HAVE_XLOCALE
#include <xlocale.h>
#endif

void try_in_plain_locale(void (*work)(void *context), void *context)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    if (!plain)
        return;
    locale_t before = uselocale(plain);
    work(context);
    uselocale(before);
    freelocale(plain);
}

void sha256_finish(struct sha256_ctx *context, uint8_t *digest)
{
#if DIGEST_TAKES_SIZE /* before Nettle 4 */
    sha256_digest(context, SHA256_DIGEST_SIZE, digest);
#else
    sha256_digest(context, digest);
#endif
}

bool processor_suffices(void)
{
#if NEEDS_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return true;
#endif
}
