#include "render/sandbox.h"

#include <float.h>
#include <lualib.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/pool.h"

enum {
    MIB = 1 << 20,
    BASE_SECONDS = 3,
    INSTRUCTIONS_PER_SECOND = 50000,
    BASE_BYTES = 128 * MIB,
    BYTES_PER_INSTRUCTION = 1024,
    LARGEST_STACK = 32 * MIB, /* Lua stops its own stack below this */
    DEEPEST_SEARCH = 100,
    LUA_DIGITS = 14,
};

/* In percent of the live memory. By default Lua lets garbage double it. */
enum { GARBAGE_PAUSE = 150 };

static struct {
    lua_State *state;
    const char *subject;
    const char *last_words; /* for the signal handler, which cannot format them */
    long long instructions;
    int seconds;
    size_t bytes, byte_limit;
    volatile sig_atomic_t overdue;
    struct sigaction former_action;
} sandbox;

/* "file:line" in the innermost of the user's files, or else in the innermost built-in one. */
static const char *position(lua_State *L) {
    const char *found = NULL;
    lua_Debug frame;
    for (int level = 0; level < DEEPEST_SEARCH && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        bool users = frame.source[0] == '@';
        if (frame.currentline > 0 && (users || !found))
            found = pool_format("%s:%d", frame.short_src, frame.currentline);
        if (users)
            break;
    }
    return found ? found : sandbox.subject;
}

static _Noreturn void out_of_memory(const char *where) {
    fail("%s: the template passed its memory limit of %zu MiB", where, sandbox.byte_limit / MIB);
}

static void check_limits(lua_State *L, lua_Debug *frame) {
    (void)frame;
    lua_gc(L, LUA_GCCOLLECT);
    lua_sethook(L, NULL, 0, 0);
    if (sandbox.overdue)
        fail("%s: the template passed its time limit of %d s", position(L), sandbox.seconds);
    if (sandbox.bytes > sandbox.byte_limit)
        out_of_memory(position(L));
}

/* Has the limits checked before the next Lua instruction. A standing hook would halve Lua's
   speed; this one may be set from a signal handler. */
static void interrupt(void) {
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c) */
    lua_sethook(sandbox.state, check_limits, LUA_MASKCOUNT, 1);
}

/* A second tick means that the hook cannot run: Lua is inside a pattern match or a finalizer. */
static void on_tick(int signal_number) {
    (void)signal_number;
    if (sandbox.overdue) {
        ssize_t written = write(STDERR_FILENO, sandbox.last_words, strlen(sandbox.last_words));
        (void)written;
        _exit(1);
    }
    sandbox.overdue = true;
    interrupt();
}

/* Counts the system's time too: filling fresh memory takes little else. */
static void set_timer(int seconds) {
    struct itimerval timer = {.it_value.tv_sec = seconds, .it_interval.tv_sec = 1};
    ENSURE(setitimer(ITIMER_PROF, &timer, NULL) == 0);
}

/* Past the limit, garbage may still be the cause, so the hook collects it and looks again.
   Twice the limit is never granted. */
static void *allocate(void *unused, void *block, size_t old_size, size_t new_size) {
    (void)unused;
    size_t others = sandbox.bytes - (block ? old_size : 0);
    if (new_size == 0) {
        sandbox.bytes = others;
        free(block);
        return NULL;
    }
    /* A stack that is being moved cannot be searched. */
    if (new_size > sandbox.byte_limit || others + new_size > 2 * sandbox.byte_limit)
        out_of_memory(new_size > LARGEST_STACK ? position(sandbox.state) : sandbox.subject);
    void *moved = pool_granted(realloc(block, new_size));
    sandbox.bytes = others + new_size;
    if (sandbox.bytes > sandbox.byte_limit)
        interrupt();
    return moved;
}

void sandbox_charge(lua_State *L, size_t bytes) {
    sandbox.bytes += bytes;
    if (sandbox.bytes > sandbox.byte_limit)
        check_limits(L, NULL);
}

/* Makes sure that a message leads to the user's own file. */
static int locate_error(lua_State *L) {
    const char *where = position(L);
    const char *message = lua_tostring(L, 1);
    if (!message)
        lua_pushfstring(L, "%s: the template raised a %s as its error", where, luaL_typename(L, 1));
    else if (!strstr(message, where))
        lua_pushfstring(L, "%s: %s", where, message);
    return 1;
}

void sandbox_run(lua_CFunction body, void *data) {
    lua_State *L = sandbox.state;
    sandbox.last_words = pool_format("amqft-gen: %s: the template passed its time limit of %d s\n",
                                     sandbox.subject, sandbox.seconds);
    lua_pushcfunction(L, locate_error);
    lua_pushcfunction(L, body);
    lua_pushlightuserdata(L, data);
    set_timer(sandbox.seconds);
    int status = lua_pcall(L, 1, 0, -3);
    set_timer(0);
    if (status != LUA_OK)
        fail("%s", lua_tostring(L, -1));
    lua_pop(L, 1);
}

void sandbox_allow(long long more) {
    long long instructions = sandbox.instructions += more;
    sandbox.seconds = BASE_SECONDS + (int)(instructions / INSTRUCTIONS_PER_SECOND);
    long long bytes = BASE_BYTES + instructions * BYTES_PER_INSTRUCTION;
    sandbox.byte_limit = (unsigned long long)bytes < SIZE_MAX / 4 ? (size_t)bytes : SIZE_MAX / 4;
}

const char *sandbox_push_text(lua_State *L, int index, size_t *length) {
    if (lua_type(L, index) != LUA_TNUMBER || lua_isinteger(L, index))
        return luaL_tolstring(L, index, length);
    double value = lua_tonumber(L, index);
    char text[2 * DBL_DECIMAL_DIG] = "nan"; /* its sign depends on the processor */
    for (int digits = LUA_DIGITS; digits <= DBL_DECIMAL_DIG && !isnan(value); digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    lua_pushfstring(L, "%s%s", text, strpbrk(text, ".en") ? "" : ".0");
    return lua_tolstring(L, -1, length);
}

static int to_text(lua_State *L) {
    luaL_checkany(L, 1);
    sandbox_push_text(L, 1, NULL);
    return 1;
}

/* lua/sandbox.lua goes on to make what is left strict and repeatable. */
static int open_libraries(lua_State *L) {
    static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                         {LUA_STRLIBNAME, luaopen_string},
                                         {LUA_TABLIBNAME, luaopen_table},
                                         {LUA_MATHLIBNAME, luaopen_math},
                                         {LUA_UTF8LIBNAME, luaopen_utf8}};
    static const char *const removed[] = {"dofile", "loadfile", "load",
                                          "print",  "warn",     "collectgarbage"};
    for (int i = 0; i < COUNT_OF(libraries); i++)
        luaL_requiref(L, libraries[i].name, libraries[i].func, true);
    for (int i = 0; i < COUNT_OF(removed); i++) {
        lua_pushnil(L);
        lua_setglobal(L, removed[i]);
    }
    lua_register(L, "tostring", to_text);
    return 0;
}

void sandbox_open(const char *subject) {
    ENSURE(!sandbox.state);
    struct sigaction action = {.sa_handler = on_tick, .sa_flags = SA_RESTART};
    sigset_t tick;
    sigemptyset(&tick);
    sigaddset(&tick, SIGPROF);
    ENSURE(sigaction(SIGPROF, &action, &sandbox.former_action) == 0);
    ENSURE(sigprocmask(SIG_UNBLOCK, &tick, NULL) == 0);
    sandbox.subject = subject;
    sandbox.bytes = 0;
    sandbox.overdue = false;
    sandbox.instructions = 0;
    sandbox_allow(0);
    sandbox.state = lua_newstate(allocate, NULL);
    lua_gc(sandbox.state, LUA_GCINC, GARBAGE_PAUSE, 0, 0);
    sandbox_run(open_libraries, NULL);
}

void sandbox_close(void) {
    if (sandbox.state) {
        set_timer(0);
        (void)sigaction(SIGPROF, &sandbox.former_action, NULL);
        lua_close(sandbox.state);
    }
    sandbox.state = NULL;
}
