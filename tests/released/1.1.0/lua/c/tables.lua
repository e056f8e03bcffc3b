-- The tables of a program in C: its constants, and the positions of cursors that move unevenly.
local text = require "text"

---@class Tables: Dialect
local tables = require("c.dialect"):extend()

local phrase = text.phrase

local WIDTH = 116

-- What stands before the type of a table.
---@return string
function tables:table_storage()
    local piece = self.template.table_attributes
    return phrase(piece and piece(self.template, self.job) or "", "static const")
end

-- What follows the digits of a constant.
---@return string
function tables:literal_suffix()
    return self.fn.type == "float" and "f" or ""
end

-- A table's entries, for a dialect that has its own. Without them its numbers are printed, which
-- takes no Lua value for each.
---@param _array Array
---@return (string|integer)[]|false
function tables:entries(_array)
    return false
end

---@param declaration string
---@param entries (string|integer)[]|false
---@param array? Array the table whose numbers stand in for them
function tables:initialized(declaration, entries, array)
    local out = self.out
    out:line(declaration, "[", entries and #entries or array.length, "] = {")
    out:indent()
    if entries then
        local items = {}
        for index, entry in ipairs(entries) do
            items[index] = "" .. entry
        end
        out:line(table.concat(text.fill(items, WIDTH, ","), "\n"))
    else
        for run in array.lines(WIDTH, self:literal_suffix()) do
            out:line(run)
        end
    end
    out:dedent()
    out:line("};\n")
end

-- The cursors that a part's statements mention.
---@param part Part
---@return Cursor[]
function tables:cursors(part)
    return part.cursors
end

-- The cursors that any part of a stage mentions.
---@param stage Stage
---@return Cursor[]
function tables:stage_cursors(stage)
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

-- For each array that is used: the indices of the stages that use it, and whether a cursor moves
-- through it.
---@return table<Array, {moves: boolean, [integer]: integer}>
function tables:used_arrays()
    local used = {}
    for index, stage in ipairs(self.program.stages) do
        for _, cursor in ipairs(self:stage_cursors(stage)) do
            local users = used[cursor.array] or {}
            users[#users + 1] = users[#users] ~= index and index or nil
            users.moves, used[cursor.array] = users.moves or cursor.moves, users
        end
    end
    return used
end

function tables:tables()
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        local users = used[array]
        if array.kind == "table" and users then
            local stages = #self.program.stages == 1 and ""
                or (#users > 1 and " of stages " or " of stage ") .. table.concat(users, ", ")
            self.out:line(text.block_comment(users.moves
                and "Twiddles and other factors" .. stages .. ": a row for each round of the loops."
                or "The constants" .. stages .. "."))
            self:initialized(phrase(self:alignment(array), self:table_storage(),
                self:element_type(array), self:array_name(array)), self:entries(array), array)
        end
    end
end

---@param cursor Cursor
---@return string
function tables:offsets_name(cursor)
    return ("%s_stage%d_%s"):format(self.prefix, self.stage.index, (self:pointer(cursor)))
end

---@param cursor Cursor
---@return string
function tables:offsets_type(cursor)
    local largest = 0
    for _, offset in ipairs(cursor.offsets) do
        if offset < 0 then
            return "int32_t"
        end
        largest = math.max(largest, offset)
    end
    return largest < 1 << 8 and "uint8_t" or largest < 1 << 16 and "uint16_t" or "uint32_t"
end

---@param cursor Cursor
function tables:offsets_table(cursor)
    self.out:line(text.block_comment(("Where %s stands in %s in each round of stage %d."):format(
        self:pointer(cursor), cursor.array.kind == "table" and "its table" or cursor.array.name,
        self.stage.index)))
    self:initialized(phrase(self:table_storage(), self:offsets_type(cursor),
        self:offsets_name(cursor)), cursor.offsets)
end

return tables
