-- A scalar program as one straight line, for templates that print no stages, loops or tables.
local flat = {}

-- Where a cursor stands in a round, counting rounds from 0.
---@param stage Stage
---@param cursor Cursor
---@param round integer
---@return integer
function flat.position(stage, cursor, round)
    if cursor.offsets then
        return cursor.offsets[round + 1]
    end
    local position = cursor.start
    for loop = #stage.loops, 1, -1 do
        position = position + round % stage.loops[loop] * cursor.strides[loop]
        round = round // stage.loops[loop]
    end
    return position
end

-- How many samples, or how many bins, a function has along one dimension.
---@param fn Function
---@param dimension integer from 1
---@param spectrum boolean
---@return integer
function flat.points(fn, dimension, spectrum)
    local size, halved = fn.sizes[dimension], spectrum and dimension == #fn.sizes
    return ({ mdct = spectrum and size or 2 * size, rdft = halved and size // 2 + 1 or size,
              dct0 = size // 2 + 1, dst0 = (size - 1) // 2 })[fn.transform] or size
end

---@class FlatInstruction: Instruction
---@field array Array|false where a load or a store goes
---@field index integer|false the element of that array, from 0
---@field constant string|false the factor as a decimal, with its sign

---@param instruction Instruction
---@param stage Stage
---@param round integer
---@param tables table<Array, Number[]> the tables read so far
---@return FlatInstruction
local function resolve(instruction, stage, round, tables)
    local cursor, factor = instruction.cursor, instruction.factor
    instruction.array = cursor and cursor.array
    instruction.index = cursor and flat.position(stage, cursor, round) + instruction.offset
    instruction.constant = factor and factor.text
    if factor and not factor.text then
        local array = factor.cursor.array
        tables[array] = tables[array] or array.numbers
        local number = tables[array][flat.position(stage, factor.cursor, round) + factor.offset + 1]
        instruction.constant = (number.negative == factor.negated and "" or "-")
            .. number.text:gsub("^%-", "")
    end
    return instruction
end

-- Iterates over the instructions in the order they run. A variable's number comes back in later
-- parts, so the language must allow it a new value. A record is good until the next step.
---@param program Program
---@return fun(): FlatInstruction?
function flat.instructions(program)
    local runs, tables = {}, {}
    for _, stage in ipairs(program.stages) do
        for round = 0, stage.rounds - 1 do
            for _, part in ipairs(stage.parts) do
                runs[#runs + 1] = { part = part, round = round }
            end
        end
    end
    local run, instructions, index = 0, {}, 0
    return function()
        while index == #instructions do
            if run == #runs then
                return nil
            end
            run, index = run + 1, 0
            instructions = runs[run].part.instructions
        end
        index = index + 1
        return resolve(instructions[index], runs[run].part.stage, runs[run].round, tables)
    end
end

return flat
