-- Prints a program's tables: its constants, and the positions of cursors that move unevenly. Equal
-- tables are printed once, whichever stages and functions use them. These are methods of `loops`.
local text = require "text"

---@class Table
---@field name string
---@field purpose string a sentence for a comment
---@field length integer
---@field array Array|false if it holds constants
---@field cursor Cursor|false if it holds the positions of this cursor, which are integers
---@field entries (string|integer)[]|false or else they are the array's numbers

---@class Tables
---@field define_table fun(self: Tables, about: Table) prints one, as a rule with list()
local tables = { TABLE_WIDTH = 116 }

-- A table's entries, for a language that has its own. Without them its numbers are printed, which
-- takes no Lua value for each.
---@param _array Array
---@return (string|integer)[]|false
function tables:entries(_array)
    return false
end

---@param cursor Cursor
---@return integer[]|false
function tables:offsets(cursor)
    return cursor.offsets
end

-- Prints a table's entries between two lines.
---@param opening string
---@param about Table
---@param ending string
---@param suffix? string of each of an array's numbers
function tables:list(opening, about, ending, suffix)
    local out = self.out
    out:line(opening)
    out:indent()
    if about.entries then
        local items = {}
        for index, entry in ipairs(about.entries) do
            items[index] = "" .. entry
        end
        out:line(table.concat(text.fill(items, self.TABLE_WIDTH, ","), "\n"))
    else
        for run in about.array.lines(self.TABLE_WIDTH, suffix) do
            out:line(run)
        end
    end
    out:dedent()
    out:line(ending, "\n")
end

-- The pool.

-- Two tables can be one only if they have the same scope.
---@param _about Table
---@return string
function tables:table_scope(_about)
    return ""
end

-- A table's text in pieces, so that a long one need not be held.
---@param about Table
---@return fun(): string?
local function pieces(about)
    return about.entries and table.concat(about.entries, ","):gmatch(".+")
        or about.array.lines(tables.TABLE_WIDTH)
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
---@param about Table
function tables:pooled(about)
    local key = table.concat({ about.entries and "entries" or "numbers", self:table_scope(about),
        about.length, pieces(about)() }, "\n")
    self.printed[key] = self.printed[key] or {}
    for _, known in ipairs(self.printed[key]) do
        -- The key has all of a list of entries, but only the start of an array's numbers.
        if about.entries or same_pieces(pieces(about), pieces(known)) then
            self.printed["name of " .. about.name] = known.name
            return
        end
    end
    table.insert(self.printed[key], { name = about.name, array = about.array })
    self:comment(about.purpose)
    self:define_table(about)
end

---@param name string
---@return string
function tables:pooled_name(name)
    return self.printed["name of " .. name] or name
end

-- The two kinds.

function tables:constant_tables()
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        local users = used[array]
        if array.kind == "table" and users then
            local entries = self:entries(array)
            local stages = #self.program.stages == 1 and ""
                or (#users > 1 and " of stages " or " of stage ") .. table.concat(users, ", ")
            self:pooled({
                name = self:array_name(array), array = array, cursor = false, entries = entries,
                length = entries and #entries or array.length,
                purpose = users.moves and "Twiddles and other factors" .. stages
                    .. ": a row for each round of the loops." or "The constants" .. stages .. ".",
            })
        end
    end
end

---@param cursor Cursor one of the current stage
---@return string
function tables:offsets_name(cursor)
    return self:pooled_name(("%s_stage%d_%s"):format(self.prefix, self.stage.index,
        self:cursor_name(cursor)))
end

---@param stage Stage
function tables:offset_tables(stage)
    for _, cursor in ipairs(self:stage_cursors(stage)) do
        local offsets, array = self:offsets(cursor), cursor.array
        if offsets then
            self:pooled({
                name = self:offsets_name(cursor), array = false, cursor = cursor, entries = offsets,
                length = #offsets,
                purpose = ("Where %s stands in %s in each round of stage %d."):format(
                    self:cursor_name(cursor),
                    array.kind == "table" and "its table" or self:array_name(array), stage.index),
            })
        end
    end
end

-- Prints all that the program's function needs before it.
function tables:tables()
    self:constant_tables()
    for _, stage in ipairs(self.program.stages) do
        self:offset_tables(stage)
    end
end

return tables
