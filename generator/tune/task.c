#include "tune/task.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/pool.h"
#include "cli/request.h"
#include "tune/help.h"

/* They name no single function to time. */
static const OptionId untunable[] = {OPTION_SWITCH,        OPTION_API,  OPTION_COUNT,
                                     OPTION_ACCURACY,      OPTION_DUMP, OPTION_LIST_TEMPLATES,
                                     OPTION_PRINT_TEMPLATE};
static const OptionId untimed[] = {OPTION_NAME,   OPTION_TEMPLATE, OPTION_DEFINE, OPTION_OUTPUT,
                                   OPTION_HEADER, OPTION_DEPFILE,  OPTION_VERIFY};

/* If the word at `index` is this option, reads its value and moves the index to its last word. */
static bool read_number(const char *option, char **words, int *index, double *number) {
    size_t length = strlen(option);
    const char *word = words[*index];
    if (strncmp(word, option, length) != 0 || (word[length] && word[length] != '='))
        return false;
    const char *text = word[length] ? word + length + 1 : words[++*index];
    char *end = NULL;
    *number = text ? strtod(text, &end) : 0;
    if (!text || *end || !isfinite(*number) || *number <= 0)
        refuse("%s needs a positive number", option);
    return true;
}

/* Takes the tuner's own options out of the words. Returns how many are left. */
static int read_own_options(Task *task, int count, char **words) {
    int left = 0;
    for (int i = 0; i < count; i++) {
        double number = 0;
        if (read_number("--time-limit", words, &i, &number))
            task->seconds = number;
        else if (read_number("--plans", words, &i, &number))
            task->most_plans = (int)fmin(ceil(number), INT_MAX);
        else if (strcmp(words[i], "--table") == 0)
            task->table = true;
        else if (strcmp(words[i], "--quiet") == 0)
            task->quiet = true;
        else
            words[left++] = words[i];
    }
    return left;
}

static void answer_questions(const Arguments *arguments) {
    const char *form = arguments->values[OPTION_HELP];
    if (!form && !arguments->values[OPTION_VERSION])
        return;
    const char *text = form ? tuner_help(form) : "amqft-tune " AMQFT_VERSION "\n";
    if (fputs(text, stdout) == EOF || fflush(stdout) == EOF)
        fail("cannot write to standard output");
    exit(EXIT_SUCCESS);
}

/* The one that was built or installed with this program, or else the one on the PATH. */
static const char *find_generator(const char *own_name) {
    char *own = realpath("/proc/self/exe", NULL);
    own = own || !strchr(own_name, '/') ? own : realpath(own_name, NULL);
    const char *beside =
        own ? pool_format("%.*s/amqft-gen", (int)(strrchr(own, '/') - own), own) : NULL;
    free(own);
    return beside && access(beside, X_OK) == 0 ? beside : "amqft-gen";
}

static Argv read_compiler(void) {
    const char *program = getenv("CC"), *flags = getenv("CFLAGS");
    Argv compiler = {0};
    argv_add_split(&compiler, program ? program : "", "CC");
    if (!compiler.count)
        argv_add(&compiler, "cc");
    argv_add_split(&compiler, flags ? flags : DEFAULT_FLAGS, "CFLAGS");
    return compiler;
}

Task task_read(int count, char **words) {
    Task task = {.seconds = DEFAULT_SECONDS, .most_plans = INT_MAX};
    task.given = options_parse(read_own_options(&task, count - 1, words + 1), words + 1);
    answer_questions(&task.given);
    for (int i = 0; i < COUNT_OF(untunable); i++)
        if (task.given.values[untunable[i]])
            refuse("%s cannot be tuned; give the options of one function's code",
                   option_name(untunable[i]));

    task.timed = task.given;
    task.timed.definitions = NEW(const char *, 1);
    for (int i = 0; i < COUNT_OF(untimed); i++)
        task.timed.values[untimed[i]] = NULL;
    Request request = request_read(&task.timed);
    if (request.count != 1)
        refuse("a plan is for one function; give one size, transform, variant and algorithm");
    task.spec = request.specs[0];
    if (transform_convolves(task.spec.problem.transform))
        refuse("--transform %s cannot be tuned; time the plans of --dump candidates with --factors",
               transform_words[task.spec.problem.transform]);
    task.generator = find_generator(words[0]);
    task.compiler = read_compiler();
    return task;
}
