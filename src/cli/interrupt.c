#include "cli/interrupt.h"

static lua_State *attended;
static volatile sig_atomic_t is_kernel, held, missed;

static void catch_signal(void);

static void raise_interrupt(lua_State *L, lua_Debug *frame)
{
    (void)frame;
    lua_sethook(L, NULL, 0, 0);
    const bool pending = host_of(L)->interrupted; /* a new coroutine may have inherited the hook */
    host_of(L)->interrupted = false;
    catch_signal();
    if (pending && !held)
        fail(L, "interrupted");
}

static void on_interrupt(int number)
{
    (void)number;
    if (held) {
        missed = true;
        return;
    }
    host_of(attended)->interrupted = true;
    /* Lua documents this call as safe in a signal handler. */
    lua_sethook(attended, raise_interrupt, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1);
}

static void catch_signal(void)
{
    const int flags = is_kernel ? 0 : (int)SA_RESETHAND;
    sigaction(SIGINT, &(struct sigaction){ .sa_handler = on_interrupt, .sa_flags = flags }, NULL);
}

/* hold(): from now on, an interrupt waits for xpcall. Earlier ones are forgotten. */
static int l_hold(lua_State *L)
{
    (void)L;
    is_kernel = held = true;
    missed = false;
    catch_signal();
    return 0;
}

/* xpcall(f, handler) -> done, result. Only here can an interrupt strike. */
static int l_xpcall(lua_State *L)
{
    lua_settop(L, 2);
    lua_pushvalue(L, 1);
    host_of(L)->interrupted = false;
    held = false;
    if (missed)
        on_interrupt(SIGINT);
    const int status = lua_pcall(L, 0, 1, 2);
    held = true;
    missed = host_of(L)->interrupted = false;
    lua_pushboolean(L, status == LUA_OK);
    lua_insert(L, -2);
    return 2;
}

static int open_interrupts(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "hold", l_hold },
        { "xpcall", l_xpcall },
        { NULL, NULL },
    };
    luaL_newlib(L, functions);
    return 1;
}

void interrupts_attend(lua_State *L)
{
    attended = L;
    luaL_requiref(L, "alpaca.interrupts", open_interrupts, false);
    lua_pop(L, 1);
    catch_signal();
}

void interrupts_release(void)
{
    signal(SIGINT, SIG_DFL);
}
