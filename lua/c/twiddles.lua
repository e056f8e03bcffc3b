-- A twiddle is c * a + s * swapped(a), and only one product can fuse with the sum. It should be the
-- one that waits for the shuffle. GCC takes whichever it meets first, so both go into one
-- expression, with that one on the left.
local statements = require "statements"

local twiddles = {}

---@class Twiddle it stands for a fused instruction and the product that this adds
---@field op "twiddle"
---@field result integer
---@field a integer the shuffled value
---@field b integer
---@field fused Instruction
---@field product Instruction
---@field origin Origin|false

---@param instructions (Instruction|Gather)[]
---@return (Instruction|Gather|Twiddle)[]
function twiddles.join(instructions)
    local uses = statements.uses(instructions)
    local makers, replaced, kept = {}, {}, {}
    for _, instruction in ipairs(instructions) do
        local op = instruction.op
        if op == "fma" or op == "fms" then
            local shuffle, product = makers[instruction.a], makers[instruction.b]
            if shuffle and shuffle.op == "shuffle" and product and product.op == "mul"
                and uses[product.result] == 1 then
                replaced[product] = false
                replaced[instruction] = { op = "twiddle", result = instruction.result,
                    a = instruction.a, b = product.a, fused = instruction, product = product,
                    origin = instruction.origin }
            end
        elseif op == "shuffle" or op == "mul" then
            makers[instruction.result] = instruction
        end
    end
    for _, instruction in ipairs(instructions) do
        if replaced[instruction] ~= false then
            kept[#kept + 1] = replaced[instruction] or instruction
        end
    end
    return kept
end

---@param dialect Vector
---@param twiddle Twiddle
---@return string
function twiddles.expression(dialect, twiddle)
    local first, second = twiddle.fused.factor, twiddle.product.factor
    return ("%s%s * t%d %s %s * t%d"):format(first.negated and "-" or "", dialect:factor(first),
        twiddle.a, second.negated ~= (twiddle.fused.op == "fms") and "-" or "+",
        dialect:factor(second), twiddle.b)
end

return twiddles
