/* program.lanes is a program of the usual shape whose parts have `lane_steps`: see
   lua/c/lanes_types.lua. */
#include "render/expose_lanes.h"

#include "base/pool.h"
#include "lanes/step.h"
#include "render/expose_rounding.h"

void expose_lanes_function(lua_State *L, const Function *function) {
    const LaneProgram *program = function->versions[0].programs[0].lanes;
    if (!program || !program->element_bits)
        return;
    expose_rounding(L, &function->spec.problem, program->noise, program->element_bits, true);
    if (program->block)
        expose_exponents(L, program->least, program->most);
    expose_fact(L, "Bits",
                "the results are bit for bit the same with any vector unit, or without one");
}

static void set_constant(lua_State *L, const Function *function, const LaneStep *step) {
    const Problem *problem = &function->spec.problem;
    if (problem_is_fixed(problem))
        lua_pushinteger(L, lanes_integer(step, step->constant, problem_element_bits(problem)));
    else
        expose_number(L, function, step->constant);
    lua_setfield(L, -2, "literal");
}

static void push_step(lua_State *L, const Function *function, const LaneStep *step, int lanes,
                      int cursors) {
    static const char *const optional[] = {"a",      "b",  "halving", "pattern", "literal",
                                           "cursor", "at", "mask",    NULL};
    lua_newtable(L);
    expose_kind(L, "lane step", optional);
    lua_setmetatable(L, -2);
    expose_string(L, "op", lane_op_words[step->op]);
    if (step->a != NO_VARIABLE)
        expose_integer(L, "a", step->a + 1);
    if (step->b != NO_VARIABLE)
        expose_integer(L, "b", step->b + 1);
    expose_integer(L, "live", step->live);
    expose_integer(L, "turn", step->turn);
    expose_boolean(L, "squares", step->squares);
    expose_integer(L, "amount", lane_amount(step, problem_element_bits(&function->spec.problem)));
    if (step->halving)
        expose_string(L, "halving", step->halving == HALVE_UP ? "up" : "down");
    if (step->op == LANE_SHUFFLE) {
        int from[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++)
            from[lane] = step->pattern.from[lane];
        expose_integers(L, "pattern", from, lanes);
    }
    if (step->cursor != LITERAL) {
        lua_rawgeti(L, cursors, step->cursor + 1);
        lua_setfield(L, -2, "cursor");
        expose_integers(L, "at", step->at, lanes);
        expose_integer(L, "mask", step->mask);
    } else if (lane_has_constant(step)) {
        set_constant(L, function, step);
    }
}

/* The stage's record is on top of the stack. */
static void set_steps(lua_State *L, const Function *function, const LaneStage *stage) {
    expose_boolean(L, "scans", stage->scans);
    expose_boolean(L, "opens_tier", stage->opens_tier);
    expose_integer(L, "rise", stage->rise);
    expose_integer(L, "room", stage->room);
    lua_getfield(L, -1, "cursors");
    int cursors = lua_gettop(L);
    lua_getfield(L, -2, "parts");
    for (int i = 0; i < stage->frame.part_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        lua_createtable(L, stage->parts[i].step_count, 0);
        for (int j = 0; j < stage->parts[i].step_count; j++) {
            push_step(L, function, &stage->parts[i].steps[j], stage->frame.lanes, cursors);
            lua_rawseti(L, -2, j + 1);
        }
        lua_setfield(L, -2, "lane_steps");
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
}

/* The frame's only instructions are loads and stores, which tell how its cursors are used. */
static Stage frame_of(const LaneStage *stage) {
    Stage frame = stage->frame;
    frame.parts = NEW(Part, frame.part_count);
    for (int i = 0; i < frame.part_count; i++)
        for (int j = 0; j < stage->parts[i].step_count; j++) {
            const LaneStep *step = &stage->parts[i].steps[j];
            if (step->cursor != LITERAL)
                part_append(&frame.parts[i], step->op == LANE_STORE ? OP_STORE : OP_LOAD,
                            NO_VARIABLE, NO_VARIABLE)
                    ->place.cursor = (uint16_t)step->cursor;
        }
    return frame;
}

void expose_lanes_program(lua_State *L, const Function *function, const Program *program) {
    const LaneProgram *lanes = program->lanes;
    if (!lanes) {
        expose_boolean(L, "lanes", false);
        return;
    }
    Program *frame = NEW(Program, 1);
    *frame = (Program){.transforms = program->transforms,
                       .arrays = lanes->arrays,
                       .array_count = lanes->array_count};
    for (int i = 0; i < lanes->stage_count; i++)
        *APPEND(frame->stages, frame->stage_count) = frame_of(&lanes->stages[i]);
    expose_program(L, function, frame);
    expose_integer(L, "exponent", lanes->exponent);
    lua_getfield(L, -1, "arrays");
    for (int i = 0; i < lanes->array_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        if (lanes->integers[i])
            expose_integers(L, "integers", lanes->integers[i], lanes->arrays[i].length);
        lua_pop(L, 1);
    }
    lua_getfield(L, -2, "stages");
    for (int i = 0; i < lanes->stage_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        set_steps(L, function, &lanes->stages[i]);
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
    lua_setfield(L, -2, "lanes");
}
