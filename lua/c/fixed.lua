-- The dialect of C for fixed point.
local amqft = require "amqft"
local scalar = require "c.scalar"

local fixed = scalar:extend()

function fixed:definitions()
    amqft.refuse("template c cannot print fixed point")
end

return fixed
