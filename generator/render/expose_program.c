/* Programs for Lua, down to their instructions. Those are made a part at a time, when a template
   asks, so that Lua never has to hold the whole of a large program. */
#include "base/pool.h"
#include "render/expose.h"
#include "render/expose_lanes.h"

/* Tables in the registry, of records that many instructions share. */
#define ORIGINS "amqft.origins"
#define ORIGIN_IDS "amqft.origin ids"
#define LITERALS "amqft.literals"

/* Where push_instructions() keeps what every instruction needs. */
typedef struct {
    const Scope *scope;
    int cursors, literals, metatable;
} Slots;

/* They are numbered in the order they are met. A record lasts only while it is in use. */
static lua_Integer origin_id(lua_State *L, const Origin *origin) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, ORIGIN_IDS);
    lua_rawgetp(L, -1, origin);
    lua_Integer id = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (!id) {
        id = (lua_Integer)lua_rawlen(L, -1) + 1;
        lua_pushboolean(L, true);
        lua_rawseti(L, -2, id);
        lua_pushinteger(L, id);
        lua_rawsetp(L, -2, origin);
    }
    lua_pop(L, 1);
    return id;
}

void expose_origin(lua_State *L, const Origin *origin) {
    static const char *const phases[] = {
        [PHASE_NONE] = NULL, [PHASE_FORWARD] = "forward", [PHASE_BACKWARD] = "backward"};
    if (!origin)
        return;
    expose_weak_table(L, ORIGINS, "v");
    int origins = lua_gettop(L);
    if (lua_rawgetp(L, origins, origin) == LUA_TNIL) {
        lua_pop(L, 1);
        lua_Integer id = origin_id(L, origin);
        expose_record(L, "origin");
        expose_integer(L, "id", id);
        expose_string(L, "step", origin->step);
        expose_string(L, "signal", origin->signal);
        expose_integer(L, "period", origin->period);
        expose_string(L, "phase", phases[origin->phase]);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, origins, origin);
    }
    lua_setfield(L, -3, "origin");
    lua_pop(L, 1);
}

static void set_cursor(lua_State *L, const Slots *slots, int cursor, int offset) {
    lua_rawgeti(L, slots->cursors, cursor + 1);
    lua_setfield(L, -2, "cursor");
    expose_integer(L, "offset", offset);
}

static void push_factor(lua_State *L, const Slots *slots, Factor factor) {
    static const char *const optional[] = {"cursor", "offset", "numbers", "number", "text", NULL};
    const Function *function = slots->scope->function;
    int period = constant_period(factor.constant);
    lua_newtable(L);
    expose_kind(L, "factor", optional);
    lua_setmetatable(L, -2);
    expose_boolean(L, "negated", factor.negated);
    expose_integer(L, "period", period);
    if (factor.cursor == LITERAL) {
        lua_createtable(L, period, 0);
        for (int lane = 0; lane < period; lane++) {
            expose_number(L, function, constant_at(factor.constant, 0, lane));
            lua_rawseti(L, -2, lane + 1);
        }
        lua_setfield(L, -2, "numbers");
    } else {
        set_cursor(L, slots, factor.cursor, factor.offset);
    }
    if (constant_is_number(factor.constant)) {
        expose_number(L, function, factor.constant);
        lua_setfield(L, -2, "number");
        expose_number(L, function,
                      factor.negated ? number_negate(factor.constant) : factor.constant);
        lua_getfield(L, -1, "text");
        lua_setfield(L, -3, "text");
        lua_pop(L, 1);
    }
}

static void push_literal(lua_State *L, const Slots *slots, Factor factor) {
    lua_Integer key = 2 * (lua_Integer)factor.constant + factor.negated;
    if (lua_rawgeti(L, slots->literals, key) != LUA_TNIL)
        return;
    lua_pop(L, 1);
    push_factor(L, slots, factor);
    lua_pushvalue(L, -1);
    lua_rawseti(L, slots->literals, key);
}

static void set_pattern(lua_State *L, const Stage *stage, int pattern) {
    int from[MAX_LANES];
    for (int lane = 0; lane < stage->lanes; lane++)
        from[lane] = stage->patterns[pattern].from[lane];
    expose_integers(L, "pattern", from, stage->lanes);
}

static void set_variable(lua_State *L, const char *key, int variable) {
    if (variable != NO_VARIABLE)
        expose_integer(L, key, variable);
}

static void push_instruction(lua_State *L, const Slots *slots, const Instruction *instruction) {
    static const char *const names[] = {[OP_LOAD] = "load",
                                        [OP_STORE] = "store",
                                        [OP_ZERO] = "zero",
                                        [OP_NEG] = "neg",
                                        [OP_ADD] = "add",
                                        [OP_SUB] = "sub",
                                        [OP_MUL] = "mul",
                                        [OP_FMA] = "fma",
                                        [OP_FMS] = "fms",
                                        [OP_SHUFFLE] = "shuffle",
                                        [OP_PRODUCT] = "product",
                                        [OP_PRODUCT_ADD] = "product_add",
                                        [OP_PRODUCT_SUB] = "product_sub"};
    lua_createtable(L, 0, 8);
    expose_string(L, "op", names[instruction->op]);
    set_variable(L, "result", instruction->result);
    set_variable(L, "a", instruction->a);
    set_variable(L, "b", instruction->b);
    expose_origin(L, instruction->origin);
    if (instruction->op == OP_LOAD || instruction->op == OP_STORE) {
        set_cursor(L, slots, instruction->place.cursor, instruction->place.offset);
        expose_integer(L, "stride", instruction->place.stride);
        expose_integer(L, "mask", instruction->place.mask);
    } else if (instruction->op == OP_SHUFFLE) {
        set_pattern(L, slots->scope->stage, instruction->pattern);
    } else if (instruction_has_multiplier(instruction)) {
        expose_integer(L, "multiplier", instruction->multiplier.variable);
        expose_boolean(L, "negated", instruction->multiplier.negated);
    } else if (instruction_has_factor(instruction)) {
        if (instruction->factor.cursor == LITERAL)
            push_literal(L, slots, instruction->factor);
        else
            push_factor(L, slots, instruction->factor);
        lua_setfield(L, -2, "factor");
    }
    lua_pushvalue(L, slots->metatable);
    lua_setmetatable(L, -2);
}

static void push_instructions(lua_State *L, const Scope *scope) {
    static const char *const optional[] = {"result",     "a",       "b",    "origin", "cursor",
                                           "offset",     "stride",  "mask", "factor", "pattern",
                                           "multiplier", "negated", NULL};
    int top = lua_gettop(L);
    lua_getfield(L, 1, "stage");
    lua_getfield(L, -1, "cursors");
    lua_remove(L, -2);
    if (!lua_istable(L, -1))
        luaL_error(L, "the cursors of a stage must stay a list");
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LITERALS);
    expose_kind(L, "instruction", optional);
    Slots slots = {scope, top + 1, top + 2, top + 3};
    lua_createtable(L, scope->part->instruction_count, 0);
    for (int i = 0; i < scope->part->instruction_count; i++) {
        push_instruction(L, &slots, &scope->part->instructions[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_replace(L, top + 1);
    lua_settop(L, top + 1);
}

/* Sets part.cursors to those of the list at `cursors` that the part uses. */
static void set_used_cursors(lua_State *L, const Scope *scope, int cursors) {
    bool *used = NEW(bool, scope->stage->cursor_count);
    for (int i = 0; i < scope->part->instruction_count; i++) {
        const Instruction *instruction = &scope->part->instructions[i];
        if (instruction->op == OP_LOAD || instruction->op == OP_STORE)
            used[instruction->place.cursor] = true;
        else if (instruction_has_factor(instruction) && instruction->factor.cursor != LITERAL)
            used[instruction->factor.cursor] = true;
    }
    lua_newtable(L);
    for (int cursor = 0, count = 0; cursor < scope->stage->cursor_count; cursor++) {
        if (used[cursor]) {
            lua_rawgeti(L, cursors, cursor + 1);
            lua_rawseti(L, -2, ++count);
        }
    }
    lua_setfield(L, -2, "cursors");
    pool_free(used);
}

static void push_part(lua_State *L, const Scope *scope, int stage, int cursors) {
    expose_record(L, "part");
    lua_pushvalue(L, stage);
    lua_setfield(L, -2, "stage");
    set_used_cursors(L, scope, cursors);
    expose_integer(L, "variable_count", scope->part->variable_count);
    expose_integer(L, "instruction_count", scope->part->instruction_count);
    expose_lazy(L, "instructions", push_instructions, *scope);
    expose_fixed_part(L, scope);
    expose_recipe_part(L, scope);
}

static bool is_used_by(const Stage *stage, int cursor, Opcode op) {
    for (int part = 0; part < stage->part_count; part++)
        for (int i = 0; i < stage->parts[part].instruction_count; i++) {
            const Instruction *instruction = &stage->parts[part].instructions[i];
            if (instruction->op == op && instruction->place.cursor == cursor)
                return true;
        }
    return false;
}

static void push_cursor(lua_State *L, const Stage *stage, int index, int arrays) {
    const Cursor *cursor = &stage->cursors[index];
    bool listed = cursor->offsets && stage->loop_count > 0;
    bool moves = listed;
    for (int loop = 0; loop < stage->loop_count; loop++)
        moves |= cursor->strides[loop] != 0;
    expose_record(L, "cursor");
    expose_integer(L, "index", index + 1);
    lua_rawgeti(L, arrays, cursor->array + 1);
    lua_setfield(L, -2, "array");
    expose_integer(L, "start", moves ? cursor->start : cursor_position(stage, cursor, 0));
    expose_integers(L, "strides", cursor->strides, stage->loop_count);
    if (listed)
        expose_integers(L, "offsets", cursor->offsets, stage->loops[stage->listed]);
    else
        expose_boolean(L, "offsets", false);
    expose_boolean(L, "moves", moves);
    expose_boolean(L, "reads", is_used_by(stage, index, OP_LOAD));
    expose_boolean(L, "writes", is_used_by(stage, index, OP_STORE));
}

static void push_stage(lua_State *L, Scope scope, int arrays) {
    const Stage *stage = scope.stage;
    expose_record(L, "stage");
    int record = lua_gettop(L);
    expose_integer(L, "index", stage - scope.program->stages + 1);
    expose_string(L, "purpose", stage->purpose);
    expose_integer(L, "lanes", stage->lanes);
    expose_boolean(L, "paired", stage->paired);
    expose_boolean(L, "shares_loop", stage->shared_loops > 0);
    expose_integer(L, "shared_loops", stage->shared_loops);
    expose_integer(L, "listed_loop", stage->listed + 1);
    expose_integers(L, "loops", stage->loops, stage->loop_count);
    expose_integer(L, "rounds", stage_rounds(stage));
    lua_createtable(L, stage->cursor_count, 0);
    for (int i = 0; i < stage->cursor_count; i++) {
        push_cursor(L, stage, i, arrays);
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushvalue(L, -1);
    lua_setfield(L, record, "cursors");
    lua_createtable(L, stage->part_count, 0);
    for (int i = 0; i < stage->part_count; i++) {
        scope.part = &stage->parts[i];
        push_part(L, &scope, record, record + 1);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, record, "parts");
    lua_pop(L, 1);
}

void expose_program(lua_State *L, const Function *function, const Program *program) {
    Scope scope = {.function = function, .program = program};
    expose_record(L, "program");
    int record = lua_gettop(L);
    expose_integer(L, "transforms", program->transforms);
    expose_string(L, "method", program->method);
    expose_string(L, "plan", program->plan);
    lua_createtable(L, program->array_count, 0);
    for (int i = 0; i < program->array_count; i++) {
        expose_array(L, scope, i);
        lua_rawseti(L, -2, i + 1);
    }
    lua_createtable(L, program->stage_count, 0);
    for (int i = 0; i < program->stage_count; i++) {
        scope.stage = &program->stages[i];
        push_stage(L, scope, record + 1);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, record, "stages");
    lua_setfield(L, record, "arrays");
    expose_fixed_program(L, function, program);
    expose_lanes_program(L, function, program);
    expose_recipe_program(L, function, program);
}
