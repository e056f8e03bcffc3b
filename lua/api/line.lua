-- A one-dimensional transform of a size that is known only at run time: a listed function if there
-- is one, and otherwise, in floating point, the executor of -N any.
local hints = require "c.hints"
local print_executor = require "any.executor"
local print_passes = require "any.passes"
local text = require "text"

local line = {}

-- The four kinds that a line can do at any size.
---@param within boolean whether functions that work in place are wanted too. Floating point
--- needs them; fixed point works on a copy.
---@return Kind[]
function line.kinds(within)
    local kinds = {
        { name = "forward", transform = "cdft" },
        { name = "backward", transform = "cdft", options = "--inverse" },
        { name = "r2c", transform = "rdft", options = "--layout padded" },
        { name = "c2r", transform = "rdft", options = "--layout padded --inverse" },
    }
    for _, kind in ipairs(kinds) do
        kind.apart, kind.within, kind.any = true, within, true
    end
    return kinds
end

-- Prints the table, @line, @line_choose(), @line_fill() and @line_run(). The module's kinds start
-- with those of line.kinds(), or the same in the packed layout.
---@param file File
---@param waves? boolean whether they go on as those of api.fftw_axis do
function line.print(file, waves)
    local values, kits, transforms = file.values, file.kits, {}
    for index, kind in ipairs(file.kinds) do
        transforms[index] = '"' .. kind.transform .. '"'
    end
    values.PLANS, values.WAVES = kits ~= nil, waves == true
    values.COLUMNS = kits ~= nil and kits.simd ~= false and file.kinds[1].columns == true
    values.LAYOUT = file.prefix
        .. ((file.kinds[3].options or ""):find("padded") and "any_padded" or "any_packed")
    values.ALIGNMENT = kits and kits.simd and 64 or 16
    file:table()
    file:scratch()
    file:once(hints.AMQFT_NOINLINE)
    file:include("any/arena.h")
    if kits then
        file:print("/* Define AMQFT_LISTED_ONLY to leave out all that other sizes need. */\n"
            .. "#ifndef AMQFT_LISTED_ONLY\n")
        print_passes(file, kits)
        print_executor(file, file:gather("api/unlisted.h", {}),
            "@unlisted_plan @unlisted_run @unlisted_run_kernel @columns_plan @columns_run")
        file:print("#endif\n")
    end
    file.printed["api/unlisted.h"] = true
    file:include("api/line.h", { TRANSFORMS = "\n        "
        .. table.concat(text.fill(transforms, 88, ","), "\n        ") })
end

return line
