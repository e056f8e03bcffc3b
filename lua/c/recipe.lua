-- The dialect of C for --constants on-the-fly.
local amqft = require "amqft"
local scalar = require "c.scalar"

local recipe = scalar:extend()

function recipe:definitions()
    amqft.refuse("template c cannot print --constants on-the-fly")
end

return recipe
