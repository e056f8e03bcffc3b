-- Prints one version of a function as the items of a module, in safe Rust. Its entry is `run`.
local cells = require "rust.cells"
local loops = require "loops"
local text = require "text"

---@class RustScalar: Loops
---@field fn Function
---@field version Version
---@field type string of the arithmetic
local scalar = loops:extend()

scalar.closing = "}"
scalar.renamed = cells.renamed
scalar.TABLE_WIDTH = 92

-- Up to this many instructions, a stage of one part needs no function of its own.
scalar.SHORT_PART = 300

---@param out Writer
---@param fn Function
---@param version Version
---@return RustScalar
function scalar:new(out, fn, version)
    local printer = loops.new(self, out, version.programs[1], "")
    printer.fn, printer.version, printer.type = fn, version, cells.types[fn.type]
    printer.zero = "0.0" .. printer.type
    return printer
end

---@param line string
function scalar:comment(line)
    self.out:line(text.comment(line, "//"))
end

---@param counter string
---@param count integer
function scalar:loop(counter, count)
    self.out:printf("for %s in 0..%dusize {", counter, count)
end

---@param head string
function scalar:open(head)
    self.out:line(head, " {")
    self.out:indent()
end

-- Places.

-- Every table has its name in capitals.
---@param name string
---@return string
function scalar:pooled_name(name)
    return loops.pooled_name(self, name:upper())
end

-- The least and the greatest position of a cursor that moves.
---@param cursor Cursor
---@return integer
---@return integer
function scalar:reach(cursor)
    self.reaches = self.reaches or {}
    if not self.reaches[cursor] then
        local low, high = math.maxinteger, math.mininteger
        for _, start in ipairs(cursor.offsets or { cursor.start }) do
            low, high = math.min(low, start), math.max(high, start)
        end
        for loop, stride in ipairs(cursor.strides) do
            local way = stride * (self.stage.loops[loop] - 1)
            low, high = low + math.min(way, 0), high + math.max(way, 0)
        end
        self.reaches[cursor] = { low, high }
    end
    return table.unpack(self.reaches[cursor])
end

-- What is added to a cursor's positions, since an index cannot be negative.
---@param cursor Cursor
---@return integer
function scalar:bias(cursor)
    return cursor.moves and math.max(-self:reach(cursor), 0) or 0
end

---@param cursor Cursor
---@return integer[]|false
function scalar:offsets(cursor)
    local biased = cursor.offsets and {}
    for round, offset in ipairs(cursor.offsets or {}) do
        biased[round] = offset + self:bias(cursor)
    end
    return biased
end

---@param cursor Cursor
---@return string
function scalar:listed(cursor)
    return loops.listed(self, cursor) .. " as usize"
end

---@param cursor Cursor
---@return string
function scalar:position(cursor)
    return loops.position(self, cursor.offsets and cursor
        or { start = cursor.start + self:bias(cursor), strides = cursor.strides })
end

---@param cursor Cursor
---@param offset integer
---@return string
function scalar:place(cursor, offset)
    return loops.place(self, cursor, offset - self:bias(cursor))
end

-- Statements.

---@param name string
---@param value string
function scalar:let(name, value)
    self.out:line("let ", name, " = ", value, ";")
end

---@param number Number
---@return string
function scalar:literal(number)
    return number.text .. self.type
end

---@param cursor Cursor
---@param offset integer
---@return string
function scalar:cell(cursor, offset)
    local reader, place = cells.reader(self.fn, cursor.array), self:place(cursor, offset)
    return reader and reader .. "(" .. place .. ")" or place
end

---@param cursor Cursor
---@param offset integer
---@param value string
function scalar:store(cursor, offset, value)
    local writer, place = cells.writer(self.fn, cursor.array), self:place(cursor, offset)
    if writer then
        self.out:printf("%s = %s(%s, %s);", place, writer, place, value)
    else
        self.out:line(place, cursor.array.accumulates and " += " or " = ", value, ";")
    end
end

-- Tables and work arrays.

---@param about Table
function scalar:define_table(about)
    local type = about.cursor and "u16" or self.type
    for _, entry in ipairs(about.entries or {}) do
        type = entry < 1 << 16 and type or "u32"
    end
    self:list(("static %s: [%s; %d] = ["):format(about.name, type, about.length), about, "];")
end

---@param array Array
function scalar:declare_work(array)
    self:let(array.name, ("&mut [%s; %d][..]"):format(self.zero, array.length))
end

-- Functions.

-- The cells of an array that the program may touch.
---@param array Array|Argument
---@return integer
function scalar:span(array)
    for _, argument in ipairs(self.fn.arguments) do
        if argument.name == array.name then
            return (self.program.transforms - 1) * argument.distance + argument.length
        end
    end
    return array.length
end

-- Cuts a slice to a known length, which lets the compiler drop the checks of its indices.
---@param array Array|Argument
function scalar:take(array)
    local name = cells.name(array)
    self:let(name, ("&%s%s[..%d]"):format(array.read_only and "" or "mut ", name,
        self:span(array)))
end

-- So does a bound on a cursor.
---@param cursor Cursor
function scalar:bound(cursor)
    self.out:printf("assert!(%s < %d);", self:cursor_name(cursor),
        select(2, self:reach(cursor)) + self:bias(cursor) + 1)
end

---@param cursor Cursor
function scalar:set_cursor(cursor)
    loops.set_cursor(self, cursor)
    if cursor.offsets and self:inlines(self.stage.parts[1]) then
        self:bound(cursor)
    end
end

-- Parts stay apart otherwise, since one huge block is slow to compile.
---@param part Part
---@return boolean
function scalar:inlines(part)
    return #part.stage.parts == 1 and (#part.stage.loops > 0 or #self.program.stages == 1
        or part.instruction_count <= self.SHORT_PART)
end

---@param index integer
---@return string
function scalar:part_name(index)
    return ("%s_stage%d_part%d"):format(self.prefix, self.stage.index, index)
end

-- What a part's function is given: the arrays that are no tables, and the cursors that move.
---@param part Part
---@return Array[]
---@return Cursor[]
function scalar:part_inputs(part)
    local arrays, cursors, seen = {}, {}, {}
    for _, cursor in ipairs(part.cursors) do
        local array = cursor.array
        arrays[#arrays + 1] = array.kind ~= "table" and not seen[array] and array or nil
        cursors[#cursors + 1] = cursor.moves and cursor or nil
        seen[array] = true
    end
    return arrays, cursors
end

---@param part Part
---@param name string
function scalar:open_part(part, name)
    local arrays, cursors = self:part_inputs(part)
    local parameters = {}
    for _, array in ipairs(arrays) do
        parameters[#parameters + 1] = cells.parameter(array, "%s")
    end
    for _, cursor in ipairs(cursors) do
        parameters[#parameters + 1] = self:cursor_name(cursor) .. ": usize"
    end
    self:open(("fn %s(%s)"):format(name, table.concat(parameters, ", ")))
    for _, array in ipairs(arrays) do
        self:take(array)
    end
    for _, cursor in ipairs(cursors) do
        self:bound(cursor)
    end
end

---@param part Part
---@param index integer
function scalar:run_part(part, index)
    if self:inlines(part) then
        return self:body(part)
    end
    local arrays, cursors = self:part_inputs(part)
    local arguments = {}
    for _, array in ipairs(arrays) do
        arguments[#arguments + 1] = cells.name(array)
    end
    for _, cursor in ipairs(cursors) do
        arguments[#arguments + 1] = self:cursor_name(cursor)
    end
    self.out:printf("%s(%s);", self:part_name(index), table.concat(arguments, ", "))
end

---@param counted boolean whether it takes a count of transforms
---@return string
function scalar:parameters(counted)
    local list = {}
    for index, argument in ipairs(self.fn.arguments) do
        list[index] = cells.parameter(argument, "%s")
    end
    list[#list + 1] = counted and "count: usize" or nil
    list[#list + 1] = self.fn.work and ("work: &mut [%s]"):format(self.type) or nil
    return table.concat(list, ", ")
end

---@param head string
function scalar:define_program(head)
    self:tables()
    for _, stage in ipairs(self.program.stages) do
        self.stage = stage
        for index, part in ipairs(stage.parts) do
            if not self:inlines(part) then
                self.out:line("#[inline(never)]")
                self:open_part(part, self:part_name(index))
                self:body(part)
                self:close()
                self.out:line()
            end
        end
    end
    self:open(("%s(%s)"):format(head, self:parameters(false)))
    for _, array in ipairs(self.program.arrays) do
        if array.kind == "data" or array.argument then
            self:take(array)
        end
    end
    self:run()
    self:close()
end

-- Each program takes as many whole groups as are left.
function scalar:define_batch()
    local arguments = {}
    for index, argument in ipairs(self.fn.arguments) do
        local name, distance = cells.name(argument), argument.distance
        arguments[index] = distance == 0 and name
            or ("&%s%s[done * %d..]"):format(argument.read_only and "" or "mut ", name, distance)
    end
    arguments[#arguments + 1] = self.fn.work and "work" or nil
    self:open(("pub(super) fn run(%s)"):format(self:parameters(true)))
    self:let("mut done", "0")
    for _, program in ipairs(self.version.programs) do
        local group = program.transforms
        self:open(group == 1 and "while done < count" or "while count - done >= " .. group)
        self.out:printf("by%d(%s);\ndone += %d;", group, table.concat(arguments, ", "), group)
        self:close()
    end
    self:close()
end

function scalar:define()
    cells.define(self.fn, self.out)
    if not self.fn.batch then
        self.prefix = "one"
        return self:define_program("pub(super) fn run")
    end
    for _, program in ipairs(self.version.programs) do
        self.program, self.prefix = program, "by" .. program.transforms
        self:define_program("fn " .. self.prefix)
        self.out:line()
    end
    self:define_batch()
end

return scalar
