-- The fixed-point dialect of C: it prints a part's integer steps in place of its instructions.
-- Every variable is a whole word, so the width of `int` never matters.
local flash = require "c.flash"
local helpers = require "c.fixed_helpers"
local scalar = require "c.scalar"

---@class Fixed: Scalar
---@field lifted boolean whether a lift has been printed
---@field calls table<string, string>? how the call of each helper starts
local fixed = scalar:extend()

---@return string
function fixed:variable_type()
    return self.program.fixed.word_bits == 64 and "int64_t" or "int32_t"
end

---@param array Array
---@return string
function fixed:element_type(array)
    if array.kind == "table" then
        return ("int%d_t"):format(self.program.fixed.constant_bits)
    end
    return array.kind == "work" and not array.buffer and self:variable_type()
        or scalar.element_type(self, array)
end

---@return string
function fixed:table_storage()
    return scalar.table_storage(self) .. " " .. flash.STORAGE
end

---@param text string
---@param type string
---@return string
function fixed:entry(text, type)
    return self:table_storage():find(flash.STORAGE) and flash.entry(text, type) or text
end

---@param array Array
---@return integer[]
function fixed:entries(array)
    return array.integers
end

local called = { load_pair = true, store_pair = true, clamped_add = true, clamped_sub = true }

-- The helper that carries out a step, if it needs one.
---@param step Step
---@return string|false
function fixed:helper(step)
    local op, format = step.op, self.program.fixed
    if op == "scale" then
        local bits = format.word_bits == 64 and 64 or format.constant_bits
        return step.floored and (step.b and "floor32_add" or "floor32")
            or "scale" .. bits .. (step.subtract and "_sub" or step.b and "_add" or "")
    elseif op == "dot" then
        return "dot" .. (step.subtract and "_minus" or "") .. (step.crossed and "_crossed" or "")
            .. (step.b and "_add" or "")
    elseif op == "clamp" then
        return "clamp" .. format.element_bits
    end
    return called[op] and op or false
end

-- The helper for what block floating point adds to a load or a store.
---@param step Step
---@return string|false
function fixed:block_helper(step)
    local format = self.program.fixed
    if step.lifted then
        return step.op == "load_pair" and "lift_pair" or "lift" .. format.word_bits
    elseif step.settled then
        return "settle" .. (format.element_bits == 16 and 16 or format.word_bits)
    end
    return step.watched and "magnitude" .. format.word_bits
end

---@return string
function fixed:attributes()
    return "AMQFT_IN_ORDER"
end

function fixed:helpers()
    scalar.helpers(self)
    helpers.print(self, "in_order")
    self.program = self.version.programs[1]
    local format, printed = self.program.fixed, {}
    local function need(helper)
        if helper and not printed[helper] then
            printed[helper] = true
            helpers.print(self, helper)
        end
    end
    for _, stage in ipairs(self.program.stages) do
        for _, cursor in ipairs(stage.cursors) do
            if cursor.offsets or cursor.array.kind == "table" then
                flash.print(self)
            end
        end
    end
    for _, step in ipairs(format.kinds) do
        need(self:helper(step))
        need(self:block_helper(step))
    end
    for _, span in ipairs(format.block and format.block.inputs or {}) do
        need(self:reads_pairs(span) and "edges_pair" or "edges")
    end
    need(format.block and "headroom" .. format.word_bits)
    helpers.print_output(self)
end

-- Block floating point: generator/fixed/fixed.h defines `peak`, `lift` and `exponent`.

---@return string[]
function fixed:includes()
    local headers = scalar.includes(self)
    table.insert(headers, 1, "<stddef.h>")
    return table.move(headers, self.version.programs[1].fixed.block and 1 or 2, #headers, 1, {})
end

-- Q15 is read in pairs where it can be.
---@param span Span
---@return boolean
function fixed:reads_pairs(span)
    return self.program.fixed.element_bits == 16 and span.length % 2 == 0
end

---@param span Span
function fixed:watch_inputs(span)
    local terms, depth = { span.start > 0 and span.start or nil }, 0
    local unit = self:reads_pairs(span) and 2 or 1
    for _, loop in ipairs({ { span.count, span.stride }, { span.length // unit, unit } }) do
        if loop[1] > 1 then
            depth = depth + 1
            self.out:printf("%sfor (size_t i%d = 0; i%d < %d; i%d++)", ("    "):rep(depth - 1),
                depth, depth, loop[1], depth)
            terms[#terms + 1] = (loop[2] > 1 and loop[2] .. " * " or "") .. "i" .. depth
        end
    end
    self.out:printf(unit == 2 and "%sheard |= AMQFT_edges_pair(&%s[%s]);"
        or "%sheard |= AMQFT_edges(%s[%s]);", ("    "):rep(depth),
        self:array_name(self.program.arrays[span.array]),
        #terms > 0 and table.concat(terms, " + ") or "0")
end

function fixed:locals()
    scalar.locals(self)
    local format = self.program.fixed
    if format.block then
        self.out:line("uint32_t heard = 0;")
        for _, span in ipairs(format.block.inputs) do
            self:watch_inputs(span)
        end
        self.out:printf("%s peak = (int32_t)(%s >> 1);\nint lift, exponent = %d;",
            self:variable_type(),
            format.element_bits == 16 and "((heard | heard >> 16) & 0xffff)" or "heard",
            format.block.exponent)
        self.lifted = false
    end
end

function fixed:before_stage()
    scalar.before_stage(self)
    local format = self.program.fixed
    local bits = format.block and format.block.lift_bits[self.stage.index] or 0
    if bits > 0 then
        self.out:printf("lift = AMQFT_headroom%d(peak, %d);", format.word_bits, bits)
        if format.block.returned and self.lifted then
            self.out:printf("lift = lift < exponent + %d ? lift : exponent + %d;",
                -format.block.least, -format.block.least)
        end
        self.out:line("exponent -= lift;\npeak = 0;")
        self.lifted = true
    end
end

function fixed:finish()
    scalar.finish(self)
    local block = self.program.fixed.block
    if block and block.returned then
        self.out:line("return heard ? exponent : 0;")
    end
end

-- A peak whose address is taken would have to live in memory.
---@param part Part
---@return boolean
function fixed:inlines(part)
    return self.program.fixed.block and #part.stage.parts == 1 or scalar.inlines(self, part)
end

---@param part Part
---@return string parameters
---@return string arguments
function fixed:part_pointers(part)
    local parameters, arguments = scalar.part_pointers(self, part)
    local seen = {}
    for _, step in ipairs(self.program.fixed.block and part.steps or {}) do
        local name = step.lifted and "lift" or step.settled and "exponent"
            or step.watched and "peak"
        if name and not seen[name] then
            seen[name] = true
            parameters = parameters .. ", "
                .. (step.watched and self:variable_type() .. " *" or "int ") .. name
            arguments = arguments .. (step.watched and ", &" or ", ") .. name
        end
    end
    return parameters, arguments
end

-- Steps.

---@param step Step
---@param a string
---@param b? string|integer|false
---@param c? string|false
---@return string
function fixed:invoke(step, a, b, c)
    local helper = self:helper(step)
    self.calls = self.calls or {}
    self.calls[helper] = self.calls[helper] or helpers.name(self, helper) .. "("
    return self.calls[helper] .. a .. (b and ", " .. b or "") .. (c and ", " .. c or "") .. ")"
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

-- Variables' names, made once: there are few of them, and very many uses.
local names = setmetatable({ [false] = false }, {
    __index = function(known, variable)
        known[variable] = "t" .. variable
        return known[variable]
    end,
})

---@param step Step
---@return string
function fixed:expression(step)
    local op, a, b = step.op, names[step.a], names[step.b]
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
    elseif op == "product" or op == "scale" then
        local constant = step.amount or self:entry(self:place(step.cursor, step.offset),
            self:element_type(step.cursor.array))
        if step.floored and step.subtract then
            constant = step.amount and -step.amount or "-" .. constant
        end
        return op == "scale" and self:invoke(step, a, constant, b) or a .. " * " .. constant
    elseif op == "clamp" then
        return self:clamp(step, a)
    elseif op == "dot" then
        return self:invoke(step, a, self:address(step.cursor, step.offset), b)
    end
    return self:invoke(step, a or self:address(step.cursor, step.offset), b)
end

-- One operand of a store, as it goes to the array.
---@param step Step
---@param variable integer|false
---@return string|false
function fixed:stored(step, variable)
    local value = names[variable]
    return value and step.settled
        and ("AMQFT_%s(%s, exponent)"):format(self:block_helper(step), value) or value
end

---@param step Step
function fixed:store(step)
    local array, value = step.cursor.array, self:stored(step, step.a)
    if step.watched then
        self:emit(("%speak |= AMQFT_%s(%s);"):format(#self.stage.parts == 1 and "" or "*",
            self:block_helper(step), value))
    end
    if step.op == "store_power" then
        value = helpers.power(self.fn, value, self:stored(step, step.b))
    elseif self:element_type(array) ~= self:variable_type() then
        value = "(" .. self:element_type(array) .. ")" .. value
    end
    self:emit(helpers.store(self.fn, array, self:place(step.cursor, step.offset), value) .. ";")
end

---@param step Step
function fixed:statement(step)
    if step.op == "store_pair" then
        self:emit(self:invoke(step, self:address(step.cursor, step.offset), "t" .. step.a) .. ";")
    elseif step.op == "store" or step.op == "store_power" then
        self:store(step)
    else
        local value = self:expression(step)
        if rawget(step, "lifted") then
            value = ("AMQFT_%s(%s, lift)"):format(self:block_helper(step), value)
        end
        self:declare(step.op == "load_pair" and "AMQFT_pair" or self:variable_type(), step.result,
            value)
    end
end

---@param part Part
function fixed:body(part)
    scalar.body(self, { instructions = part.steps })
end

return fixed
