-- Pointers that move with a stage's innermost loop at no cost. Accesses that move alike and lie
-- close together share one, and one of them moves it on.
local pointers = {}

---@class Pointer
---@field name string
---@field cursor Cursor
---@field offset integer where it stands, from the cursor
---@field step integer bytes from one round to the next
---@field words integer[]|false for a vector of pointers, each word's bytes from the first
---@field mover LaneStep|false the access that moves it, if one can

---@class PointerAccess
---@field pointer Pointer
---@field bytes integer from the pointer

-- An instruction's offset is seven bits and a sign, times the size of what it moves.
local MOST_UNITS = 127

-- Each takes one of the eight vector registers.
local MOST_VECTOR_POINTERS = 2

-- The bytes of a cell.
---@param step LaneStep
---@return integer
local function size_of(step)
    return 16 // #step.at
end

-- Each word's bytes from the first, if an access moves four whole words that are aligned. A pair
-- of Q15 is so only in an array of the function's own.
---@param step LaneStep
---@param size integer of an element
---@return integer[]|false
local function words_of(step, size)
    local cursor, at, words = step.cursor, step.at, {}
    local whole = step.mask == (1 << #at) - 1
    if size == 2 then
        whole = whole and cursor.array.kind == "work" and not cursor.array.argument
        for _, stride in ipairs(cursor.strides) do
            whole = whole and stride % 2 == 0
        end
        for lane = 1, #at, 2 do
            whole = whole and (cursor.start + at[lane]) % 2 == 0 and at[lane + 1] == at[lane] + 1
        end
    end
    for word = 1, 4 do
        words[word] = (at[(word - 1) * 4 // size + 1] - at[1]) * size
    end
    return whole and words
end

---@param pointer Pointer
---@param step LaneStep
---@param words integer[]|false
---@param size integer
---@return integer|false bytes from the pointer, if that can serve the access
local function reach(pointer, step, words, size)
    local own, other = pointer.cursor, step.cursor
    local bytes = (other.start + step.at[1] - own.start - pointer.offset) * size
    return own.array == other.array
        and table.concat(own.strides, " ") == table.concat(other.strides, " ")
        and table.concat(pointer.words or {}, " ") == table.concat(words or {}, " ")
        and math.abs(bytes) <= MOST_UNITS * (words and 4 or size) and bytes
end

-- A plain pointer moves after its last access, and a vector of pointers before its first.
---@param steps LaneStep[] in the order in which they should found pointers
---@param shape fun(step: LaneStep, size: integer): integer[]|false
---@return Pointer[]
---@return table<LaneStep, PointerAccess>
local function group(steps, shape)
    local list, accesses = {}, {}
    for _, step in ipairs(steps) do
        local size = size_of(step)
        local words = shape(step, size)
        for _, pointer in ipairs(list) do
            local bytes = not accesses[step] and reach(pointer, step, words, size)
            accesses[step] = bytes and { pointer = pointer, bytes = bytes } or accesses[step]
        end
        if not accesses[step] then
            local strides = step.cursor.strides
            local bytes = strides[#strides] * size
            local moves = bytes ~= 0 and math.abs(bytes) <= MOST_UNITS * (words and 4 or size)
            list[#list + 1] = { name = (words and "v" or "r") .. #list + 1, cursor = step.cursor,
                offset = step.at[1], step = bytes, words = words, mover = moves and step }
            accesses[step] = { pointer = list[#list], bytes = 0 }
        end
    end
    return list, accesses
end

-- The pointers for those accesses that can have one. Each moves a vector of 128 bits as it is.
---@param steps LaneStep[]
---@param is_run fun(step: LaneStep, first: integer, count: integer): boolean
---@return Pointer[]
---@return table<LaneStep, PointerAccess>
function pointers.assign(steps, is_run)
    local runs, scattered = {}, {}
    for _, step in ipairs(steps) do
        if step.cursor.moves and not step.cursor.offsets then
            if is_run(step, 0, #step.at) then
                table.insert(runs, 1, step)
            elseif words_of(step, size_of(step)) then
                scattered[#scattered + 1] = step
            end
        end
    end
    local list, accesses = group(runs, function() return false end)
    local vectors, more = group(scattered, words_of)
    if #vectors <= MOST_VECTOR_POINTERS then
        table.move(vectors, 1, #vectors, #list + 1, list)
        for _, step in ipairs(scattered) do
            accesses[step] = more[step]
        end
    end
    return list, accesses
end

return pointers
