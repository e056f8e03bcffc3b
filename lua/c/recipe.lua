-- The dialect of C for --constants on-the-fly: a part computes each constant just before its first
-- use, from one cosine function.
local scalar = require "c.scalar"

---@class RecipeDialect: Scalar
---@field recipes Recipe[] those of the part being printed
---@field used integer how many of them its instructions have taken
---@field known table<string, string> the variable that holds each expression so far
---@field named integer how many those are
---@field constant string the factor of the instruction being printed
local recipe = scalar:extend()

local COSINE = [[
/* cos(2 pi k / @PERIOD). The volatile copy keeps compilers from turning calls into a table. */
@STATIC @TYPE @NAME(unsigned long k) {
    volatile unsigned long hidden = k % @PERIOD;
    k = hidden;
    k = k > @HALF ? @PERIOD - k : k;
    const int negative = k > @QUARTER;
    k = negative ? @HALF - k : k;
    const int sine = k > @EIGHTH;
    const @TYPE u = (@TYPE)(sine ? @QUARTER - k : k) * @STEP, z = u * u;
    @TYPE sum;
    if (sine) {
@SINE
        sum *= u;
    } else {
@COSINE
    }
    return negative ? -sum : sum;
}
]]

-- Horner's rule in z.
---@param terms string[]
---@return string
function recipe:horner(terms)
    local lines = {}
    for index = #terms, 1, -1 do
        lines[#lines + 1] = ("        sum = %s%s;"):format(self:literal({ text = terms[index] }),
            index < #terms and " + z * sum" or "")
    end
    return table.concat(lines, "\n")
end

---@return boolean
function recipe:needs_cosine()
    for _, stage in ipairs(self.program.stages) do
        for _, part in ipairs(stage.parts) do
            for _, each in ipairs(part.recipes) do
                if each.power ~= 0 then
                    return true
                end
            end
        end
    end
    return false
end

---@return boolean
function recipe:casts()
    return true
end

-- The cosine function stands where the tables would.
function recipe:constant_tables()
    if not self:needs_cosine() then
        return
    end
    local series, attributes = self.program.series, self.template:attributes(self.job)
    self.out:line((COSINE:gsub("@(%u+)", {
        STATIC = attributes == "" and "static" or attributes .. " static",
        NAME = self.prefix .. "_cos",
        TYPE = self.type,
        PERIOD = series.period,
        HALF = series.period // 2,
        QUARTER = series.period // 4,
        EIGHTH = series.period // 8,
        STEP = self:literal({ text = ("%.17g"):format(1 / series.period) }),
        SINE = self:horner(series.sine),
        COSINE = self:horner(series.cosine),
    })))
end

---@param part Part
---@return Cursor[]
function recipe:cursors(part)
    local cursors = {}
    for _, cursor in ipairs(part.cursors) do
        cursors[#cursors + 1] = cursor.array.kind ~= "table" and cursor or nil
    end
    return cursors
end

-- Angles follow the loops' counters, which only the program's own function has.
---@param part Part
---@return boolean
function recipe:inlines(part)
    return #part.stage.loops > 0 or scalar.inlines(self, part)
end

-- A variable that holds an expression. It is defined here unless the part has it already.
---@param expression string
---@return string
function recipe:variable(expression)
    if not self.known[expression] then
        self.known[expression], self.named = "c" .. self.named, self.named + 1
        self.out:printf("const %s %s = %s;", self.type, self.known[expression], expression)
    end
    return self.known[expression]
end

---@param each Recipe
---@return string
function recipe:compute(each)
    local multiple = self:literal(each.multiple)
    if each.power == 0 then
        return multiple
    end
    local terms = {}
    for loop, step in ipairs(each.steps) do
        step = step % self.program.series.period
        terms[#terms + 1] = step ~= 0 and ("%dUL * (unsigned long)i%d"):format(step, loop) or nil
    end
    terms[#terms + 1] = (each.angle ~= 0 or #terms == 0) and each.angle or nil
    local cosine = ("%s_cos(%s)"):format(self.prefix, table.concat(terms, " + "))
    if each.power < 0 then
        return self:variable(multiple .. " / " .. cosine)
    elseif each.power == 2 then
        cosine = self:variable(cosine)
        cosine = cosine .. " * " .. cosine
    end
    return self:variable(each.multiple.value == 1 and cosine or multiple .. " * " .. cosine)
end

---@param _factor Factor
---@return string
function recipe:factor(_factor)
    return self.constant
end

---@param instruction Instruction
function recipe:statement(instruction)
    if instruction.factor then
        self.used = self.used + 1
        self.constant = self:compute(self.recipes[self.used])
    end
    scalar.statement(self, instruction)
end

---@param part Part
function recipe:body(part)
    self.recipes, self.used, self.known, self.named = part.recipes, 0, {}, 0
    scalar.body(self, part)
end

return recipe
