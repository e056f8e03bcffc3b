-- Compact statements. It stands in for the writer while a part is printed, and does two things: a
-- value that only the next instruction uses is folded into it, which keeps the order of the
-- operations, and short statements share a line.
local statements = require "statements"
local text = require "text"

---@class Value one that may yet be folded
---@field type string
---@field variable integer
---@field expression string
---@field product boolean
---@field bare boolean whether it needs no parentheses as an operand

---@class Lines: Writer
---@field out Writer
---@field instruction Instruction the one being printed
---@field users table<integer, integer> see statements.uses()
---@field waiting Value[] the latest last
---@field text string|false the line so far, without its last semicolon if it declares
---@field type string|false what that line declares
---@field declarations integer such lines so far
---@field fence string|false a statement that every few of them end with
local lines = {}
lines.__index = lines

local WIDTH = 110
local LONGEST_STATEMENT = 90
local FENCE_SPACING = 4

-- A product is never folded into one of these: a compiler may fuse what stands in one expression.
local sums = text.set "add sub fma fms neg product_add product_sub twiddle"
local operators = text.set "add sub fma fms neg product_add product_sub twiddle mul product"

-- This is folded only into operators: a macro may evaluate its operand twice.
local VOLATILE = "AMQFT_FETCH"

---@param out Writer
---@param instructions Instruction[]
---@param folds boolean whether every expression has the type of its variable
---@param fence string|false
---@return Lines
function lines.new(out, instructions, folds, fence)
    return setmetatable({ out = out, users = folds and statements.uses(instructions) or {},
        waiting = {}, text = false, type = false, fence = fence, declarations = 0 }, lines)
end

function lines:end_line()
    if self.type then
        self.declarations = self.declarations + 1
        local fenced = self.fence and self.declarations % FENCE_SPACING == 0
        self.out:line(self.text, ";", fenced and " " .. self.fence or "")
    elseif self.text then
        self.out:line(self.text)
    end
    self.text, self.type = false, false
end

---@param piece string a declarator, or a whole statement
---@param type string|false a declarator's
function lines:add(piece, type)
    if self.text and self.type == type and #self.text + #piece + 3 <= WIDTH then
        self.text = self.text .. (type and ", " or " ") .. piece
    else
        self:end_line()
        self.text, self.type = type and "const " .. type .. " " .. piece or piece, type
    end
end

function lines:declare_waiting()
    local waiting = self.waiting
    for index = 1, #waiting do
        local value = waiting[index]
        self:add("t" .. value.variable .. " = " .. value.expression, value.type)
        waiting[index] = nil
    end
end

function lines:flush()
    self:declare_waiting()
    self:end_line()
end

-- Folds the latest values into the text of the current instruction, while they are its operands.
---@param code string
---@return string
function lines:folded(code)
    local waiting, instruction = self.waiting, self.instruction
    while #waiting > 0 do
        local value = waiting[#waiting]
        if value.variable ~= instruction.a and value.variable ~= instruction.b
            and value.variable ~= rawget(instruction, "multiplier")
            or value.product and (sums[instruction.op] or code:find("+=", 1, true))
            or code:find("AMQFT_ROUND") -- which names its operand many times
            or value.expression:find(VOLATILE) and not operators[instruction.op]
            or #code + #value.expression > LONGEST_STATEMENT then
            break
        end
        local pattern = "%f[%w_]t" .. value.variable .. "%f[^%w_]"
        local first, last = code:find(pattern)
        if not first or code:find(pattern, last + 1) then
            break
        end
        local before, after = code:sub(1, first - 1), code:sub(last + 1)
        local alone = (before:find("[,=] $") or before:find("%($")) and after:find("^[,;)]")
        code = before .. ((alone or value.bare) and value.expression
            or "(" .. value.expression .. ")") .. after
        waiting[#waiting] = nil
    end
    return code
end

---@param type string
---@param variable integer
---@param expression string
function lines:declare(type, variable, expression)
    local op = self.instruction.op
    expression = self:folded(expression)
    if self.users[variable] == 1 and op ~= "zero" then
        self.waiting[#self.waiting + 1] = { type = type, variable = variable,
            expression = expression, product = op == "mul" or op == "product",
            bare = not operators[op] }
    else
        self:declare_waiting()
        self:add("t" .. variable .. " = " .. expression, type)
    end
end

-- Declares a variable that is no instruction's result, or must stay where it is.
---@param type string
---@param name string
---@param expression string
function lines:declare_named(type, name, expression)
    self:declare_waiting()
    self:add(name .. " = " .. expression, type)
end

---@param list string[] statements
function lines:emit(list)
    if #list == 1 then
        list[1] = self:folded(list[1])
    end
    self:declare_waiting()
    for _, statement in ipairs(list) do
        self:add(statement, false)
    end
end

-- Anything else goes to the writer, after all that came before it.
for _, method in ipairs({ "write", "line", "printf", "indent", "dedent" }) do
    lines[method] = function(self, ...)
        self:flush()
        self.out[method](self.out, ...)
    end
end

return lines
