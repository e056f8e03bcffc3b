-- A pipeline of signed integers. Every sum, product and saturation ends in a register; shifts are
-- wiring. Operands that are ready early wait in delay registers.

---@class Signal
---@field name string
---@field bits integer
---@field level integer clocks since the input
---@field whole boolean whether anything reads all its bits
---@field delayed Signal|false the same, one clock later

---@class Netlist
---@field lines string[]
---@field signals Signal[]
local netlist = {}
netlist.__index = netlist

---@return Netlist
function netlist.new()
    return setmetatable({ lines = {}, signals = {} }, netlist)
end

---@param kind "wire"|"reg"
---@param bits integer
---@param level integer
---@param expression string
---@return Signal
function netlist:define(kind, bits, level, expression)
    local name = "t" .. #self.signals
    local signal = { name = name, bits = bits, level = level, whole = false, delayed = false }
    local form = kind == "wire" and "wire signed [%d:0] %s = %s;"
        or "reg signed [%d:0] %s; always @(posedge clk) " .. name .. " <= %s;"
    self.signals[#self.signals + 1] = signal
    self.lines[#self.lines + 1] = form:format(bits - 1, name, expression)
    return signal
end

---@param value integer
---@param bits integer
---@return string
local function literal(value, bits)
    return ("%s%d'sd%d"):format(value < 0 and "-" or "", bits, math.abs(value))
end

-- A signal's text at a level and a width. Cutting it short is safe wherever the result fits.
---@param signal Signal
---@param level integer
---@param bits integer
---@return string
function netlist:read(signal, level, bits)
    while signal.level < level do
        signal.delayed = signal.delayed
            or self:define("reg", signal.bits, signal.level + 1, signal.name)
        signal.whole, signal = true, signal.delayed
    end
    if bits < signal.bits then
        return ("%s[%d:0]"):format(signal.name, bits - 1)
    end
    signal.whole = true
    return bits == signal.bits and signal.name
        or ("{{%d{%s[%d]}}, %s}"):format(bits - signal.bits, signal.name, signal.bits - 1,
            signal.name)
end

---@param value integer
---@param bits integer
---@param level integer
---@return Signal
function netlist:constant(value, bits, level)
    return self:define("wire", bits, level, literal(value, bits))
end

---@param a Signal
---@param operator "+"|"-"
---@param b Signal
---@param bits integer
---@return Signal
function netlist:sum(a, operator, b, bits)
    local level = math.max(a.level, b.level)
    return self:define("reg", bits, level + 1,
        ("%s %s %s"):format(self:read(a, level, bits), operator, self:read(b, level, bits)))
end

-- a * factor + addend, exactly.
---@param a Signal
---@param factor integer
---@param factor_bits integer
---@param addend? integer
---@return Signal
function netlist:product(a, factor, factor_bits, addend)
    local bits = a.bits + factor_bits + (addend and 1 or 0)
    return self:define("reg", bits, a.level + 1, ("$signed(%s) * %s%s"):format(
        self:read(a, a.level, bits), literal(factor, bits),
        addend and " + " .. literal(addend, bits) or ""))
end

-- a * 2^places, rounded down.
---@param a Signal
---@param places integer
---@return Signal
function netlist:shift(a, places)
    if places > 0 then
        return self:define("wire", a.bits + places, a.level,
            ("{%s, %d'b0}"):format(self:read(a, a.level, a.bits), places))
    end
    local low = math.min(-places, a.bits - 1)
    return low == 0 and a
        or self:define("wire", a.bits - low, a.level, ("%s[%d:%d]"):format(a.name, a.bits - 1, low))
end

---@param a Signal
---@param bits integer
---@return Signal
function netlist:clamp(a, bits)
    if a.bits <= bits then
        return a
    end
    local sign = ("%s[%d]"):format(a.name, a.bits - 1)
    a.whole = true
    return self:define("reg", bits, a.level + 1,
        ("%s[%d:%d] == {%d{%s}} ? %s[%d:0] : {%s, {%d{~%s}}}"):format(a.name, a.bits - 2, bits - 1,
            a.bits - bits, sign, a.name, bits - 1, sign, bits - 1, sign))
end

-- The names of the signals that have bits which nothing reads.
---@return string[]
function netlist:partly_unused()
    local names = {}
    for _, signal in ipairs(self.signals) do
        names[#names + 1] = not signal.whole and signal.name or nil
    end
    return names
end

return netlist
