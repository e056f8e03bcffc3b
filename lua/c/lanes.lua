-- The dialect that prints a vector unit's steps in plain C, each lane in a variable of its own.
-- It is the scalar version of fixed point with --simd, and the base of the dialects for the units,
-- which leave to it the stages that fill no vector.
local convert = require "c.convert"
local helpers = require "c.fixed_helpers"
local lines = require "c.lines"
local scalar = require "c.scalar"
local versions = require "c.versions"

---@class Lanes: Scalar
---@field program LaneProgram
---@field shifted boolean whether a tier has been opened
---@field packed Lines takes the statements of a part
local lanes = scalar:extend()

local MACROS = [[
#ifndef AMQFT_LANE_LEAVE
#define AMQFT_LANE_ENTER(a, k) ((a) * (INT32_C(1) << ((k) < 0 ? 0 : (k))) >> ((k) < 0))
/* A longer shift would give the same. */
#define AMQFT_LANE_PLACES(k, bits) ((k) < -(bits) ? -(bits) : (k) < (bits) ? (k) : (bits) - 1)
/* a * 2^k, rounded and saturated. */
#define AMQFT_LANE_LEAVE(a, k, most) ((k) < 0 ? (((a) >> ~(k)) + 1) >> 1 : \
    (a) > (most) >> (k) ? (most) : (a) <= ~((most) >> (k)) ? ~(most) : \
    (a) * (INT32_C(1) << (k) % 31))
#define AMQFT_LANE_SIZE(a) ((a) < 0 ? 0 - (uint32_t)(a) : (uint32_t)(a))
#define AMQFT_LANE_PEAK(peak, a) (AMQFT_LANE_SIZE(a) > (peak) ? AMQFT_LANE_SIZE(a) : (peak))
#endif
]]

local AS_WRITTEN = [[
#ifndef AMQFT_AS_WRITTEN
#if defined(__clang__) && defined(__ARM_FEATURE_MVE)
#define AMQFT_AS_WRITTEN _Pragma("clang loop vectorize(disable) unroll(disable)")
#else
#define AMQFT_AS_WRITTEN
#endif
#endif
]]

local element_bits = { float = 32, q15 = 16, q31 = 32 }

---@return integer
function lanes:bits()
    return element_bits[self.fn.type]
end

---@return boolean
function lanes:casts()
    return true
end

---@return string[]
function lanes:includes()
    return { "<stddef.h>", "<stdint.h>" }
end

function lanes:helpers()
    if self.fn.fixed then
        self:share("lanes", MACROS)
        helpers.print_output(self)
    end
end

-- Versions stand in branches of the preprocessor, so each brings its own definitions. Those of an
-- earlier function in the file stood under the same condition.
---@param texts string[]
function lanes:bring(texts)
    for _, text in ipairs(texts) do
        self:share(versions.suffix(self.version) .. text, text)
    end
end

function lanes:prologue()
    self:bring({ self:may_be_helium() and AS_WRITTEN or nil })
end

-- A version that names another width leaves Helium with the scalar one.
---@return boolean
function lanes:may_be_helium()
    return self.version.helium or self.version.bits == 0
end

---@param ... any
function lanes:define_program(...)
    self.program = self.program.lanes or self.program
    scalar.define_program(self, ...)
end

---@param array Array
---@return (string|integer)[]|false
function lanes:entries(array)
    return self.fn.fixed and array.integers or scalar.entries(self, array)
end

-- Parts share the peak and the shift.
---@param part Part
---@return boolean
function lanes:inlines(part)
    return self.fn.fixed or scalar.inlines(self, part)
end

-- Clang 14 crashes when it vectorizes such loops for Helium.
---@param loop integer
function lanes:open_loop(loop)
    if loop == #self.stage.loops and self:may_be_helium() then
        self.out:line("AMQFT_AS_WRITTEN")
    end
    scalar.open_loop(self, loop)
end

-- The peak.

function lanes:locals()
    self.shifted = false
    if self.program.stages[1] and self.program.stages[1].scans then
        self.out:line("/* The data times 2^shift reach up to 2/3; results are owed 2^gain. */")
        self.out:line("uint32_t peak = 0;")
        self.out:line("int shift, gain = 0", self.fn.norm == "block" and ", heard = 0;" or ";")
    end
end

function lanes:find_shift()
    self.out:printf("for (shift = %d, peak += peak / 2; peak > 1; peak /= 2)", self:bits() - 2)
    self.out:line("    shift--;")
end

function lanes:after_stage()
    local following = self.program.stages[self.stage.index + 1]
    if following and following.opens_tier then
        local block = self.fn.norm == "block"
        if block and not self.shifted then
            self.out:line("heard = peak != 0;")
        end
        self:find_shift()
        if block and self.shifted then
            self.out:printf("shift = shift < gain + %d ? shift : gain + %d;", following.room,
                following.room)
        end
        self.shifted = true
        self.out:line(following.rise == 0 and "gain -= shift;"
            or ("gain += %d - shift;"):format(following.rise))
        self.out:line("peak = 0;")
    end
end

function lanes:finish()
    if self.fn.norm == "block" then
        self.out:printf("return heard ? %d + gain : 0;", self.program.exponent)
    end
end

-- One lane of a step.

---@param step LaneStep
---@param lane integer
---@return string
function lanes:cell(step, lane)
    return self:place(step.cursor, step.at[lane + 1])
end

-- The value of a lane's cell, in the type of the arithmetic.
---@param step LaneStep
---@param lane integer
---@return string
function lanes:loaded(step, lane)
    return scalar.cell(self, step.cursor, step.at[lane + 1])
end

---@param step LaneStep
---@param lane integer
---@param operand Operand
function lanes:store_lane(step, lane, operand)
    local array, place, a = step.cursor.array, self:cell(step, lane), operand(step.a, lane)
    local b = step.b and operand(step.b, lane ~ step.turn)
    if self.fn.fixed then
        self:put(helpers.store(self.fn, array, place, step.squares and helpers.power(self.fn, a, b)
            or (self.fn.type == "q15" and "(int16_t)" or "") .. a))
        return
    elseif step.squares then
        a = "(" .. a .. " * " .. a .. (b and " + " .. b .. " * " .. b or "") .. ")"
    end
    self:put(convert.store(self.fn, array, place, a):sub(1, -2))
end

---@param step LaneStep
---@param lane integer
---@return string
function lanes:constant(step, lane)
    if not step.literal then
        return self:cell(step, lane)
    end
    return self.fn.fixed and tostring(step.literal) or self:literal(step.literal)
end

-- Q15 fits a variable with room to spare. Q31 is widened for what may need more.
---@param name string
---@return string
function lanes:widened(name)
    return self.fn.type == "q31" and "(int64_t)" .. name or name
end

---@param sum string of widened terms
---@param places integer
---@param rounds boolean to nearest, and else down
---@return string
function lanes:lowered(sum, places, rounds)
    local value = ("(%s%s) >> %d"):format(sum, rounds and " + " .. (1 << places - 1) or "", places)
    return self.fn.type == "q31" and "(int32_t)(" .. value .. ")" or value
end

---@param amount integer
---@return string
function lanes:leaving(amount)
    return ("AMQFT_LANE_PLACES(%s, %d)"):format(amount == 0 and "gain" or amount .. " + gain",
        self:bits())
end

---@alias Operand fun(index: integer, lane: integer): string

---@param step LaneStep
---@param lane integer
---@param operand Operand
---@return string
function lanes:lane_sum(step, lane, operand)
    local crosses = step.turn % 2
    local minus = (step.turn >= 2) ~= (crosses == 1 and lane % 2 == 0)
    local a = operand(step.a, lane)
    local rest = (minus and " - " or " + ") .. operand(step.b, lane ~ crosses)
    return step.halving
        and self:lowered(self:widened(a) .. rest, 1, step.halving == "up" and step.turn == 0)
        or a .. rest
end

---@param step LaneStep
---@param lane integer
---@param operand Operand
---@return string
function lanes:lane_product(step, lane, operand)
    local rotates = step.op == "rotate"
    local sum = self:widened(operand(step.a, lane)) .. " * "
        .. self:constant(step, rotates and lane & ~1 or lane)
    if rotates then
        sum = sum .. (lane % 2 == 0 and " - " or " + ") .. self:widened(operand(step.a, lane ~ 1))
            .. " * " .. self:constant(step, lane | 1)
    end
    return self.fn.fixed and self:lowered(sum, self:bits() - 1, true) or sum
end

---@param step LaneStep
---@param lane integer
---@param operand Operand
---@return string
function lanes:lane_expression(step, lane, operand)
    local op = step.op
    if op == "load" and step.mask >> lane & 1 == 1 then
        return self:loaded(step, lane)
    elseif op == "load" or op == "zero" then
        return "0"
    elseif op == "add" then
        return self:lane_sum(step, lane, operand)
    elseif op == "mul" or op == "rotate" then
        return self:lane_product(step, lane, operand)
    end
    local a = operand(step.a, lane)
    if op == "sign" then
        return a .. " * " .. self:constant(step, lane)
    elseif op == "enter" then
        return ("AMQFT_LANE_ENTER(%s, shift)"):format(a)
    elseif op == "leave" then
        return ("AMQFT_LANE_LEAVE(%s, %s, INT%d_MAX)"):format(a, self:leaving(step.amount),
            self:bits())
    end
    return step.amount > 0 and a .. " * " .. (1 << step.amount)
        or self:lowered(self:widened(a), -step.amount, true)
end

-- Follows a lane back through shuffles.
---@param steps LaneStep[]
---@param index integer
---@param lane integer
---@return integer index
---@return integer lane
local function source(steps, index, lane)
    while steps[index].op == "shuffle" do
        local step = steps[index]
        local from, width = step.pattern[lane + 1], #step.pattern
        index, lane = from < width and step.a or step.b, from % width
    end
    return index, lane
end

-- The lanes of stores and peaks, one complex point after another, which needs few registers.
---@param steps LaneStep[]
---@param width integer
---@return {step: LaneStep, lane: integer}[]
local function effects(steps, width)
    local list = {}
    for point = 0, (width - 1) // 2 do
        for _, step in ipairs(steps) do
            for lane = 0, (step.op == "store" or step.op == "peak") and width - 1 or -1 do
                if step.live >> lane & 1 == 1
                    and select(2, source(steps, step.a, lane)) // 2 == point then
                    list[#list + 1] = { step = step, lane = lane }
                end
            end
        end
    end
    return list
end

-- Calls `load` for each lane of a load whose cell a store may overwrite.
---@param steps LaneStep[]
---@param store LaneStep
---@param offset integer
---@param load Operand
local function rescue(steps, store, offset, load)
    for index, step in ipairs(steps) do
        if step.op == "load" and step.cursor.array == store.cursor.array then
            for lane, at in ipairs(step.at) do
                if (step.live & step.mask) >> lane - 1 & 1 == 1
                    and (step.cursor ~= store.cursor or at == offset) then
                    load(index, lane - 1)
                end
            end
        end
    end
end

---@param part LanePart
function lanes:steps(part)
    local steps, names, count = part.lane_steps, {}, 0
    local type = self.fn.fixed and "int32_t" or self.type
    local function operand(index, lane)
        index, lane = source(steps, index, lane)
        local key = index * self.stage.lanes + lane
        if not names[key] then
            local expression = self:lane_expression(steps[index], lane, operand)
            names[key], count = "t" .. count, count + 1
            self.packed:add(names[key] .. " = " .. expression, type)
        end
        return names[key]
    end
    for _, effect in ipairs(effects(steps, self.stage.lanes)) do
        local step, lane = effect.step, effect.lane
        local a = operand(step.a, lane)
        if step.op == "peak" then
            self:put(("peak = AMQFT_LANE_PEAK(peak, %s)"):format(a))
        else
            rescue(steps, step, step.at[lane + 1], operand)
            self:store_lane(step, lane, operand)
        end
    end
end

-- Puts short statements on one line.
---@return Lines
function lanes:packer()
    return lines.new(self.out, {}, false)
end

---@param statement string without its semicolon
function lanes:put(statement)
    self.packed:add(statement .. ";", false)
end

---@param part LanePart
function lanes:body(part)
    self.packed = self:packer()
    self:steps(part)
    self.packed:flush()
end

return lanes
