/* Runs a model file in a Lua state of its own, under caps, and takes only a string back. Nothing
 * that the file does to its tables can reach the caller's. lua/alpaca/uvmodels/sandbox.lua decides
 * what the file can see. */
#include "bindings/host.h"

#include <stdlib.h>
#include <time.h>

enum { MAX_BYTES = 64 << 20, MAX_INSTRUCTIONS = 50000000, MAX_SECONDS = 5, HOOK_PERIOD = 100 };

struct budget {
    size_t bytes;
    long instructions;
    time_t deadline;
    struct host *host;
    const char *text, *path;
    const char *exceeded; /* once set, every instruction fails, so pcall cannot carry on */
};

static void *capped_allocator(void *context, void *block, size_t old_size, size_t size)
{
    struct budget *budget = context;
    const size_t held = block ? old_size : 0;
    if (size > held && size - held > MAX_BYTES - budget->bytes)
        return NULL;
    void *resized = size > 0 ? realloc(block, size) : NULL;
    if (size == 0)
        free(block);
    if (resized || size == 0)
        budget->bytes = budget->bytes - held + size;
    return resized;
}

static void count_instructions(lua_State *L, lua_Debug *frame)
{
    (void)frame;
    struct budget *budget;
    lua_getallocf(L, (void **)&budget);
    budget->instructions += HOOK_PERIOD;
    if (budget->host->interrupted)
        budget->exceeded = "interrupted";
    else if (budget->instructions > MAX_INSTRUCTIONS || time(NULL) > budget->deadline)
        budget->exceeded =
            "the model file exceeds its limit of 50 million instructions or 5 seconds";
    if (budget->exceeded) {
        lua_sethook(L, count_instructions, LUA_MASKCOUNT, 1);
        fail(L, "%s", budget->exceeded);
    }
}

static int run_inside(lua_State *L)
{
    struct budget *budget;
    lua_getallocf(L, (void **)&budget);
    host_attach(L, budget->host);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "alpaca.uvmodels.sandbox");
    lua_call(L, 1, 1);
    lua_pushstring(L, budget->text);
    lua_pushstring(L, budget->path);
    lua_sethook(L, count_instructions, LUA_MASKCOUNT, HOOK_PERIOD);
    lua_call(L, 2, 1);
    return 1;
}

/* The state's allocator needs the budget until the state is closed. */
struct sandbox {
    struct budget budget;
    lua_State *state;
};

static void release_sandbox(void *object)
{
    struct sandbox *sandbox = object;
    if (sandbox->state)
        lua_close(sandbox->state);
    free(sandbox);
}

/* run_model_file(text, path) -> the model as JSON */
static int l_run_model_file(lua_State *L)
{
    const char *text = check_text(L, 1, "the model file"), *path = check_text(L, 2, "the path");
    struct guard *guard = push_guard(L, release_sandbox);
    struct sandbox *sandbox = guard->object = calloc(1, sizeof *sandbox);
    if (!sandbox)
        fail(L, "not enough memory");
    sandbox->budget = (struct budget){ 0, 0, time(NULL) + MAX_SECONDS, host_of(L), text, path };
    lua_State *inside = sandbox->state = lua_newstate(capped_allocator, &sandbox->budget);
    if (!inside)
        fail(L, "not enough memory");

    lua_pushcfunction(inside, run_inside);
    const int status = lua_pcall(inside, 0, 1, 0);
    const bool has_text = lua_type(inside, -1) == LUA_TSTRING;
    if (status == LUA_ERRMEM)
        fail(L, "%s: the model file exceeds its limit of %d MiB of memory", path, MAX_BYTES >> 20);
    if (!has_text)
        fail(L, "%s: the model file failed without a message", path);
    if (status != LUA_OK)
        fail(L, "%s", lua_tostring(inside, -1));
    lua_pushstring(L, lua_tostring(inside, -1));
    guard_release(guard);
    return 1;
}

void open_sandbox(lua_State *L)
{
    lua_pushcfunction(L, l_run_model_file);
    lua_setfield(L, -2, "run_model_file");
}
