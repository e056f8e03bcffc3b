-- --api kiss: the functions of kiss_fft.h and kiss_fftr.h.
local line = require "api.line"

---@type Interface
local kiss = {
    api = 1,
    description = "The interface of KISS FFT",
    types = { "float", "double", "q15", "q31" },
    allocates = true,
    allocator = { "KISS_FFT_MALLOC", "KISS_FFT_FREE" },
}

local bits = { q15 = 16, q31 = 32 }

-- Fixed point is for small machines, and beside its arithmetic a copy costs little.
---@param type string
---@return Kind[]
function kiss:kinds(type)
    return line.kinds(not bits[type])
end

---@param kind Kind
---@param size Size
---@return boolean
function kiss:takes(kind, size)
    return size.rows == 0 and (kind.listed and (kind.transform == "cdft" or size.n % 2 == 0)
        or kind.name == "forward" and size.n == 1) -- so that a range may start there
end

---@param file File
function kiss:header(file)
    local fixed = bits[file.type]
    file:include("api/kiss.h", { FIXED = fixed ~= nil, BITS = fixed or 0,
        -- The library reads any value of FIXED_POINT but 32 as 16.
        MISMATCH = not fixed and "defined(FIXED_POINT)"
            or ("FIXED_POINT + 0 %s 32"):format(fixed == 32 and "!=" or "==") })
end

kiss.second_header = {
    name = "kiss_fftr.h",
    ---@param file File
    print = function(_, file)
        kiss:header(file)
        file:include("api/kiss_real.h")
    end,
}

---@param file File
function kiss:render(file)
    kiss.second_header.print(self, file)
    line.print(file)
    file:include("api/kiss.c")
end

return kiss
