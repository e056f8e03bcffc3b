/* Chooses the widths and the exponent between passes, lowers each stage, and measures the noise. */
#include "fixed/fixed.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/pass.h"
#include "fixed/range.h"
#include "fixed/stage.h"
#include "fixed/value.h"

/* Looped code is for speed on 32-bit cores. Unrolled code is for precision. */
static FixedProgram *choose_widths(const Spec *spec) {
    FixedProgram *format = NEW(FixedProgram, 1);
    format->element_bits = problem_element_bits(&spec->problem);
    format->word_bits = spec->settings.loop ? 32 : 2 * format->element_bits;
    format->constant_bits = spec->settings.loop ? format->element_bits : 32;
    return format;
}

static bool is_walked(const Program *program, int table) {
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        for (int j = 0; j < stage->cursor_count; j++) {
            const Cursor *cursor = &stage->cursors[j];
            for (int loop = 0; loop < stage->loop_count && cursor->array == table; loop++)
                if (cursor->strides[loop] || cursor->offsets)
                    return true;
        }
    }
    return false;
}

/* Returns the exponent of each entry; they share one if a loop walks the table. In 16 bits a
   twiddle of 1 stays exact at the cost of a bit. In 32 bits it falls one last place short. */
static int *convert_table(const Program *program, int index) {
    const Array *table = &program->arrays[index];
    int bits = program->fixed->constant_bits, *exponents = NEW(int, table->length);
    int32_t *integers = program->fixed->tables[index] = NEW(int32_t, table->length);
    int64_t most = (INT64_C(1) << (bits - 1)) - 1;
    double largest = 0;
    for (int i = 0; i < table->length; i++)
        largest = fmax(largest, fabs(number_to_double(table->numbers[i])));
    bool walked = is_walked(program, index);
    for (int i = 0; i < table->length; i++) {
        double magnitude = walked ? largest : fabs(number_to_double(table->numbers[i]));
        exponents[i] = fixed_fit(bits == 32 && magnitude == 1 ? 0.5 : magnitude, bits);
        int64_t integer = fixed_integer(table->numbers[i], exponents[i]);
        integers[i] = (int32_t)(integer > most ? most : integer < -most ? -most : integer);
    }
    return exponents;
}

static Limits input_limits(const Shape *shape, int bits) {
    Limits limits = {.cells = (shape->arrays * shape->in.length + 1) & ~1,
                     .partner = shape->arrays == 2 ? shape->in.length : 1};
    limits.bound = NEW(double, limits.cells);
    limits.modulus = NEW(double, limits.cells);
    for (int cell = 0; cell < limits.cells; cell++) {
        limits.bound[cell] = ldexp(1, bits - 1);
        limits.modulus[cell] = INFINITY;
    }
    return limits;
}

static double largest_stored(const Program *program, const Stage *stage, double **ranges) {
    double largest = 0;
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].instruction_count; j++) {
            const Instruction *in = &stage->parts[i].instructions[j];
            if (in->op == OP_STORE && fixed_cell(program, stage, in, 0) >= 0)
                largest = fmax(largest, ranges[i][in->a]);
        }
    return largest;
}

static void lower_pass(Program *program, Pass pass, Limits *limits, Scaling *scaling) {
    double ***ranges = NEW(double **, pass.end), largest = 0, error = 0;
    for (int i = pass.first; i < pass.end; i++) {
        ranges[i] = fixed_ranges(program, &program->stages[i], limits);
        largest = fmax(largest, largest_stored(program, &program->stages[i], ranges[i]));
    }
    scaling->before = scaling->after;
    if (pass.last)
        scaling->after = -program->fixed->exponent;
    else if (!pass.moves)
        scaling->after = fixed_fit(largest * 1.01, program->fixed->element_bits);
    for (int i = pass.first; i < pass.end; i++) {
        scaling->ranges = ranges[i];
        error = fmax(error, fixed_stage(program, &program->stages[i], scaling));
    }
    for (int cell = 0; cell < limits->cells; cell++) {
        limits->bound[cell] += error;
        limits->modulus[cell] += 2 * error;
    }
}

/* Fills the cells with uniform noise: the same for a seed, whatever the amplitude. */
static void fill(Probe *cells, int count, uint64_t seed, double amplitude) {
    for (int cell = 0; cell < count; cell++) {
        cells[cell].live = true;
        for (int i = 0; i < PROBES; i++) {
            seed = hash_mix(seed, (uint64_t)cell + 1);
            cells[cell].run[i] = round((ldexp((double)(seed >> 11), -52) - 1) * amplitude);
        }
    }
}

static double result_of(const Program *program, const Probe *cell, int run) {
    return cell->live ? ldexp(cell->run[run], program->fixed->exponent) : 0;
}

/* Half of full scale, or less if the results would saturate. */
static double safe_amplitude(const Shape *shape, const Program *program, Probe *cells) {
    int count = shape->arrays * shape->in.length;
    double half = ldexp(1, program->fixed->element_bits - 2), peak = half;
    fill(cells, count, 1, half);
    fixed_probe(program, cells);
    for (int cell = 0; cell < count; cell++)
        for (int i = 0; i < PROBES && shape->out.elements[cell].used; i++)
            peak = fmax(peak, fabs(result_of(program, &cells[cell], i)));
    return half * half / peak;
}

/* Sets the noise, and returns whether the results stand out of it. */
static bool measure_noise(const Shape *shape, const Program *program) {
    enum { SAMPLES = 8192, MOST_RUNS = 1024 };
    int count = shape->arrays * shape->in.length, samples = 0;
    Probe *inputs = NEW(Probe, count), *exact = NEW(Probe, count);
    int64_t *data = NEW(int64_t, count);
    double amplitude = safe_amplitude(shape, program, exact), signal = 0, noise = 0;
    for (int run = 0; run < MOST_RUNS && run * count < SAMPLES; run++) {
        if (run % PROBES == 0) {
            fill(inputs, count, (uint64_t)run + 1, amplitude);
            fill(exact, count, (uint64_t)run + 1, amplitude);
            fixed_probe(program, exact);
        }
        for (int cell = 0; cell < count; cell++)
            data[cell] = (int64_t)inputs[cell].run[run % PROBES];
        fixed_run(program, data);
        for (int cell = 0; cell < count; cell++) {
            if (!shape->out.elements[cell].used)
                continue;
            double result = result_of(program, &exact[cell], run % PROBES);
            signal += result * result;
            noise += ((double)data[cell] - result) * ((double)data[cell] - result);
            samples++;
        }
    }
    program->fixed->noise = sqrt(noise / max_of(samples, 1));
    return noise <= signal / 16 || program->fixed->noise < 1;
}

void fixed_lower(const Spec *spec, const Shape *shape, Program *program) {
    if (!spec->settings.loop && spec->problem.size > MAX_UNROLLED_SIZE + 1)
        refuse("--type %s stops at -N %d without --loop, for its ranges take too long to work out",
               type_words[spec->problem.type], MAX_UNROLLED_SIZE);
    FixedProgram *format = program->fixed = choose_widths(spec);
    /* What remains of the scale lies between 2/3 and 4/3, where a product is cheapest. */
    (void)frexp(0.75 * number_to_double(shape->scale), &format->exponent);
    int pass_count;
    Pass *passes = fixed_passes(shape, program, number_divide(shape->scale, fixed_scale(program)),
                                &pass_count);

    Scaling scaling = {.exponents = NEW(int *, program->array_count)};
    scaling.guard_bits = format->constant_bits == 16 ? 4 : 24;
    format->tables = NEW(int32_t *, program->array_count);
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_TABLE)
            scaling.exponents[i] = convert_table(program, i);

    Limits limits = input_limits(shape, format->element_bits);
    for (int i = 0; i < pass_count; i++)
        lower_pass(program, passes[i], &limits, &scaling);

    if (!measure_noise(shape, program))
        refuse("--type %s leaves no useful bits at -N %d with these options, for the range of the "
               "values inside is too wide; %s",
               type_words[spec->problem.type], spec->problem.size,
               spec->settings.variant > 4 ? "use a variant from 1 to 4"
               : spec->settings.kernel    ? "leave out --norm, or use a wider type"
                                          : "use -v 2, --kernel 16 or a wider type");
}
