-- The stages of a program in C: their loops, their pointers, and the functions of their parts.
-- These are methods of c.scalar.
local loops = require "loops"
local text = require "text"

---@class Stages
local stages = { closing = "}" }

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
    self:offset_tables(self.stage)
    for _, cursor in ipairs(self:stage_cursors(self.stage)) do
        local name, array = self:pointer(cursor), self:array_name(cursor.array)
        if not cursor.moves and name ~= array then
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

---@param cursor Cursor
---@return string
function stages:listed(cursor)
    return self:entry(loops.listed(self, cursor), self:offsets_type(cursor))
end

-- It is added to a pointer, which must not leave its array on the way.
---@param cursor Cursor
---@return string
function stages:position(cursor)
    local sum = loops.position(self, cursor)
    return sum:find(" [-+] ") and "(" .. sum .. ")" or sum
end

---@param cursor Cursor
function stages:set_cursor(cursor)
    self.out:printf("%s = %s + %s;", self:pointer_declaration(cursor),
        self:array_name(cursor.array), self:position(cursor))
end

---@param line string
function stages:comment(line)
    self.out:line(text.block_comment(line))
end

---@param opening? string what stands before the brace
function stages:open_block(opening)
    self.out:line(opening and opening .. " {" or "{")
    self.out:indent()
end

---@param counter string
---@param count integer
function stages:loop(counter, count)
    self.out:printf("for (size_t %s = 0; %s < %d; %s++) {", counter, counter, count, counter)
end

-- Each part numbers its variables from 0.
---@param part Part
---@param index integer
function stages:run_part(part, index)
    if not self:inlines(part) then
        self.out:line(self:call(self:part_name(index), select(2, self:part_pointers(part))))
    elseif #self.stage.parts > 1 then
        self:open_block()
        self:body(part)
        self:close()
    else
        self:body(part)
    end
end

-- A stage without a loop of its own needs a block for its pointers and variables.
function stages:run_round()
    local stage = self.stage
    local apart = #stage.loops == self.shared_loops and #self.program.stages > 1
        and (#stage.loops > 0 or self:inlines(stage.parts[1]))
    if apart then
        self:open_block()
    end
    loops.run_round(self)
    if apart then
        self:close()
    end
end

-- Fixed point may have to see all results of one stage before the next.
---@param stage Stage?
---@return integer
function stages:joined_loops(stage)
    return self.fn.fixed and 0 or loops.joined_loops(self, stage)
end

return stages
