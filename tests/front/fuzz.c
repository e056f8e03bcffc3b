/* A libFuzzer target. An input's first line is a command line, cut at spaces, and any rest is the
   template. Messages end an input here instead of the process, and no output file is written. */
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/pool.h"
#include "cli/command.h"
#include "cli/help.h"
#include "pipeline.h"
#include "render/render.h"

enum { MOST_WORDS = 64, LARGEST_PRINTED = 9 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf finished;

/* These three take the place of base/message.c. */
void refuse(const char *format, ...) {
    (void)format;
    longjmp(finished, 1);
}

void fail(const char *format, ...) {
    if (strstr(format, "internal error") == format)
        abort();
    longjmp(finished, 1);
}

void warning(const char *format, ...) {
    (void)format;
}

/* Returns the path of a file without a name that holds the text. */
static const char *template_file(const char *text, size_t length) {
    static FILE *file;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), 0) != 0 ||
        pwrite(fileno(file), text, length, 0) != (ssize_t)length)
        abort();
    return pool_format("/dev/fd/%d", fileno(file));
}

static void print(const Request *request, const char *command, const char *template_name) {
    Job job = {.count = request->count,
               .specs = request->specs,
               .names = request->names,
               .functions = NEW(const Function *, request->count),
               .definitions = request->definitions,
               .command = command,
               .header = request->header};
    render_open(template_name);
    render_admit(&job);
    if (job.specs[job.count - 1].problem.size > LARGEST_PRINTED)
        return;
    for (int i = 0; i < job.count; i++)
        job.functions[i] = pipeline_run(&job.specs[i]);
    render_job(&job);
}

static void run(char *line, const char *text, size_t length) {
    char *words[MOST_WORDS];
    int count = 0;
    for (char *word = strtok(line, " "); word && count < MOST_WORDS; word = strtok(NULL, " "))
        words[count++] = word;
    Arguments arguments = options_parse(count, words);
    if (help_answer(&arguments).length)
        return;
    Request request = request_read(&arguments);
    if (request.counts || request.accuracy)
        return;
    /* The fuzzer reads no file but its own. */
    if (length || !strpbrk(request.template_name, "/."))
        print(&request, command_text(&request, &arguments),
              length ? template_file(text, length) : request.template_name);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    PoolMark mark = pool_mark();
    if (setjmp(finished) == 0) {
        const uint8_t *newline = memchr(data, '\n', size);
        size_t line = newline ? (size_t)(newline - data) + 1 : size;
        run(memcpy(NEW(char, line + 1), data, line - (newline != NULL)), (const char *)data + line,
            size - line);
    }
    render_close();
    pool_release(mark);
    return 0;
}
