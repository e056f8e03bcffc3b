-- The whole program as JSON, for other tools. docs/audit.md describes the format.
local text = require "text"

local FORMAT = 1

-- Values are made as JSON text. Those that hold only scalars stay on one line; the others are
-- functions that print themselves, so that a large program is never held whole.
---@alias Json string|fun(out: Writer)

---@param value string|number|boolean
---@return string
local function scalar(value)
    return type(value) == "string" and text.json_quote(value) or tostring(value)
end

---@param values any[]
---@param encode? fun(value: any): string
---@return string
local function row(values, encode)
    local items = {}
    for index, value in ipairs(values) do
        items[index] = (encode or scalar)(value)
    end
    return "[" .. table.concat(items, ", ") .. "]"
end

---@param number Number
---@return string
local function decimal(number)
    return number.text
end

-- Prints one item a line.
---@param brackets string the opening and the closing one
---@param count integer
---@param item fun(index: integer): string, Json its key, if any, and its value
---@return Json
local function block(brackets, count, item)
    return function(out)
        out:line(brackets:sub(1, 1))
        out:indent()
        for index = 1, count do
            local key, value = item(index)
            out:write(key, type(value) == "string" and value or "")
            if type(value) == "function" then
                value(out)
            end
            out:line(index < count and "," or "")
        end
        out:dedent()
        out:write(brackets:sub(2))
    end
end

---@param values any[]
---@param encode fun(value: any): Json
---@return Json
local function list(values, encode)
    return block("[]", #values, function(index)
        return "", encode(values[index])
    end)
end

-- An object of some fields of a record, then of more members. What is false is left out.
---@param record table
---@param fields string their names
---@param more? table keys and values in turn
---@return Json
local function object(record, fields, more)
    local keys, values, flat = {}, {}, true
    ---@param key string
    ---@param value Json|false
    local function add(key, value)
        if value then
            keys[#keys + 1], values[#values + 1] = '"' .. key .. '": ', value
            flat = flat and type(value) == "string"
        end
    end
    for field in fields:gmatch("%S+") do
        add(field, record[field] and scalar(record[field]))
    end
    for index = 1, more and #more or 0, 2 do
        add(more[index], more[index + 1])
    end
    if not flat then
        return block("{}", #keys, function(index)
            return keys[index], values[index]
        end)
    end
    for index, key in ipairs(keys) do
        keys[index] = key .. values[index]
    end
    return "{" .. table.concat(keys, ", ") .. "}"
end

-- References to cursors and arrays count from 0, as JSON's lists do.
---@param target Cursor|Array|false
---@return string|false
local function reference(target)
    return target and tostring(target.index - 1)
end

---@param factor Factor
---@return Json
local function encode_factor(factor)
    return object(factor, "negated period offset", {
        "cursor", reference(factor.cursor),
        "numbers", factor.numbers and row(factor.numbers, decimal),
    })
end

---@param instruction Instruction
---@return Json
local function encode_instruction(instruction)
    return object(instruction, "op result a b multiplier negated offset stride mask", {
        "cursor", reference(instruction.cursor),
        "factor", instruction.factor and encode_factor(instruction.factor),
        "pattern", instruction.pattern and row(instruction.pattern),
        "origin", instruction.origin and object(instruction.origin, "id step signal period phase"),
    })
end

---@param part Part
---@return Json
local function encode_part(part)
    return object(part, "variable_count", {
        "instructions", list(part.instructions, encode_instruction),
    })
end

---@param cursor Cursor
---@return Json
local function encode_cursor(cursor)
    return object(cursor, "start", {
        "array", reference(cursor.array),
        "strides", row(cursor.strides),
        "offsets", cursor.offsets and row(cursor.offsets),
    })
end

---@param stage Stage
---@return Json
local function encode_stage(stage)
    return object(stage, "purpose lanes shares_loop", {
        "loops", row(stage.loops),
        "cursors", list(stage.cursors, encode_cursor),
        "parts", list(stage.parts, encode_part),
    })
end

---@param array Array a table
---@return Json
local function encode_numbers(array)
    return function(out)
        local before = "["
        for run in array.lines(math.maxinteger) do
            out:write(before, run)
            before = " "
        end
        out:write(before == "[" and "[]" or "]")
    end
end

---@param array Array
---@return Json
local function encode_array(array)
    return object(array, "name kind role type length read_only accumulates buffer argument", {
        "numbers", array.kind == "table" and encode_numbers(array),
    })
end

---@param program Program
---@return Json
local function encode_program(program)
    return object(program, "transforms method plan", {
        "arrays", list(program.arrays, encode_array),
        "stages", list(program.stages, encode_stage),
    })
end

---@param version Version
---@return Json
local function encode_version(version)
    return object(version, "bits", { "programs", list(version.programs, encode_program) })
end

---@param element Element
---@return Json
local function encode_element(element)
    return object(element, "index imaginary used zero point array cell",
        { "weight", decimal(element.weight) })
end

---@param fn Function
---@return Json
local function encode_function(fn)
    return object(fn, "name summary size transform algorithm variant type inverse norm layout simd "
        .. "kernel loop batch fma simplify constants signal period length goal out_of_place work "
        .. "window stride distance in_length out_length in_distance out_distance work_length "
        .. "out_stride shift power accumulate correlate filter", {
        "taps", fn.taps and row(fn.taps),
        "prepares", fn.prepares and scalar(fn.prepares.name),
        "sizes", row(fn.sizes),
        "samples", fn.samples and row(fn.samples),
        "input_band", fn.input_band and object(fn.input_band, "first last"),
        "output_band", fn.output_band and object(fn.output_band, "first last"),
        "scale", decimal(fn.scale),
        "counts", object(fn.counts, "additions multiplications halvings fmas negations flops "
            .. "constants loads stores depth"),
        "inputs", list(fn.inputs, encode_element),
        "outputs", list(fn.outputs, encode_element),
        "versions", list(fn.versions, encode_version),
    })
end

---@param job Job
---@param out Writer
local function render(_, job, out)
    object(job, "version command", {
        "format", scalar(FORMAT),
        "functions", list(job.functions, encode_function),
    })(out)
    out:line()
end

return {
    api = 1,
    description = "the whole program, for other tools",
    supports = { "double", "float", "split", "simd", "kernel", "loop", "batch", "fma", "table",
        "sizes", "out-of-place", "work", "stride", "2d", "4d", "mdct", "product", "roles",
        "samples", "input-type", "output-type", "scale", "shift", "power", "accumulate",
        "out-stride", "convolution" },
    render = render,
}
