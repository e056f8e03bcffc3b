-- The fixed-point dialect of C: it prints a part's integer steps in place of its instructions.
-- Every variable is a whole word, so the width of `int` never matters.
local helpers = require "c.fixed_helpers"
local scalar = require "c.scalar"

---@class Fixed: Scalar
local fixed = scalar:extend()

---@return string
function fixed:variable_type()
    return ("int%d_t"):format(self.program.fixed.word_bits)
end

---@param array Array
---@return string
function fixed:element_type(array)
    if array.kind == "table" then
        return ("int%d_t"):format(self.program.fixed.constant_bits)
    end
    return array.kind == "work" and self:variable_type() or self.type
end

---@param array Array
---@return integer[]
function fixed:entries(array)
    return array.integers
end

-- The helper that carries out a step, if it needs one.
---@param step Step
---@return string|false
function fixed:helper(step)
    local op, format = step.op, self.program.fixed
    if op == "scale" then
        local bits = format.word_bits == 64 and 64 or format.constant_bits
        return "scale" .. bits .. (step.b and "_add" or "")
    elseif op == "dot" then
        return "dot" .. (step.subtract and "_minus" or "") .. (step.crossed and "_crossed" or "")
    elseif op == "clamp" then
        return "clamp" .. format.element_bits
    end
    return (op:find("_pair$") or op:find("^clamped_")) and op or false
end

---@return string
function fixed:attributes()
    return "AMQFT_IN_ORDER"
end

function fixed:preamble()
    scalar.preamble(self)
    helpers.print(self, "in_order")
    self.program = self.fn.program
    for _, stage in ipairs(self.program.stages) do
        for _, part in ipairs(stage.parts) do
            for _, step in ipairs(part.steps) do
                local helper = self:helper(step)
                if helper then
                    helpers.print(self, helper)
                end
            end
        end
    end
end

---@param step Step
---@param ... string|integer|false
---@return string
function fixed:invoke(step, ...)
    local arguments = {}
    for _, argument in ipairs({ ... }) do
        arguments[#arguments + 1] = argument or nil
    end
    return "AMQFT_" .. self:helper(step) .. "(" .. table.concat(arguments, ", ") .. ")"
end

-- Saturating first leaves room for the shift.
---@param step Step
---@param a string
---@return string
function fixed:clamp(step, a)
    if step.amount == 0 then
        return self:invoke(step, a)
    end
    local wide = self.program.fixed.element_bits == 32 and "(int64_t)" or ""
    return self:invoke(step, wide .. self:invoke(step, a) .. " * " .. (1 << step.amount))
end

local operators = { add = " + ", sub = " - " }

---@param step Step
---@return string
function fixed:expression(step)
    local op, a, b = step.op, step.a and "t" .. step.a, step.b and "t" .. step.b
    local constant = step.amount or self:place(step.cursor, step.offset)
    if operators[op] then
        return a .. operators[op] .. b
    elseif op == "load" then
        return self:place(step.cursor, step.offset)
    elseif op == "zero" then
        return "0"
    elseif op == "neg" then
        return "-" .. a
    elseif op == "offset" then
        return a .. (step.amount < 0 and " - " or " + ") .. math.abs(step.amount)
    elseif op == "down" then
        return a .. " >> " .. step.amount
    elseif op == "up" then -- to shift a negative number left is undefined
        return a .. " * " .. (1 << step.amount)
    elseif op == "product" then
        return a .. " * " .. constant
    elseif op == "scale" then
        return self:invoke(step, a, constant, b)
    elseif op == "clamp" then
        return self:clamp(step, a)
    end
    return self:invoke(step, a, b or self:address(step.cursor, step.offset))
end

---@param step Step
function fixed:statement(step)
    if step.op == "store_pair" then
        self.out:line(self:invoke(step, self:address(step.cursor, step.offset), "t" .. step.a), ";")
    elseif step.op == "store" then
        local type = self:element_type(step.cursor.array)
        self.out:line(self:place(step.cursor, step.offset), " = ",
            type == self:variable_type() and "" or "(" .. type .. ")", "t", step.a, ";")
    else
        self.out:line("const ", step.op == "load_pair" and "AMQFT_pair" or self:variable_type(),
            " t", step.result, " = ", self:expression(step), ";")
    end
end

---@param part Part
function fixed:body(part)
    scalar.body(self, { instructions = part.steps })
end

return fixed
