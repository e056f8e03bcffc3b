-- Bluestein's method at run time, on the listed powers of two of a kind named "forward" that works
-- out of place. Every DFT, DCT and DST is a sum of this form.
local hints = require "c.hints"

local chirp = {}

-- Whether the method needs a function, which is then made whatever -t says.
---@param kind Kind
---@param size Size
---@return boolean
function chirp.needs(kind, size)
    return kind.name == "forward" and size.rows == 0 and size.n & (size.n - 1) == 0
end

-- Prints @chirp and its functions, after the table.
---@param file File
function chirp.print(file)
    local longest = 0
    for _, entry in ipairs(file.entries) do
        if chirp.needs(entry.kind, entry.size) then
            longest = math.max(longest, entry.size.n)
        end
    end
    file:scratch()
    file:once(hints.AMQFT_NOINLINE)
    file:once(hints.AMQFT_RESTRICT)
    file:include("api/chirp.c", { LONGEST = longest })
end

return chirp
