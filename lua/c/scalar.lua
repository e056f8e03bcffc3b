-- The scalar dialect of C: how types, constants and instructions are spelt. The other dialects
-- extend it. It extends c.structure, which lays out the functions round these statements.
local convert = require "c.convert"
local flash = require "c.flash"
local hints = require "c.hints"
local lines = require "c.lines"
local structure = require "c.structure"
local text = require "text"

---@class Scalar: Structure
---@field lines Lines|false stands in for the writer while a part is printed compactly
local scalar = structure:extend()

-- Whether tables are to stay in an AVR's flash. Fixed point sees to that itself.
---@return boolean
function scalar:uses_flash()
    return self.fn.goal == "size" and not self.fn.simd and not self.fn.fixed
end

---@return string
function scalar:table_storage()
    return structure.table_storage(self) .. (self:uses_flash() and " " .. flash.STORAGE or "")
end

---@param place string
---@param type string
---@return string
function scalar:entry(place, type)
    return self:uses_flash() and flash.entry(place, type) or place
end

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

-- The factor or the multiplier times a, plus or minus b.
---@param instruction Instruction
---@return string
function scalar:fused(instruction)
    local op, constant = instruction.op, instruction.factor
    local negated, subtracts = (constant or instruction).negated, op == "fms" or op == "product_sub"
    local magnitude = constant and self:factor(constant) or "t" .. instruction.multiplier
    local factor = (negated and "-" or "") .. magnitude
    local a, b = "t" .. instruction.a, "t" .. instruction.b
    if self.fn.fma and self.stage.lanes == 1 then
        return "AMQFT_FMA_" .. self.fn.type:upper() .. "(" .. factor .. ", " .. a
            .. (subtracts and ", -" or ", ") .. b .. ")"
    elseif subtracts then
        return factor .. " * " .. a .. " - " .. b
    end
    return b .. (negated and " - " or " + ") .. magnitude .. " * " .. a
end

-- Variables' names, made once: there are few of them, and very many uses.
local names = setmetatable({}, {
    __index = function(known, variable)
        known[variable] = "t" .. variable
        return known[variable]
    end,
})

-- The value of one cell, in the type of the arithmetic.
---@param cursor Cursor
---@param offset integer
---@return string
function scalar:cell(cursor, offset)
    return (convert.is_foreign(self.fn, cursor.array) and "(" .. self.type .. ")" or "")
        .. self:place(cursor, offset)
end

-- The value of an instruction that has a result.
---@param instruction Instruction
---@return string
function scalar:expression(instruction)
    local op = instruction.op
    if op == "add" then
        return names[instruction.a] .. " + " .. names[instruction.b]
    elseif op == "sub" then
        return names[instruction.a] .. " - " .. names[instruction.b]
    elseif op == "load" then
        return self:cell(instruction.cursor, instruction.offset)
    elseif op == "mul" then
        local factor = instruction.factor
        local sign = factor.negated and "-" or ""
        return sign .. self:factor(factor) .. " * " .. names[instruction.a]
    elseif op == "neg" then
        return "-" .. names[instruction.a]
    elseif op == "zero" then
        return "0"
    elseif op == "product" then
        return names[instruction.multiplier] .. " * " .. names[instruction.a]
    end
    assert(instruction.factor or instruction.multiplier, "scalar code has no such instruction")
    return self:fused(instruction)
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
