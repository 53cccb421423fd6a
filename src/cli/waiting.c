/* How threads wait for each other. OpenMP's runtimes spin for milliseconds, which takes the cores
 * from any other program, and they take advice from the environment alone. Ours spin for some tens
 * of microseconds and then sleep, unless the user has chosen otherwise. */
#include "cli/waiting.h"

#include <stdbool.h>
#include <stdlib.h>

static bool advised;

/* libgomp reads the environment before `main`. Meson links it statically, so that this can come
 * earlier still. */
__attribute__((constructor(101))) static void advise_runtime(void)
{
    if (getenv("OMP_WAIT_POLICY") || getenv("GOMP_SPINCOUNT"))
        return;
    advised = setenv("GOMP_SPINCOUNT", "2000", 0) == 0;
#ifdef __clang__
    setenv("KMP_BLOCKTIME", "0", 0);
#endif
}

void withdraw_waiting_advice(void)
{
    if (advised)
        unsetenv("GOMP_SPINCOUNT");
}
