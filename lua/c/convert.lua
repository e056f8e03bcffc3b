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

-- GCC widens a list of elements in one instruction, but a narrow vector in four.
local WIDEN = [[(p) __extension__({ \
    typedef int32_t whole __attribute__((vector_size(@WIDE))); \
    const @CELL *const at = (p); const whole n = {@ELEMENTS}; \
    __builtin_convertvector(n, vec); })]]

local STORE = "(p, a) do { \\\n    " .. CELLS
    .. " \\\n    *(cells *)(p) @ASSIGN __builtin_convertvector(a, cells); } while (0)"

-- Adding 1.5 times the power of two whose last place is 1 leaves the nearest integer in the low
-- bits. As integers those bits rise with the number, also far beyond that range.
local ROUND = "(p, a) do { \\\n    " .. CELLS .. [[ \
    typedef @REAL real __attribute__((vector_size(@WIDE))); \
    typedef int@BITS_t whole __attribute__((vector_size(@WIDE))); \
    const whole old = @OLD, zero = @BIAS - old, low = zero + @LOW, high = zero + @HIGH; \
    whole n = (whole)__builtin_convertvector(a, real), kept; \
    n &= (whole)((n & INT@BITS_MAX) <= @INFINITY); /* NaN gives 0 */ \
    n = (whole)((real)n + @MAGIC); \
    kept = (whole)(n > low), n = (n & kept) | (low & ~kept); \
    kept = (whole)(n < high), n = (n & kept) | (high & ~kept); \
    *(cells *)(p) = __builtin_convertvector(n - zero, cells); } while (0)]]

local rounders = {
    float = { REAL = "float", BITS = 32, BIAS = "0x4b400000", INFINITY = "0x7f800000",
              MAGIC = "12582912.0f" },
    double = { REAL = "double", BITS = 64, BIAS = "0x4338000000000000",
               INFINITY = "0x7ff0000000000000", MAGIC = "6755399441055744.0" },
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
        elements[lane] = "at[" .. lane - 1 .. "]"
    end
    words.WIDE, words.ELEMENTS = 4 * lanes, table.concat(elements, ", ")
    return ("AMQFT_FROM_%s_X%d"):format(array.type:upper(), lanes),
        filled(words.SIZE < 4 and WIDEN or LOAD, words)
end

---@param fn Function
---@param array Array one that is foreign
---@param lanes integer
---@return string name
---@return string text
function convert.vector_store(fn, array, lanes)
    local words, bits = vector_words(array, lanes), integer_bits[array.type]
    local name = ("AMQFT_%s_%s_X%d"):format(array.accumulates and "ONTO" or "INTO",
        array.type:upper(), lanes)
    if not bits then
        words.ASSIGN = array.accumulates and "+=" or "="
        return name, filled(STORE, words)
    end
    for word, value in pairs(rounders[bits == 32 and "double" or fn.type]) do
        words[word] = value
    end
    words.WIDE = lanes * words.BITS // 8
    words.LOW, words.HIGH = range_of(array):match("(.*), (.*)")
    words.OLD = array.accumulates and "__builtin_convertvector(*(cells *)(p), whole)" or "{0}"
    return name, filled(ROUND, words)
end

return convert
