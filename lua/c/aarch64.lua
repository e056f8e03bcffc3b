-- The dialect of C for AArch64. It is the vector dialect, with the instructions that compilers do
-- not find by themselves: see c.aarch64_pairs and c.aarch64_factors.
local factors = require "c.aarch64_factors"
local macros = require "c.aarch64_macros"
local pairing = require "c.aarch64_pairs"
local text = require "text"
local vector = require "c.vector"

---@class Walk how the instruction of a pair finds its place, as it has no room for an offset
---@field pointer string
---@field step integer? the elements that the pointer then moves on
---@field register integer of a store, the first of two that it may use

---@class AArch64: Vector
---@field factors Factors of the part
---@field banks integer how many of their vectors are loaded
---@field walks table<Pair, Walk>
local aarch64 = vector:extend()

-- Stores take turns with so many pairs of registers, from the last one down.
local REGISTERS, STORE_PAIRS = 32, 8

-- Longer unrolled code has more values than there are registers.
local SHORT_PART = 200

function aarch64:prologue()
    self:share("aarch64", macros.common)
    self:share("aarch64 " .. self.type, macros.pairs(self.type))
    vector.prologue(self)
end

---@return string
function aarch64:attributes()
    return "AMQFT_UNSCHEDULED"
end

---@param instructions Instruction[]
---@return Instruction[]
function aarch64:arranged(instructions)
    return pairing.apply(vector.arranged(self, instructions), self.stage.lanes, self.fn.type)
end

---@param count integer
---@return boolean
function aarch64:is_fenced(count)
    return #self.stage.loops == 0 and count > SHORT_PART
end

---@param counter string
---@param count integer
function aarch64:loop(counter, count)
    self.out:line("AMQFT_ROLLED")
    vector.loop(self, counter, count)
end

-- A volatile load could not join its neighbour.
---@param cursor Cursor
---@param offset integer
---@return string
function aarch64:whole_load(cursor, offset)
    return vector.whole_load(self, cursor, offset, "AMQFT_LOAD")
end

-- Gives the loads and the stores of each cursor a pointer that walks from one pair to the next.
---@param instructions Instruction[]
function aarch64:define_walks(instructions)
    local latest, pointers, stores = { load_pair = {}, store_pair = {} }, 0, 0
    self.walks = {}
    for _, pair in ipairs(instructions) do
        local of_kind, loads = latest[pair.op], pair.op == "load_pair"
        local before = of_kind and of_kind[pair.cursor]
        if before then
            self.walks[before].step = pair.offset - before.offset
        elseif of_kind then
            pointers = pointers + 1
            self.out:printf("%s%s *p%d = %s;", loads and "const " or "", self.type, pointers,
                self:address(pair.cursor, pair.offset))
        end
        if of_kind then
            self.walks[pair] = { pointer = before and self.walks[before].pointer or "p" .. pointers,
                register = REGISTERS - 2 - 2 * (stores % STORE_PAIRS) }
            of_kind[pair.cursor], stores = pair, stores + (loads and 0 or 1)
        end
    end
end

-- The literals become a table behind a hidden pointer. Compilers would address each by itself.
---@param instructions Instruction[]
function aarch64:define_constants(instructions)
    self.banks = 0
    self.factors = factors.survey(instructions, self.stage.lanes, function(cursor, offset)
        return cursor and self:address(cursor, offset) or self.moved("k", offset)
    end)
    local entries = {}
    for index, number in ipairs(self.factors.literals) do
        entries[index] = self:literal(number)
    end
    if #entries > 0 then
        entries[1] = ("static const %s numbers[] __attribute__((aligned(16))) = {%s"):format(
            self.type, entries[1])
        self.out:line(table.concat(text.fill(entries, 106, ","), "\n    "), "};")
        self.out:line("const ", self.type, " *k = numbers;\nAMQFT_HIDE(k);")
    else
        vector.define_constants(self, instructions)
    end
    self:define_walks(instructions)
end

-- Loads the factor's vector and its neighbour first, unless the part has done so.
---@param factor Factor
---@return string
function aarch64:factor(factor)
    local place = self.lines and self.stage.lanes > 1 and self.factors.places[factor]
    if not place then
        return vector.factor(self, factor)
    end
    for _, bank in ipairs(place.bank.name and {} or { place.bank, place.bank.partner }) do
        self.banks = self.banks + 1
        bank.name = "w" .. self.banks
        self.lines:declare_named("vec", bank.name, "AMQFT_LOAD(" .. bank.address .. ")")
    end
    return place.bank.name .. (place.lane and "[" .. place.lane .. "]" or "")
end

---@param order integer[]|false
---@param value string
---@return string
function aarch64:ordered(order, value)
    if order and self.type == "float" then
        return self:own_macro(value, macros.reordering(order))
    end
    return order and self:shuffled(order, value) or value
end

---@param instruction Instruction|Member
---@return string
function aarch64:expression(instruction)
    if instruction.op ~= "member" then
        return vector.expression(self, instruction)
    end
    return self:ordered(instruction.order, ("(vec)t%d.val[%d]"):format(instruction.a,
        instruction.index))
end

---@param store Pair
---@return string
function aarch64:stored_values(store)
    return self:ordered(store.orders[1], "t" .. store.a) .. ", "
        .. self:ordered(store.orders[2], "t" .. store.b)
end

---@param instruction Instruction|Pair|Member
function aarch64:survey_instruction(instruction)
    if instruction.op == "member" then
        self:expression(instruction)
    elseif instruction.op == "store_pair" then
        self:stored_values(instruction)
    else
        vector.survey_instruction(self, instruction)
    end
end

---@param instruction Instruction|Pair
function aarch64:statement(instruction)
    local walk, words = self.stage.lanes > 1 and self.walks[instruction], macros.words[self.type]
    if not walk then
        return vector.statement(self, instruction)
    end
    local start = ("%s_%s(%d, %s%s"):format(walk.step and "_ON" or "", words.TYPE,
        instruction.zipped and 2 or 1, walk.pointer, walk.step and ", " .. walk.step or "")
    if instruction.op == "load_pair" then
        self.lines:declare_named(words.pair, "t" .. instruction.result, "AMQFT_LD" .. start .. ")")
    else
        self:emit(("AMQFT_ST%s, %s, v%d, v%d);"):format(start, self:stored_values(instruction),
            walk.register, walk.register + 1))
    end
end

return aarch64
