-- Runs before any template, and makes Lua strict and repeatable: an unknown name is an error, nil
-- is never printed, and nothing depends on chance or on addresses.
local amqft = require "amqft"

local raw_next, raw_format, raw_tostring = next, string.format, tostring
local raw_setmetatable, rawget, type = setmetatable, rawget, type

local key_ranks = { boolean = 1, number = 2, string = 3 }

---@param a boolean|number|string
---@param b boolean|number|string
---@return boolean
local function precedes(a, b)
    if type(a) ~= type(b) then
        return key_ranks[type(a)] < key_ranks[type(b)]
    elseif type(a) == "boolean" then
        return b and not a
    end
    return a < b
end

---@param map table
---@return table
local function sorted_keys(map)
    local keys = {}
    for key in raw_next, map do
        if not key_ranks[type(key)] then
            error("keys of type " .. type(key) .. " have no repeatable order; keep a list too", 3)
        end
        keys[#keys + 1] = key
    end
    table.sort(keys, precedes)
    return keys
end

-- Lua's own order of keys changes from run to run.
---@param map table
---@return function
function _G.pairs(map)
    local keys, index = sorted_keys(map), 0
    return function()
        repeat
            index = index + 1
        until keys[index] == nil or rawget(map, keys[index]) ~= nil
        return keys[index], rawget(map, keys[index])
    end
end

---@param map table
---@param previous? any
---@return any key
---@return any value
function _G.next(map, previous)
    for _, key in ipairs(sorted_keys(map)) do
        if previous == nil or precedes(previous, key) then
            return key, map[key]
        end
    end
    return nil
end

local printable = { string = true, number = true, boolean = true }

---@param value any
local function check_printable(value)
    local meta = getmetatable(value)
    if not (printable[type(value)] or type(meta) == "table" and rawget(meta, "__tostring")) then
        error("a " .. type(value) .. " value cannot be printed", 3)
    end
end

---@param value any
---@return string
function _G.tostring(value)
    check_printable(value)
    return raw_tostring(value)
end

---@param format string
---@return string
function _G.string.format(format, ...)
    for index = 1, select("#", ...) do
        local value = select(index, ...)
        if not printable[type(value)] then
            check_printable(value)
        end
    end
    return raw_format(format, ...)
end

-- A finalizer would run at a time of the collector's choosing.
---@param object table
---@param meta table?
---@return table
function _G.setmetatable(object, meta)
    if type(meta) == "table" and rawget(meta, "__gc") ~= nil then
        error("__gc is not available to templates", 2)
    end
    return raw_setmetatable(object, meta)
end

_G.string.dump, _G.math.random, _G.math.randomseed = nil, nil, nil

local withheld = {}
for name in ([[io os debug package coroutine load loadfile dofile print warn collectgarbage
               dump random randomseed]]):gmatch("%a+") do
    withheld[name] = true
end

---@param library table
---@param prefix string
local function make_strict(library, prefix)
    raw_setmetatable(library, {
        __index = function(_, name)
            if withheld[name] then
                error(raw_format("'%s%s' is not available to templates", prefix, name), 2)
            end
            error(raw_format("'%s%s' is not defined%s", prefix, name,
                amqft.suggestion(raw_tostring(name), sorted_keys(library))), 2)
        end,
    })
end

make_strict(_G, "")
make_strict(math, "math.")
make_strict(string, "string.")
make_strict(amqft, "amqft.")

return true
