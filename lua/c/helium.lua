-- The dialect of Helium, the vector unit of Cortex-M55 and M85, in float and in fixed point.
local helium_steps = require "c.helium_steps"
local pointers = require "c.helium_pointers"
local vector = require "c.lanes_vector"
local versions = require "c.versions"

---@class Helium: LanesVector
---@field running Pointer[]|false those of the innermost loop, while it is open
---@field accesses table<LaneStep, PointerAccess>
---@field words table<LaneStep, LaneStep|false> the stores of words for those of powers
local helium = vector:extend()

local widening = { int8 = "vldrb.s32", int16 = "vldrh.s32", int32 = "vldrw.32" }

helium.running = false
helium.accesses = {}
helium.words = {}

---@return string
function helium:condition()
    return versions.condition(self.fn, self.version)
end

---@return string[]
function helium:unit_definitions()
    local texts = helium_steps.definitions(self.fn.type)
    if self.fn.type == "q15" and self.fn.power then
        texts[#texts + 1] = helium_steps.definitions("q31")[2]
        texts[#texts + 1] = helium_steps.POWERS
    end
    texts[#texts + 1] = widening[self.fn.arguments[1].type] and helium_steps.INTEGERS or nil
    return texts
end

---@return string
function helium:vector_type()
    return helium_steps.vector_type(self.fn.type)
end

function helium:fold_peaks()
    self.out:line("peak = ", self:apply("largest", "peak", self:peaks_name()), ";")
end

-- Loops.

---@param pointer Pointer
---@param lines Lines
function helium:declare_pointer(pointer, lines)
    local cursor, array = pointer.cursor, pointer.cursor.array
    local position = self:position({ offsets = false, start = cursor.start + pointer.offset,
        strides = table.move(cursor.strides, 1, #cursor.strides - 1, 1, {}) })
    local address = self:array_name(array) .. (position == "" and "" or " + " .. position)
    if not pointer.words then
        local constant = (array.kind == "table" or array.read_only) and "const " or ""
        lines:add(("%s%s *%s = %s;"):format(constant, self:element_type(array), pointer.name,
            address), false)
        return
    end
    local words = {}
    for index, bytes in ipairs(pointer.words) do
        words[index] = ("0x%x"):format(bytes - (pointer.mover and pointer.step or 0) & 0xffffffff)
    end
    lines:printf("amqft_mve_pointers %s = {%s};", pointer.name, table.concat(words, ", "))
    lines:printf("%s += (uint32_t)(uintptr_t)(%s);", pointer.name, address)
end

-- In float both lanes of a point get its power, and a scatter sends them to the same cell.
---@param step LaneStep
---@return LaneStep|false
function helium:as_words(step)
    if self.fn.fixed then
        return vector.as_words(self, step)
    end
    return step.squares and step.a == step.b and step.mask == 5 and self:is_native(step)
        and { cursor = step.cursor, at = step.at, mask = 15 }
end

-- The accesses of a part that move whole vectors, once each.
---@param part LanePart
---@return LaneStep[]
function helium:transfers(part)
    local list = {}
    for _, step in ipairs(part.lane_steps) do
        self.words[step] = self:as_words(step)
        if step.cursor and not step.cursor.array.accumulates then
            list[#list + 1] = self.words[step] or not step.squares and self:is_native(step) and step
                or nil
        end
    end
    return list
end

---@param loop integer
function helium:open_loop(loop)
    local stage = self.stage
    if loop == #stage.loops and #stage.parts == 1 and self:fills_vectors() then
        self.words = {}
        self.running, self.accesses = pointers.assign(self:transfers(stage.parts[1]), self.is_run)
        if loop == 1 and #self.running > 0 then
            self:open_block()
        end
        local lines = self:packer()
        for _, pointer in ipairs(self.running) do
            self:declare_pointer(pointer, lines)
        end
        lines:flush()
    end
    vector.open_loop(self, loop)
end

function helium:after_stage()
    if self.running and #self.running > 0 and #self.stage.loops == 1 then
        self:close()
    end
    self.running, self.accesses = false, {}
    vector.after_stage(self)
end

-- In a loop with running pointers, only the other accesses need their cursors.
---@param part LanePart
---@return Cursor[]
function helium:cursors(part)
    if not self.running then
        return part.cursors
    end
    local cursors = {}
    for _, step in ipairs(part.lane_steps) do
        cursors[#cursors + 1] = not self.accesses[self.words[step] or step] and step.cursor or nil
    end
    return cursors
end

-- Memory.

-- The call of a load or a store that takes one instruction, if there is one.
---@param step LaneStep
---@param a? string what is stored
---@return string|false
function helium:access(step, a)
    local access, at = self.accesses[step], step.at
    local plain, spread = a and "store" or "load", a and "scatter" or "gather"
    local type = helium_steps.vector_type(self:is_native(step) and self.fn.type or "q31")
    local function call(name, ...)
        return ("%s_%s(%s)"):format(type, name, table.concat({ ... }, ", "))
    end
    if access then
        local pointer = access.pointer
        local moves = pointer.mover == step
        return call((pointer.words and spread or plain) .. (moves and "_on" or "_at"),
            pointer.name, moves and pointer.step or access.bytes, a)
    end
    local least, indices = math.min(table.unpack(at)), {}
    if self.is_run(step, 0, #at) then
        return not self:is_native(step)
            and call(plain .. "_at", self:address(step.cursor, least), 0, a)
    elseif step.mask ~= (1 << #at) - 1 or math.max(table.unpack(at)) - least >= 1 << 128 // #at then
        return false
    end
    for lane, offset in ipairs(at) do
        indices[lane] = offset - least
    end
    return call(spread, self:address(step.cursor, least),
        (a and a .. ", " or "") .. table.concat(indices, ", "))
end

---@param step LaneStep
---@return string
function helium:read(step)
    local load = widening[step.cursor.array.type]
    if load and self.is_run(step, 0, #step.at) then
        return self:apply("from", '"' .. load .. '"', self:address(step.cursor, step.at[1]))
    end
    return self:is_native(step) and self:access(step) or vector.read(self, step)
end

---@param step LaneStep
---@param a string
---@return boolean
function helium:write_whole(step, a)
    local call = self:access(step, a)
    if call then
        self:put(call)
    end
    return call ~= false or vector.write_whole(self, step, a)
end

---@param step LaneStep
---@param a string
---@return boolean
function helium:write_powers(step, a)
    local words = self.words[step] or self:as_words(step)
    if not words then
        return false
    end
    local powers = self:apply("power", a)
    if step.cursor.array.accumulates then
        powers = (self.fn.fixed and "amqft_hq31_power_onto(%s, %s)" or "amqft_hf_add(%s, %s)")
            :format(self:access(words), powers)
    end
    self:put(self:access(words, powers))
    return true
end

-- Steps.

---@param step LaneStep
---@param a string
---@param b string
---@return string
function helium:sum(step, a, b)
    return self:apply((step.halving and "half_" or "") .. (step.turn < 2 and "add" or "sub")
        .. (step.turn % 2 == 1 and "_turned" or step.halving == "up" and step.turn == 0 and "_up"
            or ""), a, b)
end

---@param step LaneStep
---@param a string
---@return string
function helium:product(step, a)
    if step.literal then
        return self:apply(step.op .. "_by", a, self:constant(step, 0))
    end
    return self:apply(step.op, a, self:read(step))
end

-- Halves of vectors are registers too, which compilers do not use by themselves.
---@param step LaneStep
---@return string
function helium:shuffle(step)
    local pattern, half, operands = step.pattern, #step.pattern // 2, {}
    for first = 1, #pattern, half do
        local from = pattern[first]
        for lane = 0, half - 1 do
            if from % half ~= 0 or pattern[first + lane] ~= from + lane then
                return vector.shuffle(self, step)
            end
        end
        operands[#operands + 1] = ("t%d, %s"):format(from < #pattern and step.a or step.b,
            from % #pattern == 0 and "e" or "f")
    end
    return self:apply("halves", table.unpack(operands))
end

---@param part LanePart
function helium:steps(part)
    vector.steps(self, part)
    for _, pointer in ipairs(self.running or {}) do
        if pointer.step ~= 0 and not pointer.mover then
            self:put(("%s = (__typeof__(%s))(%s%s %s %dU)"):format(pointer.name, pointer.name,
                pointer.words and "" or "(uintptr_t)", pointer.name,
                pointer.step < 0 and "-" or "+", math.abs(pointer.step)))
        end
    end
end

return helium
