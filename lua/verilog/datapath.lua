-- Runs a program's integer steps on signals instead of numbers, so that its loops and arrays turn
-- into wiring.
local block = require "verilog.block"
local flat = require "flat"

local datapath = {}

---@class Wiring
---@field net Netlist
---@field format FixedFormat
---@field memory table<Array, (Signal|integer)[]> what each element holds, from 1
---@field stage Stage
---@field round integer
---@field block BlockScaling|false

---@class Circuit
---@field [integer] Signal the cells of `out_data`
---@field inputs integer how many `in_data` has
---@field exponent Signal|false what the function returns
---@field latency integer

---@param wiring Wiring
---@param step Step
---@return (Signal|integer)[] elements
---@return integer index
local function place(wiring, step)
    return wiring.memory[step.cursor.array],
        flat.position(wiring.stage, step.cursor, wiring.round) + step.offset + 1
end

---@param wiring Wiring
---@param step Step
---@param further? integer
---@return Signal|integer
local function fetch(wiring, step, further)
    local elements, index = place(wiring, step)
    local element = elements[index + (further or 0)]
    return step.lifted and wiring.block:lifted(element, step.bits) or element
end

---@param wiring Wiring
---@param step Step
---@param pair Signal[]
---@param b Signal|false
---@return Signal
local function dot(wiring, step, pair, b)
    local net, crossed = wiring.net, step.crossed and 1 or 0
    local sum = net:sum(net:product(pair[1], fetch(wiring, step, crossed), 16),
        step.subtract and "-" or "+", net:product(pair[2], fetch(wiring, step, 1 - crossed), 16),
        step.bits)
    return b and net:sum(sum, "+", b, step.bits) or sum
end

---@param wiring Wiring
---@param step Step
---@param a Signal
---@param b Signal|false
---@return Signal
local function scale(wiring, step, a, b)
    local net, bits = wiring.net, wiring.format.constant_bits
    local factor = (step.amount or fetch(wiring, step)) * (step.subtract and -1 or 1)
    local half = bits == 32 and not step.floored and 1 << 31 or nil
    local high = net:shift(net:product(a, factor, bits, half), -bits)
    return b and net:sum(high, "+", b, step.bits) or high
end

local operators = { add = "+", sub = "-", clamped_add = "+", clamped_sub = "-" }

---@param wiring Wiring
---@param step Step
---@param a Signal
---@param b Signal
---@return Signal|Signal[]
local function compute(wiring, step, a, b)
    local net, op = wiring.net, step.op
    if op == "load" then
        return fetch(wiring, step)
    elseif op == "load_pair" then
        return { fetch(wiring, step), fetch(wiring, step, 1) }
    elseif op == "zero" then
        return net:constant(0, 1, 0)
    elseif op == "add" or op == "sub" then
        return net:sum(a, operators[op], b, step.bits)
    elseif operators[op] then
        return net:clamp(net:sum(a, operators[op], b, step.bits + 1), step.bits)
    elseif op == "neg" then
        return net:sum(net:constant(0, 1, a.level), "-", a, step.bits)
    elseif op == "offset" then
        return net:sum(a, "+", net:constant(step.amount, step.bits, a.level), step.bits)
    elseif op == "up" or op == "down" then
        return net:shift(a, op == "up" and step.amount or -step.amount)
    elseif op == "clamp" then
        return net:clamp(net:shift(a, step.amount), step.bits)
    elseif op == "product" then
        return net:product(a, step.amount or fetch(wiring, step), 16)
    end
    return (op == "dot" and dot or scale)(wiring, step, a, b)
end

---@param wiring Wiring
---@param steps Step[]
local function run(wiring, steps)
    local values = {}
    for _, step in ipairs(steps) do
        local a, b = step.a and values[step.a], step.b and values[step.b]
        if step.result then
            values[step.result] = compute(wiring, step, a, b)
        else
            local elements, index = place(wiring, step)
            if step.watched then
                wiring.block:watch(a)
            elseif step.settled then
                a = wiring.block:settled(a, wiring.format.element_bits)
            end
            table.move(step.op == "store" and { a } or a, 1, step.op == "store" and 1 or 2, index,
                elements)
        end
    end
end

-- Gives every input cell its place in `in_data`. Returns their number.
---@param wiring Wiring
---@param arrays Array[]
---@return integer
local function connect(wiring, arrays)
    local net, bits, cells = wiring.net, wiring.format.element_bits, 0
    for _, array in ipairs(arrays) do
        local elements = array.kind == "table" and array.integers or {}
        local given = array.kind == "data" and array.read_only == arrays[1].read_only
        for index = 1, given and array.length or 0 do
            elements[index] = net:define("wire", bits, 0,
                ("in_data[%d +: %d]"):format(cells * bits, bits))
            cells = cells + 1
        end
        wiring.memory[array] = elements
    end
    return cells
end

-- Builds the transform on the bus `in_data`.
---@param net Netlist
---@param program Program
---@return Circuit
function datapath.build(net, program)
    local wiring = { net = net, format = program.fixed, memory = {} }
    local circuit = { inputs = connect(wiring, program.arrays), latency = 1 }
    local scaling = program.fixed.block
    wiring.block = scaling and block.new(net, program, wiring.memory)
    for _, stage in ipairs(program.stages) do
        if scaling and scaling.lift_bits[stage.index] > 0 then
            wiring.block:measure(scaling.lift_bits[stage.index])
        end
        for round = 0, stage.rounds - 1 do
            wiring.stage, wiring.round = stage, round
            for _, part in ipairs(stage.parts) do
                run(wiring, part.steps)
            end
        end
    end
    for _, array in ipairs(program.arrays) do
        for index = 1, array.kind == "data" and not array.read_only and array.length or 0 do
            local signal = wiring.memory[array][index] or net:constant(0, 1, 0)
            circuit[#circuit + 1] = signal
            circuit.latency = math.max(circuit.latency, signal.level)
        end
    end
    circuit.exponent = scaling and scaling.returned and wiring.block:returned()
    circuit.latency = math.max(circuit.latency, circuit.exponent and circuit.exponent.level or 0)
    return circuit
end

return datapath
