-- The dialect of C for --simd: the vector extensions of GCC and Clang, which serve SSE, AVX,
-- AVX-512 and NEON alike. A stage of one lane is spelt as scalar code.
local scalar = require "c.scalar"
local text = require "text"
local versions = require "c.versions"

---@class Vector: Scalar
---@field constants table<string, string> the names of the program's vector literals
local vector = scalar:extend()

local HELPERS = [[
#ifndef AMQFT_SHUFFLE
#if defined(__clang__)
#define AMQFT_SHUFFLE __builtin_shufflevector
/* Clang would split wide vectors on some processors. */
#define AMQFT_TUNED(bits) __attribute__((min_vector_width(bits)))
#else
#define AMQFT_LANES(a) __typeof__(((a) < (a))[0]) __attribute__((vector_size(sizeof(a))))
#define AMQFT_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, __extension__(AMQFT_LANES(a)){__VA_ARGS__})
/* With -std=c99 GCC would not fuse b + c * a. It would load a table's row a round early. */
#define AMQFT_TUNED(bits) __attribute__((optimize("fp-contract=fast", "no-tree-pre")))
#endif
/* The vector at any address of an element. */
#define AMQFT_AT(type, address) (*(type *)(address))
/* The same, read just once: GCC would read it again for each use, which slows a loop. */
#define AMQFT_READ(type, address) (*(const volatile type *)(address))
/* Two floats, repeated to fill a vector. */
typedef long long amqft_two_floats __attribute__((may_alias, aligned(4)));
#define AMQFT_REPEAT(type, address) __extension__(type)(*(const amqft_two_floats *)(address) + \
    (long long __attribute__((vector_size(sizeof(type))))){0})
#endif
]]

local bytes = { float = 4, double = 8 }

---@param lanes integer
---@return string
function vector:vector_type(lanes)
    return "amqft_" .. self.type .. lanes
end

---@return string
function vector:variable_type()
    return self.stage.lanes == 1 and self.type or self:vector_type(self.stage.lanes)
end

---@param lanes integer
function vector:declare_type(lanes)
    local name, size = self:vector_type(lanes), bytes[self.type]
    self.out:printf("#ifndef %s_DEFINED\n#define %s_DEFINED", name:upper(), name:upper())
    self.out:printf("typedef %s %s __attribute__((vector_size(%d), aligned(%d)));\n#endif\n",
        self.type, name, lanes * size, size)
end

-- Versions stand in branches of the preprocessor, so each brings its own definitions.
function vector:prologue()
    self.out:line(HELPERS)
    local declared = { [1] = true }
    for _, program in ipairs(self.version.programs) do
        for _, stage in ipairs(program.stages) do
            if not declared[stage.lanes] then
                declared[stage.lanes] = true
                self:declare_type(stage.lanes)
            end
        end
    end
end

---@return string
function vector:attributes()
    return versions.target(self.fn, self.version) .. "AMQFT_TUNED(" .. self.version.bits .. ")"
end

---@param _array Array
---@return string
function vector:alignment(_array)
    return "__attribute__((aligned(" .. self.version.bits // 8 .. ")))"
end

function vector:definitions()
    versions.define(self)
end

-- Constants.

---@param factor Factor|false
---@return boolean
local function is_vector_literal(factor)
    return factor and not factor.cursor and factor.period > 1
end

---@param factor Factor
---@return string
function vector:literal_key(factor)
    local ids = { self.stage.lanes }
    for lane, number in ipairs(factor.numbers) do
        ids[lane + 1] = number.id
    end
    return table.concat(ids, " ")
end

---@param factor Factor
---@param name string
function vector:define_constant(factor, name)
    local entries = {}
    for lane = 0, self.stage.lanes - 1 do
        entries[lane + 1] = self:literal(factor.numbers[lane % factor.period + 1])
    end
    entries[1] = ("static const %s %s = {%s"):format(self:variable_type(), name, entries[1])
    self.out:line(table.concat(text.fill(entries, 94, ","), "\n    "), "};")
end

-- Literals that differ between lanes get names, which keeps the statements short.
function vector:tables()
    scalar.tables(self)
    self.constants = {}
    local count = 0
    for _, stage in ipairs(self.program.stages) do
        self.stage = stage
        for _, part in ipairs(stage.lanes > 1 and stage.parts or {}) do
            for _, instruction in ipairs(part.instructions) do
                local key = is_vector_literal(instruction.factor)
                    and self:literal_key(instruction.factor)
                if key and not self.constants[key] then
                    count = count + 1
                    self.constants[key] = self.prefix .. "_k" .. count
                    self:define_constant(instruction.factor, self.constants[key])
                end
            end
        end
    end
    self.out:write(count > 0 and "\n" or "")
end

---@param cursor Cursor
---@param offset integer
---@param macro? string AMQFT_AT by default
---@return string
function vector:vector_at(cursor, offset, macro)
    local opening = macro and macro .. "(" or cursor.array.kind == "table" and "AMQFT_AT(const "
        or "AMQFT_AT("
    return opening .. self:variable_type() .. ", " .. self:address(cursor, offset) .. ")"
end

---@param factor Factor
---@return string
function vector:factor(factor)
    if factor.period == 1 then
        return scalar.factor(self, factor)
    elseif not factor.cursor then
        return self.constants[self:literal_key(factor)]
    elseif factor.period == self.stage.lanes then
        return self:vector_at(factor.cursor, factor.offset)
    elseif factor.period == 2 and self.type == "float" then
        return self:vector_at(factor.cursor, factor.offset, "AMQFT_REPEAT")
    end
    local elements = {}
    for lane = 0, self.stage.lanes - 1 do
        elements[lane + 1] = self:place(factor.cursor, factor.offset + lane % factor.period)
    end
    return "__extension__(" .. self:variable_type() .. "){" .. table.concat(elements, ", ") .. "}"
end

-- Instructions.

---@param instruction Instruction a load or a store
---@return boolean
function vector:is_whole(instruction)
    return instruction.stride == 1 and instruction.mask == (1 << self.stage.lanes) - 1
end

---@param instruction Instruction a load or a store
---@param lane integer
---@return string|false
function vector:element(instruction, lane)
    return instruction.mask >> lane & 1 == 1
        and self:place(instruction.cursor, instruction.offset + lane * instruction.stride)
end

---@param instruction Instruction
---@return string
function vector:expression(instruction)
    local op, lanes = instruction.op, self.stage.lanes
    if op == "shuffle" then
        return "AMQFT_SHUFFLE(t" .. instruction.a .. ", t" .. instruction.b .. ", "
            .. table.concat(instruction.pattern, ", ") .. ")"
    elseif lanes == 1 or op ~= "load" and op ~= "zero" then
        return scalar.expression(self, instruction)
    elseif op == "zero" then
        return "{0}"
    elseif self:is_whole(instruction) then
        return self:vector_at(instruction.cursor, instruction.offset,
            #self.stage.loops > 0 and "AMQFT_READ" or nil)
    end
    local elements = {}
    for lane = 0, lanes - 1 do
        elements[lane + 1] = self:element(instruction, lane) or "0"
    end
    return "{" .. table.concat(elements, ", ") .. "}"
end

---@param instruction Instruction
function vector:statement(instruction)
    if instruction.op ~= "store" or self.stage.lanes == 1 then
        scalar.statement(self, instruction)
    elseif self:is_whole(instruction) then
        self.out:line(self:vector_at(instruction.cursor, instruction.offset), " = t", instruction.a,
            ";")
    else
        for lane = 0, self.stage.lanes - 1 do
            local element = self:element(instruction, lane)
            if element then
                self.out:line(element, " = t", instruction.a, "[", lane, "];")
            end
        end
    end
end

return vector
