-- Prints a version in vectors. Its arrays are raw pointers into slices whose lengths are checked on
-- entry. A stage of one lane is spelt as scalar code.
local cells = require "rust.cells"
local pieces = require "pieces"
local scalar = require "rust.scalar"
local units = require "rust.units"

---@class RustVector: RustScalar
---@field shuffles string[] the definition of each pattern's function
---@field shuffle_names table<string, string>
local vector = scalar:extend()

-- The instructions between two fences. These gain only at 512 bits.
local FENCE_SPACING = 16

-- Arrays and pointers.

---@param array Array
---@return string
function vector:base(array)
    return self:array_name(array) .. (array.kind == "table" and ".0.as_ptr()" or "")
end

---@param cursor Cursor
---@param offset integer
---@return string
function vector:address(cursor, offset)
    local name = self:cursor_name(cursor)
    local distance = offset + (name and -self:bias(cursor) or cursor.start)
    name = name or self:base(cursor.array)
    return distance == 0 and name
        or ("%s.wrapping_%s(%d)"):format(name, distance < 0 and "sub" or "add", math.abs(distance))
end

---@param cursor Cursor
---@param offset integer
---@return string
function vector:place(cursor, offset)
    return "*" .. self:address(cursor, offset)
end

---@param cursor Cursor
function vector:set_cursor(cursor)
    self:let(self:cursor_name(cursor),
        ("%s.wrapping_add(%s)"):format(self:base(cursor.array), self:position(cursor)))
end

---@param about Table
function vector:define_table(about)
    if about.cursor then
        return scalar.define_table(self, about)
    end
    self:list(("static %s: Aligned<[%s; %d]> = Aligned(["):format(about.name, self.type,
        about.length), about, "]);")
end

---@param array Array
function vector:declare_work(array)
    self:let("mut " .. array.name, ("core::mem::MaybeUninit::<Aligned<[%s; %d]>>::uninit()")
        :format(self.type, array.length))
    self:let(array.name, ("work_area(&mut %s).cast::<%s>()"):format(array.name, self.type))
end

---@param array Array
function vector:take(array)
    local name = cells.name(array)
    self:let(name, ("%s[..%d].as_%sptr()"):format(name, self:span(array),
        array.read_only and "" or "mut_"))
end

function vector:run()
    self:open("unsafe")
    scalar.run(self)
    self:close()
end

-- An array is passed only if a cursor that stands still needs it.
---@param part Part
---@return Array[]
---@return Cursor[]
function vector:part_inputs(part)
    local still = {}
    for _, cursor in ipairs(part.cursors) do
        still[#still + 1] = not cursor.moves and cursor or nil
    end
    return scalar.part_inputs(self, { cursors = still }), select(2, scalar.part_inputs(self, part))
end

---@param part Part
---@param name string
function vector:open_part(part, name)
    local arrays, cursors = self:part_inputs(part)
    local parameters = {}
    local function add(pointer, array)
        parameters[#parameters + 1] = ("%s: *%s %s"):format(pointer,
            (array.read_only or array.kind == "table") and "const" or "mut",
            cells.types[array.type])
    end
    for _, array in ipairs(arrays) do
        add(cells.name(array), array)
    end
    for _, cursor in ipairs(cursors) do
        add(self:cursor_name(cursor), cursor.array)
    end
    self:open(("unsafe fn %s(%s)"):format(name, table.concat(parameters, ", ")))
end

-- Vectors.

-- The lanes in 128 bits.
---@return integer
function vector:narrowest()
    return self.type == "f32" and 4 or 2
end

-- The lanes of the stage's registers. Two floats lie in the low half of one.
---@return integer
function vector:width()
    return math.max(self.stage.lanes, self:narrowest())
end

---@param lanes? integer
---@return string
function vector:vector_type(lanes)
    return units.name(self.type, lanes or self:width())
end

-- The body of a shuffle's function. In 128 bits the compiler finds the instructions for it.
---@param pattern integer[]
---@param single boolean whether it has one operand
---@return string
function vector:shuffle_body(pattern, single)
    local lanes, picked = #pattern, {}
    local wide = self:width() > self:narrowest()
    for lane = 0, self:width() - 1 do
        local from = pattern[lane % lanes + 1]
        from = single and from % lanes or from
        picked[lane + 1] = wide and from
            or (from < lanes and "a[%d]" or "b[%d]"):format(from % lanes)
    end
    local list = table.concat(picked, ", ")
    if wide then
        return ("a.pick(%s, [%s])"):format(single and "a" or "b", list)
    end
    return (single and "let a = a.lanes();" or "let (a, b) = (a.lanes(), b.lanes());")
        .. "\n    @::new(" .. list .. ")"
end

-- Each pattern has a function, which keeps the statements short.
---@param pattern integer[]
---@param a string
---@param b string
---@return string
function vector:shuffled(pattern, a, b)
    local definition = ("(a: @%s) -> @ {\n    %s\n}"):format(a == b and "" or ", b: @",
        self:shuffle_body(pattern, a == b)):gsub("@", self:vector_type())
    if not self.shuffle_names[definition] then
        self.shuffle_names[definition] = "shuffle" .. #self.shuffles + 1
        table.insert(self.shuffles,
            "#[inline]\nfn " .. self.shuffle_names[definition] .. definition)
    end
    return self.shuffle_names[definition] .. "(" .. a .. (a == b and "" or ", " .. b) .. ")"
end

---@param spread Spread
---@param first integer
---@return string? two floats as one value, if they are neighbours or both absent
function vector:pair(spread, first)
    local empty, whole = pieces.survey(spread, first, 2)
    return empty and "NO_PAIR"
        or whole and "pair(" .. self:address(spread[first].cursor, spread[first].offset) .. ")"
        or nil
end

-- Some lanes as a vector of 128 bits or more, with zero in those that are absent.
---@param spread Spread
---@param first integer
---@param count integer
---@return string
function vector:loaded(spread, first, count)
    local type, foreign, elements = self:vector_type(count), false, {}
    for lane = first, first + count - 1 do
        local spot = spread[lane]
        foreign = foreign or spot and cells.reader(self.fn, spot.cursor.array)
        elements[#elements + 1] = spot and self:cell(spot.cursor, spot.offset) or "0.0"
    end
    local empty, whole = pieces.survey(spread, first, count)
    if empty then
        return type .. "::splat(0.0)"
    elseif whole then
        local address = self:address(spread[first].cursor, spread[first].offset)
        return type .. (foreign and "::load_with(" .. address .. ", " .. foreign
            or "::load(" .. address) .. ")"
    elseif count > self:narrowest() then
        return ("%s::join(%s, %s)"):format(type, self:loaded(spread, first, count // 2),
            self:loaded(spread, first + count // 2, count // 2))
    elseif count == 4 and not foreign and self:pair(spread, first)
        and self:pair(spread, first + 2) then
        return ("%s::of_pairs(%s, %s)"):format(type, self:pair(spread, first),
            self:pair(spread, first + 2))
    end
    return type .. "::new(" .. table.concat(elements, ", ") .. ")"
end

---@param spread Spread
---@return string
function vector:gathered(spread)
    local packed, pattern = pieces.pack(spread, self.stage.lanes)
    if not packed then
        return self:loaded(spread, 0, self:width())
    end
    return self:shuffled(pattern, self:gathered(packed), self:vector_type() .. "::splat(0.0)")
end

-- Stores some lanes from a vector that has just those.
---@param spread Spread
---@param first integer
---@param count integer
---@param value string
function vector:stored(spread, first, count, value)
    local empty, whole = pieces.survey(spread, first, count)
    if whole then
        local cursor = spread[first].cursor
        local address = self:address(cursor, spread[first].offset)
        local writer = cells.writer(self.fn, cursor.array)
        if cursor.array.accumulates and not writer then
            value = ("(%s + %s)"):format(self:loaded(spread, first, count), value)
        end
        self.out:line(value, writer and ".store_with(" .. address .. ", " .. writer
            or ".store(" .. address, ");")
    elseif count > self:narrowest() and not empty then
        self:stored(spread, first, count // 2, value .. ".low()")
        self:stored(spread, first + count // 2, count // 2, value .. ".high()")
    elseif not empty then
        self:stored_singly(spread, first, count, value)
    end
end

---@param spread Spread
---@param first integer
---@param count integer
---@param value string a vector of 128 bits
function vector:stored_singly(spread, first, count, value)
    for _, piece in ipairs(pieces.split(spread, count, first)) do
        local spot, lane = spread[piece.lane], piece.lane - first
        local array = spot.cursor.array
        if piece.count == 2 and not array.accumulates and array.type == self.fn.type then
            self.out:printf("%s.store_%s(%s);", value, lane == 0 and "low" or "high",
                self:address(spot.cursor, spot.offset))
        else
            for at = 0, piece.count - 1 do
                self:store(spot.cursor, spot.offset + at,
                    ("%s.lanes()[%d]"):format(value, lane + at))
            end
        end
    end
end

-- Pieces that overlap are stored twice, which is right only if nothing accumulates.
---@param instruction Instruction a store
function vector:scatter(instruction)
    local lanes, value = self.stage.lanes, self.variables[instruction.a]
    local spread = pieces.spread(instruction, lanes)
    local packed, _, pattern = pieces.pack(spread, lanes)
    if packed and not instruction.cursor.array.accumulates then
        self:let("run", self:shuffled(pattern, value, value))
        spread, value = packed, "run"
    end
    self:stored(spread, 0, self:width(), value)
end

---@param factor Factor
---@return string
function vector:factor(factor)
    if self.stage.lanes == 1 then
        return scalar.factor(self, factor)
    elseif factor.period == 1 then
        return self:vector_type() .. "::splat(" .. scalar.factor(self, factor) .. ")"
    end
    local spread, numbers = {}, {}
    for lane = 0, self:width() - 1 do
        local at = lane % factor.period
        spread[lane] = factor.cursor and { cursor = factor.cursor, offset = factor.offset + at }
        numbers[lane + 1] = not factor.cursor and factor.numbers[at + 1].text
    end
    return factor.cursor and self:loaded(spread, 0, self:width())
        or self:vector_type() .. "::new(" .. table.concat(numbers, ", ") .. ")"
end

---@param instruction Instruction
---@return string
function vector:fused(instruction)
    if self.stage.lanes == 1 then
        return scalar.fused(self, instruction)
    end
    local multiplier, negated, subtracts = self:fused_terms(instruction)
    local method = negated == subtracts and "mul_add" or negated and "neg_mul_add" or "mul_sub"
    return ("%s%s.%s(%s, %s)"):format(negated and subtracts and "-" or "",
        self.variables[instruction.a], method, multiplier, self.variables[instruction.b])
end

---@param instruction Instruction|Gather
---@return string
function vector:expression(instruction)
    local op, lanes = instruction.op, self.stage.lanes
    if op == "shuffle" then
        return self:shuffled(instruction.pattern, self.variables[instruction.a],
            self.variables[instruction.b])
    elseif lanes > 1 and (op == "gather" or op == "load" or op == "zero") then
        return self:gathered(op == "gather" and instruction.spread
            or op == "load" and pieces.spread(instruction, lanes) or {})
    end
    return scalar.expression(self, instruction)
end

---@param part Part
function vector:body(part)
    local lanes = self.stage.lanes
    if lanes == 1 then
        return scalar.body(self, part)
    end
    local fenced = self.version.bits == 512 and part.instruction_count > self.SHORT_PART
    self.out:write(fenced and "align_stack();\n" or "")
    for index, instruction in ipairs(pieces.gather(part.instructions, lanes)) do
        self.out:write(fenced and index % FENCE_SPACING == 0 and "fence();\n" or "")
        if instruction.op == "store" then
            self:scatter(instruction)
        else
            self:statement(instruction)
        end
    end
end

function vector:define()
    self.shuffles, self.shuffle_names = {}, {}
    scalar.define(self)
    for _, definition in ipairs(self.shuffles) do
        self.out:line("\n", definition)
    end
end

return vector
