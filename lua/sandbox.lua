-- Runs before any template, and makes Lua strict and repeatable: an unknown name is an error, nil
-- is never printed, and nothing depends on chance or on addresses.
local amqft = require "amqft"

local raw_next, raw_pairs, raw_sort, raw_concat = next, pairs, table.sort, table.concat
local raw_format, raw_tostring, find, math_type = string.format, tostring, string.find, math.type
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

---@param key any
local function check_key(key)
    if not key_ranks[type(key)] then
        error("keys of type " .. type(key) .. " have no repeatable order; keep a list too", 0)
    end
end

---@param map table
---@return table
local function sorted_keys(map)
    local keys = {}
    for key in raw_next, map do
        check_key(key)
        keys[#keys + 1] = key
    end
    raw_sort(keys, precedes)
    return keys
end

-- Lua's own order of keys changes from run to run.
---@param map table
---@return function step
---@return any state
---@return any first
function _G.pairs(map)
    local step, state, first = raw_pairs(map)
    if step ~= raw_next then -- from __pairs
        return step, state, first
    end
    local keys, index = sorted_keys(map), 0
    return function()
        repeat
            index = index + 1
        until keys[index] == nil or rawget(map, keys[index]) ~= nil
        return keys[index], rawget(map, keys[index])
    end
end

-- The sorted keys of each table that `next` is going through. As in plain Lua, keys may be removed
-- on the way, but not added.
local traversals = raw_setmetatable({}, { __mode = "k" })

---@param map table
---@return any
local function first_key(map)
    local first
    for key in raw_next, map do
        check_key(key)
        if first == nil or precedes(key, first) then
            first = key
        end
    end
    traversals[map] = nil
    return first
end

---@param map table
---@param previous boolean|number|string
---@return any
local function key_after(map, previous)
    local keys = traversals[map] or sorted_keys(map)
    local low, high = 1, #keys + 1
    while low < high do
        local middle = (low + high) // 2
        if precedes(previous, keys[middle]) then
            high = middle
        else
            low = middle + 1
        end
    end
    while keys[low] ~= nil and rawget(map, keys[low]) == nil do
        low = low + 1
    end
    traversals[map] = keys[low] ~= nil and keys or nil
    return keys[low]
end

---@param map table
---@param previous? any
---@return any key
---@return any value
function _G.next(map, previous)
    local key
    if previous == nil then
        key = first_key(map)
    else
        key = key_after(map, previous)
    end
    if key == nil then
        return nil
    end
    return key, rawget(map, key)
end

---@param a any
---@param b any
---@return boolean
local function is_less(a, b)
    return a < b
end

-- A merge sort, which keeps ties in their order. Lua's own takes pivots from the clock.
---@param list table
---@param less? fun(a: any, b: any): boolean
function _G.table.sort(list, less)
    less = less or is_less
    local count, width = #list, 1
    local from, to = table.move(list, 1, count, 1, {}), {}
    while width < count do
        for start = 1, count, 2 * width do
            local middle, last = start + width, math.min(start + 2 * width - 1, count)
            local left, right = start, middle
            for index = start, last do
                if right <= last and (left == middle or less(from[right], from[left])) then
                    to[index], right = from[right], right + 1
                else
                    to[index], left = from[left], left + 1
                end
            end
        end
        from, to, width = to, from, 2 * width
    end
    table.move(from, 1, count, 1, list)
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

-- The slow way, for a format that may hold %p or has a float among its values.
---@param format string
---@return string
local function format_with_care(format, ...)
    local values, index = table.pack(...), 0
    for conversion in string.gmatch(format, "%%[-+ #%d.]*(.)") do
        if conversion == "p" then
            error("%p is not available to templates: addresses differ from run to run", 0)
        elseif conversion ~= "%" then
            index = index + 1
            local value = values[index]
            if math_type(value or 0) == "float" and conversion == "s" then
                values[index] = raw_tostring(value)
            elseif value ~= value then -- the sign of a NaN depends on the processor
                values[index] = math.abs(value)
            end
        end
    end
    return raw_format(format, table.unpack(values, 1, values.n))
end

---@param format string
---@return string
function _G.string.format(format, ...)
    local delicate = find(format, "%%[-%d]*p")
    for index = 1, select("#", ...) do
        local value = select(index, ...)
        local kind = type(value)
        if kind == "number" then
            delicate = delicate or math_type(value) == "float"
        elseif not printable[kind] then
            check_printable(value)
        end
    end
    return (delicate and format_with_care or raw_format)(format, ...)
end

---@param list table
---@param separator? string
---@param first? integer
---@param last? integer
---@return string
function _G.table.concat(list, separator, first, last)
    first, last = first or 1, last or #list
    local texts = list
    for index = first, last do
        local value = list[index]
        if value == nil then
            break
        elseif math_type(value) == "float" then
            texts = rawequal(texts, list) and table.move(list, first, last, first, {}) or texts
            texts[index] = raw_tostring(value)
        end
    end
    return raw_concat(texts, separator, first, last)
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
