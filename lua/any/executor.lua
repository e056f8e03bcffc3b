-- Prints the executor's C after the passes, without what the file does not use.
local hints = require "c.hints"
local Source = require "source"

local LOOPS = [[
/* At -O2, GCC makes vector code only of a loop whose count it knows to fill whole vectors. */
#ifndef AMQFT_LOOPS
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 5
#define AMQFT_LOOPS __attribute__((optimize("tree-vectorize", "vect-cost-model=dynamic")))
#else
#define AMQFT_LOOPS
#endif
#endif
]]

---@param source Source
---@param code string
---@param kept? string the private functions that later code calls
return function(source, code, kept)
    code = Source.without_unused(code, kept)
    source:once(hints.AMQFT_NOINLINE)
    if not source.values.VECTORS then
        code = code:gsub("AMQFT_LOOPS ", "")
    elseif code:find("AMQFT_LOOPS") then
        source:print(LOOPS)
    end
    source:print(code)
end
