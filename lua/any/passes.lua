-- Prints the passes of -N any, and the kits that list them: see any/kit.h. The template's dialects
-- spell the statements. Here are the loops round them, and addresses with strides in them.
local versions = require "c.versions"

---@class Pass one round of a loop: see generator/any/pass.h
---@field kind "first"|"across"|"next"|"lean"|"product"|"conjugate"|"untangle"
---@field radix integer
---@field inverse boolean
---@field cost integer
---@field program Program

---@class Kit
---@field lanes integer
---@field passes Pass[] the largest radix first

---@class Kits stands in for a Function
---@field type "float"|"double"
---@field simd string|false
---@field dispatch boolean
---@field fma boolean
---@field pitch integer the cells between two rows in a pass's program
---@field versions {bits: integer, kits: Kit[]}[]

local BUTTERFLIES = { "first", "across", "next", "lean" } -- in the order of any/kit.h
local UNTWIDDLED = { first = true, across = true }
local BLOCKED = { across = true, next = true, lean = true }

-- What replaces the methods of a dialect.
---@class PassDialect: Scalar
---@field pass? Pass the one being printed
local methods = {}

---@param cursor Cursor
---@param offset integer
---@return string pointer
---@return integer offset from it
function methods:row(cursor, offset)
    local row, kind = offset // self.fn.pitch, self.pass and self.pass.kind
    if cursor.array.name == "table" then
        return "tw", offset
    end
    local name, stride = "dst", "os"
    if cursor.array.read_only then
        name, stride = "src", "is"
    end
    offset = offset % self.fn.pitch
    if kind == "untangle" or kind == "first" and name == "dst" then
        return name .. row, offset
    elseif row > 0 and name == "src" and UNTWIDDLED[kind] then
        name = "rows"
    end
    return row == 0 and name or ("%s + %s%s"):format(name, row > 1 and row .. " * " or "", stride),
        offset
end

---@param cursor Cursor
---@param offset integer
---@return string
function methods:address(cursor, offset)
    local pointer, rest = self:row(cursor, offset)
    return rest == 0 and pointer or pointer .. " + " .. rest
end

---@param cursor Cursor
---@param offset integer
---@return string
function methods:place(cursor, offset)
    local name, index = self:address(cursor, offset):match("^(%w+)[ +]*(.*)")
    return ("%s[%s]"):format(name, index == "" and 0 or index)
end

-- Makes the compiler forget what it has derived from these variables. Otherwise it keeps each
-- multiple of a stride, and each field of the loops, from round to round, and spills them.
---@param names string[]
function methods:hide(names)
    if self.stage.lanes > 1 then
        self.out:printf('__asm__ volatile("" : "+r"(%s));', table.concat(names, '), "+r"('))
    end
end

-- Starts a round, and declares its pointers.
---@param points integer in a vector
function methods:start_round(points)
    local out, kind, radix = self.out, self.pass.kind, self.pass.radix
    if radix > 2 then
        self:hide(kind == "first" and { "is" } or { "is", "os" })
    end
    if kind == "untangle" then
        out:printf("const %s *src0 = in + at, *src1 = in + (is - at);", self.type)
        out:printf("%s *dst0 = out + at, *dst1 = out + (os - at);", self.type)
        return
    end
    out:printf("const %s *src = in + at%s;", self.type,
        radix > 1 and UNTWIDDLED[kind] and ", *rows = src + turn" or "")
    for row = 0, kind == "first" and points - 1 or -1 do
        out:printf("%s *dst%d = out + loops->places[(size_t)at / 2 + %d];", self.type, row, row)
    end
    if kind ~= "first" then
        out:printf("%s *dst = %s + at;", self.type, kind == "across" and "to" or "out")
    end
end

---@param name string
---@param pass Pass
function methods:define_pass(name, pass)
    self.pass, self.program, self.stage = pass, pass.program, pass.program.stages[1]
    local out, kind, points = self.out, pass.kind, (self.stage.lanes + 1) // 2
    local blocked, tabled = BLOCKED[kind], not UNTWIDDLED[kind]
    self:open(name, ("const %s *in, %s *out, const %s *table,\n        const %sloops *loops")
        :format(self.type, self.type, self.type, self.fn.stem))
    out:printf("const ptrdiff_t last = 2 * (loops->points - %d)%s;", points,
        tabled and ", step = loops->table_step"
        or pass.radix > 1 and ", turn = loops->in_turn" or "")
    if pass.radix > 1 then
        out:printf("ptrdiff_t is = loops->in_row%s;",
            kind == "first" and "" or ", os = loops->out_row")
    end
    if blocked then
        self:open_block("for (ptrdiff_t block = 0;; in += loops->in_block)")
    end
    if kind == "across" then
        out:printf("%s *to = out + (ptrdiff_t)loops->places[block] * loops->out_block;", self.type)
    end
    out:line(tabled and ("const %s *tw = table;"):format(self.type) or "(void)table;")
    self:open_block("for (ptrdiff_t at = 0;;" .. (tabled and " tw += step)" or ")"))
    self:start_round(points)
    self:body(self.stage.parts[1])
    out:line("if (at == last)\n    break;")
    out:line(points == 1 and "at += 2;"
        or ("at = at + %d < last ? at + %d : last;"):format(2 * points, 2 * points))
    self:close()
    if blocked then
        self:hide { "loops" }
        out:line("if (++block == loops->blocks)\n    break;")
        if tabled then
            out:line("out += loops->out_block;\ntable += loops->table_block;")
        end
        self:close()
    end
    self:close()
    out:line()
end

-- Prints the passes of a kit, and the list of its radices.
---@param kit Kit
---@return string initializer
function methods:define_kit(kit)
    local stem, radices, named = ("%s_by%d_"):format(self.prefix, kit.lanes), {}, {}
    for _, pass in ipairs(kit.passes) do
        local key = pass.kind .. pass.radix
        named[key] = named[key] or { "NULL", "NULL", cost = pass.cost }
        local name = stem .. (pass.inverse and "i" or "") .. key
        named[key][pass.inverse and 2 or 1] = name
        self:define_pass(name, pass)
        local butterfly = pass.kind == "first" or BLOCKED[pass.kind]
        radices[#radices + 1] = butterfly and radices[#radices] ~= pass.radix and pass.radix or nil
    end
    local function pair(key)
        return "{" .. table.concat(named[key] or { "NULL", "NULL" }, ", ") .. "}"
    end
    self.out:printf("static const %sradix %sradices[%d] = {", self.fn.stem, stem, #radices)
    for _, radix in ipairs(radices) do
        local costs, firsts = {}, {}
        for index, kind in ipairs(BUTTERFLIES) do
            local found = named[kind .. radix] or { "NULL", cost = 0 }
            costs[index], firsts[index] = found.cost, found[1]
        end
        self.out:printf("    {%d, {%s},\n        {%s, %s},\n        {%s,\n         %s}},", radix,
            table.concat(costs, ", "), firsts[1], firsts[2], pair("next" .. radix),
            pair("lean" .. radix))
    end
    self.out:line("};\n")
    return ("{%d, %d, %d, %sradices,\n %s,\n %s,\n %s},"):format((kit.lanes + 1) // 2,
        2 * kit.lanes, #radices, stem, pair("product1"), pair("conjugate1"), pair("untangle2"))
end

---@param kits Kits
---@param version Version
---@param file {template: Template, job: Job, out: Writer, printed: table}
---@return PassDialect
local function dialect_for(kits, version, file)
    local base = file.template:dialect(kits, version)
    -- A factor that is used once is best left to the instruction that uses it.
    local function whole_load(self, cursor, offset, macro)
        local once = cursor.array.name == "table" and self.pass and self.pass.kind == "next"
        return base.whole_load(self, cursor, offset, once and "AMQFT_LOAD" or macro)
    end
    return base:extend(methods, { whole_load = whole_load }):new(file, kits, version)
end

---@param version Version
---@return PassDialect
function methods:dialect_of(version)
    return dialect_for(self.fn, version, self)
end

-- To c.versions, the function that returns the kits is the public one.
---@param version Version
function methods:define(version)
    local dialect, out, rows = self:dialect_of(version), self.out, {}
    dialect.prefix = self.fn.stem .. versions.suffix(version):sub(2)
    dialect:prologue()
    for index, kit in ipairs(version.kits) do
        rows[index] = dialect:define_kit(kit):gsub("\n", "\n        ")
    end
    out:line(versions.head(dialect, function(name)
        return self:signature(nil, name)
    end))
    out:printf("    static const %skit kits[%d] = {\n        %s\n    };\n    return kits;\n}",
        self.fn.stem, #rows, table.concat(rows, "\n        "))
    dialect:epilogue()
end

---@param _parameters? string
---@param name? string
---@return string
function methods:signature(_parameters, name)
    local attributes = self.template:attributes(self.job)
    return ("%s%sstatic %s%s(void)"):format(attributes, attributes == "" and "" or " ",
        self:result_type(), name or self.fn.name)
end

function methods:result_type()
    return "const " .. self.fn.stem .. "kit *"
end

function methods:arguments()
    return ""
end

function methods:uses_flash()
    return false
end

-- Every kit has the kernels of 3 and 5 points.
function methods:has_constant()
    return true
end

-- Prints any/kit.h, the passes and any_kits(), and sets the values that the executor needs.
---@param source Source
---@param kits Kits
return function(source, kits)
    local values, single = source.values, kits.type == "float"
    values.VECTORS, values.ALIGNMENT = kits.simd ~= false, kits.simd and 64 or 16
    values.WIDE = single and "double" or "long double"
    values.SPARE = single and "DBL_MANT_DIG - FLT_MANT_DIG" or "LDBL_MANT_DIG - DBL_MANT_DIG"
    kits.stem, kits.name = source.prefix .. "any_", source.prefix .. "any_kits"
    kits.loop, kits.fixed, kits.arguments = true, false, {}
    for _, version in ipairs(kits.versions) do
        version.programs = {}
        for _, kit in ipairs(version.kits) do
            for _, pass in ipairs(kit.passes) do
                table.insert(version.programs, pass.program)
            end
        end
    end
    source:include("any/kit.h")
    dialect_for(kits, kits.versions[1],
        { template = source.template, job = source.job, out = source.out, printed = {} }):code()
    source.out:line()
end
