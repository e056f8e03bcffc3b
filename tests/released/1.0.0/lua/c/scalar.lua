-- The scalar dialect of C: how types, constants and instructions are spelt. The other dialects
-- extend it. It extends c.structure, which lays out the functions round these statements.
local structure = require "c.structure"
local text = require "text"

---@class Scalar: Structure
local scalar = structure:extend()

-- Compilers name a fused instruction in different ways. Without one, fma() is a slow call.
local FUSED = [[
#ifndef AMQFT_FMA_@TYPE
#if defined(__GNUC__) && (defined(__FP_FAST_FMA@SUFFIX) || defined(__FMA__) || \
                          (defined(__ARM_FEATURE_FMA) && (__ARM_FP & @BYTES)))
#define AMQFT_FMA_@TYPE(a, b, c) __builtin_fma@suffix(a, b, c)
#else
#define AMQFT_FMA_@TYPE(a, b, c) ((a) * (b) + (c))
#endif
#endif
]]

local fused_words = {
    double = { TYPE = "DOUBLE", SUFFIX = "", suffix = "", BYTES = "8" },
    float = { TYPE = "FLOAT", SUFFIX = "F", suffix = "f", BYTES = "4" },
}

function scalar:preamble()
    structure.preamble(self)
    if self.fn.fma and self:once("fma") then
        self.out:line((FUSED:gsub("@(%a+)", fused_words[self.fn.type])))
    end
end

---@return string
function scalar:variable_type()
    return self.type
end

---@param number Number
---@return string
function scalar:literal(number)
    return self.fn.type == "float" and number.text .. "f" or number.text
end

---@param array Array
---@return string[]
function scalar:entries(array)
    local entries = {}
    for index, number in ipairs(array.numbers) do
        entries[index] = self:literal(number)
    end
    return entries
end

-- The factor without `negated`, which the caller applies.
---@param factor Factor
---@return string
function scalar:factor(factor)
    if factor.cursor then
        return self:place(factor.cursor, factor.offset)
    end
    return self:literal(factor.numbers[1])
end

-- factor * a + b, or with "fms" - b.
---@param instruction Instruction
---@return string
function scalar:fused(instruction)
    local negated, subtracts = instruction.factor.negated, instruction.op == "fms"
    local factor = (negated and "-" or "") .. self:factor(instruction.factor)
    local a, b = "t" .. instruction.a, "t" .. instruction.b
    if self.fn.fma and self.stage.lanes == 1 then
        return "AMQFT_FMA_" .. self.fn.type:upper() .. "(" .. factor .. ", " .. a
            .. (subtracts and ", -" or ", ") .. b .. ")"
    elseif subtracts then
        return factor .. " * " .. a .. " - " .. b
    end
    return b .. (negated and " - " or " + ") .. self:factor(instruction.factor) .. " * " .. a
end

-- Variables' names, made once: there are few of them, and very many uses.
local names = setmetatable({}, {
    __index = function(known, variable)
        known[variable] = "t" .. variable
        return known[variable]
    end,
})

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
        return self:place(instruction.cursor, instruction.offset)
    elseif op == "mul" then
        local factor = instruction.factor
        local sign = factor.negated and "-" or ""
        return sign .. self:factor(factor) .. " * " .. names[instruction.a]
    elseif op == "neg" then
        return "-" .. names[instruction.a]
    elseif op == "zero" then
        return "0"
    end
    assert(op == "fma" or op == "fms", "scalar code has no such instruction")
    return self:fused(instruction)
end

---@param instruction Instruction
function scalar:statement(instruction)
    if instruction.op == "store" then
        self.out:line(self:place(instruction.cursor, instruction.offset) .. " = "
            .. names[instruction.a] .. ";")
    else
        self.out:line("const " .. self:variable_type() .. " " .. names[instruction.result] .. " = "
            .. self:expression(instruction) .. ";")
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

---@param part Part
function scalar:body(part)
    local comments, named = self.job.options.comments, false
    for _, instruction in ipairs(part.instructions) do
        if comments and instruction.origin and instruction.origin ~= named then
            named = instruction.origin
            self:name_step(named)
        end
        self:statement(instruction)
    end
end

return scalar
