-- Spells a part's instructions with the operators that most languages share. They are methods
-- of `loops`.

---@class Statements
---@field zero string
---@field assign fun(self: Statements, target: string, value: string) prints an assignment
---@field place fun(self: Statements, cursor: Cursor, offset: integer): string
local statements = { zero = "0.0" }

-- Variables' names, made once: there are few of them, and very many uses.
local names = setmetatable({}, {
    __index = function(known, variable)
        known[variable] = "t" .. variable
        return known[variable]
    end,
})
statements.variables = names

---@param instructions Instruction[]
---@return table<integer, integer> how many of them use each variable
function statements.uses(instructions)
    local uses = {}
    for _, instruction in ipairs(instructions) do
        local a, b = instruction.a, instruction.b
        if a then
            uses[a] = (uses[a] or 0) + 1
        end
        if b and b ~= a then
            uses[b] = (uses[b] or 0) + 1
        end
        local multiplier = rawget(instruction, "multiplier")
        if multiplier then
            uses[multiplier] = (uses[multiplier] or 0) + 1
        end
    end
    return uses
end

---@param number Number
---@return string
function statements:literal(number)
    return number.text
end

-- The value of one cell, in the type of the arithmetic.
---@param cursor Cursor
---@param offset integer
---@return string
function statements:cell(cursor, offset)
    return self:place(cursor, offset)
end

-- The factor without `negated`, which the caller applies.
---@param factor Factor
---@return string
function statements:factor(factor)
    return factor.cursor and self:place(factor.cursor, factor.offset)
        or self:literal(factor.numbers[1])
end

-- The terms of a fused instruction, which is `multiplier * a + b` with two signs.
---@param instruction Instruction
---@return string multiplier
---@return boolean negated whether its negative is meant
---@return boolean subtracts whether b is subtracted
function statements:fused_terms(instruction)
    local op, factor = instruction.op, instruction.factor
    return factor and self:factor(factor) or names[instruction.multiplier],
        (factor or instruction).negated, op == "fms" or op == "product_sub"
end

---@param instruction Instruction
---@return string
function statements:fused(instruction)
    local multiplier, negated, subtracts = self:fused_terms(instruction)
    local product, b = multiplier .. " * " .. names[instruction.a], names[instruction.b]
    return subtracts and (negated and "-" or "") .. product .. " - " .. b
        or b .. (negated and " - " or " + ") .. product
end

-- The value of an instruction that has a result.
---@param instruction Instruction
---@return string
function statements:expression(instruction)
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
        return self.zero
    elseif op == "product" then
        return names[instruction.multiplier] .. " * " .. names[instruction.a]
    end
    assert(instruction.factor or instruction.multiplier, "scalar code has no such instruction")
    return self:fused(instruction)
end

---@param cursor Cursor
---@param offset integer
---@param value string
function statements:store(cursor, offset, value)
    local place = self:place(cursor, offset)
    self:assign(place, cursor.array.accumulates and place .. " + " .. value or value)
end

-- Gives a variable its value. Other parts and stages use the same names again.
---@param name string
---@param value string
function statements:let(name, value)
    self:assign(name, value)
end

---@param instruction Instruction
function statements:statement(instruction)
    if instruction.op == "store" then
        self:store(instruction.cursor, instruction.offset, names[instruction.a])
    else
        self:let(names[instruction.result], self:expression(instruction))
    end
end

---@param part Part
function statements:body(part)
    for _, instruction in ipairs(part.instructions) do
        self:statement(instruction)
    end
end

return statements
