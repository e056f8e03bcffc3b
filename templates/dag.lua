-- The data flow of the finished program, with a box for each use of an elaboration. Values are
-- followed through memory, so loads and stores do not show.
local amqft = require "amqft"
local dot = require "dot"
local flat = require "flat"

local MAX_OPERATIONS = 2000

---@class Box a column of values, drawn as one node with a port for each
---@field name string
---@field origin Origin|false
---@field level integer how many boxes of the same origin lead up to it
---@field rows Port[]
---@field index integer its place in the order of making

---@class Port one value
---@field box Box
---@field index integer its place in the box, in the order of making
---@field label string
---@field reader integer the index of the first box that reads it

---@class Flow
---@field boxes Box[]
---@field by_name table<string, Box>
---@field edges string[]

-- Adds a value to a box, which is made on first use.
---@param flow Flow
---@param box {name: string, origin: Origin|false, level: integer}
---@param label string
---@return Port
local function add_value(flow, box, label)
    if not flow.by_name[box.name] then
        box.rows, box.index, flow.by_name[box.name] = {}, #flow.boxes + 1, box
        table.insert(flow.boxes, box)
    end
    box = flow.by_name[box.name]
    local port = { box = box, index = #box.rows + 1, label = label, reader = math.maxinteger }
    table.insert(box.rows, port)
    return port
end

---@param flow Flow
---@param from Port
---@param to Port
---@param attributes string?
local function add_edge(flow, from, to, attributes)
    from.reader = math.min(from.reader, to.box.index)
    table.insert(flow.edges, ("%s:p%d:e -> %s:p%d:w%s"):format(from.box.name, from.index,
        to.box.name, to.index, attributes and " [" .. attributes .. "]" or ""))
end

-- Makes a box for each input or result, and calls `visit` with its cell and its value.
---@param flow Flow
---@param fn Function
---@param side "inputs"|"outputs"
---@param visit fun(cell: string, port: Port)
local function add_side(flow, fn, side, visit)
    local spectrum = (side == "outputs") ~= fn.inverse
    local complex = fn.transform == "cdft" or (spectrum and fn.transform == "rdft")
    local columns = flat.points(fn, #fn.sizes, spectrum)
    for index, element in ipairs(fn[side]) do
        if element.used then
            local part = not complex and "" or element.imaginary and "Im " or "Re "
            local at = #fn.sizes == 1 and element.index
                or element.point // columns .. ", " .. element.index
            local label = ("%s(%s)"):format(spectrum and "S" or "s", at)
            label = spectrum and fn.power and "|" .. label .. "|²" or part .. label
            label = (side == "outputs" and fn.accumulate and "+ into " or "") .. label
            local box = { name = side .. index, origin = false, level = 0 }
            visit(element.array .. ":" .. element.cell, add_value(flow, box, label))
        end
    end
end

local signs = { add = "+", fma = "+", sub = "−", fms = "−", neg = "× −1", zero = "0",
    product = "×", product_add = "× +", product_sub = "× −" }

---@param instruction FlatInstruction
---@return string
local function label_of(instruction)
    local sign = signs[instruction.op]
    if not instruction.constant then
        return (instruction.negated and "− " or "") .. sign
    end
    local product = ("× %.4g"):format(tonumber(instruction.constant)):gsub(" %-", " −")
    return sign and product .. " " .. sign or product
end

-- A fused operation multiplies what comes by its plain arrow.
local SUBTRACTED = 'style=dashed, color="#b02020"'
local ADDED = 'style=bold, color="#24508f"'
local second_arrows = { sub = SUBTRACTED, fms = SUBTRACTED, product_sub = SUBTRACTED, fma = ADDED,
    product_add = ADDED }

---@param flow Flow
---@param instruction FlatInstruction
---@param variables table<integer, Port>
---@return Port
local function add_operation(flow, instruction, variables)
    local origin, level = instruction.origin, 0
    local a, b = variables[instruction.a], variables[instruction.b]
    local multiplier = variables[instruction.multiplier]
    for _, operand in pairs({ a, b, multiplier }) do
        if operand.box.origin == origin then
            level = math.max(level, operand.box.level + 1)
        end
    end
    local name = ("step%d_%d"):format(origin and origin.id or 0, level)
    local port = add_value(flow, { name = name, origin = origin, level = level },
        label_of(instruction))
    if a then
        add_edge(flow, a, port)
    end
    if multiplier then
        add_edge(flow, multiplier, port)
    end
    if b then
        add_edge(flow, b, port, second_arrows[instruction.op])
    end
    return port
end

---@param fn Function
---@return Flow
local function trace(fn)
    local flow = { boxes = {}, by_name = {}, edges = {} }
    local cells, variables = {}, {}
    add_side(flow, fn, "inputs", function(cell, port)
        cells[cell] = port
    end)
    for instruction in flat.instructions(fn.program) do
        local cell = instruction.array and instruction.array.name .. ":" .. instruction.index
        if instruction.op == "store" then
            cells[cell] = variables[instruction.a]
        else
            variables[instruction.result] = cell and cells[cell]
                or add_operation(flow, instruction, variables)
        end
    end
    add_side(flow, fn, "outputs", function(cell, port)
        add_edge(flow, cells[cell], port)
    end)
    return flow
end

---@param out Writer
---@param box Box
local function print_box(out, box)
    local origin = box.origin
    out:printf('%s [margin=0, label=<<table border="0" cellborder="%d" cellspacing="0" '
        .. 'color="#808080">', box.name, origin and 1 or 0)
    out:indent()
    if origin then
        local signal = origin.signal ~= "" and dot.signal(origin.signal, origin.period) or ""
        out:printf('<tr><td bgcolor="%s"><table border="0" cellspacing="0" cellpadding="1"><tr>'
            .. '<td>%s</td><td width="8"></td><td>%s</td></tr></table></td></tr>',
            dot.fill(origin.step), dot.step(origin.step), signal)
    end
    -- Values that go to the same box stand together, which spares crossings.
    table.sort(box.rows, function(a, b)
        return a.reader < b.reader or (a.reader == b.reader and a.index < b.index)
    end)
    for _, row in ipairs(box.rows) do
        out:printf('<tr><td port="p%d" height="22">%s</td></tr>', row.index, row.label)
    end
    out:dedent()
    out:line("</table>>]")
end

---@param job Job
---@param out Writer
local function render(_, job, out)
    local fn = job.functions[1]
    local operations = fn.counts.flops - fn.counts.fmas + fn.counts.negations
    if operations > MAX_OPERATIONS then
        amqft.refuse("--template dag draws up to %d operations, and this function has %d; "
            .. "use a smaller -N, or --template tree", MAX_OPERATIONS, operations)
    end
    local flow = trace(fn)
    dot.open(job, out, ("Data flow of %s (dashed arrows subtract%s)"):format(fn.name,
        fn.counts.fmas > 0 and ", blue ones add to a product" or ""),
        "nodesep=0.12, ranksep=1")
    for _, box in ipairs(flow.boxes) do
        print_box(out, box)
    end
    for _, edge in ipairs(flow.edges) do
        out:line(edge)
    end
    dot.close(out)
end

return {
    api = 1,
    description = "Graphviz: the data flow, grouped by elaboration",
    supports = { "double", "float", "split", "kernel", "loop", "fma", "table", "out-of-place",
        "work", "stride", "2d", "4d", "mdct", "product", "samples", "input-type", "output-type",
        "scale", "shift", "power", "accumulate", "out-stride" },
    render = render,
}
