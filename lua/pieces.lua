-- Vectors that are not whole in memory. A spread says where each lane lies, and is loaded or stored
-- in the fewest pieces whose lengths are powers of two.
local statements = require "statements"

local pieces = {}

---@class Spot
---@field cursor Cursor
---@field offset integer

---@alias Spread table<integer, Spot> by lane, from 0; a lane that is not there is not touched

---@class Piece
---@field lane integer its first
---@field count integer

---@param instruction Instruction a load or a store
---@param lanes integer
---@return Spread
function pieces.spread(instruction, lanes)
    local spread = {}
    for lane = 0, lanes - 1 do
        spread[lane] = instruction.mask >> lane & 1 == 1
            and { cursor = instruction.cursor,
                  offset = instruction.offset + lane * instruction.stride } or nil
    end
    return spread
end

---@param spread Spread
---@return integer how many lanes it has
function pieces.count(spread)
    local count = 0
    for _ in pairs(spread) do
        count = count + 1
    end
    return count
end

-- Whether some lanes are all absent, or else whether they follow one another in memory.
---@param spread Spread
---@param first integer
---@param count integer
---@return boolean empty
---@return boolean whole
function pieces.survey(spread, first, count)
    local start, empty, whole = spread[first], true, true
    for lane = 0, count - 1 do
        local spot = spread[first + lane]
        empty = empty and not spot
        whole = whole and spot ~= nil and spot.cursor == start.cursor
            and spot.offset == start.offset + lane
    end
    return empty, whole
end

-- The pieces, each of which starts at a lane that is a multiple of its length.
---@param spread Spread
---@param count integer how many lanes
---@param first? integer
---@param list? Piece[] to add to
---@return Piece[]
function pieces.split(spread, count, first, list)
    first, list = first or 0, list or {}
    local empty, whole = pieces.survey(spread, first, count)
    if whole then
        list[#list + 1] = { lane = first, count = count }
    elseif not empty then
        pieces.split(spread, count // 2, first, list)
        pieces.split(spread, count // 2, first + count // 2, list)
    end
    return list
end

-- Lanes that make one run in memory, in whatever order, fit one piece or two that overlap. If that
-- is worth a shuffle, returns those pieces as a spread, and the patterns of two shuffles.
---@param spread Spread
---@param lanes integer
---@return Spread? packed
---@return integer[]? unpacking makes the lanes from the packed vector and one of zeros
---@return integer[]? packing makes the packed vector from the lanes
function pieces.pack(spread, lanes)
    local cursor, low, high, count, lane_at = nil, math.maxinteger, math.mininteger, 0, {}
    for lane = 0, lanes - 1 do
        local spot = spread[lane]
        if spot then
            if spot.cursor ~= (cursor or spot.cursor) or lane_at[spot.offset] then
                return nil
            end
            cursor, count, lane_at[spot.offset] = spot.cursor, count + 1, lane
            low, high = math.min(low, spot.offset), math.max(high, spot.offset)
        end
    end
    if count == 0 or high - low + 1 ~= count then
        return nil
    end
    local size = 1
    while 2 * size <= count do
        size = 2 * size
    end
    local needed = size == count and 1 or 2
    if #pieces.split(spread, lanes) <= needed then
        return nil
    end
    local packed, unpacking, packing = {}, {}, {}
    for lane = 0, needed * size - 1 do
        packed[lane] = { cursor = cursor,
                         offset = lane < size and low + lane or high + 1 - 2 * size + lane }
    end
    for lane = 0, lanes - 1 do
        local at = spread[lane] and spread[lane].offset - low
        unpacking[lane + 1] = at and (at < size and at or at + 2 * size - count) or lanes + lane
        packing[lane + 1] = packed[lane] and lane_at[packed[lane].offset] or lane
    end
    return packed, unpacking, packing
end

---@param instruction Instruction
---@param a Spread
---@param b Spread
---@param lanes integer
---@return Spread? what the instruction makes of two loaded vectors, if it only moves their lanes
local function combined(instruction, a, b, lanes)
    local spread = {}
    for lane = 0, lanes - 1 do
        if instruction.op == "shuffle" then
            local from = instruction.pattern[lane + 1]
            spread[lane] = (from < lanes and a or b)[from % lanes]
        elseif a[lane] and b[lane] then
            return nil
        else
            spread[lane] = a[lane] or b[lane]
        end
    end
    local before = #pieces.split(a, lanes) + (a == b and 0 or #pieces.split(b, lanes))
    return #pieces.split(spread, lanes) <= before and spread or nil
end

---@class Gather: Instruction a load of a spread
---@field spread Spread
---@field position integer in the part

-- Whether a load may still be put off: nothing since has stored into its arrays.
---@param gather Gather?
---@param stored table<Array, integer> the position of the latest store into each
---@param lanes integer
---@return boolean
local function can_wait(gather, stored, lanes)
    for lane = 0, gather and lanes - 1 or -1 do
        local spot = gather.spread[lane]
        if spot and (stored[spot.cursor.array] or 0) > gather.position then
            return false
        end
    end
    return gather ~= nil
end

-- A part's instructions, with the op "gather" for each partial load, and for each vector that is
-- put together from such loads alone.
---@param instructions Instruction[]
---@param lanes integer
---@return Instruction[]
function pieces.gather(instructions, lanes)
    local uses = statements.uses(instructions)
    local list, open, stored, dropped, kept = {}, {}, {}, {}, {}
    for position, instruction in ipairs(instructions) do
        local op, spread = instruction.op, nil
        if op == "load" and (instruction.stride ~= 1 or instruction.mask ~= (1 << lanes) - 1) then
            spread = pieces.spread(instruction, lanes)
        elseif op == "store" then
            stored[instruction.cursor.array] = position
        elseif op == "shuffle" or op == "add" then
            local a, b = open[instruction.a], open[instruction.b]
            spread = can_wait(a, stored, lanes) and can_wait(b, stored, lanes)
                and combined(instruction, a.spread, b.spread, lanes)
            if spread then
                dropped[a], dropped[b] = true, true
            end
        end
        list[position] = spread and { op = "gather", result = instruction.result, spread = spread,
            position = position, a = false, b = false } or instruction
        if spread and uses[instruction.result] == 1 then
            open[instruction.result] = list[position]
        end
    end
    for _, instruction in ipairs(list) do
        kept[#kept + 1] = not dropped[instruction] and instruction or nil
    end
    return kept
end

return pieces
