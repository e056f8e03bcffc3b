-- The operations of plain output in one block, with every value in a local: what a compiler
-- would face if the line were not cut into parts. A cell is read once and written once.

local flat = require "flat"

local function print_block(program, out)
    local last_store, count = {}, 0
    for instruction in flat.instructions(program) do
        count = count + 1
        if instruction.op == "store" then
            last_store[instruction.array.name .. instruction.index] = count
        end
    end

    local names, resting, position = {}, {}, 0
    for instruction in flat.instructions(program) do
        position = position + 1
        local op, a, b = instruction.op, names[instruction.a], names[instruction.b]
        local cell = (op == "load" or op == "store") and instruction.array.name .. instruction.index
        if op == "store" then
            resting[cell] = a
            if last_store[cell] == position and instruction.array.kind == "data" then
                out:printf("    x[%d] = %s;", instruction.index, a)
            end
        elseif op == "load" and resting[cell] then
            names[instruction.result] = resting[cell]
        else
            local value = op == "load" and ("x[%d]"):format(instruction.index)
                or op == "mul" and instruction.factor.text .. " * " .. a
                or op == "neg" and "-" .. a
                or a .. ({ add = " + ", sub = " - " })[op] .. b
            names[instruction.result] = "t" .. position
            out:printf("    const double t%d = %s;", position, value)
        end
    end
end

return {
    api = 1,
    description = "plain C in one block",
    supports = { "double" },
    render = function(_, job, out)
        local fn = job.functions[1]
        out:printf("void %s(double *x) {", fn.name)
        print_block(fn.program, out)
        out:line("}")
    end,
}
