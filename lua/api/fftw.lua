-- --api fftw: the functions of fftw3.h, with the same binary interface. The code is api/fftw.c, and
-- the header has the prototypes of its functions.
local axis = require "api.fftw_axis"
local Source = require "source"
local text = require "text"

---@type Interface
local fftw = {
    api = 1,
    description = "The interface of FFTW 3",
    types = { "double", "float" },
    allocates = true,
    kinds = axis.kinds,
}

---@param kind Kind
---@param size Size
---@return boolean
function fftw:takes(kind, size)
    local halfcomplex = kind.name == "r2hc" or kind.name == "hc2r"
    return kind.listed and not (halfcomplex and size.rows > 0)
end

local precisions = {
    double = { X = "fftw", T = "double", LETTER = "" },
    float = { X = "fftwf", T = "float", LETTER = "f" },
}

---@param file File
---@param values table<string, string> of one precision
local function declare(file, values)
    local prototypes = {}
    for _, path in ipairs { "api/fftw.c", "api/fftw_services.h" } do
        for head in Source.read(path):gmatch(Source.FUNCTION) do
            if head:find("^public ") then
                local words = file:expand(head:sub(8), values):gsub(",%s+", ",\n") .. ";"
                local pieces = {}
                for piece in words:gmatch("[^\n]+") do
                    pieces[#pieces + 1] = piece
                end
                prototypes[#prototypes + 1] = table.concat(text.fill(pieces, 96), "\n    ")
            end
        end
    end
    file:print(Source.read("api/fftw.h"), { X = values.X, T = values.T,
        PROTOTYPES = table.concat(prototypes, "\n") })
    file.printed["api/fftw.h"] = true
end

-- Like the library's, the header has both precisions, so a program with two files needs only one.
---@param file File
function fftw:header(file)
    file:print("/* Both precisions are declared; each is defined by a file of its own. */")
    file:print("#ifndef FFTW3_H\n#define FFTW3_H\n")
    file:include("api/fftw_common.h")
    declare(file, precisions.double)
    declare(file, precisions.float)
    file:print("#endif")
end

---@param file File
function fftw:render(file)
    local values = precisions[file.type]
    file.values.X, file.values.LETTER = values.X, values.LETTER
    file:print("#ifndef FFTW3_H\n")
    file:include("api/fftw_common.h")
    declare(file, values)
    file:print("#endif\n")
    axis.print(file)
    file:include("api/fftw.c")
end

return fftw
