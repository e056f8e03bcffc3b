-- A function file for MATLAB and Octave that transforms every column. Each element of the array
-- becomes a variable that holds that element of all columns, so one line serves them all.
local amqft = require "amqft"
local flat = require "flat"
local text = require "text"

---@class OctaveTemplate: Template
local octave = {
    api = 1,
    description = "a function file for MATLAB and Octave that transforms every column",
    supports = { "double", "float", "kernel", "out-of-place", "2d", "mdct", "product", "scale" },
    options = {
        banner = { default = "", help = "a comment at the end of the help text" },
    },
}

local LONGEST_NAME = 63

-- Keywords, and the functions and variables that the code itself uses.
local reserved = text.set [[
    break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
    endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor
    endproperties endspmd endswitch endwhile for function global if otherwise parfor persistent
    return spmd switch try until unwind_protect unwind_protect_cleanup while

    complex double error full imag isreal isrow real reshape single size zeros
    across shape x y z
]]

---@param name string
---@return boolean
function octave:reserves(name)
    return reserved[name] or name:find("^_") ~= nil or #name > LONGEST_NAME
end

---@class Side
---@field sizes integer[] its points along each dimension
---@field rows integer their product
---@field complex boolean

-- Samples and harmonics take a row each, in order, whatever their places in the array.
---@param fn Function
---@param elements Element[]
---@param spectrum boolean
---@return Side
local function side_of(fn, elements, spectrum)
    local side = { sizes = {}, rows = 1, complex = false }
    for dimension = 1, #fn.sizes do
        side.sizes[dimension] = flat.points(fn, dimension, spectrum)
        side.rows = side.rows * side.sizes[dimension]
    end
    for _, element in ipairs(elements) do
        side.complex = side.complex or element.imaginary
    end
    return side
end

-- Points count row by row, and Octave lays a matrix out column by column.
---@param side Side
---@param element Element
---@return integer
local function row_of(side, element)
    local columns = side.sizes[#side.sizes]
    return element.point % columns * (side.rows // columns) + element.point // columns + 1
end

---@param side Side
---@return string
local function in_words(side)
    return ("%s %s"):format(table.concat(side.sizes, " x "), side.complex and "complex" or "real")
        .. (side.rows == 1 and " value" or " values")
end

---@param job Job
---@param input Side
---@param output Side
---@param out Writer
function octave:help(job, input, output, out)
    local fn = job.functions[1]
    local unit = #fn.sizes > 1 and "page" or "column"
    local usage = ("y = %s(x) transforms each %s of x%s"):format(fn.name, unit,
        #fn.sizes > 1 and "" or ", or x itself if it is a row")
    local lines = text.describe(job, fn, {
        Array = usage,
        Arrays = usage,
        ["On entry"] = "a " .. unit .. " of x holds " .. in_words(input) .. ", from index 0",
        ["On return"] = "a " .. unit .. " of y holds " .. in_words(output) .. ", from index 0",
        Computes = text.fact(fn, "Computes"):gsub("unspecified", "zero"),
        ["Work area"] = "",
    })
    lines[1] = lines[1]:gsub(", in place", ""):gsub(", out of place", "")
    lines[#lines + 1] = job.options.banner ~= "" and "\n" .. job.options.banner or nil
    out:line(text.comment(lines, "%"))
end

-- Whether an input that is a row is taken for a column.
---@param side Side
---@return boolean
local function takes_rows(side)
    return #side.sizes == 1 and side.rows > 1
end

---@param fn Function
---@param side Side
---@param real_only boolean
---@param out Writer
local function read_input(fn, side, real_only, out)
    local function require_that(failure, wanted)
        out:printf("if %s\n    error('%s:input', '%s: x must %s');\nend", failure, fn.name, fn.name,
            wanted)
    end
    out:write(takes_rows(side) and "across = isrow(x);\nif across\n    x = x.';\nend\n" or "")
    for dimension, size in ipairs(side.sizes) do
        require_that(("size(x, %d) ~= %d"):format(dimension, size),
            ("have %d %s"):format(size, dimension == 1 and "rows" or "columns"))
    end
    if real_only then
        require_that("~isreal(x)", "be real")
    end
    out:line("shape = size(x);")
    out:printf("x = %s(full(reshape(x, %d, []))).';", fn.type == "float" and "single" or "double",
        side.rows)
    out:printf("z = zeros(size(x, 1), 1, '%s');\n", fn.type == "float" and "single" or "double")
    for _, element in ipairs(fn.inputs) do
        if element.used then
            local column = "x(:, " .. row_of(side, element) .. ")"
            local part = element.imaginary and "imag(" or "real("
            out:line(element.array, element.cell, " = ",
                side.complex and part .. column .. ")" or column, ";")
        end
    end
end

local operators = { add = " + t", sub = " - t" }

---@param instruction FlatInstruction
---@return string
function octave:statement(instruction)
    local op, a = instruction.op, instruction.a
    local cell = instruction.array
        and instruction.array.name:gsub("%d$", "%0_") .. instruction.index
    if op == "store" then
        return cell .. " = t" .. a .. ";"
    end
    local value = op == "load" and cell
        or op == "zero" and "z"
        or op == "neg" and "-t" .. a
        or op == "mul" and instruction.constant .. " * t" .. a
        or op == "product" and "t" .. instruction.multiplier .. " .* t" .. a
        or "t" .. a .. operators[op] .. instruction.b
    return "t" .. instruction.result .. " = " .. value .. ";"
end

---@param fn Function
---@param input Side
---@param side Side
---@param out Writer
local function write_output(fn, input, side, out)
    local real, imaginary = {}, {}
    for row = 1, side.rows do
        real[row], imaginary[row] = "z", "z"
    end
    for _, element in ipairs(fn.outputs) do
        if element.used then
            local parts = element.imaginary and imaginary or real
            parts[row_of(side, element)] = element.array .. element.cell
        end
    end
    local function matrix(columns)
        return "[" .. table.concat(text.fill(columns, 80, ","), " ...\n    ") .. "]"
    end
    out:printf("\ny = %s;", matrix(real))
    if side.complex then
        out:printf("y = complex(y, %s);", matrix(imaginary))
    end
    out:printf("y = reshape(y.', [%s, shape(%d:end)]);", table.concat(side.sizes, ", "),
        #side.sizes + 1)
    out:write(takes_rows(input) and "if across\n    y = y.';\nend\n" or "")
end

---@param job Job
---@param out Writer
function octave:render(job, out)
    local fn = job.functions[1]
    if fn.layout == "halfcomplex" or fn.layout == "padded" and #fn.sizes == 1 then
        amqft.refuse("template octave does not support --layout %s: its results are complex "
            .. "numbers, one to a row; drop --layout", fn.layout)
    end
    local input = side_of(fn, fn.inputs, fn.inverse)
    local output = side_of(fn, fn.outputs, not fn.inverse)
    out:printf("function y = %s(x)", fn.name)
    self:help(job, input, output, out)
    out:line()
    read_input(fn, input, output.complex and not input.complex, out)
    out:line()
    for instruction in flat.instructions(fn.program) do
        out:line(self:statement(instruction))
    end
    write_output(fn, input, output, out)
    out:line("end")
end

return octave
