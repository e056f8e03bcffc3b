-- The stages of a program in C: their loops, their pointers, and the functions of their parts.
local text = require "text"

---@class Stages: Tables
---@field shared_loops integer how many of the stage's loops are open already
local stages = require("c.tables"):extend()

stages.shared_loops = 0

-- Whether a part's statements stand in the program's own function.
---@param part Part
---@return boolean
function stages:inlines(part)
    return #part.stage.parts == 1 and (#part.stage.loops > 0 or #self.program.stages == 1)
end

---@param index integer
---@return string
function stages:part_name(index)
    local stage = #self.program.stages > 1 and "_stage" .. self.stage.index or ""
    return self.prefix .. stage .. (#self.stage.parts > 1 and "_part" .. index or "")
end

-- A part takes the pointers that it uses, but for those to tables that it can name.
---@param part Part
---@return string parameters
---@return string arguments
function stages:part_pointers(part)
    local passed, seen, ways = {}, {}, {}
    for _, cursor in ipairs(self:cursors(part)) do
        local name = self:pointer(cursor)
        if not seen[name] and (cursor.moves or cursor.array.kind ~= "table") then
            seen[name], ways[cursor.array] = true, (ways[cursor.array] or 0) + 1
            passed[#passed + 1] = cursor
        end
    end
    local parameters, arguments = {}, {}
    for index, cursor in ipairs(passed) do
        local name, array = self:pointer(cursor), self:array_name(cursor.array)
        local alone = ways[cursor.array] == 1 and cursor.array.kind ~= "table"
        parameters[index] = self:pointer_declaration(cursor, alone and self:restrict() or "")
        arguments[index] = (cursor.moves or name == array) and name
            or array .. " + " .. self.ODD_POINT
    end
    return #parameters > 0 and table.concat(parameters, ", ") or "void",
        table.concat(arguments, ", ")
end

-- Which macros of c.hints stand before a part's function.
---@return string[]
function stages:part_hints()
    local singles = self.version.bits == 0 and not self.fn.fixed and not self.stage.paired
    return { "AMQFT_NOINLINE", singles and "AMQFT_SINGLES" or nil }
end

-- What the stage needs outside the program's function.
function stages:stage_definitions()
    for _, cursor in ipairs(self:stage_cursors(self.stage)) do
        local name, array = self:pointer(cursor), self:array_name(cursor.array)
        if cursor.offsets then
            self:offsets_table(cursor)
        elseif not cursor.moves and name ~= array then
            self.out:line(text.block_comment({
                ("%s is %s + %d, and reaches the odd points. With a pointer for those, compilers")
                    :format(name, array, self.ODD_POINT),
                "work on one complex point at a time, and do not try to join neighbours." }))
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
function stages:position(cursor)
    local sum = cursor.start ~= 0 and " + " .. cursor.start or ""
    if cursor.offsets then
        sum = " + " .. self:entry(("%s[i%d]"):format(self:offsets_name(cursor),
            self.stage.listed_loop), self:offsets_type(cursor))
    end
    for loop, stride in ipairs(cursor.strides) do
        if stride ~= 0 then
            local size = math.abs(stride)
            sum = sum .. (stride < 0 and " - " or " + ") .. (size == 1 and "" or size .. " * ")
                .. "i" .. loop
        end
    end
    sum = sum:gsub("^ %+ ", ""):gsub("^ %- ", "0 - ")
    return sum:find(" [-+] ") and "(" .. sum .. ")" or sum
end

---@param opening? string what stands before the brace
function stages:open_block(opening)
    self.out:line(opening and opening .. " {" or "{")
    self.out:indent()
end

---@param loop integer one of the stage's
function stages:open_loop(loop)
    self:open_block(("for (size_t i%d = 0; i%d < %d; i%d++)"):format(loop, loop,
        self.stage.loops[loop], loop))
end

function stages:run_stage()
    local out, stage, several = self.out, self.stage, #self.program.stages > 1
    if stage.purpose then
        out:line(text.block_comment((several and "Stage " .. stage.index .. ": " or "")
            .. stage.purpose))
    end
    self:before_stage()
    local blocks = #stage.loops - self.shared_loops
    for loop = self.shared_loops + 1, #stage.loops do
        self:open_loop(loop)
    end
    -- Each stage has its own pointers, and each part numbers its variables from 0.
    if blocks == 0 and several and (#stage.loops > 0 or self:inlines(stage.parts[1])) then
        self:open_block()
        blocks = 1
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
        elseif #stage.parts > 1 then
            self:open_block()
            self:body(part)
            self:close()
        else
            self:body(part)
        end
    end
    for _ = 1, blocks do
        self:close()
    end
    self:after_stage()
end

-- How many of a stage's loops are those of the one before it. Fixed point may have to see all
-- results of one stage before the next.
---@param stage Stage?
---@return integer
function stages:joined_loops(stage)
    return stage and not self.fn.fixed and math.min(stage.shared_loops, #stage.loops) or 0
end

function stages:run_stages()
    local all = self.program.stages
    for index, stage in ipairs(all) do
        self.stage = stage
        local kept = self:joined_loops(all[index + 1])
        if kept > self.shared_loops then
            self.out:line(text.block_comment("These stages share a loop, and so the cache."))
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

return stages
