---@meta
-- What the fixed-point types and --constants on-the-fly add to a program's records.

---@class FixedFormat program.fixed; false in floating point
---@field element_bits integer of the caller's arrays
---@field word_bits integer of variables and work arrays
---@field constant_bits integer of literals, and of each table's `integers`
---@field exponent integer the results are 2^exponent times those of the linear instructions
---@field block FixedBlock|false whether the scaling follows the data
---@field kinds Step[] the first step with each op, set of operands and flags, without its place
---@field examples {input: integer[], output: integer[], exponent: integer}[] a few runs, made when
---                first read

---@class FixedBlock block floating point; generator/fixed/fixed.h defines it
---@field inputs Span[]
---@field lift_bits integer[] for each stage, or 0
---@field exponent integer
---@field least integer no lift takes an exponent that is returned below this
---@field returned boolean

---@class Span `count` stretches of `length` neighbouring cells, which start `stride` apart
---@field array integer its index in program.arrays
---@field start integer
---@field length integer
---@field count integer
---@field stride integer

---@class Step one of part.steps; generator/fixed/fixed.h defines each `op`
---@field op string
---@field result integer|false
---@field a integer|false
---@field b integer|false
---@field bits integer the result fits so many, the sign included
---@field cursor Cursor|false of a load, a store or a constant in a table
---@field offset integer|false
---@field amount integer|false any other constant
---@field crossed boolean
---@field subtract boolean
---@field floored boolean
---@field lifted boolean
---@field watched boolean
---@field settled boolean
---@field origin Origin|false

---@class Series program.series; false unless constants are computed on the fly
---@field period integer
---@field cosine string[] cos(2 pi u) is the sum of cosine[i + 1] u^(2i), up to u = 1/8
---@field sine string[] sin(2 pi u) is the sum of sine[i + 1] u^(2i + 1)

---@class Recipe one of part.recipes, which has one for each instruction with a factor
---@field multiple Number the factor is this times cos(2 pi k / period)^power
---@field power integer 1, -1, 2 or 0
---@field angle integer k is this, plus each loop's counter times its step
---@field steps integer[]
