-- Prints a program with its stages, loops and tables. A language extends this class and says how a
-- loop, an assignment, a table and a work array are spelt: see docs/templates.md.
local statements = require "statements"
local tables = require "tables"

---@class Loops: Statements, Tables
---@field out Writer
---@field program Program the one being printed
---@field stage Stage the one being printed
---@field prefix string starts the names of the program's tables
---@field printed table<string, any> what the file has so far
---@field shared_loops integer how many of the stage's loops are open already
---@field closing string|false the line that ends a block
---@field renamed table<string, string> other names for arrays whose own are keywords
---@field comment fun(self: Loops, line: string) prints a comment
---@field loop fun(self: Loops, counter: string, count: integer) prints the head of a loop from 0
---@field declare_work fun(self: Loops, array: Array) prints a local array
local loops = { shared_loops = 0, closing = false, renamed = {} }

---@param class table
---@param ... table whose methods it takes as its own
---@return table
local function mixed(class, ...)
    for _, methods in ipairs({ ... }) do
        for name, method in pairs(methods) do
            assert(rawget(class, name) == nil, "two tables define " .. name)
            class[name] = method
        end
    end
    class.__index = class
    return class
end

-- A class that inherits from this one, and has the methods of the given tables as its own.
---@param ... table
---@return Loops
function loops:extend(...)
    return mixed(setmetatable({}, self), ...)
end

---@param out Writer
---@param program Program
---@param prefix string such as the function's name
---@return Loops
function loops:new(out, program, prefix)
    return setmetatable({ out = out, program = program, prefix = prefix, printed = {} }, self)
end

-- What is used.

-- The cursors that a part's statements mention.
---@param part Part
---@return Cursor[]
function loops:cursors(part)
    return part.cursors
end

-- The cursors that any part of a stage mentions.
---@param stage Stage
---@return Cursor[]
function loops:stage_cursors(stage)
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
function loops:used_arrays()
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

-- Names and places.

---@param cursor Cursor
---@return string
local function role(cursor)
    return cursor.array.kind == "table" and "tw" or cursor.reads == cursor.writes and "io"
        or cursor.reads and "src" or "dst"
end

-- The cursors that have a variable of their own: those that move, which are called by their role.
---@param stage Stage
---@return table<Cursor, string>
function loops:name_cursors(stage)
    local names, total, count = {}, {}, {}
    for _, cursor in ipairs(stage.cursors) do
        total[role(cursor)] = (total[role(cursor)] or 0) + (cursor.moves and 1 or 0)
    end
    for _, cursor in ipairs(stage.cursors) do
        local stem = role(cursor)
        if cursor.moves then
            count[stem] = (count[stem] or 0) + 1
            names[cursor] = total[stem] > 1 and stem .. count[stem] or stem
        end
    end
    return names
end

---@param cursor Cursor one of the current stage
---@return string?
function loops:cursor_name(cursor)
    if self.named_stage ~= self.stage then
        self.named_stage, self.cursor_names = self.stage, self:name_cursors(self.stage)
    end
    return self.cursor_names[cursor]
end

---@param array Array|Argument
---@return string
function loops:array_name(array)
    return array.role == "table" and self:pooled_name(self.prefix .. "_" .. array.name)
        or self.renamed[array.name] or array.name
end

---@param name string
---@param distance integer
---@return string
function loops.moved(name, distance)
    return distance == 0 and name or name .. (distance < 0 and " - " or " + ") .. math.abs(distance)
end

---@param array string
---@param index string from 0
---@return string
function loops:element(array, index)
    return array .. "[" .. index .. "]"
end

---@param cursor Cursor
---@param offset integer
---@return string
function loops:place(cursor, offset)
    local name = self:cursor_name(cursor)
    return self:element(self:array_name(cursor.array),
        name and self.moved(name, offset) or tostring(cursor.start + offset))
end

-- The entry of a cursor's offsets for the current round.
---@param cursor Cursor
---@return string
function loops:listed(cursor)
    return self:element(self:offsets_name(cursor), "i" .. self.stage.listed_loop)
end

-- Where a cursor that moves stands in the current round.
---@param cursor Cursor
---@return string
function loops:position(cursor)
    local sum = cursor.offsets and " + " .. self:listed(cursor)
        or cursor.start ~= 0 and " + " .. cursor.start or ""
    for loop, stride in ipairs(cursor.strides) do
        if stride ~= 0 then
            local size = math.abs(stride)
            sum = sum .. (stride < 0 and " - " or " + ") .. (size == 1 and "" or size .. " * ")
                .. "i" .. loop
        end
    end
    return (sum:gsub("^ %+ ", ""):gsub("^ %- ", "0 - "))
end

-- Stages.

-- Before and after a stage's loops.
function loops:before_stage() end
function loops:after_stage() end

---@param loop integer one of the stage's
function loops:open_loop(loop)
    self:loop("i" .. loop, self.stage.loops[loop])
    self.out:indent()
end

function loops:close()
    self.out:dedent()
    if self.closing then
        self.out:line(self.closing)
    end
end

---@param cursor Cursor one that moves
function loops:set_cursor(cursor)
    self:let(self:cursor_name(cursor), self:position(cursor))
end

---@param part Part
---@param _index integer
function loops:run_part(part, _index)
    self:body(part)
end

-- What stands inside a stage's loops.
function loops:run_round()
    local stage = self.stage
    for _, cursor in ipairs(self:stage_cursors(stage)) do
        if cursor.moves then
            self:set_cursor(cursor)
        end
    end
    for index, part in ipairs(stage.parts) do
        self:run_part(part, index)
    end
end

function loops:run_stage()
    local stage = self.stage
    if stage.purpose then
        self:comment((#self.program.stages > 1 and "Stage " .. stage.index .. ": " or "")
            .. stage.purpose)
    end
    self:before_stage()
    for loop = self.shared_loops + 1, #stage.loops do
        self:open_loop(loop)
    end
    self:run_round()
    for _ = self.shared_loops + 1, #stage.loops do
        self:close()
    end
    self:after_stage()
end

-- How many of a stage's loops are those of the one before it.
---@param stage Stage?
---@return integer
function loops:joined_loops(stage)
    return stage and math.min(stage.shared_loops, #stage.loops) or 0
end

function loops:run_stages()
    local all = self.program.stages
    for index, stage in ipairs(all) do
        self.stage = stage
        local kept = self:joined_loops(all[index + 1])
        if kept > self.shared_loops then
            self:comment("These stages share a loop, and so the cache.")
        end
        while self.shared_loops < kept do
            self.shared_loops = self.shared_loops + 1
            self:open_loop(self.shared_loops)
        end
        self:run_stage()
        while self.shared_loops > kept do
            self:close()
            self.shared_loops = self.shared_loops - 1
        end
    end
end

-- Declares the work arrays that the caller does not pass.
function loops:work_arrays()
    local used = self:used_arrays()
    for _, array in ipairs(self.program.arrays) do
        if array.kind == "work" and used[array] and not array.argument then
            self:declare_work(array)
        end
    end
end

-- Prints the body of the program's function.
function loops:run()
    self:work_arrays()
    self:run_stages()
end

return mixed(loops, statements, tables)
