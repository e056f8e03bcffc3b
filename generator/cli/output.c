#include "cli/output.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/pool.h"

enum { MOST_LINKS = 40 };

typedef struct {
    const char *name; /* for messages */
    const char *file; /* with links followed; NULL for a stream */
    mode_t mode;
    int stream;         /* a descriptor to write straight to, or -1 */
    off_t stream_start; /* the size to cut it back to, or -1 */
    struct stat status; /* of the stream or the former file, if `exists` */
    char *fresh, *old;  /* the new text until it is in place, and the former file from then on */
    bool exists, placed;
} Target;

/* Static, for the signal handler. Signals are blocked except while a stream is written. */
static Target targets[MAX_OUTPUTS];
static int target_count;

static void roll_back(void) {
    for (Target *target = targets; target < targets + target_count; target++) {
        if (target->fresh)
            (void)unlink(target->fresh);
        if (target->old) {
            /* Renaming one link of a file to another leaves both. */
            if (rename(target->old, target->file) == 0)
                (void)unlink(target->old);
        } else if (target->placed) {
            (void)unlink(target->file);
        }
        /* Another stream on the same file may have cut it shorter already. */
        if (target->stream_start >= 0 && fstat(target->stream, &target->status) == 0 &&
            target->status.st_size > target->stream_start &&
            ftruncate(target->stream, target->stream_start) == 0)
            (void)lseek(target->stream, target->stream_start, SEEK_SET);
    }
    target_count = 0;
}

static void on_signal(int signal_number) {
    roll_back(); /* NOLINT(bugprone-signal-handler,cert-sig30-c): it makes only system calls */
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

static void check(bool done, const Target *target) {
    if (done)
        return;
    int error = errno;
    roll_back();
    if (error == EPIPE) /* the reader has seen enough, as `head` does */
        exit(1);
    fail("cannot write %s: %s", target->name, strerror(error));
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Follows symbolic links, even to a file that is not there yet, and gives one name to each file. */
static const char *real_path(const char *path) {
    char buffer[PATH_MAX];
    ssize_t length = 0;
    for (int i = 0; i < MOST_LINKS && (length = readlink(path, buffer, sizeof buffer)) > 0; i++)
        path = pool_format("%.*s%.*s", buffer[0] == '/' ? 0 : folder_length(path), path,
                           (int)length, buffer);
    if (!realpath(pool_format("%.*s.", folder_length(path), path), buffer))
        return path;
    return pool_format("%s/%s", buffer, path + folder_length(path));
}

/* The descriptor that a path names, or -1. It may be open on a file, and for appending. */
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stdin") == 0)
        return STDIN_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (int i = 0; i < COUNT_OF(folders); i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *digits = path + strlen(folders[i]);
        char *end = NULL;
        long number = strtol(digits, &end, 10);
        if (end > digits && !*end && number >= 0 && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

static void locate(Target *target, const char *path) {
    *target = (Target){.name = strcmp(path, "-") == 0 ? "standard output" : path,
                       .stream = named_descriptor(path),
                       .stream_start = -1};
    if (target->stream >= 0) {
        target->exists = fstat(target->stream, &target->status) == 0;
        return;
    }
    target->exists = stat(path, &target->status) == 0;
    check(target->exists || errno == ENOENT, target);
    if (target->exists && !S_ISREG(target->status.st_mode)) {
        target->stream = open(path, O_WRONLY | O_NOCTTY);
        check(target->stream >= 0, target);
        return;
    }
    check(!target->exists || access(path, W_OK) == 0, target);
    mode_t mask = umask(0);
    (void)umask(mask);
    target->mode = target->exists ? target->status.st_mode & 0777 : 0666 & ~mask;
    target->file = real_path(path);
}

static bool share_inode(const Target *a, const Target *b) {
    return a->exists && b->exists && S_ISREG(a->status.st_mode) &&
           a->status.st_dev == b->status.st_dev && a->status.st_ino == b->status.st_ino;
}

/* Whether writing one would spoil the other. Two hard links are replaced each by itself. */
static bool collide(const Target *a, const Target *b) {
    if (a->file && b->file)
        return strcmp(a->file, b->file) == 0 || (share_inode(a, b) && a->status.st_nlink == 1);
    return (a->file || b->file) && share_inode(a, b);
}

static const char *label(const Output *output, const Target *target) {
    return target->stream == STDOUT_FILENO ? "standard output"
                                           : pool_format("%s %s", output->option, output->path);
}

static void check_distinct(const Output *outputs, int index, const char *const *inputs) {
    const Target *target = &targets[index];
    for (int i = 0; i < index; i++)
        if (collide(&targets[i], target))
            refuse("%s and %s both go to one file; give each its own",
                   label(&outputs[i], &targets[i]), label(&outputs[index], target));
    for (; *inputs; inputs++) {
        Target input = {.file = real_path(*inputs)};
        input.exists = stat(*inputs, &input.status) == 0;
        if (collide(&input, target))
            refuse("%s would replace a template or window file, %s; choose another file",
                   label(&outputs[index], target), *inputs);
    }
}

/* Whoever shares a pipe or terminal may have made it non-blocking. */
static bool write_all(int descriptor, Buffer text) {
    for (size_t done = 0; done < text.length;) {
        ssize_t written = write(descriptor, text.bytes + done, text.length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

static void stage(Target *target, Buffer text) {
    char *fresh = pool_format("%.*s.amqft-XXXXXX", folder_length(target->file), target->file);
    int descriptor = mkstemp(fresh);
    check(descriptor >= 0, target);
    target->fresh = fresh;
    (void)fchmod(descriptor, target->mode); /* not every file system has modes */
    check(write_all(descriptor, text) && close(descriptor) == 0, target);
}

/* The former file stays under a second name; without hard links, it moves there. */
static void place(Target *target) {
    if (target->exists) {
        char *old = pool_format("%s~", target->fresh);
        check(link(target->file, old) == 0 || rename(target->file, old) == 0, target);
        target->old = old;
    }
    check(rename(target->fresh, target->file) == 0, target);
    target->fresh = NULL;
    target->placed = true;
}

static void write_stream(Target *target, Buffer text, const sigset_t *usual_signals) {
    /* Two descriptors on one file may each have an offset of their own. */
    for (const Target *other = targets; other < targets + target_count; other++)
        if (other->stream_start >= 0 && share_inode(other, target))
            (void)lseek(target->stream, 0, SEEK_END);
    struct stat status;
    if (fstat(target->stream, &status) == 0 && S_ISREG(status.st_mode))
        target->stream_start = status.st_size;
    sigset_t blocked;
    (void)sigprocmask(SIG_SETMASK, usual_signals, &blocked);
    bool written = write_all(target->stream, text);
    (void)sigprocmask(SIG_SETMASK, &blocked, NULL);
    check(written, target);
}

static void guard_signal(int signal_number, sigset_t *blocked) {
    struct sigaction action = {.sa_handler = on_signal};
    struct sigaction former;
    sigfillset(&action.sa_mask);
    sigaddset(blocked, signal_number);
    if (sigaction(signal_number, NULL, &former) == 0 && former.sa_handler == SIG_DFL)
        (void)sigaction(signal_number, &action, NULL);
}

/* Covers the signals that end a process from outside. Returns the former mask. */
static sigset_t guard_signals(void) {
    static const int endings[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGABRT, SIGALRM,  SIGTERM,
                                  SIGUSR1, SIGUSR2, SIGXCPU, SIGPROF, SIGVTALRM};
    sigset_t blocked;
    sigset_t usual;
    sigemptyset(&blocked);
    for (int i = 0; i < COUNT_OF(endings); i++)
        guard_signal(endings[i], &blocked);
#ifdef __linux__
    guard_signal(SIGPOLL, &blocked);
    guard_signal(SIGPWR, &blocked);
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        guard_signal(number, &blocked);
#endif
    (void)sigprocmask(SIG_BLOCK, &blocked, &usual);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return usual;
}

void output_write(const Output *outputs, int count, const char *const *inputs) {
    ENSURE(count <= MAX_OUTPUTS);
    for (int i = 0; i < count; i++) {
        locate(&targets[i], outputs[i].path ? outputs[i].path : "-");
        check_distinct(outputs, i, inputs);
    }
    sigset_t usual_signals = guard_signals();
    ENSURE(atexit(roll_back) == 0); /* memory may run out halfway */
    target_count = count;
    for (int i = 0; i < count; i++)
        if (targets[i].file)
            stage(&targets[i], outputs[i].text);
    for (int i = 0; i < count; i++)
        if (targets[i].file)
            place(&targets[i]);
    /* Standard output comes last, so that it stays empty if anything else fails. */
    for (int last = 0; last < 2; last++)
        for (int i = 0; i < count; i++)
            if (!targets[i].file && (targets[i].stream == STDOUT_FILENO) == last)
                write_stream(&targets[i], outputs[i].text, &usual_signals);
    for (int i = 0; i < count; i++)
        if (targets[i].old)
            (void)unlink(targets[i].old);
    target_count = 0;
    (void)sigprocmask(SIG_SETMASK, &usual_signals, NULL);
}

/* The part of a path that Make or Ninja would misread however it were escaped, or NULL. Ninja ends
   a path at most punctuation. To Make, = assigns, % makes a target a pattern, a first ~ is a home
   folder, and a last ) closes the member of an archive. */
static const char *unspellable(const char *path, bool is_target) {
    const char *start = path;
    while (strncmp(start, "./", 2) == 0)
        start += 2;
    for (const char *at = path; *at; at++) {
        if (iscntrl((unsigned char)*at))
            return "a control character";
        if (strchr("\"&'*;<=>?^`|", *at) || (*at == '%' && is_target) ||
            (*at == '~' && at == start) || (!at[1] && strchr("\\): ", *at)) ||
            (*at == '\\' && strchr("#:$%", at[1])))
            return pool_format("the '%c'", *at);
    }
    return NULL;
}

/* Escaped as gcc -MD does it, which Make, Ninja and CMake all read. */
static void add_path(Buffer *rule, const char *path, bool is_target) {
    const char *flaw = unspellable(path, is_target);
    if (flaw)
        refuse("--depfile cannot list %s: Make or Ninja would misread %s in it; rename it, or "
               "give a relative path that avoids that",
               path, flaw);
    int backslashes = 0;
    for (; *path; path++) {
        if (strchr(" #:", *path))
            for (int i = 0; i <= backslashes; i++)
                buffer_add(rule, "\\", 1);
        else if (*path == '$')
            buffer_add(rule, "$", 1);
        backslashes = *path == '\\' ? backslashes + 1 : 0;
        buffer_add(rule, path, 1);
    }
}

Buffer output_dependencies(const Output *outputs, int count, const char *const *inputs) {
    Buffer rule = {0};
    for (int i = 0; i < count; i++) {
        if (!outputs[i].path || named_descriptor(outputs[i].path) >= 0)
            continue;
        buffer_printf(&rule, "%s", rule.length ? " " : "");
        add_path(&rule, outputs[i].path, true);
    }
    buffer_printf(&rule, ":");
    /* An empty rule for each input lets Make go on when it has been removed. */
    Buffer empty_rules = {0};
    for (; *inputs; inputs++) {
        if (named_descriptor(*inputs) >= 0)
            continue;
        buffer_printf(&rule, " ");
        add_path(&rule, *inputs, false);
        add_path(&empty_rules, *inputs, false);
        buffer_printf(&empty_rules, ":\n");
    }
    buffer_printf(&rule, "\n%s", buffer_text(&empty_rules));
    return rule;
}
