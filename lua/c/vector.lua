-- The dialect of C for --simd: the vector extensions of GCC and Clang, which serve SSE, AVX,
-- AVX-512, NEON and others alike. A stage of one lane is spelt as scalar code.
local convert = require "c.convert"
local macros = require "c.vector_macros"
local pieces = require "pieces"
local scalar = require "c.scalar"
local short = require "c.pairs"
local text = require "text"
local twiddles = require "c.twiddles"
local versions = require "c.versions"

---@class OwnMacros what a version needs beside the common macros
---@field shuffles {name: string, text: string}[] a macro for each pattern and conversion
---@field names table<string, string|integer> those by their text; by their stem, how many so far
---@field joints table<string, boolean> see c.vector_macros
---@field in_pieces boolean whether it moves pieces of vectors

---@class Vector: Scalar, Partial
---@field constants table<string, string> the names of the part's vector literals
local vector = scalar:extend(require "c.partial")

-- Up to this many instructions, a part needs neither a function of its own nor fences.
local SHORT_PART = 300

---@return string
function vector:variable_type()
    return self.stage.lanes == 1 and self.type or "vec"
end

---@return boolean
function vector:casts()
    return true
end

---@param part Part
---@return boolean
function vector:inlines(part)
    return scalar.inlines(self, part)
        or #part.stage.parts == 1 and part.instruction_count <= SHORT_PART
end

-- Whether the version is wide, and is compiled whatever the target has.
---@return boolean
function vector:is_forced()
    return #self.fn.versions == 1 and self.version.bits > 128
end

---@return string
function vector:attributes()
    return (self:is_forced() and "AMQFT_NARROWED " or "") .. versions.target(self)
        .. "AMQFT_VECTORS(" .. self.version.bits .. ")"
end

---@param _array Array
---@return string
function vector:alignment(_array)
    return "__attribute__((aligned(" .. self.version.bits // 8 .. ")))"
end

-- Macros.

---@param instruction Instruction
function vector:survey_instruction(instruction)
    local op, factor = instruction.op, instruction.factor
    local code = op == "store" and table.concat(self:stores(instruction))
        or (op == "shuffle" or op == "gather" or op == "load") and self:expression(instruction)
        or factor and factor.cursor and self:factor(factor)
    for name in (code or ""):gmatch("AMQFT_%w+") do
        self.own.in_pieces = self.own.in_pieces or macros.piece_names[name] or false
    end
end

-- Finds the version's own macros, by spelling once all that may need one.
---@return OwnMacros
function vector:survey()
    local key = "macros of " .. self.fn.name .. versions.suffix(self.version)
    self.own = self.printed[key]
    if self.own then
        return self.own
    end
    self.own = { shuffles = {}, names = {}, joints = {}, in_pieces = false }
    self.printed[key], self.prefix = self.own, self.prefix or ""
    for _, program in ipairs(self.fn.fixed and {} or self.version.programs) do
        for _, stage in ipairs(program.stages) do
            self.stage = stage
            for _, part in ipairs(stage.lanes > 1 and stage.parts or {}) do
                for _, instruction in ipairs(self:arranged(part.instructions)) do
                    self:survey_instruction(instruction)
                end
            end
        end
    end
    return self.own
end

function vector:helpers()
    self:share("vectors", macros.common)
    if self:is_forced() then
        self:share("narrowed", macros.narrowed)
    end
    if self:survey().in_pieces then
        self:share("pieces", macros.pieces)
    end
end

-- A version's own macros stand only round it.
function vector:prologue()
    local out, own = self.out, self:survey()
    for _, shuffle in ipairs(own.shuffles) do
        out:line("#define ", shuffle.name, shuffle.text)
    end
    if next(own.joints) then
        local unit = self.version.bits == 512 and "__AVX512F__" or "__AVX__"
        for _, form in ipairs({ "gcc", "plain" }) do
            out:line(form == "plain" and "#else" or "#if !defined(__clang__)"
                .. (self:is_forced() and " && !defined(__SEH__) && defined(" .. unit .. ")" or ""))
            for name in pairs(own.joints) do
                out:line("#define ", name, macros.joints[name].head, " ", macros.joints[name][form])
            end
        end
        out:line("#endif")
    end
    out:write((#own.shuffles > 0 or next(own.joints)) and "\n" or "")
end

function vector:epilogue()
    local own = self:survey()
    self.out:write((#own.shuffles > 0 or next(own.joints)) and "\n" or "")
    for _, shuffle in ipairs(own.shuffles) do
        self.out:line("#undef ", shuffle.name)
    end
    for name in pairs(own.joints) do
        self.out:line("#undef ", name)
    end
end

-- Shuffles.

-- What a pattern does, in a word.
---@param pattern integer[]
---@param single boolean whether it has one operand
---@return string
local function stem_of(pattern, single)
    local lanes, flip = #pattern, pattern[1] % #pattern
    for index, from in ipairs(pattern) do
        flip = from % lanes == (index - 1) ~ (flip or 0) and flip
    end
    if single then
        return flip == 1 and "SWAP" or flip and flip >= lanes - 2 and "REVERSE" or "MOVE"
    end
    return flip == 0 and "BLEND" or "MIX"
end

-- Each pattern has a macro, which keeps the statements short.
---@param pattern integer[]
---@param a string
---@param b? string
---@return string
function vector:shuffled(pattern, a, b)
    local single, from = b == nil or b == a, {}
    for index, lane in ipairs(pattern) do
        from[index] = single and lane % #pattern or lane
    end
    local definition = (single and "(a) AMQFT_PICK(a, a, " or "(a, b) AMQFT_PICK(a, b, ")
        .. table.concat(from, ", ") .. ")"
    local names = self.own.names
    if not names[definition] then
        local stem = stem_of(from, single)
        names[stem] = (names[stem] or 0) + 1
        names[definition] = "AMQFT_" .. stem .. (names[stem] > 1 and names[stem] or "")
        table.insert(self.own.shuffles, { name = names[definition], text = definition })
    end
    return names[definition] .. "(" .. a .. (single and "" or ", " .. b) .. ")"
end

-- Constants.

---@param about Table
function vector:define_table(about)
    local out, forms, lines = self.out, nil, nil
    if not about.entries then
        forms, lines = short.form(about.array, 256 // self:element_bits(), self:literal_suffix())
    end
    if not forms then
        return scalar.define_table(self, about)
    end
    for _, macro in ipairs(forms) do
        out:line("#define ", macro.name, macro.text)
    end
    out:line(self:table_head(about), "\n    ", table.concat(lines, ",\n    "), "\n};")
    for _, macro in ipairs(forms) do
        out:line("#undef ", macro.name)
    end
    out:line()
end

---@param factor Factor
---@return string
local function literal_key(factor)
    local ids = {}
    for lane, number in ipairs(factor.numbers) do
        ids[lane] = number.id
    end
    return table.concat(ids, " ")
end

-- Literals that differ between lanes get names.
---@param instructions Instruction[]
function vector:define_constants(instructions)
    self.constants = {}
    local count = 0
    for _, instruction in ipairs(instructions) do
        local factor = instruction.factor
        local key = factor and not factor.cursor and factor.period > 1 and literal_key(factor)
        if key and not self.constants[key] then
            count = count + 1
            self.constants[key] = "k" .. count
            local entries = {}
            for lane = 0, self.stage.lanes - 1 do
                entries[lane + 1] = self:literal(factor.numbers[lane % factor.period + 1])
            end
            entries[1] = ("static const vec k%d = {%s"):format(count, entries[1])
            self.out:line(table.concat(text.fill(entries, 106, ","), "\n    "), "};")
        end
    end
end

---@param factor Factor
---@return string
function vector:factor(factor)
    if factor.period == 1 then
        return scalar.factor(self, factor)
    elseif not factor.cursor then
        return self.constants[literal_key(factor)]
    elseif factor.period == self.stage.lanes then
        return "AMQFT_LOAD(" .. self:address(factor.cursor, factor.offset) .. ")"
    elseif factor.period == 2 and self.type == "float" then
        return "AMQFT_REPEAT(" .. self:address(factor.cursor, factor.offset) .. ")"
    end
    local spread = {}
    for lane = 0, self.stage.lanes - 1 do
        spread[lane] = { cursor = factor.cursor, offset = factor.offset + lane % factor.period }
    end
    return self:gathered(spread)
end

-- Instructions.

---@param instruction Instruction|Gather
---@return string
function vector:expression(instruction)
    local op = instruction.op
    if self.stage.lanes == 1 then
        return scalar.expression(self, instruction)
    elseif op == "shuffle" then
        return self:shuffled(instruction.pattern, "t" .. instruction.a, "t" .. instruction.b)
    elseif op == "gather" then
        return self:gathered(instruction.spread)
    elseif op == "twiddle" then
        return twiddles.expression(self, instruction)
    elseif op == "zero" then
        return "{0}"
    elseif op == "load" then
        -- GCC would read it again for each use, which slows a loop.
        return self:whole_load(instruction.cursor, instruction.offset,
            #self.stage.loops > 0 and "AMQFT_FETCH" or "AMQFT_LOAD")
    end
    return scalar.expression(self, instruction)
end

---@param instruction Instruction a store
---@return string[]
function vector:stores(instruction)
    local lanes, value = self.stage.lanes, "t" .. instruction.a
    if instruction.stride == 1 and instruction.mask == (1 << lanes) - 1 then
        return { self:whole_store(instruction.cursor, instruction.offset, value) }
    end
    local spread, array = pieces.spread(instruction, lanes), instruction.cursor.array
    local count, foreign = pieces.count(spread), convert.is_foreign(self.fn, array)
    if foreign and count > 1 then
        return self:converted_scatter(spread, array, value)
    elseif foreign or array.accumulates and #pieces.split(spread, lanes) == count then
        return self:singly(spread, value)
    elseif not array.accumulates then
        return self:scattered(spread, value)
    end
    local statements = self:scattered(spread, "sum")
    table.insert(statements, 1, ("{ const vec sum = %s + %s;"):format(self:gathered(spread), value))
    statements[#statements] = statements[#statements] .. " }"
    return statements
end

---@param instruction Instruction
function vector:statement(instruction)
    if instruction.op == "store" and self.stage.lanes > 1 then
        self:emit(table.unpack(self:stores(instruction)))
    else
        scalar.statement(self, instruction)
    end
end

-- Whether Clang must be kept from reordering a part of so many instructions.
---@param count integer
---@return boolean
function vector:is_fenced(count)
    return self.version.bits > 128 and count > SHORT_PART
end

-- A part's instructions as they are printed.
---@param instructions Instruction[]
---@return Instruction[]
function vector:arranged(instructions)
    return pieces.gather(instructions, self.stage.lanes)
end

---@param part Part
function vector:body(part)
    local instructions, lanes = part.instructions, self.stage.lanes
    if lanes > 1 and #instructions > 0 then
        local size = self:element_bits() // 8
        self.out:printf("typedef %s vec __attribute__((vector_size(%d), aligned(%d)));", self.type,
            lanes * size, size)
        instructions = self:arranged(instructions)
        self:define_constants(instructions)
        instructions = twiddles.join(instructions)
    end
    local fenced = lanes > 1 and self:is_fenced(#instructions)
    scalar.body(self, { instructions = instructions, fence = fenced and "AMQFT_FENCE;" or nil })
end

return vector
