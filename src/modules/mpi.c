/* What alpaca.cluster needs of MPI: a counter that all ranks draw from, and an exchange of strings.
 *
 * On rank 0 a thread answers for the counter, so that rank can work like the others without
 * keeping them waiting. Its main thread makes no MPI call while that thread runs. */
#include <dlfcn.h>
#include <lauxlib.h>
#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { TAG = 1, SIGN_OFF = 0, ENDED = -1, NAP_NS = 200000 };

static int rank, size;
static atomic_llong counter;
static pthread_t server;
static bool counting;
static int *lengths;           /* one for each rank */
static int ended_rank = -1;    /* one that is known to have ended its script */
static const int *exit_status; /* cli/main.c keeps it */

static struct {
    pthread_t thread;
    atomic_bool armed;
    time_t seconds;
    char message[4096];
} watchdog;

static void nap(void)
{
    nanosleep(&(struct timespec){ 0, NAP_NS }, NULL);
}

/* MPI's own waiting would keep a core busy. Its errors end the whole job, as is its default. */
static void wait_for(MPI_Request *request, MPI_Status *status)
{
    for (int done = false; MPI_Test(request, &done, status) == MPI_SUCCESS && !done;)
        nap();
    MPI_Wait(request, MPI_STATUS_IGNORE);
}

static void *serve(void *unused)
{
    for (int working = size - 1; working > 0;) {
        long long wanted;
        MPI_Request request;
        MPI_Status status;
        MPI_Irecv(&wanted, 1, MPI_LONG_LONG, MPI_ANY_SOURCE, TAG, MPI_COMM_WORLD, &request);
        wait_for(&request, &status);
        const long long first = atomic_fetch_add(&counter, wanted);
        MPI_Send(&first, 1, MPI_LONG_LONG, status.MPI_SOURCE, TAG, MPI_COMM_WORLD);
        working -= wanted == SIGN_OFF;
    }
    return unused;
}

static long long draw(long long wanted)
{
    if (rank == 0)
        return atomic_fetch_add(&counter, wanted);
    long long first;
    MPI_Sendrecv(&wanted, 1, MPI_LONG_LONG, 0, TAG, &first, 1, MPI_LONG_LONG, 0, TAG,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return first;
}

/* start_counter(), on every rank */
static int l_start_counter(lua_State *L)
{
    if (counting)
        return luaL_error(L, "the counter is in use");
    counter = 0;
    if (rank == 0 && pthread_create(&server, NULL, serve, NULL) != 0)
        return luaL_error(L, "cannot start a thread");
    counting = true;
    return 0;
}

/* take(count) -> the counter's value before it was raised by count */
static int l_take(lua_State *L)
{
    const lua_Integer count = luaL_checkinteger(L, 1);
    luaL_argcheck(L, counting && count > 0 && count <= INT_MAX, 1, "out of range");
    lua_pushinteger(L, draw(count));
    return 1;
}

/* stop_counter(), on every rank; rank 0 waits for the others */
static int l_stop_counter(lua_State *L)
{
    if (!counting)
        return luaL_error(L, "the counter is not in use");
    if (rank == 0)
        pthread_join(server, NULL);
    else
        draw(SIGN_OFF);
    counting = false;
    return 0;
}

/* When one rank ends without MPI_Finalize, mpirun ends the others. */
static void *watch(void *unused)
{
    struct timespec start, now;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (; watchdog.armed; nap()) {
        clock_gettime(CLOCK_MONOTONIC, &now);
        if (now.tv_sec - start.tv_sec - (now.tv_nsec < start.tv_nsec) >= watchdog.seconds) {
            fflush(stdout);
            fprintf(stderr, "alpaca: %s\n", watchdog.message);
            _exit(EXIT_FAILURE);
        }
    }
    return unused;
}

/* abort_unless_exchanged(seconds, message): ends the job if the next exchange takes longer */
static int l_abort_unless_exchanged(lua_State *L)
{
    const lua_Integer seconds = luaL_checkinteger(L, 1);
    const char *message = luaL_checkstring(L, 2);
    if (watchdog.armed)
        return 0;
    watchdog.seconds = seconds;
    snprintf(watchdog.message, sizeof watchdog.message, "%s", message);
    watchdog.armed = true;
    if (pthread_create(&watchdog.thread, NULL, watch, NULL) != 0)
        watchdog.armed = false;
    return 0;
}

/* A rank's last call says ENDED, so that no other waits for it in vain. */
static void meet(int own_length)
{
    if (ended_rank < 0) {
        MPI_Request request;
        MPI_Iallgather(&own_length, 1, MPI_INT, lengths, 1, MPI_INT, MPI_COMM_WORLD, &request);
        wait_for(&request, MPI_STATUS_IGNORE);
    }
    for (int other = 0; other < size; other++)
        if (lengths[other] == ENDED)
            ended_rank = other;
    if (atomic_exchange(&watchdog.armed, false))
        pthread_join(watchdog.thread, NULL);
}

/* exchange(string) -> the strings of all ranks, or nil and a rank that has ended */
static int l_exchange(lua_State *L)
{
    size_t own_length;
    const char *own = luaL_checklstring(L, 1, &own_length);
    luaL_argcheck(L, !counting && own_length <= INT_MAX, 1, "longer than 2 GiB");
    meet((int)own_length);
    if (ended_rank >= 0) {
        lua_pushnil(L);
        lua_pushinteger(L, ended_rank);
        return 2;
    }
    lua_settop(L, 1);
    lua_newtable(L);
    for (int sender = 0; sender < size; sender++) {
        const int length = lengths[sender];
        char *text = sender == rank ? (char *)own : lua_newuserdatauv(L, (size_t)length, 0);
        MPI_Bcast(text, length, MPI_BYTE, sender, MPI_COMM_WORLD);
        lua_pushlstring(L, text, (size_t)length);
        lua_rawseti(L, 2, sender + 1);
        lua_settop(L, 2);
    }
    return 1;
}

/* After a failure, MPI_Finalize could wait for ever. Without it, mpirun ends the other ranks. */
static void finish(void)
{
    if (*exit_status == EXIT_SUCCESS && !counting) {
        meet(ENDED);
        /* Another rank may yet fail, and mpirun can crash if this one is then in MPI_Finalize. */
        MPI_Request request;
        MPI_Ibarrier(MPI_COMM_WORLD, &request);
        wait_for(&request, MPI_STATUS_IGNORE);
        MPI_Finalize();
    }
}

/* Gives the cause of a failure, or NULL. */
static const char *start_mpi(void)
{
    /* Open MPI's plug-ins look for its symbols among the global ones. */
    Dl_info library;
    if (dladdr((void *)MPI_Init_thread, &library))
        dlopen(library.dli_fname, RTLD_NOW | RTLD_GLOBAL);
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (provided < MPI_THREAD_SERIALIZED)
        return "this MPI library does not allow threads";
    lengths = calloc((size_t)size, sizeof *lengths);
    return lengths && atexit(finish) == 0 ? NULL : "not enough memory";
}

int luaopen_alpaca_mpi(lua_State *L);

int luaopen_alpaca_mpi(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "start_counter", l_start_counter },
        { "take", l_take },
        { "stop_counter", l_stop_counter },
        { "abort_unless_exchanged", l_abort_unless_exchanged },
        { "exchange", l_exchange },
        { NULL, NULL },
    };
    static const char *failure;
    lua_getfield(L, LUA_REGISTRYINDEX, "alpaca.exit_status");
    exit_status = lua_touserdata(L, -1);
    if (size == 0)
        failure = start_mpi();
    if (failure)
        return luaL_error(L, "%s", failure);
    luaL_newlib(L, functions);
    lua_pushinteger(L, rank);
    lua_setfield(L, -2, "rank");
    lua_pushinteger(L, size);
    lua_setfield(L, -2, "size");
    return 1;
}
