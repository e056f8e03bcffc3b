/* The integer form for Lua: program.fixed, array.integers and part.steps. */
#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"
#include "fixed/fixed.h"
#include "render/expose.h"
#include "render/expose_rounding.h"

/* A buffer has elements, and the description of every function reports it. */
void expose_fixed_function(lua_State *L, const Function *function) {
    const Program *program = &function->versions[0].programs[0];
    const FixedProgram *fixed = program->fixed;
    if (!fixed)
        return;
    bool reported = function->spec.settings.work;
    int bytes = 0;
    for (const Array *array = program->arrays; array < program->arrays + program->array_count;
         array++) {
        reported = reported || array->buffer;
        if (array->kind == ARRAY_WORK && !array->buffer)
            bytes += array->length * (fixed->word_bits / 8);
    }
    if (bytes || !reported)
        expose_fact(L, reported ? "Sums" : "Work area",
                    bytes ? pool_format("%d bytes on the stack", bytes) : "none");
    expose_rounding(L, &function->spec.problem, fixed->noise, fixed->word_bits, fixed->block);
    if (fixed->block && fixed->block->returned)
        expose_exponents(L, fixed->block->least, fixed->block->exponent);
}

static void set_cells(lua_State *L, const char *key, const int64_t *cells, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushinteger(L, cells[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

/* Runs for a test bench: the least value everywhere, a square wave, noise ever quieter, and
 * silence. */
static void push_examples(lua_State *L, const Scope *scope) {
    enum { EXAMPLES = 7 };
    const Program *program = scope->program;
    int count = 0, inputs = 0, bits = program->fixed->element_bits;
    for (int i = 0; i < program->array_count && program->arrays[i].kind == ARRAY_DATA; i++) {
        count += program->arrays[i].length;
        inputs += program->arrays[i].read_only ? program->arrays[i].length : 0;
    }
    int given = inputs ? inputs : count;
    int64_t least = -(INT64_C(1) << (bits - 1)), *cells = NEW(int64_t, count);
    uint64_t seed = 1;
    lua_newtable(L);
    for (int example = 0; example < EXAMPLES; example++) {
        for (int i = 0; i < given; i++) {
            seed = hash_mix(seed, (uint64_t)i);
            cells[i] = example == EXAMPLES - 1 ? 0
                       : example == 0          ? least
                       : example == 1
                           ? (2 * i < given ? -least - 1 : least)
                           : ((int64_t)(seed >> (64 - bits)) + least) / (1 << 2 * (example - 2));
        }
        expose_record(L, "example");
        set_cells(L, "input", cells, given);
        int exponent = fixed_run(program, cells);
        ENSURE(exponent != FIXED_OVERFLOW);
        expose_integer(L, "exponent", exponent);
        set_cells(L, "output", cells + inputs, count - inputs);
        lua_rawseti(L, -2, example + 1);
    }
}

static void push_kinds(lua_State *L, const Scope *scope);

static void set_block(lua_State *L, const Program *program) {
    const FixedBlock *block = program->fixed->block;
    if (!block) {
        expose_boolean(L, "block", false);
        return;
    }
    expose_record(L, "block");
    expose_integer(L, "exponent", block->exponent);
    expose_integer(L, "least", block->least);
    expose_boolean(L, "returned", block->returned);
    expose_integers(L, "lift_bits", block->lift_bits, program->stage_count);
    lua_createtable(L, block->input_count, 0);
    for (int i = 0; i < block->input_count; i++) {
        expose_record(L, "span");
        expose_integer(L, "array", block->inputs[i].array + 1);
        expose_integer(L, "start", block->inputs[i].start);
        expose_integer(L, "length", block->inputs[i].length);
        expose_integer(L, "count", block->inputs[i].count);
        expose_integer(L, "stride", block->inputs[i].stride);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "inputs");
    lua_setfield(L, -2, "block");
}

void expose_fixed_program(lua_State *L, const Function *function, const Program *program) {
    const FixedProgram *fixed = program->fixed;
    if (!fixed) {
        expose_boolean(L, "fixed", false);
        return;
    }
    expose_record(L, "fixed");
    expose_integer(L, "element_bits", fixed->element_bits);
    expose_integer(L, "word_bits", fixed->word_bits);
    expose_integer(L, "constant_bits", fixed->constant_bits);
    expose_integer(L, "exponent", fixed->exponent);
    set_block(L, program);
    expose_lazy(L, "examples", push_examples, (Scope){.function = function, .program = program});
    expose_lazy(L, "kinds", push_kinds, (Scope){.function = function, .program = program});
    lua_setfield(L, -2, "fixed");
    lua_getfield(L, -1, "arrays");
    for (int i = 0; i < program->array_count; i++) {
        if (!fixed->tables[i])
            continue;
        lua_rawgeti(L, -1, i + 1);
        expose_integers(L, "integers", fixed->tables[i], program->arrays[i].length);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static void set_variable(lua_State *L, const char *key, int variable) {
    if (variable != NO_VARIABLE)
        expose_integer(L, key, variable);
}

/* `cursors` is where the stage's list lies on the stack, or 0 to leave the place out. */
static void push_step(lua_State *L, const FixedProgram *format, const FixedStep *step,
                      int cursors) {
    lua_createtable(L, 0, 8);
    expose_string(L, "op", fixed_op_words[step->op]);
    set_variable(L, "result", step->result);
    set_variable(L, "a", step->a);
    set_variable(L, "b", step->b);
    expose_integer(L, "bits", step->bits);
    if (cursors && (step->tabled || fixed_is_load(step) || fixed_is_store(step))) {
        lua_rawgeti(L, cursors, step->place.cursor + 1);
        lua_setfield(L, -2, "cursor");
        expose_integer(L, "offset", step->place.offset);
    } else {
        expose_integer(L, "amount", fixed_amount(format, step));
    }
    if (step->op == FIXED_DOT)
        expose_boolean(L, "crossed", step->crossed);
    if (step->op == FIXED_DOT || step->subtract)
        expose_boolean(L, "subtract", step->subtract);
    if (step->floored)
        expose_boolean(L, "floored", true);
    if (step->lifted)
        expose_boolean(L, "lifted", true);
    if (step->watched || step->settled)
        expose_boolean(L, step->watched ? "watched" : "settled", true);
    expose_origin(L, step->origin);
}

static const char *const optional[] = {"result",  "a",       "b",        "cursor", "offset",
                                       "amount",  "crossed", "subtract", "origin", "lifted",
                                       "watched", "settled", "floored",  NULL};

static int kind_of(const FixedStep *step) {
    return (int)step->op << 7 | step->floored << 6 | (step->b != NO_VARIABLE) << 5 |
           step->crossed << 4 | step->subtract << 3 | step->lifted << 2 | step->watched << 1 |
           step->settled;
}

/* The first step of each kind, which spares a template a walk through all of them. */
static void push_kinds(lua_State *L, const Scope *scope) {
    const Program *program = scope->program;
    Map seen = {0};
    const FixedStep **firsts = NULL;
    int count = 0;
    for (const Stage *stage = program->stages; stage < program->stages + program->stage_count;
         stage++)
        for (const Part *part = stage->parts; part < stage->parts + stage->part_count; part++)
            for (int i = 0; i < part->fixed->step_count; i++) {
                int *slot = map_slot(&seen, (uint64_t)kind_of(&part->fixed->steps[i]));
                if (*slot == MAP_ABSENT) {
                    firsts = pool_reserve(firsts, (size_t)count + 1, sizeof(FixedStep *));
                    firsts[ *slot = count++] = &part->fixed->steps[i];
                }
            }
    map_free(&seen);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        push_step(L, program->fixed, firsts[i], 0);
        expose_kind(L, "step", optional);
        lua_setmetatable(L, -2);
        lua_rawseti(L, -2, i + 1);
    }
}

static void push_steps(lua_State *L, const Scope *scope) {
    const FixedPart *part = scope->part->fixed;
    lua_createtable(L, part->step_count, 0);
    int list = lua_gettop(L);
    lua_getfield(L, 1, "stage");
    lua_getfield(L, -1, "cursors");
    int cursors = lua_gettop(L);
    if (!lua_istable(L, cursors))
        luaL_error(L, "the cursors of a stage must stay a list");
    expose_kind(L, "step", optional);
    for (int i = 0; i < part->step_count; i++) {
        push_step(L, scope->program->fixed, &part->steps[i], cursors);
        lua_pushvalue(L, cursors + 1);
        lua_setmetatable(L, -2);
        lua_rawseti(L, list, i + 1);
    }
    lua_settop(L, list);
}

void expose_fixed_part(lua_State *L, const Scope *scope) {
    if (scope->part->fixed)
        expose_lazy(L, "steps", push_steps, *scope);
    else
        expose_boolean(L, "steps", false);
}
