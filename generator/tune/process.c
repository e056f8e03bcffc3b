#include "tune/process.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/pool.h"

enum { POLL_NANOSECONDS = 2000000, OPEN_FOLDERS = 8, CHILD_FAILED = 127 };

static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
static volatile sig_atomic_t caught;
static const char *folder;
static bool in_child; /* which must not remove the folder */
static double start;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where) {
    (void)status, (void)kind, (void)where;
    (void)remove(path);
    return 0;
}

static void finish(void) {
    if (folder && !in_child)
        (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    if (caught && signal(caught, SIG_DFL) != SIG_ERR)
        (void)raise(caught);
}

static void note_signal(int number) {
    caught = number;
}

double process_clock(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9 - start;
}

void process_start(void) {
    start = process_clock();
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction before;
        if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(endings[i], &action, NULL);
    }
    (void)signal(SIGCHLD, SIG_DFL);

    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    /* A relative path could start with a dash, and pass for an option. */
    char *path = pool_format("%s%s/amqft-tune-XXXXXX", *parent == '/' ? "" : "./", parent);
    ENSURE(atexit(finish) == 0);
    folder = mkdtemp(path);
    if (!folder)
        fail("cannot make a folder in '%s': %s; set TMPDIR", parent, strerror(errno));
}

const char *process_path(const char *name) {
    return pool_format("%s/%s", folder, name);
}

void process_write(const char *name, const void *bytes, size_t length) {
    FILE *file = fopen(process_path(name), "wb");
    if (!file || fwrite(bytes, 1, length, file) != length || fclose(file) != 0)
        fail("cannot write '%s': %s", process_path(name), strerror(errno));
}

Buffer process_read(const char *name) {
    Buffer contents = {0};
    FILE *file = fopen(process_path(name), "rb");
    if (!file)
        return contents;
    char block[BUFSIZ];
    for (size_t length = 0; (length = fread(block, 1, sizeof block, file)) > 0;)
        buffer_add(&contents, block, length);
    (void)fclose(file);
    return contents;
}

static void redirect(int stream, const char *path, int flags) {
    int file = open(path, flags, S_IRUSR | S_IWUSR);
    if (file < 0 || dup2(file, stream) < 0)
        _exit(CHILD_FAILED);
    if (file != stream)
        close(file);
}

/* The child leads a group, so that a compiler's own children can be stopped with it. Their
   temporary files go into the folder, and a crash leaves no core file. */
static void enter_child(void) {
    in_child = true;
    setpgid(0, 0);
    setenv("TMPDIR", folder, 1);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
    redirect(STDOUT_FILENO, process_path("output"), O_WRONLY | O_CREAT | O_TRUNC);
    redirect(STDERR_FILENO, process_path("messages"), O_WRONLY | O_CREAT | O_TRUNC);
}

static Outcome await(pid_t child, double deadline) {
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (caught || process_clock() > deadline) {
            kill(-child, SIGKILL);
            waitpid(child, &status, 0);
            return (Outcome){.how = ENDED_LATE};
        }
        nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
    }
    if (WIFSIGNALED(status))
        return (Outcome){.how = ENDED_BY_SIGNAL, .number = WTERMSIG(status)};
    return (Outcome){.how = WEXITSTATUS(status) ? ENDED_BADLY : ENDED_WELL,
                     .number = WEXITSTATUS(status)};
}

/* Without its last line break. */
static const char *read_text(const char *name) {
    Buffer text = process_read(name);
    bool ended = text.length && text.bytes[text.length - 1] == '\n';
    return pool_format("%.*s", (int)text.length - ended, buffer_text(&text));
}

Outcome process_call(void (*function)(const void *), const void *argument, double deadline) {
    pid_t child = fork();
    if (child < 0)
        fail("cannot start a process: %s", strerror(errno));
    if (child == 0) {
        enter_child();
        function(argument);
        _exit(0);
    }
    setpgid(child, child);
    Outcome outcome = await(child, deadline);
    if (caught)
        exit(EXIT_FAILURE);
    outcome.output = read_text("output");
    outcome.messages = read_text("messages");
    return outcome;
}

static void execute(const void *argument) {
    const Argv *command = argument;
    /* execvp() would hand a program for another machine to the shell. */
    (strchr(command->list[0], '/') ? execv : execvp)(command->list[0],
                                                     (char *const *)command->list);
    int reason = errno;
    process_write("errno", &reason, sizeof reason);
    _exit(CHILD_FAILED);
}

Outcome process_run(const Argv *command, double deadline) {
    (void)remove(process_path("errno"));
    Outcome outcome = process_call(execute, command, deadline);
    Buffer reason = process_read("errno");
    if (reason.length == sizeof outcome.number) {
        outcome.how = NEVER_STARTED;
        memcpy(&outcome.number, reason.bytes, reason.length);
    }
    return outcome;
}
