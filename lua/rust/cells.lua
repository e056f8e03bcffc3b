-- The types of arrays in Rust, and the functions that load and store cells of another type.
local cells = {}

cells.types = { double = "f64", float = "f32", int8 = "i8", int16 = "i16", int32 = "i32" }

-- `in` is a keyword.
cells.renamed = { ["in"] = "input", out = "output" }

---@param array Array|Argument
---@return string
function cells.name(array)
    return cells.renamed[array.name] or array.name
end

---@param array Array|Argument
---@param form string with %s for the type of a cell
---@return string
function cells.parameter(array, form)
    return ("%s: &%s[%s]"):format(cells.name(array), array.read_only and "" or "mut ",
        form:format(cells.types[array.type]))
end

-- The function that reads a cell of the array, if its type is not that of the arithmetic.
---@param fn Function
---@param array Array|Argument
---@return string|false
function cells.reader(fn, array)
    return array.type ~= fn.type and "from_" .. cells.types[array.type]
end

-- The function that gives such a cell's new value from its old one and a result.
---@param fn Function
---@param array Array|Argument
---@return string|false
function cells.writer(fn, array)
    return array.type ~= fn.type
        and (array.accumulates and "onto_" or "into_") .. cells.types[array.type]
end

local READER = [[
#[inline]
fn @NAME(cell: @CELL) -> @TYPE {
    cell as @TYPE
}
]]

local REAL_WRITER = [[
#[inline]
fn @NAME(old: @CELL, a: @TYPE) -> @CELL {
    @SUMa as @CELL
}
]]

local INTEGER_WRITER = [[
/// Rounds to nearest and saturates, and NaN gives 0. Adding the constant leaves the nearest integer
/// in the low bits.
#[inline]
fn @NAME(old: @CELL, a: @TYPE) -> @CELL {
    let base: @CELL = @BASE;
    let low = @REAL::from(@CELL::MIN) - @REAL::from(base);
    let high = @REAL::from(@CELL::MAX) - @REAL::from(base);
    let a = if a.is_nan() { 0.0 } else { @WIDENED };
    base.wrapping_add((a.max(low).min(high) + @MAGIC).to_bits() as @CELL)
}
]]

-- Prints the readers and writers that a function's arguments need.
---@param fn Function
---@param out Writer
function cells.define(fn, out)
    local defined = {}
    for _, argument in ipairs(fn.arguments) do
        local name = (argument.read_only and cells.reader or cells.writer)(fn, argument)
        local type, cell = cells.types[fn.type], cells.types[argument.type]
        local real = cell == "i32" and "f64" or type
        local source = argument.read_only and READER or cell:find("^i") and INTEGER_WRITER
            or REAL_WRITER
        if name and not defined[name] then
            defined[name] = true
            out:line((source:gsub("@(%u+)", {
                NAME = name, TYPE = type, CELL = cell, REAL = real,
                SUM = argument.accumulates and "old + " or "",
                BASE = argument.accumulates and "old" or "0",
                WIDENED = real == type and "a" or "f64::from(a)",
                MAGIC = real == "f32" and "12582912.0" or "6755399441055744.0" })))
        end
    end
end

return cells
