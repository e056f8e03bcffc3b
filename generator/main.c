/* amqft-gen: options -> program -> Lua template -> text
                             `----> count, verify, accuracy

   pipeline.c has the passes between the options and the program. Nothing is written until all of
   the text is ready. */
#include <stdio.h>

#include "audit/verify.h"
#include "base/pool.h"
#include "cli/advice.h"
#include "cli/any.h"
#include "cli/api.h"
#include "cli/command.h"
#include "cli/help.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/stack.h"
#include "pipeline.h"
#include "problem/taps.h"
#include "problem/window.h"
#include "render/loader.h"
#include "render/render.h"
#include "render/words.h"

enum { LONG_RUN_POINTS = 4096 }; /* in all functions together */

static const char *const no_inputs[] = {NULL};

static bool is_long(const Request *request) {
    long long points = 0;
    for (int i = 0; i < request->count; i++)
        points += request->specs[i].problem.size;
    return points >= LONG_RUN_POINTS;
}

/* The user's files that have been read, ended by NULL. */
static const char *const *input_files(const Request *request) {
    const char **files = NULL;
    int count = 0;
    for (const char *const *file = request->template_name ? loader_files() : no_inputs; *file;
         file++)
        *APPEND(files, count) = *file;
    for (const Window *window = request->specs->problem.window; window; window = window->next)
        if (window->path)
            *APPEND(files, count) = window->path;
    if (request->specs->problem.fixed_taps)
        *APPEND(files, count) = request->specs->problem.fixed_taps->path;
    *APPEND(files, count) = NULL;
    return files;
}

static const Function *build(const Request *request, int index) {
    const char *name = request->names[index];
    progress_show("building", name, index, request->count);
    Spec aimed;
    const Function *function = stack_build(request, index, &aimed);
    if (request->verify) {
        progress_show("verifying", name, index, request->count);
        const char *fault = verify_function(function);
        if (fault)
            fail("%s: %s", name, fault);
        (void)fprintf(stderr, "amqft-gen: %s verified\n", name);
        if (index == request->count - 1)
            (void)fprintf(stderr, "amqft-gen: %s\n", verify_statement(function));
    }
    return function;
}

static void print_report(const Request *request) {
    Report *report = report_new(request->format, request->counts, request->accuracy, request->specs,
                                request->count);
    for (int i = 0; i < request->count; i++) {
        PoolMark mark = pool_mark();
        const Function *function = build(request, i);
        progress_show("measuring", request->names[i], i, request->count);
        report_add(report, function);
        pool_release(mark);
    }
    Output output = {"-o", request->output, {0}};
    buffer_printf(&output.text, "%s", report_finish(report));
    progress_wipe();
    output_write(&output, 1, input_files(request));
}

static void print_dump(const Request *request) {
    const char *const *passes = pipeline_pass_words();
    int pass = words_find(passes, request->dump);
    if (pass < 0)
        refuse("--dump does not take '%s'%s; use %s", request->dump,
               words_suggestion(passes, request->dump, ""), words_join(passes, ", ", " or "));
    Output output = {"-o", request->output, {0}};
    for (int i = 0; i < request->count; i++) {
        progress_show("building", request->names[i], i, request->count);
        if (request->count > 1)
            buffer_printf(&output.text, "%s%s:\n", i ? "\n" : "", request->names[i]);
        Spec aimed = request->specs[i];
        if (aimed.settings.stack_given ||
            (pass >= PLAN_LISTS && pipeline_planned_stack(&aimed) > aimed.settings.stack))
            (void)stack_build(request, i, &aimed);
        buffer_printf(&output.text, "%s", pipeline_dump(&aimed, passes[pass]));
    }
    progress_wipe();
    output_write(&output, 1, input_files(request));
}

static void print_code(const Request *request, const char *command) {
    Job job = {.count = request->count,
               .specs = request->specs,
               .names = request->names,
               .functions = NEW(const Function *, request->count),
               .definitions = request->definitions,
               .command = command,
               .header = request->header};

    api_attach(request);
    any_attach(request);
    render_admit(&job);
    Advice advice = advise_before(request);
    for (int i = 0; i < job.count; i++)
        job.functions[i] = build(request, i);
    progress_show("printing", job.count == 1 ? job.names[0] : "the functions", 0, 1);
    Rendering rendering = render_job(&job);
    Output second_header = api_second_header(request->api, request->header);
    render_close();
    advise_after(&advice, job.functions);

    Output outputs[MAX_OUTPUTS] = {{"-o", request->output, rendering.code}};
    int count = 1;
    if (request->header)
        outputs[count++] = (Output){"--header", request->header, rendering.header};
    if (second_header.path)
        outputs[count++] = second_header;
    if (request->depfile) {
        Buffer rule = output_dependencies(outputs, count, input_files(request));
        outputs[count++] = (Output){"--depfile", request->depfile, rule};
    }
    progress_wipe();
    output_write(outputs, count, input_files(request));
}

int main(int argc, char **argv) {
    Arguments arguments = options_parse(argc - 1, argv + 1);
    Output answer = {"-o", arguments.values[OPTION_OUTPUT], help_answer(&arguments)};
    if (answer.text.length) {
        output_write(&answer, 1, no_inputs);
        return 0;
    }
    if (request_template(&arguments)) {
        render_open(request_template(&arguments));
        arguments.supports = render_supports;
    }
    Request request =
        arguments.values[OPTION_API] ? api_request(&arguments) : any_request(&arguments);
    progress_start(is_long(&request));
    if (request.counts || request.accuracy)
        print_report(&request);
    else if (request.dump)
        print_dump(&request);
    else
        print_code(&request, command_text(&request, &arguments));
    return 0;
}
