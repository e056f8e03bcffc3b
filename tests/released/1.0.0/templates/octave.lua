-- A function file for MATLAB and Octave that transforms every column. Each element of the array
-- becomes a variable that holds that element of all columns, so one line serves them all.
local amqft = require "amqft"
local flat = require "flat"
local text = require "text"

---@class OctaveTemplate: Template
local octave = {
    api = 1,
    description = "a function file for MATLAB and Octave that transforms every column",
    supports = { "double", "float", "kernel" },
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
---@field rows integer
---@field row table<integer, integer> the row of each sample or harmonic
---@field complex boolean

-- Samples and harmonics take a row each, in order, whatever their places in the array.
---@param elements Element[]
---@return Side
local function side_of(elements)
    local side = { rows = 0, row = {}, complex = false }
    for _, element in ipairs(elements) do
        side.row[element.index] = 0
        side.complex = side.complex or element.imaginary
    end
    for index in pairs(side.row) do
        side.rows = side.rows + 1
        side.row[index] = side.rows
    end
    return side
end

---@param side Side
---@return string
local function in_words(side)
    return ("%d %s"):format(side.rows, side.complex and "complex" or "real")
        .. (side.rows == 1 and " value" or " values")
end

---@param job Job
---@param input Side
---@param output Side
---@param out Writer
function octave:help(job, input, output, out)
    local fn = job.functions[1]
    local lines = text.describe(job, fn, {
        Array = "y = " .. fn.name .. "(x) transforms each column of x, or x itself if it is a row",
        ["On entry"] = "a column of x holds " .. in_words(input) .. ", from index 0",
        ["On return"] = "a column of y holds " .. in_words(output) .. ", from index 0",
        Computes = text.fact(fn, "Computes"):gsub("unspecified", "zero"),
        ["Work area"] = "",
    })
    lines[1] = lines[1]:gsub(", in place", "")
    lines[#lines + 1] = job.options.banner ~= "" and "\n" .. job.options.banner or nil
    out:line(text.comment(lines, "%"))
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
    out:line(side.rows > 1 and "across = isrow(x);\nif across\n    x = x.';\nend" or "")
    require_that(("size(x, 1) ~= %d"):format(side.rows), ("have %d rows"):format(side.rows))
    if real_only then
        require_that("~isreal(x)", "be real")
    end
    out:line("shape = size(x);")
    out:printf("x = %s(full(x(:, :))).';", fn.type == "float" and "single" or "double")
    out:printf("z = zeros(size(x, 1), 1, '%s');\n", fn.type == "float" and "single" or "double")
    for at, element in ipairs(fn.inputs) do
        if element.used then
            local column = "x(:, " .. side.row[element.index] .. ")"
            local part = element.imaginary and "imag(" or "real("
            out:line("x", at - 1, " = ", side.complex and part .. column .. ")" or column, ";")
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
    for at, element in ipairs(fn.outputs) do
        if element.used then
            (element.imaginary and imaginary or real)[side.row[element.index]] = "x" .. at - 1
        end
    end
    local function matrix(columns)
        return "[" .. table.concat(text.fill(columns, 80, ","), " ...\n    ") .. "]"
    end
    out:printf("\ny = %s;", matrix(real))
    if side.complex then
        out:printf("y = complex(y, %s);", matrix(imaginary))
    end
    out:printf("y = reshape(y.', [%d, shape(2:end)]);", side.rows)
    out:write(input.rows > 1 and "if across\n    y = y.';\nend\n" or "")
end

---@param job Job
---@param out Writer
function octave:render(job, out)
    local fn = job.functions[1]
    if fn.layout == "halfcomplex" or fn.layout == "padded" then
        amqft.refuse("template octave does not support --layout %s: its results are complex "
            .. "numbers, one to a row; drop --layout", fn.layout)
    end
    local input, output = side_of(fn.inputs), side_of(fn.outputs)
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
