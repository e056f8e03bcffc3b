-- What the generator offers to templates. It fills in the fields below as it starts. The three
-- messages take the arguments of string.format.

---@class amqft
---@field api integer the version of the template API
---@field version string the generator's version
---@field refuse fun(format: string, ...) the options are wrong: ends the run with status 2
---@field fail fun(format: string, ...) anything else is wrong: ends the run with status 1
---@field warn fun(format: string, ...) prints a warning and goes on
---@field suggestion fun(typed: string, words: string[]): string " (did you mean 'x'?)", or ""
local amqft = {}

return amqft
