/* A program is a polynomial of degree 1 or 2, so one random input settles whether it is the right
   one: a wrong one agrees on a given element once in 2^59 tries. */
#include "audit/verify.h"

#include "audit/convolution.h"
#include "audit/exact.h"
#include "audit/random.h"
#include "audit/reference.h"
#include "audit/steps.h"
#include "base/pool.h"
#include "fixed/fixed.h"

static const Arithmetic *const exact = &exact_arithmetic;

static const char *check_arrays(const Program *program, const Definition *definition) {
    int count = definition->in.arrays + (definition->in_place ? 0 : definition->out.arrays);
    int in = elements_span(&definition->in, program->transforms);
    int out = elements_span(&definition->out, program->transforms);
    bool right = program->array_count >= count;
    for (int i = 0; right && i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        bool input = i < definition->in.arrays;
        right =
            (array->kind == ARRAY_DATA) == (i < count) &&
            (i >= count || (array->length == (input ? in : out) &&
                            array->read_only == (input && !definition->in_place) &&
                            array->argument.accumulates == (!input && definition->accumulates)));
    }
    if (right)
        return NULL;
    if (definition->in_place)
        return pool_format("it should work on %d array(s) of %d elements", definition->in.arrays,
                           in);
    return pool_format("it should go from %d read-only array(s) of %d elements to %d of %d",
                       definition->in.arrays, in, definition->out.arrays, out);
}

static const char *result_name(const Definition *definition, int element) {
    static const char *const names[][3] = {{"out", "out_re", "out_im"}, {"x", "re", "im"}};
    int array = definition->out.arrays - 1 + element / definition->out.length;
    return pool_format("%s[%d]", names[definition->in_place][array],
                       elements_cell(&definition->out, 0, element));
}

/* One program with its data. */
typedef struct {
    const Definition *definition;
    int transforms;
    Scalar *data;
    bool *elements; /* which cells are no gap */
} Run;

static size_t place_of(const Run *run, const Elements *side, int i) {
    int count = elements_count(side);
    return definition_place(run->definition, side, run->transforms, i / count, i % count);
}

/* What a cell of the output holds on entry, if the results are added to it. */
static Residue old_result(size_t place) {
    uint64_t seed = ~(uint64_t)place;
    return random_word(&seed) % residue_modulus.prime;
}

/* False if the results of a group overlap. Out of place, a cell has a value if any of them uses it.
 */
static bool fill(const Run *run) {
    const Definition *definition = run->definition;
    int inputs = elements_count(&definition->in);
    int outputs = definition->in_place ? 0 : elements_count(&definition->out);
    uint64_t seed = 0;
    for (int i = 0; i < run->transforms * inputs; i++) {
        size_t place = place_of(run, &definition->in, i);
        if (run->elements[place] && definition->in_place)
            return false;
        if (definition->in.terms[i % inputs].used)
            run->data[place].residue = random_word(&seed) % residue_modulus.prime;
        else if (!run->elements[place])
            run->data[place].residue = POISON;
        run->elements[place] = true;
    }
    for (int i = 0; i < run->transforms * outputs; i++) {
        size_t place = place_of(run, &definition->out, i);
        if (run->elements[place])
            return false;
        run->data[place].residue = definition->accumulates ? old_result(place) : POISON;
        run->elements[place] = true;
    }
    return true;
}

static Real *expected_results(const Run *run, const Reference *reference) {
    const Definition *definition = run->definition;
    int count = elements_count(&definition->in);
    int results = elements_count(&definition->out);
    Real *inputs = NEW(Real, count);
    Real *expected = NEW(Real, run->transforms * results);
    for (int transform = 0; transform < run->transforms; transform++) {
        for (int i = 0; i < count; i++)
            inputs[i].residue =
                run->data[place_of(run, &definition->in, transform * count + i)].residue;
        reference_run(reference, inputs, &expected[(size_t)transform * (size_t)results]);
    }
    pool_free(inputs);
    return expected;
}

static const char *compare(const Run *run, Scalar scale, const Real *expected) {
    const Definition *definition = run->definition;
    int count = elements_count(&definition->out);
    int results = 0;
    int wrong = 0;
    const char *first = NULL;
    for (int i = 0; i < run->transforms * count; i++) {
        /* A cell that gets no result must then keep its value: `expected` is zero there. */
        if (!definition->out.terms[i % count].used && !definition->accumulates)
            continue;
        results++;
        size_t place = place_of(run, &definition->out, i);
        Scalar old = {.residue = definition->accumulates ? old_result(place) : 0};
        Residue got =
            exact->multiply(scale, exact->add(run->data[place], exact->negate(old))).residue;
        if (got != expected[i].residue && wrong++ == 0)
            first =
                pool_format("%s%s %s", result_name(definition, i % count),
                            run->transforms > 1 ? pool_format(" of transform %d", i / count) : "",
                            got == POISON ? "depends on an unused input or an unset work cell"
                                          : "differs from the definition");
    }
    return first ? pool_format("%s (%d of %d results are wrong)", first, wrong, results) : NULL;
}

/* Every program of one transform gets the same input, so `single` keeps their results. */
static const char *check_program(const Program *program, const Definition *definition,
                                 const Reference *reference, const Real **single) {
    const char *fault = check_arrays(program, definition);
    if (fault)
        return fault;
    size_t cells = interpret_data_length(program);
    Run run = {definition, program->transforms, NEW(Scalar, cells), NEW(bool, cells)};
    if (!fill(&run))
        return "its transforms overlap";
    const Real *expected =
        run.transforms == 1 && *single ? *single : expected_results(&run, reference);
    if (run.transforms == 1)
        *single = expected;
    fault = interpret(program, exact, run.data, run.elements);
    Scalar scale = exact->number(fixed_scale(program));
    scale = definition->squared ? exact->multiply(scale, scale) : scale;
    fault = fault ? fault : compare(&run, scale, expected);
    pool_free(run.data);
    pool_free(run.elements);
    return fault;
}

static const char *check_steps(const Function *function, const Program *program,
                               const Definition *definition, const Reference *reference,
                               const Real **single) {
    Program unrounded;
    const char *fault = steps_unrounded(program, &unrounded);
    fault = fault ? fault : check_program(&unrounded, definition, reference, single);
    fault = fault ? fault : steps_check_noise(function, program);
    return fault ? pool_format("in the steps that are printed, %s", fault) : NULL;
}

static const char *program_name(const Version *version, const Program *program) {
    return pool_format(
        "the %s version%s",
        version->bits && !version->helium && !version->aarch64
            ? pool_format("%d-bit", version->bits)
            : version_name(version),
        program->transforms > 1 ? pool_format(", in groups of %d", program->transforms) : "");
}

static const char *verify_convolution(const Function *function) {
    for (int v = 0; v < function->version_count; v++) {
        const Version *version = &function->versions[v];
        PoolMark mark = pool_mark();
        const char *fault = convolution_verify(function, v);
        if (fault)
            return pool_format("%s: %s", program_name(version, version->programs), fault);
        pool_release(mark);
    }
    return NULL;
}

const char *verify_function(const Function *function) {
    number_use_field(function->field);
    if (transform_convolves(function->spec.problem.transform))
        return verify_convolution(function);
    PoolMark mark = pool_mark();
    Definition definition = definition_of(&function->spec.problem);
    const Reference *reference = reference_new(&definition, &algebra_exact);
    const Real *single = NULL;
    for (int v = 0; v < function->version_count; v++) {
        const Version *version = &function->versions[v];
        for (int p = 0; p < version->program_count; p++) {
            const char *fault =
                check_program(&version->programs[p], &definition, reference, &single);
            if (!fault && steps_exist(&version->programs[p]))
                fault =
                    check_steps(function, &version->programs[p], &definition, reference, &single);
            if (fault)
                return pool_format("%s: %s", program_name(version, &version->programs[p]), fault);
        }
    }
    pool_release(mark);
    return NULL;
}

const char *verify_statement(const Function *function) {
    return pool_format(
        "Checked: each version of the final program, run on random input modulo a prime of over "
        "60\n"
        "bits, gives exactly the transform's definition. It stays within its arrays, writes no\n"
        "read-only input and no gap, and no result depends on an unused input or an unset work "
        "cell.\n"
        "%s, and how the template spells the program.",
        problem_is_fixed(&function->spec.problem)
            ? "So do its integer steps without their rounding. With it, on noise, a click and a "
              "wave,\nthey keep to the stated noise and do not overflow.\n"
              "Not checked: the rounding of other input (see --accuracy)"
        : transform_convolves(function->spec.problem.transform)
            ? "The samples were the powers of a random number, over several calls for a filter.\n"
              "Not checked: rounding (see --accuracy)"
            : "Not checked: rounding (see --accuracy)");
}
