-- The factors of a part on AArch64, which can multiply by one lane of a vector. So numbers are
-- loaded a vector at a time, and take one register between them.

---@class Bank one vector of factors
---@field address string
---@field name string? the variable, once it is loaded
---@field partner Bank? its neighbour in memory, which one instruction loads with it

---@class Factors
---@field literals Number[] the part's own table
---@field places table<Factor, {bank: Bank, lane: integer?}> no lane means the whole vector
local factors = {}

-- Compilers keep a lone literal in a register by themselves.
local FEWEST_LITERALS = 2

---@param factor Factor
---@return string
local function key_of(factor)
    local ids = {}
    for lane = 1, factor.period do
        ids[lane] = factor.numbers[lane].id
    end
    return table.concat(ids, " ")
end

-- Lays the literals out as a table: whole vectors first, then single numbers.
---@param list Factor[]
---@param lanes integer
---@return Number[]
---@return table<Factor, integer> offsets
local function lay_out(list, lanes)
    local numbers, offsets, known, count = {}, {}, {}, 0
    for _, single in ipairs({ false, true }) do
        for _, factor in ipairs(list) do
            local key = not factor.cursor and (factor.period == 1) == single and key_of(factor)
            if key and not known[key] then
                known[key], count = #numbers, count + 1
                for lane = 0, single and 0 or lanes - 1 do
                    numbers[#numbers + 1] = factor.numbers[lane % factor.period + 1]
                end
            end
            offsets[factor] = key and known[key] or offsets[factor]
        end
    end
    if count < FEWEST_LITERALS then
        return {}, {}
    end
    while #numbers % lanes ~= 0 do
        numbers[#numbers + 1] = numbers[#numbers]
    end
    return numbers, offsets
end

-- Finds the vector that holds each factor, where there is one.
---@param instructions Instruction[]
---@param lanes integer
---@param address fun(cursor: Cursor|false, offset: integer): string without a cursor, of a literal
---@return Factors
function factors.survey(instructions, lanes, address)
    local list, ends = {}, {}
    for _, instruction in ipairs(instructions) do
        local factor = instruction.factor
        list[#list + 1] = factor or nil
        if factor and factor.cursor then
            ends[factor.cursor] = math.max(ends[factor.cursor] or 0, factor.offset + factor.period)
        end
    end
    local literals, offsets = lay_out(list, lanes)
    local places, banks = {}, {}
    for _, factor in ipairs(list) do
        local cursor, single = factor.cursor or false, factor.period == 1
        local offset = cursor and factor.offset or offsets[factor]
        -- The last vector of a row must end with it.
        local start = offset and single and math.min(offset // lanes * lanes,
            (ends[cursor] or #literals) - lanes) or offset
        if start and start >= 0 and (single or not cursor or factor.period == lanes) then
            local row = banks[cursor] or {}
            banks[cursor], row[start] = row, row[start] or { address = address(cursor, start) }
            places[factor] = { bank = row[start], lane = single and offset - start or nil }
            local other = start % lanes == 0 and row[start ~ lanes]
            if other then
                other.partner, row[start].partner = row[start], other
            end
        end
    end
    return { literals = literals, places = places }
end

return factors
