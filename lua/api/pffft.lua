-- --api pffft: the functions of pffft.h, and for double those of pffft_double.h. The unordered
-- layout, which the library leaves unspecified, is the ordered one.
local line = require "api.line"

---@type Interface
local pffft = {
    api = 1,
    description = "The interface of PFFFT",
    types = { "float", "double" },
    allocates = true,
}

---@param _type string
---@param any boolean
---@return Kind[]
function pffft:kinds(_type, any)
    local kinds = line.kinds(true)
    kinds[3].options, kinds[4].options = nil, "--inverse"
    for _, kind in ipairs(kinds) do
        kind.any = any
    end
    return kinds
end

---@param kind Kind
---@param size Size
---@return boolean
function pffft:takes(kind, size)
    return kind.listed and size.rows == 0 and (kind.transform == "cdft" or size.n % 2 == 0)
end

---@param file File
function pffft:header(file)
    local values, double = file.values, file.type == "double"
    values.X = double and "pffftd" or "pffft"
    values.SETUP = values.X:upper() .. "_Setup"
    file:include("api/pffft.h", { GUARD = double and "PFFFT_DOUBLE_H" or "PFFFT_H" })
end

---@param file File
function pffft:render(file)
    self:header(file)
    line.print(file)
    file:include("api/pffft.c")
end

return pffft
