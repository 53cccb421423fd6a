/* The fuzzer's way into the parsers that are written in Lua. */
#include "fuzz.h"

#include "bindings/native.h"

#include <stdint.h>

/* The compiler cannot instrument Lua code, so a hook counts the steps from line to line. */
__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t steps[1 << 14];

static void count_step(lua_State *L, lua_Debug *frame)
{
    static size_t previous;
    (void)L;
    const size_t line = (size_t)frame->currentline;
    steps[(previous * 509 + line) % sizeof steps]++;
    previous = line;
}

/* Adopted measurements stay in the catalogue, so a state is not kept for ever. */
enum { INPUTS_PER_STATE = 2000 };

static lua_State *open_targets(struct host *host)
{
    lua_State *L = luaL_newstate();
    host_attach(L, host);
    const char *path = lua_pushfstring(L, "%s/../tests/fuzz/targets.lua", host->folders.lua);
    const bool loaded = luaL_dofile(L, path) == LUA_OK;
    require(loaded, lua_tostring(L, -1));
    lua_sethook(L, count_step, LUA_MASKLINE, 0);
    return L;
}

void fuzz_in_lua(struct host *host, const char *target, const struct bytes *input)
{
    static lua_State *L;
    static long inputs;
    if (inputs++ % INPUTS_PER_STATE == 0) {
        if (L)
            lua_close(L);
        host_catch_up(host);
        catalogue_free(&host->catalogue);
        L = open_targets(host);
    }
    lua_getfield(L, -1, target);
    lua_pushlstring(L, input->data, input->size);
    if (lua_pcall(L, 1, 0, 0) != LUA_OK)
        require(false, lua_tostring(L, -1));
}
