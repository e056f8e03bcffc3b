/* A program is a linear map, so one random input settles whether it is the right one: a wrong map
   agrees on a given element once in 2^61 tries. What must not be read holds a poison, which
   spreads to all that is computed from it, as NaN does. */
#include "audit/verify.h"

#include "audit/interpret.h"
#include "audit/random.h"
#include "audit/reference.h"
#include "base/pool.h"
#include "fixed/fixed.h"

#define POISON UINT64_MAX

static Scalar exact_number(Number number) {
    return (Scalar){.residue = number_residue(number)};
}

static Scalar exact_negation(Scalar a) {
    return a.residue == POISON ? a : (Scalar){.residue = residue_negate(a.residue)};
}

static Scalar exact_sum(Scalar a, Scalar b) {
    bool poisoned = a.residue == POISON || b.residue == POISON;
    return (Scalar){.residue = poisoned ? POISON : residue_add(a.residue, b.residue)};
}

static Scalar exact_product(Scalar factor, Scalar a) {
    return a.residue == POISON ? a
                               : (Scalar){.residue = residue_multiply(factor.residue, a.residue)};
}

static Scalar exact_fusion(Scalar factor, Scalar a, Scalar b) {
    return exact_sum(exact_product(factor, a), b);
}

static const Arithmetic exact = {.unset = {.residue = POISON},
                                 .number = exact_number,
                                 .negate = exact_negation,
                                 .add = exact_sum,
                                 .multiply = exact_product,
                                 .fuse = exact_fusion};

static const char *check_arrays(const Program *program, const Definition *definition) {
    int length = program->transforms * definition->length;
    bool right = interpret_data_length(program) == definition->arrays * length;
    for (int i = 0; right && i < definition->arrays; i++)
        right = program->arrays[i].kind == ARRAY_DATA && program->arrays[i].length == length;
    return right ? NULL
                 : pool_format("it should work on %d array(s) of %d elements", definition->arrays,
                               length);
}

static const char *element_name(const Definition *definition, int element) {
    const char *array = definition->arrays == 1 ? "x" : element < definition->length ? "re" : "im";
    return pool_format("%s[%d]", array, element % definition->length);
}

static const char *compare(const Definition *definition, int transforms, const Scalar *data,
                           const Residue *expected) {
    int count = definition->arrays * definition->length;
    int results = 0;
    int wrong = 0;
    const char *first = NULL;
    for (int i = 0; i < transforms * count; i++) {
        if (!definition->outputs[i % count].used)
            continue;
        results++;
        Residue got = data[definition_place(definition, transforms, i / count, i % count)].residue;
        if (got != expected[i] && wrong++ == 0)
            first = pool_format("%s%s %s", element_name(definition, i % count),
                                transforms > 1 ? pool_format(" of transform %d", i / count) : "",
                                got == POISON ? "depends on an unused input or an unset work cell"
                                              : "differs from the definition");
    }
    return first ? pool_format("%s (%d of %d results are wrong)", first, wrong, results) : NULL;
}

static const char *check_program(const Program *program, const Definition *definition,
                                 Reference *reference) {
    const char *fault = check_arrays(program, definition);
    if (fault)
        return fault;
    int count = definition->arrays * definition->length;
    Scalar *data = NEW(Scalar, program->transforms * count);
    Residue *expected = NEW(Residue, program->transforms * count);
    uint64_t seed = 0;
    for (int transform = 0; transform < program->transforms; transform++) {
        Residue *elements = &expected[(size_t)transform * (size_t)count];
        for (int i = 0; i < count; i++) {
            elements[i] =
                definition->inputs[i].used ? random_word(&seed) % residue_modulus.prime : POISON;
            data[definition_place(definition, program->transforms, transform, i)].residue =
                elements[i];
        }
        reference_run(reference, elements);
    }
    fault = interpret(program, &exact, data);
    for (int i = 0; i < program->transforms * count; i++)
        data[i] = exact_product(exact_number(fixed_scale(program)), data[i]);
    return fault ? fault : compare(definition, program->transforms, data, expected);
}

static const char *program_name(const Version *version, const Program *program) {
    return pool_format(
        "the %s version%s", version->bits ? pool_format("%d-bit", version->bits) : "scalar",
        program->transforms > 1 ? pool_format(", in groups of %d", program->transforms) : "");
}

const char *verify_function(const Function *function) {
    PoolMark mark = pool_mark();
    Definition definition = definition_of(&function->spec);
    Reference *reference = reference_exact(&definition);
    for (int v = 0; v < function->version_count; v++) {
        const Version *version = &function->versions[v];
        for (int p = 0; p < version->program_count; p++) {
            const char *fault = check_program(&version->programs[p], &definition, reference);
            if (fault)
                return pool_format("%s: %s", program_name(version, &version->programs[p]), fault);
        }
    }
    pool_release(mark);
    return NULL;
}

const char *verify_statement(const Function *function) {
    return pool_format(
        "Checked: each version of the final program, run in place on random input modulo a\n"
        "61-bit prime, gives exactly the transform's definition. It stays within its arrays, and\n"
        "no result depends on an unused input or an unset work cell.\n"
        "Not checked: %s (see --accuracy), and how the template spells the program.",
        problem_is_fixed(&function->spec.problem) ? "rounding and overflow" : "rounding");
}
