#include "audit/count.h"

#include <stdlib.h>
#include <string.h>

#include "audit/interpret.h"
#include "base/bits.h"
#include "base/pool.h"

static const Program *counted(const Function *function) {
    return &function->versions[0].programs[0];
}

static bool is_halving(const Instruction *instruction) {
    Constant constant = instruction->factor.constant;
    return constant_is_number(constant) && number_abs(constant) == NUMBER_HALF;
}

/* The figure that an instruction adds to. */
static long long *tally_for(Counts *counts, const Instruction *instruction) {
    switch (instruction->op) {
    case OP_LOAD:
        return &counts->loads;
    case OP_STORE:
        return &counts->stores;
    case OP_NEG:
        return &counts->negations;
    case OP_ADD:
    case OP_SUB:
        return &counts->additions;
    case OP_MUL:
        return is_halving(instruction) ? &counts->halvings : &counts->multiplications;
    case OP_PRODUCT:
        return &counts->multiplications;
    case OP_FMA:
    case OP_FMS:
    case OP_PRODUCT_ADD:
    case OP_PRODUCT_SUB:
        return &counts->fmas;
    case OP_SHUFFLE:
        return &counts->shuffles;
    default:
        return NULL;
    }
}

static void tally(Counts *counts, const Stage *stage, const Instruction *instruction) {
    long long *figure = tally_for(counts, instruction);
    long long rounds = stage_rounds(stage);
    if (instruction->op == OP_LOAD || instruction->op == OP_STORE) {
        *figure += rounds * __builtin_popcount(instruction->place.mask);
    } else if (instruction->op == OP_SHUFFLE) {
        *figure += rounds;
    } else if (figure) {
        *figure += rounds * stage->lanes;
        counts->instructions += rounds;
    }
}

/* From the tallies of a group to the figures of one transform. */
static void finish(Counts *counts, const Function *function) {
    if (function->spec.settings.algorithm != AMQFT) {
        counts->multiplications += counts->halvings;
        counts->halvings = 0;
    }
    long long *shared[] = {&counts->additions, &counts->multiplications, &counts->halvings,
                           &counts->fmas,      &counts->negations,       &counts->loads,
                           &counts->stores};
    for (int i = 0; i < COUNT_OF(shared); i++)
        *shared[i] /= counted(function)->transforms;
    counts->flops =
        counts->additions + counts->multiplications + counts->halvings + 2 * counts->fmas;
}

typedef void Visitor(void *context, const Program *program, const Stage *stage,
                     const Instruction *instruction);

static void each_instruction(const Program *program, Visitor *visit, void *context) {
    for (int s = 0; s < program->stage_count; s++) {
        const Stage *stage = &program->stages[s];
        for (int p = 0; p < stage->part_count; p++)
            for (int i = 0; i < stage->parts[p].instruction_count; i++)
                visit(context, program, stage, &stage->parts[p].instructions[i]);
    }
}

static void tally_accumulation(Counts *counts, const Stage *stage, const Instruction *store) {
    long long cells = (long long)stage_rounds(stage) * __builtin_popcount(store->place.mask);
    counts->loads += cells;
    counts->additions += cells;
    counts->instructions += stage_rounds(stage);
}

static void add_to_counts(void *context, const Program *program, const Stage *stage,
                          const Instruction *instruction) {
    tally(context, stage, instruction);
    if (instruction_accumulates(program, stage, instruction))
        tally_accumulation(context, stage, instruction);
}

Counts count_operations(const Function *function) {
    number_use_field(function->field);
    Counts counts = {0};
    each_instruction(counted(function), add_to_counts, &counts);
    finish(&counts, function);
    return counts;
}

typedef struct {
    int count;
    bool *seen; /* by Number */
} Magnitudes;

static void note_magnitude(Magnitudes *all, Number number) {
    Number magnitude = number_abs(number);
    all->seen = pool_reserve(all->seen, (size_t)magnitude + 1, sizeof(bool));
    if (magnitude != NUMBER_ZERO && magnitude != NUMBER_ONE && magnitude != NUMBER_HALF)
        all->count += !all->seen[magnitude];
    all->seen[magnitude] = true;
}

static void add_magnitudes(void *context, const Program *program, const Stage *stage,
                           const Instruction *instruction) {
    (void)program;
    (void)stage;
    if (!instruction_has_factor(instruction))
        return;
    Constant constant = instruction->factor.constant;
    for (int i = 0; i < constant_length(constant); i++)
        note_magnitude(context, constant_number(constant, i));
}

/* Depth is the program run in an arithmetic of path lengths. Signs are free. */

static Scalar depth_of_number(Number number) {
    (void)number;
    return (Scalar){.depth = 0};
}

static Scalar depth_of_negation(Scalar a) {
    return a;
}

static Scalar depth_of_operation(Scalar a, Scalar b) {
    return (Scalar){.depth = max_of(a.depth, b.depth) + 1};
}

static Scalar depth_of_fusion(Scalar factor, Scalar a, Scalar b) {
    return depth_of_operation(factor.depth > a.depth ? factor : a, b);
}

static int depth_of(const Program *program) {
    static const Arithmetic paths = {.number = depth_of_number,
                                     .negate = depth_of_negation,
                                     .add = depth_of_operation,
                                     .multiply = depth_of_operation,
                                     .fuse = depth_of_fusion};
    size_t length = interpret_data_length(program);
    Scalar *data = NEW(Scalar, length);
    const char *fault = interpret(program, &paths, data, NULL);
    if (fault)
        fail("internal error in %s", fault);
    int depth = 0;
    for (size_t i = 0; i < length; i++)
        depth = max_of(depth, data[i].depth);
    pool_free(data);
    return depth;
}

Counts count_function(const Function *function) {
    Counts counts = count_operations(function);
    Magnitudes magnitudes = {0};
    each_instruction(counted(function), add_magnitudes, &magnitudes);
    pool_free(magnitudes.seen);
    counts.constants = magnitudes.count;
    counts.depth = depth_of(counted(function));
    return counts;
}

typedef struct {
    StepCounts *steps;
    int count;
} Breakdown;

static void add_to_step(void *context, const Program *program, const Stage *stage,
                        const Instruction *instruction) {
    Breakdown *breakdown = context;
    Opcode op = instruction->op;
    bool adds = instruction_accumulates(program, stage, instruction);
    if (op == OP_LOAD || (op == OP_STORE && !adds) || op == OP_ZERO)
        return;
    const char *step = adds                  ? "accumulation"
                       : instruction->origin ? instruction->origin->step
                                             : "other";
    int i = 0;
    while (i < breakdown->count && strcmp(breakdown->steps[i].step, step) != 0)
        i++;
    if (i == breakdown->count)
        APPEND(breakdown->steps, breakdown->count)->step = step;
    (adds ? tally_accumulation : tally)(&breakdown->steps[i].counts, stage, instruction);
}

static int compare_steps(const void *a, const void *b) {
    return strcmp(((const StepCounts *)a)->step, ((const StepCounts *)b)->step);
}

StepCounts *count_steps(const Function *function, int *count) {
    number_use_field(function->field);
    Breakdown breakdown = {NEW(StepCounts, 1), 0};
    each_instruction(counted(function), add_to_step, &breakdown);
    for (int i = 0; i < breakdown.count; i++)
        finish(&breakdown.steps[i].counts, function);
    qsort(breakdown.steps, (size_t)breakdown.count, sizeof(StepCounts), compare_steps);
    *count = breakdown.count;
    return breakdown.steps;
}
