#include "tune/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "tune/sample.h"
#include "tune/tools.h"

static const char *const element_types[] = {[TYPE_DOUBLE] = "double",
                                            [TYPE_FLOAT] = "float",
                                            [TYPE_Q15] = "int16_t",
                                            [TYPE_Q31] = "int32_t"};

static const char *cell_type(const Problem *problem, bool output) {
    CellType type = problem_cell_type(problem, output);
    if (type == CELL_OWN)
        return element_types[problem->type];
    return pool_format("%s%s", cell_type_name(problem, type),
                       type == CELL_FLOAT || type == CELL_DOUBLE ? "" : "_t");
}

static const char *call_arguments(const Spec *spec, Extent extent) {
    Buffer text = {0};
    for (int side = 0; side <= spec->problem.out_of_place; side++)
        for (int array = 0; array < problem_side_arrays(&spec->problem, side); array++)
            buffer_printf(&text, "%s(%s) + %ld", text.length ? ", " : "", side ? "out" : "in",
                          array * extent.cells);
    if (spec->problem.batch)
        buffer_printf(&text, ", %d", extent.transforms);
    if (spec->settings.work)
        buffer_printf(&text, ", work");
    return buffer_text(&text);
}

static const char *timer_header(const Spec *spec) {
    const Problem *problem = &spec->problem;
    Extent extent = sample_extent(problem);
    return pool_format("#include \"code.h\"\n"
                       "#define ELEMENT %s\n"
                       "#define INPUT %s\n"
                       "#define OUTPUT %s\n"
                       "#define INTEGERS %d\n"
                       "#define CELLS ((size_t)%ld)\n"
                       "#define WORK_CELLS %s\n"
                       "#define OUT_OF_PLACE %d\n"
                       "#define CALL(in, out, work) (%scandidate(%s)%s)\n",
                       element_types[problem->type], cell_type(problem, false),
                       cell_type(problem, true), problem_is_fixed(problem),
                       extent.arrays * extent.cells,
                       spec->settings.work ? "CANDIDATE_WORK_LENGTH" : "0", problem->out_of_place,
                       problem->norm == NORM_BLOCK && problem->power ? "2 * " : "",
                       call_arguments(spec, extent), problem->norm == NORM_BLOCK ? "" : ", 0");
}

void trial_prepare(const Task *task) {
    const char *header = timer_header(&task->spec);
    process_write("timer.h", header, strlen(header));
    process_write("timer.c", timer_text, strlen(timer_text));
    Outcome outcome = process_call(sample_write, &task->spec.problem, task->seconds);
    tools_require(task, &outcome, "work out the exact result");
}

static Outcome run(const Trial *trial, bool saves, double deadline) {
    Argv command = {0};
    argv_add(&command, process_path(trial->program));
    argv_add(&command, process_path("input"));
    if (saves)
        argv_add(&command, process_path("result"));
    return process_run(&command, deadline);
}

/* Keeps the times in order. */
static void record(Trial *trial, const Outcome *outcome) {
    double time = strtod(outcome->output, NULL);
    int place = trial->runs++;
    for (; place > 0 && trial->times[place - 1] > time; place--)
        trial->times[place] = trial->times[place - 1];
    trial->times[place] = time;
}

const char *trial_first(Trial *trial, const Task *task, int width, double deadline) {
    Arguments arguments = tools_narrowed(task, width);
    arguments.values[OPTION_FACTORS] =
        pool_format("%s=%s", tools_version(task, width), trial->plan);
    process_write("result", "", 0);
    Outcome outcome = tools_generate(task, &arguments, deadline);
    if (outcome.how == ENDED_WELL)
        outcome = tools_compile(task, trial->program, "timer.c", "code.c", deadline);
    if (outcome.how == ENDED_WELL)
        outcome = run(trial, true, deadline);
    if (outcome.how != ENDED_WELL)
        return tools_fault(&outcome);
    if (!sample_matches(&task->spec.problem))
        return "its result is wrong";
    record(trial, &outcome);
    return NULL;
}

void trial_again(Trial *trial, double deadline) {
    if (trial->runs == 0 || trial->runs == MOST_RUNS || process_clock() > deadline)
        return;
    Outcome outcome = run(trial, false, deadline);
    if (outcome.how == ENDED_WELL)
        record(trial, &outcome);
}

double trial_time(const Trial *trial) {
    return trial->runs ? trial->times[trial->runs / 4] : INFINITY;
}
