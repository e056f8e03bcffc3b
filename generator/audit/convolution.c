/* The definition is the sum of the taps times the samples. Done as it stands, it takes N K steps.
   So the exact check takes as samples the powers of a random number, which tell a wrong program
   from the right one as surely as random samples do. Each result then follows from the one before,
   as in Horner's rule. The measure of the error takes noise, and sums only some of the results. */
#include "audit/convolution.h"

#include <math.h>

#include "audit/definition.h"
#include "audit/exact.h"
#include "audit/preparation.h"
#include "audit/random.h"
#include "base/bits.h"
#include "base/pool.h"
#include "problem/convolution.h"
#include "problem/scale.h"
#include "problem/window.h"

/* One version at work. A filter's stream is a circle too, with a gap that the taps cannot span. */
typedef struct {
    const Problem *problem;
    const Program *program, *preparation;
    const Arithmetic *arithmetic;
    const Algebra *algebra;
    Definition definition;
    int parts; /* of a sample */
    int calls;
    int periods[MAX_RANK], kept[MAX_RANK], points; /* of the samples of all calls */
    Scalar *data;
    bool *elements;
    uint64_t seed;
} Bench;

/* In so many calls, the oldest tap meets a sample, and that leaves the state again. */
static int calls_to_forget(const Problem *problem) {
    return transform_filters(problem->transform) ? problem->taps[0] / problem->size + 4 : 1;
}

static bool is_exact(const Bench *bench) {
    return bench->algebra == &algebra_exact;
}

static Real rounded(const Bench *bench, double x) {
    return (Real){.high = bench->problem->type == TYPE_FLOAT ? (float)x : x};
}

static Real random_real(Bench *bench) {
    uint64_t word = random_word(&bench->seed);
    if (is_exact(bench))
        return (Real){.residue = word % residue_modulus.prime};
    return rounded(bench, ldexp((double)word, -63) - 1);
}

static Pair random_sample(Bench *bench) {
    Pair sample = {.re = random_real(bench)};
    if (bench->parts == 2)
        sample.im = random_real(bench);
    return sample;
}

static Scalar scalar_of(const Bench *bench, Real real) {
    return is_exact(bench) ? (Scalar){.residue = real.residue} : (Scalar){.real = real.high};
}

static Bench bench_of(const Function *function, int version, const Arithmetic *arithmetic,
                      int calls) {
    const Problem *problem = &function->spec.problem;
    Bench bench = {problem,
                   function->versions[version].programs,
                   function->preparation ? function->preparation->versions[version].programs : NULL,
                   arithmetic,
                   arithmetic == &exact_arithmetic ? &algebra_exact : &algebra_precise,
                   definition_of(problem),
                   transform_is_complex(problem->transform) ? 2 : 1,
                   calls,
                   .points = 1};
    for (int d = 0; d < problem_rank(problem); d++) {
        bench.kept[d] = calls * bench.definition.axes[d].in.kept;
        bench.periods[d] = transform_filters(problem->transform) ? bench.kept[d] + problem->taps[0]
                                                                 : problem_length(problem, d);
        bench.points *= bench.periods[d];
    }
    size_t length = interpret_data_length(bench.program);
    bench.data = NEW(Scalar, length);
    bench.elements = NEW(bool, length);
    return bench;
}

/* The cells of the kernel or the state, which are all elements. */
static Scalar *private_array(const Bench *bench, Role role, int *length) {
    size_t start = 0;
    for (const Array *array = bench->program->arrays;; start += (size_t)array++->length) {
        *length = array->length;
        if (array->argument.role == role)
            return bench->data + start;
    }
}

/* One set of taps. */
typedef struct {
    Pair *taps; /* row by row, with the scale */
    const Scalar *kernel;
} Filter;

static const char *draw_filter(Bench *bench, Filter *filter) {
    const Problem *problem = bench->problem;
    const Algebra *algebra = bench->algebra;
    int count = convolution_taps(problem);
    Scalar *given = NEW(Scalar, count * bench->parts);
    *filter = (Filter){.taps = NEW(Pair, count)};
    Real scale = algebra->number(scale_factor(problem));
    for (int i = 0; i < count * bench->parts; i++) {
        Real tap = problem->fixed_taps
                       ? algebra->number(weight_from_file(problem->fixed_taps->values[i]))
                       : random_real(bench);
        given[i] = scalar_of(bench, tap);
        bool imaginary = i % bench->parts;
        Pair *pair = &filter->taps[i / bench->parts];
        tap = algebra->multiply(tap, scale);
        *(imaginary ? &pair->im : &pair->re) =
            imaginary && problem->correlate ? algebra->negate(tap) : tap;
    }
    const char *fault = NULL;
    if (bench->preparation && bench->preparation->arrays[0].length != count * bench->parts)
        return pool_format("_prepare should read %d elements", count * bench->parts);
    if (bench->preparation)
        filter->kernel = preparation_run(bench->preparation, bench->arithmetic, given, &fault);
    return fault ? pool_format("in _prepare, %s", fault) : NULL;
}

/* The point that lies as far from `point` as a tap delays it, forward or back. */
static int moved_by_tap(const Bench *bench, int point, int tap, int way) {
    const Problem *problem = bench->problem;
    int moved = 0;
    for (int d = problem_rank(problem) - 1, step = 1; d >= 0; step *= bench->periods[d--]) {
        int delay = tap % problem->taps[d] * (problem->correlate ? -way : way);
        moved += modulo(point % bench->periods[d] + delay, bench->periods[d]) * step;
        tap /= problem->taps[d];
        point /= bench->periods[d];
    }
    return moved;
}

static size_t place_of(const Bench *bench, const Elements *side, int element) {
    return definition_place(&bench->definition, side, 1, 0, element);
}

static Real part_of(const Bench *bench, const Pair *points, int call, Term term) {
    const Pair *point = &points[call * bench->problem->size + term.point];
    return term.imaginary ? point->im : point->re;
}

/* `old` is what the output holds on entry, if the results are added to it. */
static const char *run_call(const Bench *bench, const Filter *filter, const Pair *samples, int call,
                            Scalar old) {
    const Definition *definition = &bench->definition;
    for (int i = 0; i < elements_count(&definition->out); i++) {
        size_t place = place_of(bench, &definition->out, i);
        bench->data[place] = definition->accumulates ? old : bench->arithmetic->unset;
        bench->elements[place] = true;
    }
    for (int i = 0; i < elements_count(&definition->in); i++) {
        size_t place = place_of(bench, &definition->in, i);
        Term term = definition->in.terms[i];
        bench->data[place] = term.used ? scalar_of(bench, part_of(bench, samples, call, term))
                                       : bench->arithmetic->unset;
        bench->elements[place] = true;
    }
    size_t end = place_of(bench, &definition->out, elements_count(&definition->out) - 1) + 1;
    memset(bench->elements + end, true, interpret_data_length(bench->program) - end);
    int length = 0;
    if (filter->kernel) {
        Scalar *kernel = private_array(bench, ROLE_KERNEL, &length);
        memcpy(kernel, filter->kernel, (size_t)length * sizeof *kernel);
    }
    return interpret(bench->program, bench->arithmetic, bench->data, bench->elements);
}

/* Convolves each line along an axis with the first powers of a number. */
static void convolve_with_powers(const Bench *bench, Pair *grid, int axis, Pair base) {
    const Algebra *algebra = bench->algebra;
    int period = bench->periods[axis];
    int kept = bench->kept[axis];
    size_t stride = 1;
    for (int d = axis + 1; d < problem_rank(bench->problem); d++)
        stride *= (size_t)bench->periods[d];
    Pair leaving = {.re = algebra->negate(algebra->ratio(1, 1))};
    for (int j = 0; j < kept; j++)
        leaving = pair_multiply(algebra, leaving, base);
    Pair *line = NEW(Pair, period);
    for (size_t i = 0; i < (size_t)(bench->points / period); i++) {
        Pair *first = grid + i / stride * stride * (size_t)period + i % stride;
        for (int n = 0; n < period; n++)
            line[n] = first[(size_t)n * stride];
        Pair sum = {0};
        for (int n = -kept; n < period; n++) {
            sum = pair_add(algebra, pair_multiply(algebra, sum, base), line[modulo(n, period)]);
            if (n < 0)
                continue;
            sum = pair_add(algebra, sum,
                           pair_multiply(algebra, leaving, line[modulo(n - kept, period)]));
            first[(size_t)n * stride] = sum;
        }
    }
    pool_free(line);
}

static Pair *with_powers(const Bench *bench, const Pair *taps, int count, const Pair *bases) {
    Pair *grid = NEW(Pair, bench->points);
    for (int tap = 0; tap < count; tap++)
        grid[moved_by_tap(bench, 0, tap, 1)] = taps[tap];
    for (int d = 0; d < problem_rank(bench->problem); d++)
        convolve_with_powers(bench, grid, d, bases[d]);
    return grid;
}

/* The samples, by themselves and not by the rule above. */
static Pair *powers_of(const Bench *bench, const Pair *bases) {
    Pair *grid = NEW(Pair, bench->points);
    grid->re = bench->algebra->ratio(1, 1);
    for (int d = problem_rank(bench->problem) - 1, done = 1; d >= 0; done *= bench->periods[d--])
        for (int i = done; i < done * bench->kept[d]; i++)
            grid[i] = pair_multiply(bench->algebra, grid[i - done], bases[d]);
    return grid;
}

/* Whether a stage loads from the input after one has stored to the output, or in the same. */
static bool reads_late(const Program *program) {
    bool stored = false;
    for (const Stage *stage = program->stages; stage < program->stages + program->stage_count;
         stage++) {
        bool uses[ROLE_COUNT] = {0};
        for (const Part *part = stage->parts; part < stage->parts + stage->part_count; part++)
            for (const Instruction *at = part->instructions;
                 at < part->instructions + part->instruction_count; at++)
                if (at->op == OP_LOAD || at->op == OP_STORE)
                    uses[program->arrays[stage->cursors[at->place.cursor].array].argument.role] =
                        true;
        stored |= uses[ROLE_OUTPUT];
        if (stored && uses[ROLE_INPUT])
            return true;
    }
    return false;
}

static const char *check_arrays(const Bench *bench) {
    const Definition *definition = &bench->definition;
    const Array *arrays = bench->program->arrays;
    int in = elements_span(&definition->in, 1);
    int out = elements_span(&definition->out, 1);
    if (arrays[0].length != in || arrays[!definition->in_place].length != out)
        return pool_format("it should go from %d elements to %d", in, out);
    int length = 0;
    if (bench->preparation && private_array(bench, ROLE_KERNEL, &length) &&
        length != bench->preparation->arrays[1].length)
        return "its kernel is not as long as the one that _prepare makes";
    if (transform_filters(bench->problem->transform) && reads_late(bench->program))
        return "it would be wrong in place: it reads input after it has stored a result";
    return NULL;
}

const char *convolution_verify(const Function *function, int version) {
    const Problem *problem = &function->spec.problem;
    Bench bench = bench_of(function, version, &exact_arithmetic, calls_to_forget(problem));
    const Elements *out = &bench.definition.out;
    const char *fault = check_arrays(&bench);
    Pair bases[MAX_RANK];
    for (int d = 0; d < MAX_RANK; d++)
        bases[d] = random_sample(&bench);
    const Pair *samples = powers_of(&bench, bases);
    /* Two kernels take turns, since the state must not depend on them. */
    Filter filters[2];
    const Pair *expected[2] = {NULL, NULL};
    for (int i = 0; i < min_of(2, bench.calls) && !fault; i++) {
        fault = draw_filter(&bench, &filters[i]);
        expected[i] = with_powers(&bench, filters[i].taps, convolution_taps(problem), bases);
    }
    Scalar old = scalar_of(&bench, random_real(&bench));
    for (int call = 0; call < bench.calls && !fault; call++) {
        fault = run_call(&bench, &filters[call % 2], samples, call, old);
        for (int i = 0; i < elements_count(out) && !fault; i++) {
            Residue wanted = part_of(&bench, expected[call % 2], call, out->terms[i]).residue;
            if (bench.data[place_of(&bench, out, i)].residue !=
                (problem->accumulate ? residue_add(wanted, old.residue) : wanted))
                fault = pool_format("%s[%d]%s differs from the definition",
                                    problem->out_of_place ? "out" : "x", elements_cell(out, 0, i),
                                    bench.calls > 1 ? pool_format(" of call %d", call) : "");
        }
    }
    return fault;
}

static void compare(const Bench *bench, const Filter *filter, const Pair *samples, int call,
                    int element, Errors *errors) {
    const Algebra *algebra = bench->algebra;
    Term term = bench->definition.out.terms[element];
    int point = call * bench->problem->size + term.point;
    Pair sum = {0};
    for (int tap = convolution_taps(bench->problem) - 1; tap >= 0; tap--)
        sum = pair_add(algebra, sum,
                       pair_multiply(algebra, filter->taps[tap],
                                     samples[moved_by_tap(bench, point, tap, -1)]));
    Real exact = term.imaginary ? sum.im : sum.re;
    double error =
        exact.high - bench->data[place_of(bench, &bench->definition.out, element)].real + exact.low;
    errors->signal += exact.high * exact.high;
    errors->noise += error * error;
    errors->worst = fmax(errors->worst, error * error);
    errors->results++;
}

static Pair *draw_samples(Bench *bench, bool wave) {
    const Elements *in = &bench->definition.in;
    int count = bench->calls * in->length;
    Roots roots = wave ? roots_new(bench->algebra, count) : (Roots){0};
    double mean = 3 + random_real(bench).high;
    Pair *samples = NEW(Pair, bench->points);
    for (int i = 0; i < count; i++) {
        Term term = in->terms[i % in->length];
        if (!term.used)
            continue;
        Pair *sample = &samples[i / in->length * bench->problem->size + term.point];
        *(term.imaginary ? &sample->im : &sample->re) =
            wave ? rounded(bench, mean * (1 + roots_at(&roots, i).re.high)) : random_real(bench);
    }
    return samples;
}

Errors convolution_errors(const Function *function, const Arithmetic *arithmetic, int results,
                          bool wave) {
    enum { LEAST_RESULTS = 64, TERMS_FOR_EACH = 256 };
    const Problem *problem = &function->spec.problem;
    bool filters = transform_filters(problem->transform);
    long long afforded = (long long)results * TERMS_FOR_EACH / convolution_taps(problem);
    results = afforded < results ? max_of((int)afforded, LEAST_RESULTS) : results;
    int settling = filters ? calls_to_forget(problem) : 0;
    int calls = filters ? settling + 1 + results / problem->size : 1;
    Errors errors = {0};
    for (uint64_t seed = 0; errors.results < results;) {
        Bench bench = bench_of(function, 0, arithmetic, calls);
        bench.seed = seed;
        const Pair *samples = draw_samples(&bench, wave);
        Filter filter;
        const char *fault = draw_filter(&bench, &filter);
        int count = elements_count(&bench.definition.out);
        for (int call = 0; call < calls && !fault; call++, errors.calls++) {
            fault = run_call(&bench, &filter, samples, call, arithmetic->zero);
            for (int i = 0; i < count && call >= settling; i += count / results | 1)
                compare(&bench, &filter, samples, call, i, &errors);
        }
        if (fault)
            fail("internal error in %s", fault);
        seed = bench.seed;
    }
    return errors;
}
