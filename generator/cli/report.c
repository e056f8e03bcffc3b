#include "cli/report.h"

#include <math.h>

#include "audit/accuracy.h"
#include "audit/count.h"

#include "base/pool.h"
#include "pipeline.h"

struct Report {
    Format format;
    bool counts, accuracy;
    bool shaped;    /* a size has rows and columns */
    bool both_ways; /* -t lists an inverse beside a forward transform */
    Table *rows;
    Table *steps; /* only for the counts of a single function as text */

    /* Which notes the text needs. */
    bool loops, vectors, versions, groups, floating, fixed, lossy;
};

Report *report_new(Format format, bool counts, bool accuracy, const Spec *specs, int functions) {
    Report *report = NEW(Report, 1);
    *report = (Report){.format = format, .counts = counts, .accuracy = accuracy};
    for (int i = 0; i < functions; i++)
        report->shaped |= problem_rank(&specs[i].problem) > 1;
    for (int i = 0; i < functions; i++)
        report->both_ways |= specs[i].problem.inverse != specs->problem.inverse;
    report->rows = table_new();
    if (counts && functions == 1 && format == FORMAT_TEXT)
        report->steps = table_new();
    return report;
}

static void add_identity(const Report *report, const Spec *spec) {
    Table *table = report->rows;
    table_row(table);
    table_cell(table, "algorithm", COLUMN_WORD, "%s", algorithm_words[spec->settings.algorithm]);
    table_cell(table, "variant", COLUMN_NUMBER, "%s",
               spec->settings.algorithm == AMQFT ? pool_format("%d", spec->settings.variant) : "");
    table_cell(table, "transform", COLUMN_WORD, "%s", transform_words[spec->problem.transform]);
    if (report->both_ways)
        table_cell(table, "direction", COLUMN_WORD, spec->problem.inverse ? "inverse" : "forward");
    table_cell(table, "size", COLUMN_NUMBER, "%d", spec->problem.size);
    if (report->shaped)
        table_cell(table, "shape", COLUMN_WORD, "%s", problem_size_text(&spec->problem));
}

static void add_arithmetic(Table *table, Counts counts) {
    table_cell(table, "additions", COLUMN_NUMBER, "%lld", counts.additions);
    table_cell(table, "multiplications", COLUMN_NUMBER, "%lld", counts.multiplications);
    table_cell(table, "halvings", COLUMN_RARE, "%lld", counts.halvings);
    table_cell(table, "fmas", COLUMN_RARE, "%lld", counts.fmas);
    table_cell(table, "flops", COLUMN_NUMBER, "%lld", counts.flops);
    table_cell(table, "negations", COLUMN_RARE, "%lld", counts.negations);
}

static void add_counts(Report *report, const Function *function, Counts counts) {
    const Version *version = &function->versions[0];
    Table *table = report->rows;
    add_arithmetic(table, counts);
    table_cell(table, "constants", COLUMN_NUMBER, "%d", counts.constants);
    table_cell(table, "loads", COLUMN_NUMBER, "%lld", counts.loads);
    table_cell(table, "stores", COLUMN_NUMBER, "%lld", counts.stores);
    table_cell(table, "depth", COLUMN_NUMBER, "%d", counts.depth);
    if (report->format == FORMAT_TEXT && function->spec.settings.simd == SIMD_OFF)
        return;
    table_cell(table, "vector_bits", COLUMN_NUMBER, "%d", version->bits);
    table_cell(table, "group", COLUMN_NUMBER, "%d", version->programs[0].transforms);
    table_cell(table, "instructions", COLUMN_NUMBER, "%lld", counts.instructions);
    table_cell(table, "shuffles", COLUMN_NUMBER, "%lld", counts.shuffles);
}

static void add_step(Table *table, const char *step, Counts counts) {
    table_row(table);
    table_cell(table, "step", COLUMN_WORD, "%s", step);
    add_arithmetic(table, counts);
}

static void add_saving(Table *table, Spec spec, Counts after) {
    spec.settings.no_simplify = true;
    Counts before = count_operations(pipeline_run(&spec));
    add_step(table, "with --no-simplify", before);
    add_step(table, "saved by the simplifier",
             (Counts){.additions = before.additions - after.additions,
                      .multiplications = before.multiplications - after.multiplications,
                      .halvings = before.halvings - after.halvings,
                      .fmas = before.fmas - after.fmas,
                      .negations = before.negations - after.negations,
                      .flops = before.flops - after.flops});
}

static void add_breakdown(Table *table, const Function *function, Counts total) {
    int count = 0;
    StepCounts *steps = count_steps(function, &count);
    for (int i = 0; i < count; i++)
        if (steps[i].counts.instructions > 0)
            add_step(table, steps[i].step, steps[i].counts);
    add_step(table, "total", total);
    /* Fixed point could refuse the ranges of the unsimplified program. */
    if (!function->spec.settings.no_simplify && !problem_is_fixed(&function->spec.problem))
        add_saving(table, function->spec, total);
}

static void add_accuracy(Report *report, const Function *function) {
    Table *table = report->rows;
    Accuracy accuracy = accuracy_measure(function);
    table_cell(table, "type", COLUMN_WORD, "%s", type_words[function->spec.problem.type]);
    table_cell(table, "error", COLUMN_NUMBER, "%.2e", accuracy.error);
    table_cell(table, "units", COLUMN_NUMBER, accuracy.units < 1e4 ? "%.2f" : "%.2e",
               accuracy.units);
    table_cell(table, "snr_db", COLUMN_NUMBER, "%s",
               isfinite(accuracy.snr) ? pool_format("%.1f", accuracy.snr) : "");
    table_cell(table, "worst", COLUMN_NUMBER, "%.2e", accuracy.worst);
    table_cell(table, "runs", COLUMN_NUMBER, "%d", accuracy.transforms);
    if (problem_is_fixed(&function->spec.problem))
        return;
    double wave = accuracy_on_wave(function);
    table_cell(table, "wave_units", COLUMN_NUMBER, wave < 1e4 ? "%.2f" : "%.2e", wave);
    report->lossy |= accuracy_wants_kernels(function, fmax(wave, accuracy.units));
}

static void choose_notes(Report *report, const Function *function) {
    const Program *program = &function->versions[0].programs[0];
    for (int stage = 0; stage < program->stage_count; stage++)
        report->loops |= stage_rounds(&program->stages[stage]) > 1;
    report->vectors |= function->versions[0].bits > 0;
    report->versions |= function->version_count > 1;
    report->groups |= function->spec.problem.batch;
    report->fixed |= problem_is_fixed(&function->spec.problem);
    report->floating |= !problem_is_fixed(&function->spec.problem);
}

void report_add(Report *report, const Function *function) {
    choose_notes(report, function);
    add_identity(report, &function->spec);
    if (report->counts) {
        Counts counts = count_function(function);
        add_counts(report, function, counts);
        if (report->steps)
            add_breakdown(report->steps, function, counts);
    }
    if (report->accuracy)
        add_accuracy(report, function);
}

static const char *notes_of(const Report *report) {
    const struct {
        bool needed;
        const char *text;
    } notes[] = {
        {report->versions, "The code has several versions; these figures describe the widest."},
        {report->counts && report->groups, "The figures are for one transform of the batch."},
        {report->counts && report->loops, "A loop counts as often as it runs."},
        {report->counts && report->vectors,
         "A vector operation counts once for each lane. Under instructions and shuffles it counts\n"
         "once, for a whole group of transforms."},
        {report->counts && report->fixed, "Shifts, rounding and saturation are not counted."},
        {report->accuracy, "error: relative L2 error on uniform noise, against 100 bits. worst: "
                           "that of one element."},
        {report->accuracy && report->floating,
         "units: the error over 2^-53 (double) or 2^-24 (float).\n"
         "wave_units: the same for a slow wave on a large mean."},
        {report->lossy, "Unfactored code loses more than a digit here; --kernel 16 keeps it."},
        {report->accuracy && report->fixed,
         "units: the error over that of rounding the exact result."},
    };
    const char *text = "";
    for (int i = 0; i < COUNT_OF(notes); i++)
        if (notes[i].needed)
            text = pool_format("%s%s\n", *text ? text : "\n", notes[i].text);
    return text;
}

const char *report_finish(Report *report) {
    const char *text = table_print(report->rows, report->format);
    if (report->steps)
        text = pool_format("%s\n%s", text, table_print(report->steps, FORMAT_TEXT));
    return report->format == FORMAT_TEXT ? pool_format("%s%s", text, notes_of(report)) : text;
}
