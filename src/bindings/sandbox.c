/* Runs a model file in a child process with a Lua state of its own, and takes only a string back.
 * lua/alpaca/uvmodels/sandbox.lua decides what the file can see; the caps are here.
 *
 * It takes a process because Lua's hooks reach neither into C functions nor into finalisers: only
 * the kernel's timer can stop those. */
#include "base/system.h"
#include "bindings/guards.h"
#include "bindings/host.h"
#include "bindings/native.h"

#include <cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_BYTES = 64 << 20, MAX_INSTRUCTIONS = 50000000, MAX_SECONDS = 2, HOOK_PERIOD = 1000 };

/* The child sends a text and then one of these. */
enum verdict { RETURNED = 1, FAILED, TOO_MUCH_MEMORY, TOO_MUCH_WORK };

/* Set only in the child. */
static struct {
    struct host *host;
    const char *text, *path;
    int pipe;
    size_t bytes;
    long instructions;
} job;

static _Noreturn void answer(enum verdict verdict, const char *text)
{
    FILE *out = fdopen(job.pipe, "w");
    _exit(!out || fprintf(out, "%s%c", text, verdict) < 0 || fflush(out) != 0);
}

static void capped_free(void *block)
{
    job.bytes -= allocated_size(block);
    free(block);
}

static void *capped_realloc(void *block, size_t size)
{
    const size_t held = allocated_size(block);
    if (size > held && (size > MAX_BYTES || job.bytes - held + size > MAX_BYTES))
        return NULL;
    void *resized = realloc(block, size);
    if (resized)
        job.bytes += allocated_size(resized) - held;
    return resized;
}

static void *allocate_for_lua(void *context, void *block, size_t old_size, size_t size)
{
    (void)context;
    (void)old_size;
    if (size > 0)
        return capped_realloc(block, size);
    capped_free(block);
    return NULL;
}

static void *allocate_for_json(size_t size)
{
    void *block = capped_realloc(NULL, size);
    if (!block)
        answer(TOO_MUCH_MEMORY, "");
    return block;
}

static void count_instructions(lua_State *L, lua_Debug *frame)
{
    (void)L;
    (void)frame;
    job.instructions += HOOK_PERIOD;
    if (job.instructions > MAX_INSTRUCTIONS)
        answer(TOO_MUCH_WORK, "");
}

static int run_inside(lua_State *L)
{
    host_attach(L, job.host);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "alpaca.uvmodels.sandbox");
    lua_call(L, 1, 1);
    lua_pushstring(L, job.text);
    lua_pushstring(L, job.path);
    lua_sethook(L, count_instructions, LUA_MASKCOUNT, HOOK_PERIOD);
    lua_call(L, 2, 1);
    return 1;
}

static _Noreturn void run_child(void)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGINT, SIG_DFL);
    signal(SIGPROF, SIG_DFL);
    setitimer(ITIMER_PROF, &(struct itimerval){ .it_value.tv_sec = MAX_SECONDS }, NULL);
    cJSON_InitHooks(&(cJSON_Hooks){ allocate_for_json, capped_free });
    /* The parent's other threads do not exist here, and OpenMP would wait for them. */
    job.host->threads = 1;
    if (job.host->engine.thread_count > 1)
        job.host->engine.thread_count = 1;

    lua_State *L = lua_newstate(allocate_for_lua, NULL);
    if (!L)
        answer(TOO_MUCH_MEMORY, "");
    lua_pushcfunction(L, run_inside);
    const int status = lua_pcall(L, 0, 1, 0);
    if (status == LUA_ERRMEM)
        answer(TOO_MUCH_MEMORY, "");
    answer(status == LUA_OK ? RETURNED : FAILED, lua_isstring(L, -1) ? lua_tostring(L, -1) : "");
}

struct child {
    pid_t id; /* 0 once it has been waited for */
    int pipe;
};

static int wait_for(struct child *child)
{
    int status = 0;
    while (waitpid(child->id, &status, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
    return status;
}

static void release_child(void *object)
{
    struct child *child = object;
    if (child->id > 0) {
        kill(child->id, SIGKILL);
        wait_for(child);
    }
    close(child->pipe);
    free(child);
}

static void start_child(lua_State *L, struct guard *guard, const char *text, const char *path)
{
    int ends[2];
    struct child *child = malloc(sizeof *child);
    if (!child || pipe(ends) != 0) {
        const int cause = errno;
        free(child);
        fail(L, "cannot run '%s': %s", path, strerror(cause));
    }
    host_catch_up(host_of(L));
    fflush(NULL); /* or both processes would write what is pending */
    *child = (struct child){ fork(), ends[0] };
    const int cause = errno;
    guard->object = child;
    if (child->id == 0) {
        close(ends[0]);
        job.host = host_of(L);
        job.text = text;
        job.path = path;
        job.pipe = ends[1];
        run_child();
    }
    close(ends[1]);
    if (child->id < 0)
        fail(L, "cannot run '%s': %s", path, strerror(cause));
}

/* Pushes the text. The verdict is 0 if the child ended without one, or on Ctrl-C. */
static enum verdict push_answer(lua_State *L, struct child *child)
{
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    for (ssize_t got = 1; got != 0;) {
        got = read(child->pipe, luaL_prepbuffsize(&text, BUFSIZ), BUFSIZ);
        if (got > 0) {
            luaL_addsize(&text, (size_t)got);
        } else if (got < 0 && (errno != EINTR || host_of(L)->interrupted)) {
            kill(child->id, SIGKILL);
            break;
        }
    }
    const int status = wait_for(child);
    enum verdict verdict = WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF ? TOO_MUCH_WORK : 0;
    if (status == 0 && luaL_bufflen(&text) > 0) {
        luaL_buffsub(&text, 1);
        verdict = (unsigned char)luaL_buffaddr(&text)[luaL_bufflen(&text)];
    }
    luaL_pushresult(&text);
    return verdict;
}

/* run_model_file(text, path) -> the model as JSON */
static int l_run_model_file(lua_State *L)
{
    const char *text = check_text(L, 1, "the model file"), *path = check_text(L, 2, "the path");
    struct guard *guard = push_guard(L, release_child);
    start_child(L, guard, text, path);
    const enum verdict verdict = push_answer(L, guard->object);
    guard_release(guard);
    switch (verdict) {
    case RETURNED:
        return 1;
    case FAILED:
        fail(L, "%s", lua_tostring(L, -1));
    case TOO_MUCH_MEMORY:
        fail(L, "%s: the model file exceeds its limit of %d MiB of memory", path, MAX_BYTES >> 20);
    case TOO_MUCH_WORK:
        fail(L, "%s: the model file exceeds its limit of %d million instructions or %d seconds",
             path, MAX_INSTRUCTIONS / 1000000, MAX_SECONDS);
    default:
        fail(L, "%s: the model file was %s", path,
             host_of(L)->interrupted ? "interrupted" : "stopped before it gave a result");
    }
}

void open_sandbox(lua_State *L)
{
    lua_pushcfunction(L, l_run_model_file);
    lua_setfield(L, -2, "run_model_file");
}
