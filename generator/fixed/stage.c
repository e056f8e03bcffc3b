/* Walks the linear instructions of a stage, and gives each its integer steps. */
#include "fixed/stage.h"

#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/bounds.h"
#include "fixed/finals.h"
#include "fixed/integers.h"
#include "fixed/order.h"
#include "fixed/pair.h"
#include "fixed/tidy.h"
#include "fixed/value.h"

typedef struct {
    const Program *program;
    const Stage *stage;
    const Scaling *scaling;
    Builder builder;
    Scaled **work; /* what rests in each work array */
    double error;
} StageWalk;

static bool has_cell(const StageWalk *walk, const Instruction *instruction) {
    return cells_at(walk->scaling->cells, walk->stage, instruction, 0) != NO_CELL;
}

static bool is_stored_or_squared(const Instruction *instruction) {
    return instruction->op == OP_STORE || instruction->op == OP_PRODUCT;
}

/* Follows a half added to one variable. If it reaches only results, and each exactly once with
   the same sign, returns that sign and marks them in `rounded`. */
static int try_half(const Part *part, int first, int *halves, bool *rounded) {
    int sign = 0, reached = 0;
    for (int i = 0; i < part->variable_count; i++)
        halves[i] = i == part->instructions[first].result;
    for (int i = first + 1; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        int a = in->a == NO_VARIABLE ? 0 : halves[in->a];
        int b = in->b == NO_VARIABLE ? 0 : halves[in->b];
        if (a && (in->op == OP_MUL || b))
            return 0;
        if (!is_stored_or_squared(in)) {
            halves[in->result] = in->op == OP_NEG ? -a : in->op == OP_SUB ? a - b : a + b;
        } else if (a) {
            if (rounded[i] || sign == -a)
                return 0;
            sign = a;
            reached++;
        }
    }
    for (int i = first; i < part->instruction_count && reached > 1; i++)
        if (is_stored_or_squared(&part->instructions[i]) && halves[part->instructions[i].a])
            rounded[i] = true;
    return reached > 1 ? sign : 0;
}

/* Rounding adds a half to every result. But sample 0 reaches all results of a kernel through
   additions alone, so one half added there serves them all. Returns the halves to add to each
   variable. */
static int *plan_halves(const StageWalk *walk, const Part *part, const bool *squares) {
    int *plan = NEW(int, part->variable_count);
    if (walk->stage->part_count > 1 || fixed_is_tight(walk->program->fixed) ||
        walk->builder.roomy >= walk->scaling->after - 1)
        return plan;
    int *halves = NEW(int, part->variable_count);
    bool *rounded = NEW(bool, part->instruction_count);
    for (int i = 0; i < part->instruction_count; i++)
        if (part->instructions[i].op != OP_STORE && !squares[part->instructions[i].result])
            plan[part->instructions[i].result] = try_half(part, i, halves, rounded);
    return plan;
}

/* Adds a half of the results' last place, where the word has room for it. */
static Scaled add_half(StageWalk *walk, Scaled a, int sign) {
    double half = ldexp(0.5, walk->scaling->after);
    if (!sign || fixed_fit(fixed_size(a) + half, walk->program->fixed->word_bits) > a.exponent)
        return a;
    return fixed_offset(&walk->builder, a, sign * half);
}

static Scaled *work_cell(const StageWalk *walk, Place place) {
    const Cursor *cursor = &walk->stage->cursors[place.cursor];
    return &walk->work[cursor->array][cursor->start + place.offset];
}

static Scaled load(StageWalk *walk, const Instruction *instruction, double range) {
    FixedStep step = {FIXED_LOAD, .a = NO_VARIABLE, .b = NO_VARIABLE, .place = instruction->place};
    int array = instruction_array(walk->stage, instruction);
    int bits = fixed_array_bits(walk->program, array);
    bool input = walk->program->arrays[array].read_only;
    Scaled value = {.exponent = input ? 0 : walk->scaling->before, .range = range};
    if (has_cell(walk, instruction))
        step.lifted = input ? walk->scaling->lifts_inputs : walk->scaling->lifts;
    else
        value = *work_cell(walk, instruction->place);
    step.bits = min_of(bits, max_of(1, fixed_fit(fixed_size(value), 0) - value.exponent));
    value = fixed_emit(&walk->builder, step, value);
    if (bits == 16)
        fixed_offer_pair(&walk->builder);
    return value;
}

static Scaled deliver(StageWalk *walk, Scaled a) {
    return fixed_round(&walk->builder, a, walk->scaling->after, walk->scaling->stored_bits);
}

/* The value of a square is that of what it squares. */
static void store_power(StageWalk *walk, const Instruction *instruction, const Instruction *maker,
                        const Scaled *values) {
    bool sum = maker->op == OP_ADD;
    FixedStep step = {FIXED_STORE_POWER,
                      .a = values[sum ? maker->a : instruction->a].variable,
                      .b = sum ? values[maker->b].variable : NO_VARIABLE,
                      .bits = 1,
                      .place = instruction->place,
                      .settled = walk->scaling->settles};
    (void)fixed_emit(&walk->builder, step, (Scaled){0});
}

static void store(StageWalk *walk, const Instruction *instruction, Scaled a) {
    FixedStep step = {FIXED_STORE, .b = NO_VARIABLE, .bits = 1, .place = instruction->place};
    if (has_cell(walk, instruction)) {
        a = deliver(walk, a);
        step.watched = walk->scaling->watches;
        step.settled = walk->scaling->settles;
        walk->error = fmax(walk->error, fixed_size(a) - a.range);
    } else {
        *work_cell(walk, instruction->place) = a;
    }
    step.a = a.variable;
    (void)fixed_emit(&walk->builder, step, a);
}

static Scaled multiply(StageWalk *walk, Factor factor, Scaled a, double range) {
    if (factor.negated)
        a = fixed_negate(a);
    if (factor.cursor == LITERAL)
        return fixed_multiply_number(&walk->builder, a, constant_at(factor.constant, 0, 0), range);
    const Cursor *cursor = &walk->stage->cursors[factor.cursor];
    Multiplier multiplier = {.step.tabled = true};
    multiplier.step.place = (Place){.offset = factor.offset, .cursor = (uint16_t)factor.cursor};
    multiplier.exponent =
        walk->program->fixed
            ->exponents[cursor->array][cursor_position(walk->stage, cursor, 0) + factor.offset];
    multiplier.error = ldexp(1, multiplier.exponent);
    for (int round = 0; round < stage_rounds(walk->stage); round++)
        multiplier.magnitude = fmax(
            multiplier.magnitude, fabs(fixed_factor(walk->program, walk->stage, factor, round, 0)));
    return fixed_multiply(&walk->builder, a, multiplier, range);
}

/* In tight words a sum may have to drop bits for which its product has room again. Then the terms
   are multiplied instead. `maker` is the instruction that made the operand. */
static bool multiply_terms(StageWalk *walk, const Instruction *in, const Instruction *maker,
                           const Scaled *values, Scaled *result) {
    const FixedProgram *format = walk->program->fixed;
    if (!fixed_is_tight(format) || !walk->scaling->audible || in->factor.cursor != LITERAL ||
        (maker->op != OP_ADD && maker->op != OP_SUB))
        return false;
    double factor = fabs(fixed_factor(walk->program, walk->stage, in->factor, 0, 0));
    Scaled a = values[maker->a], b = values[maker->b], sum = values[in->a];
    int exponent = max_of(a.exponent, b.exponent);
    if (factor < 0.51 || factor > 1 || sum.exponent <= exponent ||
        fixed_fit(fixed_size(sum) * factor * 1.001, format->word_bits) > exponent)
        return false;
    a = multiply(walk, in->factor, a, a.range * factor);
    b = multiply(walk, in->factor, b, b.range * factor);
    *result =
        fixed_add(&walk->builder, a, maker->op == OP_SUB ? fixed_negate(b) : b, sum.range * factor);
    return true;
}

/* Marks the variables that something other than a store of a result needs. */
static bool *find_inner(const StageWalk *walk, const Part *part) {
    bool *inner = NEW(bool, part->variable_count);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (in->a != NO_VARIABLE && !has_cell(walk, in) && in->op != OP_PRODUCT)
            inner[in->a] = true;
        if (in->b != NO_VARIABLE)
            inner[in->b] = true;
    }
    return inner;
}

static Scaled compute(StageWalk *walk, const Instruction *in, const Scaled *values, double range,
                      bool inner) {
    Builder *builder = &walk->builder;
    if (in->op == OP_LOAD)
        return load(walk, in, range);
    if (in->op == OP_ZERO)
        return fixed_emit(builder, (FixedStep){FIXED_ZERO, .a = NO_VARIABLE, .b = NO_VARIABLE},
                          (Scaled){.exponent = walk->scaling->after});
    Scaled a = values[in->a];
    if (in->op == OP_NEG)
        return fixed_negate(a);
    if (in->op == OP_PRODUCT)
        return deliver(walk, a);
    if (in->op == OP_MUL)
        return multiply(walk, in->factor, a, range);
    Scaled b = in->op == OP_SUB ? fixed_negate(values[in->b]) : values[in->b];
    return inner ? fixed_add(builder, a, b, range)
                 : fixed_add_last(builder, a, b, range, walk->scaling->after);
}

static void lower_part(StageWalk *walk, Part *part, const double *ranges) {
    walk->builder.part = part->fixed = NEW(FixedPart, 1);
    Scaled *values = NEW(Scaled, part->variable_count);
    int *makers = NEW(int, part->variable_count);
    const bool *squares = finals_find_squares(part);
    const int *halves = plan_halves(walk, part, squares);
    const bool *inner = find_inner(walk, part);
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        walk->builder.origin = in->origin;
        if (in->op == OP_STORE) {
            if (array_holds_powers(&walk->program->arrays[instruction_array(walk->stage, in)]))
                store_power(walk, in, &part->instructions[makers[in->a]], values);
            else
                store(walk, in, values[in->a]);
            continue;
        }
        makers[in->result] = i;
        if (in->op == OP_ADD && squares[in->result])
            continue;
        Scaled value;
        if (in->op != OP_MUL ||
            !multiply_terms(walk, in, &part->instructions[makers[in->a]], values, &value))
            value = compute(walk, in, values, ranges[in->result], inner[in->result]);
        values[in->result] = add_half(walk, value, halves[in->result]);
    }
    pool_free(values);
    fixed_join_moves(walk->program, walk->stage, part->fixed);
    fixed_drop_dead(part->fixed);
    if (fixed_is_tight(walk->program->fixed))
        fixed_share_roundings(walk->program->fixed, part->fixed);
    if (walk->stage->loop_count > 0 && !walk->scaling->settings->basic_steps)
        fixed_fuse(walk->program->fixed, part->fixed);
    if (walk->stage->loop_count > 0 && walk->stage->part_count == 1)
        fixed_order(part->fixed, walk->scaling->settings->goal == GOAL_SIZE);
    fixed_number_variables(part->fixed);
}

/* Only tight words round at every turn. Where the scaling follows the data, the results' last place
   is not known. */
static int faint_exponent(const FixedProgram *format, const Settings *settings) {
    enum { NEVER_FAINT = -1000, PLACES_BELOW = 2 };
    bool known = fixed_is_tight(format) && !format->block && settings->floored;
    return known ? -format->exponent - PLACES_BELOW : NEVER_FAINT;
}

double fixed_stage(const Program *program, Stage *stage, const Scaling *scaling) {
    const FixedProgram *format = program->fixed;
    double largest = 0;
    for (int i = 0; i < stage->part_count; i++)
        for (int j = 0; j < stage->parts[i].variable_count; j++)
            largest = fmax(largest, scaling->ranges[i][j]);
    int spare_bits = scaling->stored_bits - format->element_bits;
    StageWalk walk = {.program = program, .stage = stage, .scaling = scaling};
    walk.builder = (Builder){.format = format,
                             .fine = scaling->after - max_of(0, scaling->guard_bits - spare_bits),
                             .roomy = fixed_fit(largest * 1.01, format->word_bits),
                             .faint = faint_exponent(format, scaling->settings)};
    if (scaling->settings->goal == GOAL_SIZE && format->constant_bits == 16 && !format->block)
        fixed_shorten_twiddles(program, stage, walk.builder.roomy - scaling->before);
    walk.work = NEW(Scaled *, program->array_count);
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_WORK && scaling->cells->first[i] == NO_CELL)
            walk.work[i] = NEW(Scaled, program->arrays[i].length);
    for (int i = 0; i < stage->part_count; i++)
        lower_part(&walk, &stage->parts[i], scaling->ranges[i]);
    return walk.error;
}
