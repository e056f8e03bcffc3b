-- One axis of an FFTW plan: a line of any of the library's kinds, the real-to-real ones included.
local line = require "api.line"

local axis = {}

-- The table's kinds. Cosine and sine transforms come last.
---@return Kind[]
function axis.kinds()
    local kinds = line.kinds(true)
    kinds[1].columns = true
    kinds[#kinds + 1] = { name = "r2hc", transform = "rdft", options = "--layout halfcomplex",
        apart = true, within = true }
    kinds[#kinds + 1] = { name = "hc2r", transform = "rdft",
        options = "--layout halfcomplex --inverse", apart = true, within = true }
    for name in ("dct1 dct2 dct3 dct4 dst1 dst2 dst3 dst4"):gmatch("%w+") do
        kinds[#kinds + 1] = { name = name, transform = name, apart = true, within = true }
    end
    return kinds
end

-- Prints the table, @axis, and the sweeps that run along one.
---@param file File
function axis.print(file)
    line.print(file, true)
    file:include("api/fftw_axis.h")
end

return axis
