-- A short form for tables of twiddles on interleaved data, where each number is followed by itself
-- or by its negative. A macro writes the second of each pair.
local short = {}

local LONGEST_TABLE = 16384 -- nobody reads a longer one, and macros would slow its compiling
local MOST_MACROS = 6
local LETTERS = "abcdefgh"

-- For each pair of a group: "+" if it is the same twice, "-" if it changes sign, "." if it is zero.
---@param numbers Number[]
---@param first integer
---@param count integer of pairs
---@return string?
local function signs_of(numbers, first, count)
    local signs = {}
    for pair = 1, count do
        local a, b = numbers[first + 2 * pair - 2].value, numbers[first + 2 * pair - 1].value
        if a ~= b and a ~= -b then
            return nil
        end
        signs[pair] = a == 0 and "." or a == b and "+" or "-"
    end
    return table.concat(signs)
end

-- The index of a form that serves some signs. One is added if there is none.
---@param forms string[]
---@param signs string
---@return integer
local function form_for(forms, signs)
    for index, form in ipairs(forms) do
        if form:find("^" .. signs:gsub("[+-]", "%%%0")) then
            return index
        end
    end
    forms[#forms + 1] = signs:gsub("%.", "-")
    return #forms
end

---@param form string
---@return string
local function definition_of(form)
    local parameters, entries = {}, {}
    for pair = 1, #form do
        local letter = LETTERS:sub(pair, pair)
        parameters[pair] = letter
        entries[pair] = letter
            .. (form:sub(pair, pair) == "+" and ", %s" or ", 0 - (%s)"):format(letter)
    end
    return "(" .. table.concat(parameters, ", ") .. ") " .. table.concat(entries, ", ")
end

-- A table in short form, if it has one.
---@param array Array
---@param count integer pairs to a line
---@param suffix string of each number
---@return {name: string, text: string}[]? macros
---@return string[]? lines
function short.form(array, count, suffix)
    if array.length > LONGEST_TABLE or array.length < 16 * count or array.length % 2 == 1 then
        return nil
    end
    local numbers, forms, lines, macros = array.numbers, {}, {}, {}
    for first = 1, #numbers, 2 * count do
        local whole, texts = first + 2 * count - 1 <= #numbers, {}
        local signs = whole and signs_of(numbers, first, count)
        for at = first, math.min(first + 2 * count - 1, #numbers), signs and 2 or 1 do
            texts[#texts + 1] = numbers[at].text .. suffix
        end
        if whole and (not signs or form_for(forms, signs) > MOST_MACROS) then
            return nil
        end
        lines[#lines + 1] = signs and ("AMQFT_PAIRS%d(%s)"):format(form_for(forms, signs),
            table.concat(texts, ", ")) or table.concat(texts, ", ")
    end
    for index, form in ipairs(forms) do
        macros[index] = { name = "AMQFT_PAIRS" .. index, text = definition_of(form) }
    end
    return macros, lines
end

return short
