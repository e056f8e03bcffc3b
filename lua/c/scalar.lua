-- The scalar dialect of C, which the other dialects extend. A dialect is a class, and an instance
-- prints one version of a function. This file spells the statements; the four that it takes its
-- other methods from lay out the functions round them.
local convert = require "c.convert"
local flash = require "c.flash"
local hints = require "c.hints"
local lines = require "c.lines"
local loops = require "loops"
local structure = require "c.structure"
local text = require "text"

---@class Scalar: Dialect, CTables, Stages, Structure
---@field lines Lines|false stands in for the writer while a part is printed compactly
local scalar = loops:extend(require "c.dialect", require "c.tables", require "c.stages", structure)

scalar.zero = "0"

local names = loops.variables

-- Whether the function may multiply by a number that passes a test. One from a table may be any.
---@param passes fun(value: number): boolean
---@return boolean
function scalar:has_constant(passes)
    for _, stage in ipairs(self.fn.program.stages) do
        for _, part in ipairs(stage.parts) do
            for _, instruction in ipairs(part.instructions) do
                local factor = instruction.factor
                for _, number in ipairs(factor and (factor.numbers or { factor.number }) or {}) do
                    if not number or passes(number.value) then
                        return true
                    end
                end
            end
        end
    end
    return false
end

---@param value number
---@return boolean
local function is_beyond_float(value)
    return string.unpack("f", string.pack("f", value)) ~= value
end

function scalar:preamble()
    structure.preamble(self)
    if self:uses_flash() then
        flash.print(self)
    end
    if self.fn.type == "double" and self:has_constant(is_beyond_float)
        and self:once("double constants") then
        self.out:line(hints.double_constants)
    end
    if self.fn.fma then
        self:share("fma", hints.fused(self.fn.type))
    end
    for _, argument in ipairs(self.fn.arguments) do
        if argument.role == "output" and convert.is_foreign(self.fn, argument)
            and convert.is_integer(argument) then
            self:share("rounding", convert.rounding(self.fn.type))
        end
    end
end

---@return string
function scalar:variable_type()
    return self.type
end

---@param number Number
---@return string
function scalar:literal(number)
    return number.text .. self:literal_suffix()
end

-- The factor without `negated`, which the caller applies.
---@param factor Factor
---@return string
function scalar:factor(factor)
    if factor.cursor then
        return self:entry(self:place(factor.cursor, factor.offset), self.type)
    end
    return self:literal(factor.numbers[1])
end

---@param instruction Instruction
---@return string
function scalar:fused(instruction)
    if not (self.fn.fma and self.stage.lanes == 1) then
        return loops.fused(self, instruction)
    end
    local multiplier, negated, subtracts = self:fused_terms(instruction)
    return ("AMQFT_FMA_%s(%s%s, %s, %s%s)"):format(self.fn.type:upper(), negated and "-" or "",
        multiplier, names[instruction.a], subtracts and "-" or "", names[instruction.b])
end

-- The value of one cell, in the type of the arithmetic.
---@param cursor Cursor
---@param offset integer
---@return string
function scalar:cell(cursor, offset)
    if cursor.array.kind == "table" then
        return self:entry(self:place(cursor, offset), self.type)
    end
    return (convert.is_foreign(self.fn, cursor.array) and "(" .. self.type .. ")" or "")
        .. self:place(cursor, offset)
end

-- Gives a variable its value.
---@param type string
---@param variable integer
---@param expression string
function scalar:declare(type, variable, expression)
    if self.lines then
        self.lines:declare(type, variable, expression)
    else
        self.out:line("const " .. type .. " " .. names[variable] .. " = " .. expression .. ";")
    end
end

-- Prints all statements of an instruction that has no result.
---@param ... string each with its semicolon
function scalar:emit(...)
    if self.lines then
        self.lines:emit({ ... })
    else
        self.out:line(table.concat({ ... }, "\n"))
    end
end

---@param instruction Instruction
function scalar:statement(instruction)
    if instruction.op == "store" then
        self:emit(convert.store(self.fn, instruction.cursor.array,
            self:place(instruction.cursor, instruction.offset), names[instruction.a]))
    else
        self:declare(self:variable_type(), instruction.result, self:expression(instruction))
    end
end

-- With -D comments, names the step of the algorithm that the next lines belong to.
---@param origin Origin
function scalar:name_step(origin)
    local mother = origin.signal == "" and ""
        or (" of %s[%d]"):format(origin.signal, origin.period)
    local phase = origin.phase and ", " .. origin.phase or ""
    self.out:line(text.block_comment(origin.step .. mother .. phase))
end

-- Plain unrolled code is there to be audited, and has a line for each operation.
---@return boolean
function scalar:compacts()
    return self.fn.simd ~= false or self.fn.goal ~= false or self.fn.loop or #self.stage.loops > 0
end

---@param part {instructions: Instruction[], fence: string?} see c.lines for the fence
function scalar:body(part)
    local comments, named = self.job.options.comments, false
    local out, instructions = self.out, part.instructions
    self.lines = self:compacts()
        and lines.new(out, instructions, not self.fn.fixed, rawget(part, "fence") or false)
    self.out = self.lines or out
    for _, instruction in ipairs(instructions) do
        if comments and instruction.origin and instruction.origin ~= named then
            named = instruction.origin
            self:name_step(named)
        end
        if self.lines then
            self.lines.instruction = instruction
        end
        self:statement(instruction)
    end
    if self.lines then
        self.lines:flush()
    end
    self.out, self.lines = out, false
end

return scalar
