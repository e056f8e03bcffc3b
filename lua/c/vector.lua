-- The dialect of C for --simd.
local amqft = require "amqft"
local scalar = require "c.scalar"

local vector = scalar:extend()

function vector:definitions()
    amqft.refuse("template c cannot print --simd")
end

return vector
