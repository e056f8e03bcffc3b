-- The part of the vector dialect that spells loads and stores of less than a whole vector.
-- These are methods of c.vector.
local convert = require "c.convert"
local pieces = require "pieces"

---@class Partial
---@field own OwnMacros
local partial = {}

---@return integer
function partial:element_bits()
    return self.type == "float" and 32 or 64
end

---@param name string
---@param a string
---@param b string|integer
---@return string
function partial:joint(name, a, b)
    self.own.joints[name] = true
    return name .. "(" .. a .. ", " .. b .. ")"
end

-- A use of a macro that stands round the version.
---@param arguments string
---@param name string
---@param text string the rest of its definition
---@return string
function partial:own_macro(arguments, name, text)
    if not self.own.names[name] then
        self.own.names[name] = name
        table.insert(self.own.shuffles, { name = name, text = text })
    end
    return name .. "(" .. arguments .. ")"
end

-- The whole vector at a place.
---@param cursor Cursor
---@param offset integer
---@param macro string that loads one without converting it
---@return string
function partial:whole_load(cursor, offset, macro)
    local address = self:address(cursor, offset)
    if convert.is_foreign(self.fn, cursor.array) then
        return self:own_macro(address, convert.vector_load(cursor.array, self.stage.lanes))
    end
    return macro .. "(" .. address .. ")"
end

-- The statement that stores a whole vector in cells of a foreign array's type.
---@param array Array
---@param address string
---@param value string
---@return string
function partial:converted_store(array, address, value)
    local lanes = self.stage.lanes
    local function clamp(bits)
        local name = "AMQFT_CLAMP"
        self:own_macro("", name, convert.CLAMP)
        if bits == 32 and lanes >= 8 then
            name = name .. bits * lanes
            self.own.joints[name] = true
        end
        return name
    end
    return self:own_macro(address .. ", " .. value,
        convert.vector_store(self.fn, array, lanes, clamp)) .. ";"
end

---@param cursor Cursor
---@param offset integer
---@param value string
---@return string
function partial:whole_store(cursor, offset, value)
    local address, array = self:address(cursor, offset), cursor.array
    if convert.is_foreign(self.fn, array) then
        return self:converted_store(array, address, value)
    end
    return (array.accumulates and "*(vec *)(%s) += %s;" or "AMQFT_STORE(%s, %s);"):format(address,
        value)
end

-- Some lanes one by one, between commas.
---@param spread Spread
---@param first integer
---@param count integer
---@return string
function partial:elements(spread, first, count)
    local list = {}
    for lane = first, first + count - 1 do
        local spot = spread[lane]
        list[#list + 1] = spot and self:cell(spot.cursor, spot.offset) or "0"
    end
    return table.concat(list, ", ")
end

-- Some lanes, as a piece of 64 bits or more.
---@param spread Spread
---@param first integer
---@param count integer
---@return string
function partial:loaded(spread, first, count)
    local bits, half = count * self:element_bits(), count // 2
    local empty, whole = pieces.survey(spread, first, count)
    if empty then
        return bits == 64 and "0" or ("AMQFT_MAKE(%d, 0)"):format(bits)
    elseif count == 1 then
        return self:elements(spread, first, 1)
    elseif whole then
        return ("AMQFT_GET(%d, %s)"):format(bits,
            self:address(spread[first].cursor, spread[first].offset))
    elseif self.type == "float" and (count == 2 or count == 4
        and not select(2, pieces.survey(spread, first, 2))
        and not select(2, pieces.survey(spread, first + 2, 2))) then
        return ("((AMQFT_128)AMQFT_MAKE(floats, %s))%s"):format(self:elements(spread, first, count),
            count == 2 and "[0]" or "")
    end
    local low, high = self:loaded(spread, first, half), self:loaded(spread, first + half, half)
    return bits == 128 and ("AMQFT_MAKE(128, %s, %s)"):format(low, high)
        or self:joint("AMQFT_JOIN" .. bits, low, high)
end

-- A vector with the lanes of a spread, and zero in the others.
---@param spread Spread
---@return string
function partial:gathered(spread)
    local lanes, foreign = self.stage.lanes, false
    for _, spot in pairs(spread) do
        foreign = foreign or convert.is_foreign(self.fn, spot.cursor.array)
    end
    local packed, pattern = pieces.pack(spread, lanes)
    if packed then
        return self:shuffled(pattern, self:gathered(packed), "(__extension__(vec){0})")
    elseif select(2, pieces.survey(spread, 0, lanes)) then
        return self:whole_load(spread[0].cursor, spread[0].offset, "AMQFT_LOAD")
    elseif foreign or lanes * self:element_bits() < 128
        or #pieces.split(spread, lanes) == lanes then
        return "(__extension__(vec){" .. self:elements(spread, 0, lanes) .. "})"
    end
    return "((vec)" .. self:loaded(spread, 0, lanes) .. ")"
end

-- A piece of a vector, of 128 bits or more.
---@param value string
---@param bits integer
---@param index integer
---@return string
function partial:piece(value, bits, index)
    local all = self.stage.lanes * self:element_bits()
    return bits == all and ("((AMQFT_%d)%s)"):format(bits, value)
        or self:joint(("AMQFT_%d_OF_%d"):format(bits, all), value, index)
end

-- The statements that store a vector's lanes one by one, each in the way of its array.
---@param spread Spread
---@param value string a variable
---@return string[]
function partial:singly(spread, value)
    local statements = {}
    for lane = 0, self.stage.lanes - 1 do
        local spot = spread[lane]
        statements[#statements + 1] = spot and convert.store(self.fn, spot.cursor.array,
            self:place(spot.cursor, spot.offset), value .. "[" .. lane .. "]")
    end
    return statements
end

-- The statements that store some lanes in a foreign array: all are converted, and those are copied.
---@param spread Spread
---@param array Array
---@param value string a variable
---@return string[]
function partial:converted_scatter(spread, array, value)
    local lanes, reads, writes = self.stage.lanes, {}, {}
    for index, piece in ipairs(pieces.split(spread, lanes)) do
        local spot, copy = spread[piece.lane], "__builtin_memcpy(%s, %s, %d * sizeof *run);"
        local address, own = self:address(spot.cursor, spot.offset), "run + " .. piece.lane
        reads[index] = array.accumulates and copy:format(own, address, piece.count) or nil
        writes[index] = copy:format(address, own, piece.count)
    end
    table.insert(reads, 1, ("{ %s run[%d] = {0};"):format(convert.cell_type(array), lanes))
    table.insert(reads, self:converted_store(array, "run", value))
    writes[#writes] = writes[#writes] .. " }"
    return table.move(writes, 1, #writes, #reads + 1, reads)
end

-- The statements that put a vector's lanes in place of what their cells hold.
---@param spread Spread
---@param value string a variable
---@return string[]
function partial:scattered(spread, value)
    local lanes, statements = self.stage.lanes, {}
    local packed, _, pattern = pieces.pack(spread, lanes)
    if packed then
        statements = self:scattered(packed, "run")
        table.insert(statements, 1, "{ const vec run = " .. self:shuffled(pattern, value) .. ";")
        statements[#statements] = statements[#statements] .. " }"
        return statements
    end
    for index, piece in ipairs(pieces.split(spread, lanes)) do
        local spot, bits = spread[piece.lane], piece.count * self:element_bits()
        local address, at = self:address(spot.cursor, spot.offset), piece.lane // piece.count
        if piece.count == lanes then
            statements[index] = ("AMQFT_STORE(%s, %s);"):format(address, value)
        elseif piece.count == 1 then
            statements[index] = ("%s = %s[%d];"):format(self:place(spot.cursor, spot.offset), value,
                at)
        else
            statements[index] = ("AMQFT_PUT(%d, %s, %s);"):format(bits, address,
                bits == 64 and self:piece(value, 128, at // 2) .. "[" .. at % 2 .. "]"
                or self:piece(value, bits, at))
        end
    end
    return statements
end

return partial
