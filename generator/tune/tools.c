#include "tune/tools.h"

#include <stdlib.h>
#include <string.h>

#include "base/pool.h"

/* These are the conditions under which the C template picks a version. */
static const char width_by_macros[] =
    "#if defined(__GNUC__) && defined(__AVX512F__)\n"
    "#define WIDTH 512\n"
    "#elif defined(__GNUC__) && defined(__AVX__)\n"
    "#define WIDTH 256\n"
    "#elif defined(__GNUC__) && (defined(__SSE2__) || (defined(__aarch64__) && "
    "defined(__ARM_NEON)))\n"
    "#define WIDTH 128\n"
    "#else\n"
    "#define WIDTH 0\n"
    "#endif\n";
static const char width_by_processor[] =
    "#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && \\\n"
    "    !defined(AMQFT_NO_DISPATCH) && (ALWAYS_ASKS || !defined(__AVX2__))\n"
    "#define HAS __builtin_cpu_supports\n"
    "#define HOW \"asked\"\n"
    "#undef WIDTH\n"
    "#define WIDTH (HAS(\"avx512f\") && HAS(\"avx512vl\") && HAS(\"avx512dq\") && HAS(\"fma\") \\\n"
    "    ? 512 : HAS(\"avx2\") && HAS(\"fma\") ? 256 : 128)\n"
    "#endif\n";
static const char print_width[] = "#include <stdio.h>\n"
                                  "#if defined(__aarch64__) && !defined(__ARM_BIG_ENDIAN)\n"
                                  "#define HOW \"aarch64\"\n"
                                  "#endif\n"
                                  "#ifndef HOW\n"
                                  "#define HOW \"compiled\"\n"
                                  "#endif\n"
                                  "int main(void) {\n"
                                  "    return printf(\"%d %s\", WIDTH, HOW) < 0;\n"
                                  "}\n";

const char *tools_fault(const Outcome *outcome) {
    static const char name[] = "amqft-gen: ";
    if (outcome->how == NEVER_STARTED)
        return strerror(outcome->number);
    if (outcome->how == ENDED_BY_SIGNAL)
        return strsignal(outcome->number);
    if (outcome->how == ENDED_LATE)
        return "out of time";
    if (strncmp(outcome->messages, name, strlen(name)) == 0)
        return outcome->messages + strlen(name);
    return *outcome->messages ? outcome->messages : pool_format("status %d", outcome->number);
}

void tools_require(const Task *task, const Outcome *outcome, const char *doing) {
    if (outcome->how == ENDED_LATE)
        fail("%g s are not enough to %s; raise --time-limit", task->seconds, doing);
    if (outcome->how != ENDED_WELL)
        fail("cannot %s: %s", doing, tools_fault(outcome));
}

static Outcome run_generator(const Task *task, const Arguments *arguments, double deadline) {
    Argv command = {0};
    argv_add(&command, task->generator);
    argv_add_options(&command, arguments);
    Outcome outcome = process_run(&command, deadline);
    if (outcome.how == NEVER_STARTED)
        fail("cannot run '%s': %s; install it beside amqft-tune", task->generator,
             tools_fault(&outcome));
    return outcome;
}

Outcome tools_generate(const Task *task, const Arguments *arguments, double deadline) {
    Arguments to_files = *arguments;
    to_files.values[OPTION_NAME] = "candidate";
    to_files.values[OPTION_OUTPUT] = process_path("code.c");
    to_files.values[OPTION_HEADER] = process_path("code.h");
    return run_generator(task, &to_files, deadline);
}

static const char *simd_word(const Task *task, int width) {
    return task->aarch64 ? simd_words[SIMD_AARCH64] : pool_format("%d", width);
}

/* Fixed point in vectors has one plan for all widths, which is that for Helium. */
const char *tools_version(const Task *task, int width) {
    bool shared = problem_is_fixed(&task->spec.problem) && task->spec.settings.simd != SIMD_OFF;
    return shared ? "helium" : simd_word(task, width);
}

static bool is_chosen(const Task *task) {
    return task->spec.settings.simd == SIMD_AUTO || task->spec.settings.simd == SIMD_DISPATCH;
}

Arguments tools_narrowed(const Task *task, int width) {
    Arguments arguments = task->timed;
    if (width && is_chosen(task))
        arguments.values[OPTION_SIMD] = simd_word(task, width);
    return arguments;
}

/* What the generator refuses here is the user's own command line. */
static const char *dump(const Task *task, Arguments arguments, const char *pass) {
    arguments.values[OPTION_DUMP] = pass;
    Outcome outcome = run_generator(task, &arguments, task->seconds);
    if (outcome.how == ENDED_BADLY && outcome.number == 2)
        refuse("%s", tools_fault(&outcome));
    tools_require(task, &outcome, "list the candidates");
    return outcome.output;
}

const char *tools_plans(const Task *task, int width) {
    Arguments arguments = task->timed;
    arguments.values[OPTION_OUTPUT] = process_path("code.c");
    dump(task, arguments, NULL); /* some refusals come only with the code */
    arguments.values[OPTION_OUTPUT] = NULL;
    arguments.values[OPTION_FACTORS] = NULL;
    arguments.values[OPTION_SIMD] = width ? simd_word(task, width) : NULL;
    if (!width && task->spec.settings.goal == GOAL_SPEED && task->spec.settings.simd != SIMD_OFF)
        arguments.values[OPTION_OPTIMIZE] = "size"; /* the goal that brings no vectors with it */
    return dump(task, arguments, "candidates");
}

Outcome tools_compile(const Task *task, const char *program, const char *main, const char *other,
                      double deadline) {
    Argv command = {0};
    argv_extend(&command, &task->compiler);
    argv_add(&command, process_path(main));
    if (other)
        argv_add(&command, process_path(other));
    argv_add(&command, "-o");
    argv_add(&command, process_path(program));
    argv_add(&command, "-lm");
    Outcome outcome = process_run(&command, deadline);
    if (outcome.how == NEVER_STARTED)
        fail("cannot run the compiler '%s': %s; set CC to a C compiler", command.list[0],
             tools_fault(&outcome));
    return outcome;
}

/* The probe runs for every task: it also shows at once whether the compiler is of any use. */
int tools_width(Task *task) {
    Simd simd = task->spec.settings.simd;
    const char *probe =
        pool_format("#define ALWAYS_ASKS %d\n%s%s%s", simd == SIMD_DISPATCH, width_by_macros,
                    task->spec.settings.dispatch ? width_by_processor : "", print_width);
    const char *compiler = argv_line(&task->compiler);
    process_write("probe.c", probe, strlen(probe));
    Outcome outcome = tools_compile(task, "probe", "probe.c", NULL, task->seconds);
    tools_require(task, &outcome, pool_format("build a program with `%s`", compiler));

    Argv command = {0};
    argv_add(&command, process_path("probe"));
    outcome = process_run(&command, task->seconds);
    tools_require(task, &outcome, pool_format("run on this machine what `%s` builds", compiler));
    bool named = !is_chosen(task) && simd != SIMD_AARCH64;
    int width = (int)strtol(named ? simd_words[simd] : outcome.output, NULL, 10);
    /* Another template may have no such version. A plan for 128 bits serves both. */
    task->aarch64 = simd == SIMD_AARCH64 || (!named && width && strstr(outcome.output, "aarch64") &&
                                             !task->given.values[OPTION_TEMPLATE]);
    /* Candidates have this one version, so flags must allow what its attribute would. */
    if (strstr(outcome.output, "asked") && width > 128)
        argv_add_split(&task->compiler,
                       width == 512 ? "-mavx512f -mavx512vl -mavx512dq -mfma" : "-mavx2 -mfma",
                       "CFLAGS");
    return width;
}
