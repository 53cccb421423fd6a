#include "cli/interrupt.h"

static lua_State *attended;

static void raise_interrupt(lua_State *L, lua_Debug *frame)
{
    (void)frame;
    lua_sethook(L, NULL, 0, 0);
    const bool pending = host_of(L)->interrupted; /* a new coroutine may have inherited the hook */
    host_of(L)->interrupted = false;
    interrupts_attend(attended);
    if (pending)
        fail(L, "interrupted");
}

static void on_interrupt(int number)
{
    (void)number;
    host_of(attended)->interrupted = true;
    /* Lua documents this call as safe in a signal handler. */
    lua_sethook(attended, raise_interrupt, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1);
}

void interrupts_attend(lua_State *L)
{
    attended = L;
    sigaction(SIGINT,
              &(struct sigaction){ .sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND },
              NULL);
}

void interrupts_release(void)
{
    signal(SIGINT, SIG_DFL);
}
