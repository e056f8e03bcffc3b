-- Block floating point as a circuit: generator/fixed/fixed.h defines what it computes.

---@class BlockScaling
---@field net Netlist
---@field watched Signal[] since the last lift
---@field lift Signal
---@field exponent Signal
---@field least integer|false the lowest exponent, if it is returned
---@field inputs Signal[]
---@field lifts table<Signal, Signal> what this lift has made of each signal
local block = {}
block.__index = block

local EXPONENT_BITS = 16

---@param net Netlist
---@param program Program
---@param memory table<Array, Signal[]>
---@return BlockScaling
function block.new(net, program, memory)
    local self = setmetatable({ net = net, watched = {} }, block)
    self.exponent = net:constant(program.fixed.block.exponent, EXPONENT_BITS, 0)
    for _, span in ipairs(program.fixed.block.inputs) do
        for at = 0, span.count * span.length - 1 do
            local index = span.start + at // span.length * span.stride + at % span.length
            self:watch(memory[program.arrays[span.array]][index + 1])
        end
    end
    self.inputs = self.watched
    self.least = program.fixed.block.returned and program.fixed.block.least
    return self
end

---@param signal Signal
function block:watch(signal)
    self.watched[#self.watched + 1] = signal
end

-- Keeps the exponent from falling below the least.
function block:limit_lift()
    local net = self.net
    local room = net:sum(self.exponent, "-",
        net:constant(self.least, EXPONENT_BITS, self.exponent.level), EXPONENT_BITS)
    local level = math.max(room.level, self.lift.level)
    self.lift = net:define("wire", 8, level, ("$signed(%s) < %s ? %s : %s"):format(
        net:read(self.lift, level, EXPONENT_BITS), net:read(room, level, EXPONENT_BITS),
        net:read(self.lift, level, 8), net:read(room, level, 8)))
end

-- The exponent, or 0 for silence.
---@return Signal
function block:returned()
    local net, level, terms = self.net, self.exponent.level, { "1'b0" }
    for index, signal in ipairs(self.inputs) do
        terms[index] = "(|" .. net:read(signal, 0, signal.bits) .. ")"
    end
    local heard = net:define("reg", 1, 1, table.concat(terms, " |\n    "))
    return net:define("wire", EXPONENT_BITS, level, ("%s ? %s : %d'sd0"):format(
        net:read(heard, level, 1), net:read(self.exponent, level, EXPONENT_BITS), EXPONENT_BITS))
end

-- Turns the watched signals into the next lift.
---@param bits integer
function block:measure(bits)
    local net, level, terms, choices = self.net, 0, { bits .. "'sd0" }, {}
    for _, signal in ipairs(self.watched) do
        level = math.max(level, signal.level)
    end
    for index, signal in ipairs(self.watched) do
        local value = net:define("wire", bits, level, net:read(signal, level, bits))
        terms[index] = ("(%s ^ {%d{%s[%d]}})"):format(net:read(value, level, bits), bits,
            value.name, bits - 1)
    end
    local peak = net:define("reg", bits, level + 1, table.concat(terms, " |\n    "))
    for lift = 0, bits - 2 do
        choices[lift + 1] = ("%s[%d] ? 8'sd%d :"):format(peak.name, bits - 2 - lift, lift)
    end
    self.lift = net:define("reg", 8, level + 2,
        ("%s 8'sd%d"):format(table.concat(choices, "\n    "), bits - 1))
    if self.least and self.watched ~= self.inputs then
        self:limit_lift()
    end
    self.exponent = net:sum(self.exponent, "-", self.lift, EXPONENT_BITS)
    self.watched, self.lifts = {}, {}
end

---@param signal Signal
---@param bits integer
---@return Signal
function block:lifted(signal, bits)
    local net, level = self.net, math.max(signal.level, self.lift.level)
    self.lifts[signal] = self.lifts[signal] or net:define("reg", bits, level + 1,
        ("%s << %s"):format(net:read(signal, level, bits), net:read(self.lift, level, 8)))
    return self.lifts[signal]
end

-- One shift to the right serves both ways, from a value that starts `bits` places up.
---@param signal Signal
---@param bits integer
---@return Signal
function block:settled(signal, bits)
    local net = self.net
    if not self.places then
        local level = self.exponent.level
        local exponent = net:read(self.exponent, level, EXPONENT_BITS)
        local most = ("%d'sd%d"):format(EXPONENT_BITS, bits - 1)
        self.places = net:define("reg", EXPONENT_BITS, level + 1,
            ("%s > %s ? %d'sd0 : %s - %s"):format(exponent, most, EXPONENT_BITS, most, exponent))
    end
    local high = net:shift(signal, bits)
    local level = math.max(high.level, self.places.level)
    local twice = net:define("reg", high.bits, level + 1, ("%s >>> %s"):format(
        net:read(high, level, high.bits), net:read(self.places, level, EXPONENT_BITS)))
    local sum = net:sum(twice, "+", net:constant(1, 2, twice.level), high.bits + 1)
    return net:clamp(net:shift(sum, -1), bits)
end

return block
