-- What the module of an interface prints with: C text with placeholders, and the table of the
-- generated functions.
local text = require "text"

---@class File
---@field type string as --type takes it
---@field element string the C type
---@field prefix string starts every private name
---@field kinds Kind[] also by name
---@field entries Entry[] by kind, then size
---@field values table<string, string|integer> of the placeholders; a module may add its own
---@field job Job
---@field template CTemplate
---@field out Writer
---@field printed table<string, boolean>
---@field macros table<string, boolean> those that have been defined
local File = {}
File.__index = File

---@class Entry the functions of a kind and size: void f(const T *in, T *out)
---@field kind Kind
---@field size Size
---@field apart string|false its name; the arrays do not overlap
---@field within string|false its name; in and out are the same array

File.elements = {
    double = { name = "double", bytes = 8, suffix = "f64" },
    float = { name = "float", bytes = 4, suffix = "f32" },
    q15 = { name = "int16_t", bytes = 2, suffix = "q15" },
    q31 = { name = "int32_t", bytes = 4, suffix = "q31" },
}

local STACK_BYTES = 128 * 1024
local ALIGNMENT = 64 -- as in the C text below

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

-- Replaces @ by the prefix, and $NAME or ${NAME} by a value, such as $T by the element's type. A
-- line that starts with "public" or "private" starts a function, and gets the attributes of -D.
---@param code string
---@param values? table<string, string|integer> more than the file's
---@return string
function File:expand(code, values)
    local attributes = self.template:attributes(self.job)
    local starts = { public = attributes, private = text.phrase(attributes, "static") }
    local function value(open, key, close)
        local found = values and values[key] or self.values[key]
        return (found or error("$" .. key .. " has no value", 0)) .. (open == "" and close or "")
    end
    local function start(word)
        return starts[word] and "\n" .. starts[word] .. (starts[word] == "" and "" or " ")
    end
    return ("\n" .. code):gsub("%$({?)(%u+)(}?)", value):gsub("@", self.prefix)
        :gsub("\n(p%l+) ", start):sub(2)
end

-- Prints expanded text, and ends the line.
---@param code string
---@param values? table<string, string|integer>
function File:print(code, values)
    local expanded = self:expand(code, values)
    self.out:line(expanded)
    for name in expanded:gmatch("#define ([%w_]+)") do
        self.macros[name] = true
    end
end

-- As print, but only the first time in a file.
---@param code string
function File:once(code)
    if not self.printed[code] then
        self.printed[code] = true
        self:print(code)
    end
end

local ALIGNED = [[
#include <stdint.h>

private inline $T *@aligned(void *start) {
    return ($T *)(void *)((char *)start + (0 - (uintptr_t)start) % 64);
}
]]

-- Prints @borrow() and @give_back(). Machines that use fixed point have small stacks.
function File:scratch()
    self:once(ALIGNED)
    self:once(self:expand([[
#include <stdlib.h>

/* Cells for the length of one call: from the stack if they are few, else from the heap. A
   transform has no way to report an error, so it is fatal if the heap has none. */
typedef struct {
    void *heap;
    $T stack[($BYTES + 64) / sizeof($T)];
} @scratch;

private inline $T *@borrow(@scratch *scratch, ptrdiff_t cells) {
    size_t bytes = (size_t)cells * sizeof($T) + 64;
    scratch->heap = NULL;
    if (bytes <= sizeof scratch->stack)
        return @aligned(scratch->stack);
    scratch->heap = malloc(bytes);
    if (!scratch->heap)
        abort();
    return @aligned(scratch->heap);
}

private inline void @give_back(@scratch *scratch) {
    if (scratch->heap)
        free(scratch->heap);
}
]], { BYTES = self.job.functions[1].fixed and 512 or 16384 }))
end

-- Prints a function with the table's signature that calls a generated one, unless that has it.
---@param fn Function
---@return string name
function File:adapter(fn)
    if fn.batch or fn.layout == "split" or fn.norm == "block" then
        error("a kind's options cannot change the functions' signature", 0)
    elseif fn.out_of_place and not fn.work then
        return fn.name
    end
    local call = fn.name .. (fn.out_of_place and "(in, out" or "(out")
    local lines = { not fn.out_of_place and "(void)in;" or nil }
    local bytes = File.elements[self.type].bytes
    if fn.work and fn.work_length * bytes + ALIGNMENT > STACK_BYTES then
        self:scratch()
        lines[#lines + 1] = "@scratch scratch;"
        lines[#lines + 1] = ("%s, @borrow(&scratch, %d));"):format(call, fn.work_length)
        lines[#lines + 1] = "@give_back(&scratch);"
    elseif fn.work and fn.work_length > 0 then
        self:once(ALIGNED)
        lines[#lines + 1] = ("$T work[%d];"):format(fn.work_length + ALIGNMENT // bytes)
        lines[#lines + 1] = call .. ", @aligned(work));"
    else
        lines[#lines + 1] = call .. (fn.work and ", NULL);" or ");")
    end
    self:print(("private void %s_entry(const $T *in, $T *out) {\n    %s\n}\n"):format(fn.name,
        table.concat(lines, "\n    ")))
    return fn.name .. "_entry"
end

function File:adapters()
    local functions = {}
    for _, fn in ipairs(self.job.functions) do
        functions[fn.name] = fn
    end
    self:print("#include <stddef.h>\n\ntypedef void @function(const $T *in, $T *out);\n")
    for _, entry in ipairs(self.entries) do
        entry.apart = entry.apart and self:adapter(functions[entry.apart])
        entry.within = entry.within and self:adapter(functions[entry.within])
    end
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
        rows[index] = { n = entry.size.n, index = index,
            text = ("{%d, %d, @%s,\n     %s, %s},"):format(entry.size.n, entry.size.rows,
                entry.kind.name, entry.apart or "NULL", entry.within or "NULL") }
    end
    table.sort(rows, function(a, b)
        return a.n < b.n or a.n == b.n and a.index < b.index
    end)
    for index, row in ipairs(rows) do
        rows[index] = row.text
    end
    self:print([[
enum {
    $KINDS
};

typedef struct {
    long n, rows; /* rows is 0 in one dimension */
    int kind;
    @function *apart, *within; /* out of place and in place; one may be NULL */
} @entry;

static const @entry @table[$COUNT] = {
    $ROWS
};

/* NULL if that size is not listed. */
private const @entry *@find(int kind, ptrdiff_t rows, ptrdiff_t n) {
    const @entry *entry = @table, *end = @table + $COUNT;
    for (ptrdiff_t left = $COUNT; left > 1; left -= left / 2)
        if (entry[left / 2 - 1].n < n)
            entry += left / 2;
    for (; entry < end && entry->n <= n; entry++)
        if (entry->n == n && entry->rows == rows && entry->kind == kind)
            return entry;
    return NULL;
}
]], { KINDS = table.concat(names, ",\n    "), COUNT = #rows, ROWS = table.concat(rows, "\n    ") })
end

return File
