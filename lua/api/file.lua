-- What the module of an interface prints with: C text with placeholders, and the table of the
-- generated functions.
local Source = require "source"

---@class File: Source
---@field type string as --type takes it
---@field element string the C type
---@field kinds Kind[] also by name
---@field entries Entry[] by kind, then size
---@field stack integer|false the bytes of --stack
---@field allocator? string[] see Interface
---@field kits? Kits the passes, if a kind has `any`
local File = setmetatable({}, Source)
File.__index = File

---@class Entry the functions of a kind and size: void f(const T *in, T *out)
---@field kind Kind
---@field size Size
---@field apart string|false its name; the arrays do not overlap
---@field within string|false its name; in and out are the same array
---@field work? integer cells that they take from the heap
---@field workers? (Function|false)[] the generated functions behind those two

File.elements = {
    double = { name = "double", bytes = 8, suffix = "f64" },
    float = { name = "float", bytes = 4, suffix = "f32" },
    q15 = { name = "int16_t", bytes = 2, suffix = "q15" },
    q31 = { name = "int32_t", bytes = 4, suffix = "q31" },
}

local STACK_BYTES, WASM_STACK_BYTES = 128 * 1024, 8 * 1024
local ALIGNMENT = 64 -- as in api/aligned.h

---@param name string as given to --api
---@param type string
---@return File
function File.new(name, type)
    local stem = name:match("[^/]*$"):gsub("%.[Ll][Uu][Aa]$", ""):gsub("%W+", "_"):sub(1, 40)
    local element = File.elements[type]
    return setmetatable({
        type = type,
        element = element.name,
        prefix = ("amqft_%s_%s_"):format(stem, element.suffix):gsub("__+", "_"),
        entries = {},
        values = { T = element.name, SUFFIX = element.suffix },
    }, File)
end

-- Prints @borrow() and @give_back(). Machines that use fixed point have small stacks.
function File:scratch()
    local bytes = self.type:find("^q") and 512 or 16384
    local allocator = self.allocator or { "malloc", "free" }
    self.values.BYTES = math.max(math.min(bytes, (self.stack or STACK_BYTES) - ALIGNMENT), 0)
    self:include("api/scratch.h", {
        MACROS = self.allocator ~= nil, MALLOC = allocator[1], FREE = allocator[2] })
end

-- Prints a function that calls a generated one.
---@param fn Function
---@param name string
---@param more string further parameters
---@param body string in which %s is the call, up to the work area
function File:caller(fn, name, more, body)
    local call = fn.name .. (fn.out_of_place and "(in, out" or "(out")
    self:print(("private void %s(const $T *in, $T *out%s) {\n%s%s}\n"):format(name, more,
        fn.out_of_place and "" or "    (void)in;\n", (body:gsub("%%s", call))))
end

-- Prints a function with the table's signature that calls a generated one, unless that has it.
---@param fn Function
---@return string name
---@return integer cells that it takes from the heap
function File:adapter(fn)
    if fn.batch or fn.layout == "split" or fn.norm == "block" then
        error("a kind's options cannot change the functions' signature", 0)
    elseif fn.out_of_place and not fn.work then
        return fn.name, 0
    end
    local name, size = fn.name .. "_entry", File.elements[self.type].bytes
    if not fn.work or fn.work_length == 0 then
        self:caller(fn, name, "", fn.work and "    %s, NULL);\n" or "    %s);\n")
        return name, 0
    end
    local bytes = fn.work_length * size + ALIGNMENT
    local on_stack = ("    $T work[%d];\n    %%s, @aligned(work));\n"):format(bytes // size)
    local on_heap = ("    @scratch scratch;\n    %%s, @borrow(&scratch, %d));\n"
        .. "    @give_back(&scratch);\n"):format(fn.work_length)
    -- An array of one element stands for none, and a stack of any size has room for it.
    local fits = bytes <= (self.stack or STACK_BYTES) or fn.work_length == 1
    if fits and bytes <= WASM_STACK_BYTES then
        self:include("api/aligned.h")
    else
        self:scratch()
    end
    self:caller(fn, name, "", not fits and on_heap or bytes <= WASM_STACK_BYTES and on_stack
        or "#ifdef __wasm__\n" .. on_heap .. "#else\n" .. on_stack .. "#endif\n")
    return name, fits and 0 or fn.work_length
end

function File:adapters()
    local functions = {}
    for _, fn in ipairs(self.job.functions) do
        functions[fn.name] = fn
    end
    self:print("#include <stddef.h>\n\ntypedef void @function(const $T *in, $T *out);\n"
        .. "typedef void @worker(const $T *in, $T *out, $T *work);\n")
    for _, entry in ipairs(self.entries) do
        entry.work, entry.workers = 0, {}
        for index, place in ipairs { "apart", "within" } do
            local fn, cells = functions[entry[place]], 0
            if fn then
                entry[place], cells = self:adapter(fn)
            end
            entry.work, entry.workers[index] = math.max(entry.work, cells), fn or false
        end
    end
end

-- Prints the forms of an entry's functions that take the work area as an argument.
---@param entry Entry
---@return string names between commas
function File:workers(entry)
    local names = { "NULL", "NULL" }
    for index, fn in ipairs(entry.work > 0 and entry.workers or {}) do
        if fn then
            names[index] = fn.name .. "_worker"
            self:caller(fn, names[index], ", $T *work",
                fn.work and "    %s, work);\n" or "    (void)work;\n    %s);\n")
        end
    end
    return table.concat(names, ", ")
end

-- The entry of a kind and a size in one dimension.
---@param kind string its name
---@param n integer
---@return Entry?
function File:entry(kind, n)
    for _, entry in ipairs(self.entries) do
        if entry.kind.name == kind and entry.size.rows == 0 and entry.size.n == n then
            return entry
        end
    end
    return nil
end

-- Prints a constant @NAME for each kind, the table, and @find().
function File:table()
    local names, rows = {}, {}
    for index, kind in ipairs(self.kinds) do
        names[index] = "@" .. kind.name
    end
    for index, entry in ipairs(self.entries) do
        local size = entry.size
        rows[index] = { n = size.n, index = index,
            text = ("{%d, %d, @%s,\n     %s, %s,\n     {%d, %d}, %d, {%s}},"):format(size.n,
                size.rows, entry.kind.name, entry.apart or "NULL", entry.within or "NULL",
                size.lengths[#size.lengths - 2] or 0, size.lengths[#size.lengths - 3] or 0,
                entry.work, self:workers(entry)) }
    end
    table.sort(rows, function(a, b)
        return a.n < b.n or a.n == b.n and a.index < b.index
    end)
    for index, row in ipairs(rows) do
        rows[index] = row.text
    end
    -- C has no empty array.
    rows[1] = rows[1] or "{0, 0, -1, NULL, NULL, {0, 0}, 0, {NULL, NULL}},"
    self:include("api/table.h", { KINDS = "\n    " .. table.concat(names, ",\n    ") .. "\n",
        COUNT = #rows, ROWS = "\n    " .. table.concat(rows, "\n    ") .. "\n" })
end

return File
