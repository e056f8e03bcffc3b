/* amqft-tune: the generator's candidates -> built, checked and timed -> options with --factors

   The generator never measures the host. This program does, and hands back what it found as
   options, so that a build stays the same on every machine. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "tune/tools.h"
#include "tune/trial.h"

/* Shares of the time limit: for trying candidates, for any one after the first, and for all. */
static const double SEARCH_SHARE = 0.85, CANDIDATE_SHARE = 0.3, USED_SHARE = 0.98;

/* All candidates are timed a few times, and then only the fastest go on. */
enum { COMMON_RUNS = 4, FINALISTS = 6 };

typedef struct {
    Task task;
    int width;
    Argv kept; /* entries of --factors for the other versions */
    Trial *trials;
    int count;
} Search;

static void add_plan(Search *search, const char *plan, const char *cost) {
    for (int i = 0; i < search->count; i++) {
        if (strcmp(search->trials[i].plan, plan) == 0) {
            search->trials[i].cost = cost;
            return;
        }
    }
    const char *program = pool_format("candidate%d", search->count);
    if (search->count < search->task.most_plans)
        *APPEND(search->trials, search->count) = (Trial){plan, cost, program, {0}, 0};
}

static void add_given_plans(Search *search) {
    const char *given = search->task.given.values[OPTION_FACTORS];
    const char *own = pool_format("%s=", tools_version(&search->task, search->width));
    char *rest = NULL;
    for (char *entry = strtok_r(pool_format("%s", given ? given : ""), ",", &rest); entry;
         entry = strtok_r(NULL, ",", &rest)) {
        if (strncmp(entry, own, strlen(own)) == 0)
            add_plan(search, entry + strlen(own), "-");
        else if (strchr(entry, '='))
            argv_add(&search->kept, entry);
        else
            add_plan(search, entry, "-");
    }
}

static void add_listed_plans(Search *search) {
    char *rest = NULL, *list = pool_format("%s", tools_plans(&search->task, search->width));
    for (char *line = strtok_r(list, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        int length = (int)strcspn(line, " ");
        add_plan(search, pool_format("%.*s", length, line), line + length + (line[length] != 0));
    }
}

static void show(const Search *search, const char *progress) {
    if (!search->task.quiet)
        (void)fprintf(stderr, "amqft-tune: %s\n", progress);
}

/* Drops the candidates that give no time, and those that the limit leaves no time for. */
static void try_candidates(Search *search) {
    const Task *task = &search->task;
    double end = task->seconds * USED_SHARE, last_start = task->seconds * SEARCH_SHARE;
    int timed = 0;
    for (int i = 0; i < search->count && process_clock() < (timed ? last_start : end); i++) {
        Trial trial = search->trials[i];
        double deadline =
            timed ? fmin(process_clock() + task->seconds * CANDIDATE_SHARE, last_start) : end;
        const char *fault = trial_first(&trial, task, search->width, deadline);
        if (fault && process_clock() < deadline)
            warning("%s is left out: %s", trial.plan, fault);
        else
            show(search, pool_format("%d of %d, after %.0f s: %s: %s", i + 1, search->count,
                                     process_clock(), trial.plan,
                                     fault ? fault : pool_format("%.1f ns", trial_time(&trial))));
        if (!fault)
            search->trials[timed++] = trial;
    }
    if (!timed && process_clock() >= end)
        fail("%g s are not enough to time one plan; raise --time-limit", task->seconds);
    if (!timed)
        fail("no candidate could be built and gave the right result");
    search->count = timed;
}

static int by_time(const void *a, const void *b) {
    return (trial_time(a) > trial_time(b)) - (trial_time(a) < trial_time(b));
}

/* In turns, so that all meet the same load, and each run has its own addresses. */
static void rank_candidates(Search *search) {
    for (int run = 1; run < MOST_RUNS; run++) {
        for (int i = 0; i < search->count && (run < COMMON_RUNS || i < FINALISTS); i++)
            trial_again(&search->trials[i], search->task.seconds * USED_SHARE);
        qsort(search->trials, (size_t)search->count, sizeof(Trial), by_time);
    }
}

static void print_result(const Search *search) {
    for (int i = 0; i < search->count && search->task.table; i++)
        printf("%-48s %10s %12.2f\n", search->trials[i].plan, search->trials[i].cost,
               trial_time(&search->trials[i]));
    Buffer factors = {0};
    buffer_printf(&factors, "%s=%s", tools_version(&search->task, search->width),
                  search->trials[0].plan);
    for (int i = 0; i < search->kept.count; i++)
        buffer_printf(&factors, ",%s", search->kept.list[i]);
    Arguments arguments = search->task.given;
    arguments.values[OPTION_FACTORS] = buffer_text(&factors);
    Argv line = {0};
    argv_add_options(&line, &arguments);
    if (puts(argv_line(&line)) == EOF || fflush(stdout) == EOF)
        fail("cannot write to standard output");
}

/* $(...) cuts the line at blanks, and leaves quotes as they are. */
static void warn_of_quotes(const Task *task) {
    Argv line = {0};
    argv_add_options(&line, &task->given);
    for (int i = 0; i < line.count; i++) {
        if (!argv_is_bare(line.list[i])) {
            warning("'%s' needs quotes in the line, so $(...) cannot pass that on; use "
                    "xargs amqft-gen < FILE, or eval",
                    line.list[i]);
            return;
        }
    }
}

int main(int argc, char **argv) {
    message_program = "amqft-tune";
    Search search = {.task = task_read(argc, argv)};
    warn_of_quotes(&search.task);
    process_start();
    search.width = tools_width(&search.task);
    add_given_plans(&search);
    add_listed_plans(&search);
    show(&search, pool_format("%d plans for %s, built by `%s`, in at most %g s", search.count,
                              search.width ? pool_format("%d bits", search.width) : "scalar code",
                              argv_line(&search.task.compiler), search.task.seconds));
    trial_prepare(&search.task);
    try_candidates(&search);
    rank_candidates(&search);
    show(&search, pool_format("the fastest of %d is %s: %.1f ns", search.count,
                              search.trials[0].plan, trial_time(&search.trials[0])));
    print_result(&search);
    return 0;
}
