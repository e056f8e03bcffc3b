-- The tables of a program in C: its constants, and the positions of cursors that move unevenly.
local dialect = require "c.dialect"
local text = require "text"

---@class Tables: Dialect
local tables = dialect:extend()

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

-- The pool: a file has each table once, whichever stages and functions use it.

-- Equal for two versions that the preprocessor keeps or drops together.
---@return string
function tables:pool_scope()
    local fn, conditions = self.fn, {}
    if #fn.versions == 1 then
        return ""
    end
    for index, version in ipairs(fn.versions) do
        conditions[index] = (version == self.version and "this " or "")
            .. (version.bits > 0 and self:dialect_of(version):condition() or "")
    end
    return fn.simd .. table.concat(conditions, "\n")
end

-- A table's text in pieces, so that a long one need not be held.
---@param entries (string|integer)[]|false
---@param array? Array
---@return fun(): string?
local function pieces(entries, array)
    return entries and table.concat(entries, ","):gmatch(".+") or array.lines(WIDTH)
end

---@param first fun(): string?
---@param second fun(): string?
---@return boolean
local function same_pieces(first, second)
    for piece in first do
        if piece ~= second() then
            return false
        end
    end
    return second() == nil
end

-- Prints a table, unless an equal one is in reach. Then its name stands for that one.
---@param comment string
---@param qualifiers string all that stands before the name
---@param name string
---@param entries (string|integer)[]|false
---@param array? Array
function tables:pooled(comment, qualifiers, name, entries, array)
    local key = table.concat({ entries and "entries" or "numbers", self:pool_scope(),
        qualifiers, entries and #entries or array.length, pieces(entries, array)() }, "\n")
    self.printed[key] = self.printed[key] or {}
    for _, known in ipairs(self.printed[key]) do
        -- The key has all of a list of entries, but only the start of an array's numbers.
        if entries or same_pieces(pieces(false, array), pieces(false, known.array)) then
            self.printed["name of " .. name] = known.name
            return
        end
    end
    table.insert(self.printed[key], { name = name, array = array })
    self.out:line(text.block_comment(comment))
    self:initialized(phrase(qualifiers, name), entries, array)
end

---@param name string
---@return string
function tables:pooled_name(name)
    return self.printed["name of " .. name] or name
end

---@param array Array
---@return string
function tables:array_name(array)
    return self:pooled_name(dialect.array_name(self, array))
end

function tables:tables()
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        local users = used[array]
        if array.kind == "table" and users then
            local stages = #self.program.stages == 1 and ""
                or (#users > 1 and " of stages " or " of stage ") .. table.concat(users, ", ")
            self:pooled(users.moves
                and "Twiddles and other factors" .. stages .. ": a row for each round of the loops."
                or "The constants" .. stages .. ".",
                phrase(self:alignment(array), self:table_storage(), self:element_type(array)),
                self:array_name(array), self:entries(array), array)
        end
    end
end

---@param cursor Cursor
---@return string
function tables:offsets_name(cursor)
    return self:pooled_name(("%s_stage%d_%s"):format(self.prefix, self.stage.index,
        (self:pointer(cursor))))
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
    self:pooled(("Where %s stands in %s in each round of stage %d."):format(
        self:pointer(cursor), cursor.array.kind == "table" and "its table" or cursor.array.name,
        self.stage.index), phrase(self:table_storage(), self:offsets_type(cursor)),
        self:offsets_name(cursor), cursor.offsets)
end

return tables
