-- Loads and stores of arrays whose type is not that of the arithmetic, or that accumulate.
local convert = {}

local integer_bits = { int8 = 8, int16 = 16, int32 = 32 }
local real_bits = { float = 32, double = 64 }

-- Whether an array's cells differ from the variables of a floating-point function.
---@param fn Function
---@param array Array|Argument
---@return boolean
function convert.is_foreign(fn, array)
    return not fn.fixed and array.type ~= fn.type
end

---@param array Array|Argument
---@return boolean
function convert.is_integer(array)
    return array.type:find("int") ~= nil
end

-- The C type of such an array's cells.
---@param array Array|Argument
---@return string
function convert.cell_type(array)
    return array.type .. (convert.is_integer(array) and "_t" or "")
end

---@param text string with @WORD for each of the words
---@param words table<string, string|integer>
---@return string
local function filled(text, words)
    return (text:gsub("@(%u+)", words))
end

---@param array Array|Argument
---@return string
local function range_of(array)
    return filled("@NAME_MIN, @NAME_MAX", { NAME = array.type:upper() })
end

-- The half is just under 1/2, or the largest number below 1/2 would round to 1.
local ROUNDED = [[
#ifndef AMQFT_ROUND_@TYPE
/* The nearest integer from low to high, and 0 for NaN. */
#define AMQFT_ROUND_@TYPE(type, a, low, high) (type)((a) >= (@REAL)(high) ? (type)(high) : \
    (a) > (@REAL)(low) ? (type)((a) + ((a) < 0 ? -@HALF : @HALF)) : \
    (a) <= (@REAL)(low) ? (type)(low) : (type)0)
#define AMQFT_ROUND_ONTO_@TYPE(type, wide, cell, a, low, high) do { \
    const wide sum = (cell) + AMQFT_ROUND_@TYPE(wide, a, 2 * (wide)(low), -2 * (wide)(low)); \
    (cell) = (type)(sum < (low) ? (low) : sum > (high) ? (high) : sum); } while (0)
#endif
]]

-- The macros that round a scalar.
---@param type "float"|"double"
---@return string
function convert.rounding(type)
    return filled(ROUNDED, { TYPE = type:upper(), REAL = type,
        HALF = type == "float" and "0.49999997f" or "0.49999999999999994" })
end

-- The statement that stores a scalar.
---@param fn Function
---@param array Array
---@param place string
---@param value string
---@return string
function convert.store(fn, array, place, value)
    local foreign, type = convert.is_foreign(fn, array), convert.cell_type(array)
    if not (foreign and convert.is_integer(array)) then
        return ("%s %s %s%s;"):format(place, array.accumulates and "+=" or "=",
            foreign and "(" .. type .. ")" or "", value)
    elseif array.accumulates then
        return ("AMQFT_ROUND_ONTO_%s(%s, %s, %s, %s, %s);"):format(fn.type:upper(), type,
            array.type == "int32" and "int64_t" or "int32_t", place, value, range_of(array))
    end
    return ("%s = AMQFT_ROUND_%s(%s, %s, %s);"):format(place, fn.type:upper(), type, value,
        range_of(array))
end

-- Macros for whole vectors. Each is a name, and the text that follows it in its definition.

local CELLS = "typedef @CELL cells __attribute__((vector_size(@BYTES), aligned(@SIZE), may_alias));"

local LOAD = "(p) __extension__({ \\\n    " .. CELLS
    .. " \\\n    __builtin_convertvector(*(const cells *)(p), vec); })"

-- GCC widens the list of a narrow vector's lanes in one instruction, but the vector itself in four.
-- With four lanes of 16 bits it is the other way round.
local WIDEN = "(p) __extension__({ \\\n    " .. CELLS .. [[ \
    typedef int32_t whole __attribute__((vector_size(@WIDE))); \
    const cells c = *(const cells *)(p); const whole n = @WIDENED; \
    __builtin_convertvector(n, vec); })]]

local STORE = "(p, a) do { \\\n    " .. CELLS
    .. " \\\n    *(cells *)(p) @ASSIGN __builtin_convertvector(a, cells); } while (0)"

-- Adding 1.5 times the power of two whose last place is 1 leaves the nearest integer in the low
-- bits. As integers those bits rise with the number, also far beyond that range.
local ROUND = "(p, a) do { \\\n    " .. CELLS .. [[ \
    typedef int@BITS_t whole __attribute__((vector_size(sizeof(vec)))); \
    const whole none = {0}, low = none + @BIAS + @LOW, high = none + @BIAS + @HIGH; \
    whole n = (whole)(a); \
    n &= (whole)((n & INT@BITS_MAX) <= @INFINITY); /* NaN gives 0 */ \
    n = (whole)((vec)n + (vec)(@OLD + @BIAS)); \
    *(cells *)(p) = __builtin_convertvector(@CLAMP(n, low, high), cells); } while (0)]]

-- A float has too few bits for that if the cells have 32. So its rounded magnitude is added to the
-- old cell as an unsigned number, which is mirrored for a negative float. Overflow gives all ones.
local ROUND_WORDS = "(p, a) do { \\\n    " .. CELLS .. [[ \
    typedef int32_t whole __attribute__((vector_size(sizeof(vec)))); \
    typedef uint32_t word __attribute__((vector_size(sizeof(vec)))); \
    const whole none = {0}, n = (whole)(a), flip = (whole)(n < 0) ^ INT32_MIN; \
    const whole size = n & INT32_MAX & (whole)((n & INT32_MAX) <= 0x7f800000); /* NaN gives 0 */ \
    const whole large = (whole)(size >= 0x4f000000), vast = (whole)(size >= 0x4f800000); \
    const whole step = __builtin_convertvector((vec)(size & ~large) + 0.49999997f, whole) | \
        (large & ((whole)((word)size << 8) | INT32_MIN)) | vast; \
    const word old = (word)((none | @OLD) ^ flip), sum = old + (word)step; \
    *(cells *)(p) = ((whole)sum | (whole)(sum < old)) ^ flip; } while (0)]]

convert.CLAMP = [[(n, low, high) __extension__({ \
    const whole above = (whole)(n > low), below = (whole)(n < high); \
    (n & above & below) | (low & ~above) | (high & ~below); })]]

local rounders = {
    float = { BITS = 32, BIAS = "0x4b400000", INFINITY = "0x7f800000" },
    double = { BITS = 64, BIAS = "0x4338000000000000", INFINITY = "0x7ff0000000000000" },
}

---@param array Array
---@param lanes integer
---@return table<string, string|integer>
local function vector_words(array, lanes)
    local size = (integer_bits[array.type] or real_bits[array.type]) // 8
    return { CELL = convert.cell_type(array), SIZE = size, BYTES = lanes * size }
end

---@param array Array one that is foreign
---@param lanes integer
---@return string name
---@return string text
function convert.vector_load(array, lanes)
    local words, elements = vector_words(array, lanes), {}
    for lane = 1, lanes do
        elements[lane] = "c[" .. lane - 1 .. "]"
    end
    words.WIDE = 4 * lanes
    words.WIDENED = lanes == 4 and words.SIZE == 2 and "__builtin_convertvector(c, whole)"
        or "{" .. table.concat(elements, ", ") .. "}"
    return ("AMQFT_FROM_%s_X%d"):format(array.type:upper(), lanes),
        filled(words.SIZE < 4 and WIDEN or LOAD, words)
end

---@param fn Function
---@param array Array one that is foreign
---@param lanes integer
---@param clamp fun(bits: integer): string names a macro like CLAMP, for lanes of so many bits
---@return string name
---@return string text
function convert.vector_store(fn, array, lanes, clamp)
    local words = vector_words(array, lanes)
    local name = ("AMQFT_%s_%s_X%d"):format(array.accumulates and "ONTO" or "INTO",
        array.type:upper(), lanes)
    if not convert.is_integer(array) then
        words.ASSIGN = array.accumulates and "+=" or "="
        return name, filled(STORE, words)
    end
    words.OLD = array.accumulates and "__builtin_convertvector(*(cells *)(p), whole)" or "none"
    if array.type == "int32" and fn.type == "float" then
        return name, filled(ROUND_WORDS, words)
    end
    for word, value in pairs(rounders[fn.type]) do
        words[word] = value
    end
    words.LOW, words.HIGH = range_of(array):match("(.*), (.*)")
    words.CLAMP = clamp(words.BITS)
    return name, filled(ROUND, words)
end

return convert
