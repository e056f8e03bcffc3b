-- The dialect of fixed point in SSE2, AVX2 and NEON. Each step calls a function of c.lanes_units.
local helpers = require "c.fixed_helpers"
local lanes = require "c.lanes"
local units = require "c.lanes_units"
local versions = require "c.versions"

---@class LanesVector: Lanes
---@field powers integer vectors of them that the part has named
local vector = lanes:extend()

local NARROW = [[defined(__GNUC__) && \
    (defined(__SSE2__) || (defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)))]]

local SHUFFLE = [[
#ifndef AMQFT_LANE_MIX
#if defined(__clang__)
#define AMQFT_LANE_MIX(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define AMQFT_LANE_MIX(type, a, b, ...) \
    __builtin_shuffle(a, b, __extension__(type##_wrapping){__VA_ARGS__})
#endif
#endif
]]

---@return string[]
function vector:unit_definitions()
    return units.definitions(self.fn.type, self.version.bits,
        self.fn.power or self.fn.accumulate)
end

function vector:prologue()
    lanes.prologue(self)
    self:bring({ SHUFFLE, table.unpack(self:unit_definitions()) })
end

---@return string
function vector:condition()
    return self.version.bits > 128 and versions.condition(self.fn, self.version) or NARROW
end

---@return string
function vector:attributes()
    return versions.target(self)
end

---@param _array Array
---@return string
function vector:alignment(_array)
    return "__attribute__((aligned(" .. self.version.bits // 8 .. ")))"
end

---@return boolean
function vector:fills_vectors()
    return self.stage.lanes * self:bits() >= 128
end

---@param width? integer lanes; those of the stage by default
---@return string
function vector:vector_type(width)
    return units.vector_type(self.fn.type, (width or self.stage.lanes) * self:bits())
end

-- A call of one of the unit's functions.
---@param name string
---@param ... string|integer
---@return string
function vector:apply(name, ...)
    return ("%s_%s(%s)"):format(self:vector_type(), name, table.concat({ ... }, ", "))
end

-- The peak.

function vector:find_shift()
    self.out:printf("shift = __builtin_clz((peak + peak / 2) | 1) - %d;", 33 - self:bits())
end

---@return string
function vector:peaks_name()
    return "peaks" .. self.stage.index
end

function vector:before_stage()
    if self.stage.scans and self:fills_vectors() then
        self.out:printf("%s %s = {0};", self:vector_type(), self:peaks_name())
    end
end

function vector:fold_peaks()
    self.out:printf("for (int lane = 0; lane < %d; lane++)", self.stage.lanes)
    self.out:printf("    peak = AMQFT_LANE_PEAK(peak, %s[lane]);", self:peaks_name())
end

function vector:after_stage()
    if self.stage.scans and self:fills_vectors() then
        self:fold_peaks()
    end
    lanes.after_stage(self)
end

-- Memory.

-- Whether so many lanes from the first are all touched, in neighbouring cells.
---@param step LaneStep
---@param first integer
---@param count integer
---@return boolean
function vector.is_run(step, first, count)
    for lane = first, first + count - 1 do
        if step.mask >> lane & 1 == 0 or step.at[lane + 1] ~= step.at[first + 1] + lane - first then
            return false
        end
    end
    return true
end

---@param step LaneStep
---@return boolean
function vector:has_whole_halves(step)
    local half = self.stage.lanes // 2
    return half * self:bits() == 128 and self.is_run(step, 0, half)
        and self.is_run(step, half, half)
end

-- Whether the cells of an access have the type of the lanes.
---@param step LaneStep
---@return boolean
function vector:is_native(step)
    return step.cursor.array.type == self.fn.type
end

---@param step LaneStep a load, or a product with a constant from a table
---@return string
function vector:read(step)
    local width, native = self.stage.lanes, self:is_native(step)
    if native and self.is_run(step, 0, width) then
        return self:apply("load", self:address(step.cursor, step.at[1]))
    elseif native and self:has_whole_halves(step) then
        local load = self:vector_type(width // 2) .. "_load(%s)"
        return self:apply("join", load:format(self:address(step.cursor, step.at[1])),
            load:format(self:address(step.cursor, step.at[width // 2 + 1])))
    end
    local cells = {}
    for lane = 0, width - 1 do
        cells[lane + 1] = step.mask >> lane & 1 == 1 and self:loaded(step, lane) or "0"
    end
    return "{" .. table.concat(cells, ", ") .. "}"
end

-- Stores a vector in one or two pieces, or returns false.
---@param step LaneStep
---@param a string
---@return boolean
function vector:write_whole(step, a)
    local width = self.stage.lanes
    if self.is_run(step, 0, width) then
        self:put(self:apply("store", self:address(step.cursor, step.at[1]), a))
        return true
    elseif not self:has_whole_halves(step) then
        return false
    end
    for half, name in ipairs { "low", "high" } do
        local address = self:address(step.cursor, step.at[(half - 1) * width // 2 + 1])
        self:put(("%s_store(%s, %s)"):format(self:vector_type(width // 2), address,
            self:apply(name, a)))
    end
    return true
end

-- The powers of a vector of Q15 points fill a vector of words. Gives the store of that.
---@param step LaneStep
---@return LaneStep|false
function vector:as_words(step)
    local points = self.stage.lanes // 2
    if not (step.squares and self.fn.type == "q15" and step.a == step.b
        and step.mask == 0x5555 >> 16 - 2 * points) then
        return false
    end
    local at = {}
    for point = 1, points do
        at[point] = step.at[2 * point - 1]
    end
    return { cursor = step.cursor, at = at, mask = (1 << points) - 1 }
end

---@param step LaneStep
---@param a string
---@return boolean whether it has stored them
function vector:write_powers(step, a)
    local words = self:as_words(step)
    if not words then
        return false
    end
    self.powers = self.powers + 1
    local array, name = step.cursor.array, "powers" .. self.powers
    self:put(("const %s_words %s = %s"):format(self:vector_type(), name, self:apply("power", a)))
    if self.is_run(words, 0, #words.at) then
        self:put(self:apply(array.accumulates and "add_words" or "store_words",
            self:address(step.cursor, words.at[1]), name))
        return true
    end
    for point, at in ipairs(words.at) do
        self:put(helpers.store(self.fn, array, self:place(step.cursor, at),
            ("%s[%d]"):format(name, point - 1)))
    end
    return true
end

---@param index integer
---@param lane integer
---@return string
local function lane_of(index, lane)
    return ("t%d[%d]"):format(index, lane)
end

---@param step LaneStep
function vector:write(step)
    local a = "t" .. step.a
    if step.squares and self:write_powers(step, a) then
        return
    elseif not step.squares and self:is_native(step) and self:write_whole(step,
        step.cursor.array.accumulates and self:apply("onto", self:read(step), a) or a) then
        return
    end
    for lane = 0, self.stage.lanes - 1 do
        if step.mask >> lane & 1 == 1 then
            self:store_lane(step, lane, lane_of)
        end
    end
end

-- Steps.

---@param step LaneStep
---@param a string
---@param b string
---@return string
function vector:sum(step, a, b)
    local name = (step.halving and "half_" or "") .. (step.turn < 2 and "add" or "sub")
        .. (step.halving == "up" and "_up" or "")
    return self:apply(name, a, step.turn % 2 == 1 and self:apply("turn", b) or b)
end

---@param step LaneStep
---@param a string
---@return string
function vector:product(step, a)
    return self:apply(step.op, a,
        step.literal and self:apply("splat", self:constant(step, 0)) or self:read(step))
end

---@param step LaneStep
---@return string
function vector:shuffle(step)
    for lane, from in ipairs(step.pattern) do
        if from ~= lane - 1 ~ 1 then
            return ("AMQFT_LANE_MIX(%s, t%d, t%d, %s)"):format(self:vector_type(), step.a, step.b,
                table.concat(step.pattern, ", "))
        end
    end
    return self:apply("swap", "t" .. step.a)
end

---@param step LaneStep
---@return string
function vector:value(step)
    local op, a, b = step.op, step.a and "t" .. step.a, step.b and "t" .. step.b
    if op == "load" then
        return self:read(step)
    elseif op == "zero" then
        return "{0}"
    elseif op == "shuffle" then
        return self:shuffle(step)
    elseif op == "add" then
        return self:sum(step, a, b)
    elseif op == "enter" then
        return self:apply(op, a, "shift")
    elseif op == "shift" or op == "leave" then
        return self:apply("shift", a, op == "shift" and step.amount or self:leaving(step.amount))
    end
    return self:product(step, a)
end

---@param part LanePart
function vector:steps(part)
    if not self:fills_vectors() then
        return lanes.steps(self, part)
    end
    self.powers = 0
    self:put(("typedef %s vec"):format(self:vector_type()))
    for index, step in ipairs(part.lane_steps) do
        if step.op == "store" then
            self:write(step)
        elseif step.op == "peak" then
            local peaks = self:peaks_name()
            self:put(peaks .. " = " .. self:apply("peak", peaks, "t" .. step.a))
        else
            self.packed:add(("t%d = %s"):format(index, self:value(step)), "vec")
        end
    end
end

return vector
