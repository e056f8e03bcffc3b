-- The frame that all dialects of C share: a function's versions, programs, tables, loops and parts.
local hints = require "c.hints"
local text = require "text"

---@class Structure: Dialect
local structure = require("c.dialect"):extend()

local phrase = text.phrase

local WIDTH = 96

-- Tables.

-- What stands before the type of a table.
---@return string
function structure:table_storage()
    return "static const"
end

---@param declaration string
---@param entries (string|integer)[]
function structure:initialized(declaration, entries)
    self.out:line(declaration, "[", #entries, "] = {")
    self.out:indent()
    local items = {}
    for index, entry in ipairs(entries) do
        items[index] = "" .. entry
    end
    self.out:line(table.concat(text.fill(items, WIDTH, ","), "\n"))
    self.out:dedent()
    self.out:line("};\n")
end

-- The cursors that a part's statements mention.
---@param part Part
---@return Cursor[]
function structure:cursors(part)
    return part.cursors
end

-- The cursors that any part of a stage mentions.
---@param stage Stage
---@return Cursor[]
function structure:stage_cursors(stage)
    self.stage = stage
    local seen, cursors = {}, {}
    for _, part in ipairs(stage.parts) do
        for _, cursor in ipairs(self:cursors(part)) do
            cursors[#cursors + 1] = not seen[cursor] and cursor or nil
            seen[cursor] = true
        end
    end
    return cursors
end

---@return table<Array, boolean>
function structure:used_arrays()
    local used = {}
    for _, stage in ipairs(self.program.stages) do
        for _, cursor in ipairs(self:stage_cursors(stage)) do
            used[cursor.array] = true
        end
    end
    return used
end

function structure:tables()
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        if array.kind == "table" and used[array] then
            self:initialized(phrase(self:alignment(array), self:table_storage(),
                self:element_type(array), self:array_name(array)), self:entries(array))
        end
    end
end

---@param cursor Cursor
---@return string
function structure:offsets_name(cursor)
    return ("%s_stage%d_offsets%d"):format(self.prefix, self.stage.index, cursor.index)
end

---@param cursor Cursor
function structure:offsets_table(cursor)
    local largest = 0
    for _, offset in ipairs(cursor.offsets) do
        largest = math.max(largest, offset)
    end
    local bits = largest < 1 << 8 and 8 or largest < 1 << 16 and 16 or 32
    local declaration = ("uint%d_t %s"):format(bits, self:offsets_name(cursor))
    self:initialized(phrase(self:table_storage(), declaration), cursor.offsets)
end

-- Parts and stages.

-- Whether a part's statements stand in the program's own function.
---@param part Part
---@return boolean
function structure:inlines(part)
    return #part.stage.parts == 1 and (#part.stage.loops > 0 or #self.program.stages == 1)
end

---@param index integer
---@return string
function structure:part_name(index)
    local stage = #self.program.stages > 1 and "_stage" .. self.stage.index or ""
    return self.prefix .. stage .. (#self.stage.parts > 1 and "_part" .. index or "")
end

-- A part takes the pointers that it uses, but for those to tables that it can name.
---@param part Part
---@return string parameters
---@return string arguments
function structure:part_pointers(part)
    local parameters, arguments, seen = {}, {}, {}
    for _, cursor in ipairs(self:cursors(part)) do
        local name = self:pointer(cursor)
        if not seen[name] and (cursor.moves or cursor.array.kind ~= "table") then
            seen[name] = true
            parameters[#parameters + 1] = self:pointer_declaration(cursor)
            arguments[#arguments + 1] = cursor.moves and name or self:array_name(cursor.array)
        end
    end
    return #parameters > 0 and table.concat(parameters, ", ") or "void",
        table.concat(arguments, ", ")
end

-- Which macros of c.hints stand before a part's function.
---@return string[]
function structure:part_hints()
    local singles = self.version.bits == 0 and not self.fn.fixed and not self.stage.paired
    return { "AMQFT_NOINLINE", singles and "AMQFT_SINGLES" or nil }
end

-- What the stage needs outside the program's function.
function structure:stage_definitions()
    if self.stage.paired and #self.stage.parts > 1 then
        self.out:line(text.block_comment(
            "x and y are the same array. Two names help compilers to work on one point at a time."))
    end
    for _, cursor in ipairs(self:stage_cursors(self.stage)) do
        if cursor.offsets then
            self:offsets_table(cursor)
        end
    end
    for index, part in ipairs(self.stage.parts) do
        if not self:inlines(part) then
            self:open(self:part_name(index), self:part_pointers(part),
                table.concat(self:part_hints(), " "))
            self:body(part)
            self:close()
            self.out:line()
        end
    end
end

-- Where a cursor that moves stands in the current round.
---@param cursor Cursor
---@return string
function structure:position(cursor)
    if cursor.offsets then
        return self:offsets_name(cursor) .. "[i1]"
    end
    local sum = cursor.start ~= 0 and " + " .. cursor.start or ""
    for loop, stride in ipairs(cursor.strides) do
        if stride ~= 0 then
            local size = math.abs(stride)
            sum = sum .. (stride < 0 and " - " or " + ") .. (size == 1 and "" or size .. " * ")
                .. "i" .. loop
        end
    end
    sum = sum:gsub("^ %+ ", "")
    return sum:find(" [-+] ") and "(" .. sum .. ")" or sum
end

function structure:run_stage()
    local out, stage = self.out, self.stage
    if stage.purpose then
        out:line(text.block_comment(stage.purpose))
    end
    local blocks = {}
    for loop, rounds in ipairs(stage.loops) do
        blocks[loop] = ("for (size_t i%d = 0; i%d < %d; i%d++) {"):format(loop, loop, rounds, loop)
    end
    -- Each part numbers its variables from 0.
    local shares_scope = #stage.parts > 1 or #blocks == 0 and #self.program.stages > 1
    for _, block in ipairs(blocks) do
        out:line(block)
        out:indent()
    end
    for _, cursor in ipairs(self:stage_cursors(stage)) do
        if cursor.moves then
            out:printf("%s = %s + %s;", self:pointer_declaration(cursor),
                self:array_name(cursor.array), self:position(cursor))
        end
    end
    for index, part in ipairs(stage.parts) do
        if not self:inlines(part) then
            out:line(self:call(self:part_name(index), select(2, self:part_pointers(part))))
        elseif shares_scope then
            out:line("{")
            out:indent()
            self:body(part)
            self:close()
        else
            self:body(part)
        end
    end
    for _ in ipairs(blocks) do
        self:close()
    end
end

-- Programs and versions.

---@param array Array
---@return string
function structure:work_declaration(array)
    return phrase(self:alignment(array), self:element_type(array), array.name)
        .. "[" .. array.length .. "]"
end

---@param name string
function structure:define_program(name)
    self:tables()
    for _, stage in ipairs(self.program.stages) do
        self.stage = stage
        self:stage_definitions()
    end
    self:open(name, self:parameters(false))
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        if array.kind == "work" and used[array] then
            self.out:line(self:work_declaration(array), ";")
        elseif array.kind == "data" and not used[array] then
            self.out:printf("(void)%s;", array.name)
        end
    end
    self:locals()
    for _, stage in ipairs(self.program.stages) do
        self.stage = stage
        self:run_stage()
    end
    self:close()
end

-- Each program takes as many whole groups as are left.
---@param name string
---@param prefix string
function structure:define_batch(name, prefix)
    local out, arrays = self.out, self.fn.arrays
    for _, program in ipairs(self.version.programs) do
        self.program, self.prefix = program, prefix .. "_by" .. program.transforms
        self:define_program(self.prefix)
        out:line()
    end
    self:open(name, self:parameters(true))
    for _, program in ipairs(self.version.programs) do
        local group = program.transforms
        local step = " += " .. group * self.fn.length
        out:printf("for (; count >= %d; count -= %d, %s)", group, group,
            table.concat(arrays, step .. ", ") .. step)
        out:line("    ", self:call(prefix .. "_by" .. group, table.concat(arrays, ", ")))
    end
    self:close()
end

-- Prints a version in its own dialect, as a function with the public one's parameters.
---@param version Version
---@param name string
function structure:define(version, name)
    local fn = self.fn
    local dialect = self.template:dialect(fn, version):new(self, fn, version)
    local suffix = version.bits == 0 and "_scalar" or "_v" .. version.bits
    dialect.program = version.programs[1]
    dialect.prefix = #fn.versions == 1 and fn.name or fn.name .. suffix
    dialect:prologue()
    if fn.batch then
        dialect:define_batch(name, dialect.prefix)
    else
        dialect:define_program(name)
    end
    dialect:epilogue()
end

-- The rest is asked of the widest version's dialect only.

---@return string[]
function structure:includes()
    local counts, indexes = self.fn.batch, self.fn.fixed
    for _, version in ipairs(self.fn.versions) do
        for _, program in ipairs(version.programs) do
            for _, stage in ipairs(program.stages) do
                counts = counts or #stage.loops > 0
                for _, cursor in ipairs(stage.cursors) do
                    indexes = indexes or cursor.offsets
                end
            end
        end
    end
    local headers = { counts and "<stddef.h>" or nil }
    headers[#headers + 1] = indexes and "<stdint.h>" or nil
    return headers
end

---@param headers string[]
function structure:include(headers)
    local any = false
    for _, header in ipairs(headers) do
        if self:once(header) then
            self.out:line("#include ", header)
            any = true
        end
    end
    self.out:write(any and "\n" or "")
end

function structure:preamble()
    for _, version in ipairs(self.fn.versions) do
        local dialect = self.template:dialect(self.fn, version):new(self, self.fn, version)
        for _, program in ipairs(version.programs) do
            for _, stage in ipairs(program.stages) do
                dialect.program, dialect.stage = program, stage
                for _, part in ipairs(stage.parts) do
                    for _, name in ipairs(dialect:inlines(part) and {} or dialect:part_hints()) do
                        self.out:write(self:once(name) and hints[name] .. "\n" or "")
                    end
                end
            end
        end
    end
end

-- Prints every version, and the public function.
function structure:definitions()
    self:define(self.fn.versions[1], self.fn.name)
end

return structure
