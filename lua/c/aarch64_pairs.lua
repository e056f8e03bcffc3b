-- AArch64 loads and stores two neighbouring vectors in one instruction, and can part or join their
-- real and imaginary values on the way. This finds such pairs in a part.
--
-- A part never loads what it has stored, so a load may move up and a store down.
local statements = require "statements"

local pairing = {}

local REACH = 63 -- vectors

---@class Pair: Instruction the op "load_pair", whose result holds two vectors, or "store_pair"
---@field zipped boolean whether the two vectors are the even and the odd elements in memory
---@field orders (integer[]|false)[] of a store: how to shuffle `a` and `b` first

---@alias Neighbours {[1]: Instruction, [2]: Instruction, near: boolean}

---@class Member: Instruction the op "member", which takes one vector of a loaded pair
---@field index integer 0 or 1
---@field order integer[]|false how to shuffle it

---@param instruction Instruction
---@param lanes integer
---@param type string of the arithmetic
---@return boolean
local function is_whole(instruction, lanes, type)
    local op = instruction.op
    return (op == "load" or op == "store") and instruction.stride == 1
        and instruction.mask == (1 << lanes) - 1 and instruction.cursor.array.type == type
        and not (op == "store" and instruction.cursor.array.accumulates)
end

-- The whole loads and stores that have a neighbour, each pair as its lower and its upper one. A
-- pair is `near` if an offset in the instruction reaches all of its kind from their cursor.
---@param instructions Instruction[]
---@param lanes integer
---@param type string
---@return Neighbours[]
local function neighbours(instructions, lanes, type)
    local whole, found, far = {}, {}, {}
    for position, instruction in ipairs(instructions) do
        if is_whole(instruction, lanes, type) then
            local group = 2 * instruction.cursor.index + (instruction.op == "load" and 0 or 1)
            whole[#whole + 1] = { instruction = instruction, position = position,
                group = group }
            far[group] = far[group] or math.abs(instruction.offset) > REACH * lanes
        end
    end
    table.sort(whole, function(a, b)
        if a.group ~= b.group then
            return a.group < b.group
        end
        local distance = b.instruction.offset - a.instruction.offset
        return distance > 0 or distance == 0 and a.position < b.position
    end)
    local at = 1
    while at < #whole do
        local low, high = whole[at], whole[at + 1]
        local adjacent = low.group == high.group
            and high.instruction.offset == low.instruction.offset + lanes
        found[#found + 1] = adjacent and { low.instruction, high.instruction,
            near = not far[low.group] } or nil
        at = at + (adjacent and 2 or 1)
    end
    return found
end

-- The variable and the lane that a lane of a shuffle comes from.
---@param shuffle Instruction
---@param lane integer
---@return integer
---@return integer
local function source(shuffle, lane)
    local from, lanes = shuffle.pattern[lane + 1], #shuffle.pattern
    return from < lanes and shuffle.a or shuffle.b, from % lanes
end

---@param order integer[]
---@return integer[]|false it, unless it leaves each lane where it is
local function unless_idle(order)
    for index, lane in ipairs(order) do
        if lane ~= index - 1 then
            return order
        end
    end
    return false
end

-- What replaces a user of two loaded vectors that takes only their even or only their odd elements.
---@param user Instruction
---@param low integer
---@param high integer
---@return Member?
local function member_for(user, low, high)
    local parity, order = nil, {}
    for lane = 0, user.op == "shuffle" and #user.pattern - 1 or -1 do
        local variable, from = source(user, lane)
        local element = variable == low and from or variable == high and #user.pattern + from
        if not element or element % 2 ~= (parity or element % 2) then
            return nil
        end
        parity, order[lane + 1] = element % 2, element // 2
    end
    return parity and { op = "member", result = user.result, a = low, b = false, index = parity,
        order = unless_idle(order) }
end

-- The two variables that a pair of shuffles interleaves, if that is what they do, and the order in
-- which it takes the lanes of each.
---@param halves Instruction[]
---@param lanes integer
---@return integer[]?
---@return integer[][]?
local function interleaved(halves, lanes)
    local sources, orders = {}, { {}, {} }
    for element = 0, 2 * lanes - 1 do
        local half, which = halves[element // lanes + 1], element % 2 + 1
        if half.op ~= "shuffle" then
            return nil
        end
        local variable, from = source(half, element % lanes)
        if variable ~= (sources[which] or variable) then
            return nil
        end
        sources[which] = variable
        table.insert(orders[which], from)
    end
    return sources, { unless_idle(orders[1]), unless_idle(orders[2]) }
end

---@class Edits
---@field position table<Instruction, integer>
---@field maker table<integer, Instruction> of each variable
---@field users table<integer, Instruction[]> of each variable
---@field instead table<Instruction, Instruction[]> what stands in an instruction's place
---@field variables integer how many there are

---@param edits Edits
---@param neighbour Neighbours
local function pair_loads(edits, neighbour)
    local low, high = table.unpack(neighbour)
    local users = table.move(edits.users[low.result], 1, #edits.users[low.result], 1, {})
    table.move(edits.users[high.result], 1, #edits.users[high.result], #users + 1, users)
    local pair = { op = "load_pair", result = edits.variables, a = false, b = false,
        cursor = low.cursor, offset = low.offset, zipped = true }
    local members, run = {}, { pair }
    edits.variables = edits.variables + 1
    for index, user in ipairs(users) do
        members[index] = member_for(user, low.result, high.result)
        pair.zipped = pair.zipped and members[index] ~= nil
    end
    for index, user in ipairs(pair.zipped and users or {}) do
        members[index].a, edits.instead[user] = pair.result, { members[index] }
    end
    for index, load in ipairs(pair.zipped and {} or { low, high }) do
        run[index + 1] = { op = "member", result = load.result, a = pair.result, b = false,
            index = index - 1, order = false }
    end
    edits.instead[low], edits.instead[high] = {}, {}
    edits.instead[edits.position[low] < edits.position[high] and low or high] =
        neighbour.near and not pair.zipped and { low, high } or run
end

---@param edits Edits
---@param neighbour Neighbours
---@param lanes integer
local function pair_stores(edits, neighbour, lanes)
    local low, high = table.unpack(neighbour)
    local halves, sources, orders = { edits.maker[low.a], edits.maker[high.a] }, nil, nil
    if #edits.users[low.a] == 1 and #edits.users[high.a] == 1
        and not edits.instead[halves[1]] and not edits.instead[halves[2]] then
        sources, orders = interleaved(halves, lanes)
    end
    for _, half in ipairs(sources and halves or {}) do
        edits.instead[half] = {}
    end
    edits.instead[low], edits.instead[high] = {}, {}
    local pair = { op = "store_pair", a = sources and sources[1] or low.a,
        b = sources and sources[2] or high.a, cursor = low.cursor, offset = low.offset,
        zipped = sources ~= nil, orders = orders or { false, false } }
    edits.instead[edits.position[low] > edits.position[high] and low or high] =
        neighbour.near and not sources and { low, high } or { pair }
end

-- A part's instructions with neighbouring accesses joined into one.
---@param instructions Instruction[]
---@param lanes integer
---@param type string of the arithmetic
---@return Instruction[]
function pairing.apply(instructions, lanes, type)
    local edits = { position = {}, maker = {}, users = {}, instead = {}, variables = 0 }
    for position, instruction in ipairs(instructions) do
        edits.position[instruction] = position
        for variable in pairs(statements.uses({ instruction })) do
            table.insert(edits.users[variable], instruction)
        end
        if instruction.result then
            edits.maker[instruction.result], edits.users[instruction.result] = instruction, {}
            edits.variables = math.max(edits.variables, instruction.result + 1)
        end
    end
    local found, list = neighbours(instructions, lanes, type), {}
    for _, pair in ipairs(found) do
        if pair[1].op == "load" then
            pair_loads(edits, pair)
        end
    end
    for _, pair in ipairs(found) do
        if pair[1].op == "store" then
            pair_stores(edits, pair, lanes)
        end
    end
    for _, instruction in ipairs(instructions) do
        local run = edits.instead[instruction] or { instruction }
        table.move(run, 1, #run, #list + 1, list)
    end
    return list
end

return pairing
