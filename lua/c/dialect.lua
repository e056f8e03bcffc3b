-- How arrays, pointers and functions are named and declared in C. These are methods of c.scalar.
local convert = require "c.convert"
local loops = require "loops"
local text = require "text"
local versions = require "c.versions"

local phrase = text.phrase

---@class Dialect: Loops
---@field template Template
---@field job Job
---@field fn Function
---@field version Version
---@field type string the C type of the caller's elements
local dialect = {}

local element_types = { double = "double", float = "float", q15 = "int16_t", q31 = "int32_t" }

---@param file {template: Template, job: Job, out: Writer, printed: table}
---@param fn Function
---@param version Version
---@return Dialect
function dialect:new(file, fn, version)
    return setmetatable({
        template = file.template,
        job = file.job,
        out = file.out,
        printed = file.printed,
        fn = fn,
        version = version,
        type = element_types[fn.type],
    }, self)
end

-- True the first time in a file that it is asked about a key.
---@param key string
---@return boolean
function dialect:once(key)
    local first = not self.printed[key]
    self.printed[key] = true
    return first
end

-- Prints a helper's text unless the file has it, and notes its macros for mention_macros().
---@param key string
---@param helper string
function dialect:share(key, helper)
    if self:once(key) then
        self.out:line((helper:gsub("\n+$", "")), "\n")
        for name in helper:gmatch("#define ([%w_]+)") do
            self:note_macro(name)
        end
    end
end

---@param name string a macro that some target may leave unused
function dialect:note_macro(name)
    self.printed.macros = self.printed.macros or {}
    self.printed.macros[name] = true
end

-- Prints a test of the macros that were noted since the last call.
function dialect:mention_macros()
    local tests = {}
    for name in pairs(self.printed.macros or {}) do
        tests[#tests + 1] = "defined(" .. name .. ")"
    end
    self.printed.macros = nil
    if #tests > 0 then
        self.out:line("\n/* A target may not need these. For -Wunused-macros, a test is a use. */")
        self.out:line("#if ", table.concat(text.fill(tests, 92, " +"), " \\\n    "), "\n#endif")
    end
end

-- Hooks that are empty in plain C.

-- Further lines for --header.
function dialect:declarations() end

-- Before and after a version.
function dialect:prologue() end
function dialect:epilogue() end

-- What a version needs before the function's first version.
function dialect:helpers() end

-- At the top and at the end of a program's function.
function dialect:locals() end
function dialect:finish() end

-- Whether the code has casts, of which a C++ compiler may warn.
---@return boolean
function dialect:casts()
    local foreign = false
    for _, argument in ipairs(self.fn.arguments) do
        foreign = foreign or argument.type ~= self.fn.type
    end
    return self.fn.fixed or foreign
end

-- Whether an argument's type is one of <stdint.h>.
---@return boolean
function dialect:takes_integers()
    local found = self.fn.fixed
    for _, argument in ipairs(self.fn.arguments) do
        found = found or convert.is_integer(argument)
    end
    return found
end

-- Text before each of a version's functions.
---@return string
function dialect:attributes()
    return ""
end

-- Text before an array's declaration.
---@param _array Array
---@return string
function dialect:alignment(_array)
    return ""
end

-- Names and places.

---@param array Array
---@return string
function dialect:element_type(array)
    return array.type == self.fn.type and self.type or convert.cell_type(array)
end

-- Paired parts have a second pointer into an array, which reaches the odd points.
---@param stage Stage
---@return table<Cursor, string>
function dialect:name_cursors(stage)
    local names, reached = loops.name_cursors(self, stage), {}
    for _, cursor in ipairs(stage.paired and #stage.parts > 1 and stage.cursors or {}) do
        local array = cursor.array
        if not cursor.moves and array.kind ~= "table" then
            names[cursor] = reached[array] and array.length > 2 and array.name .. "_odd" or nil
            reached[array] = true
        end
    end
    return names
end

dialect.ODD_POINT = 2

-- Any cursor without a pointer of its own is just its array.
---@param cursor Cursor
---@return string name
---@return integer start what to add to offsets from it
function dialect:pointer(cursor)
    local name = self:cursor_name(cursor)
    if name then
        return name, cursor.moves and 0 or cursor.start - self.ODD_POINT
    end
    return self:array_name(cursor.array), cursor.start
end

---@param cursor Cursor
---@param offset integer
---@return string
function dialect:place(cursor, offset)
    local name, start = self:pointer(cursor)
    return name .. "[" .. start + offset .. "]"
end

---@param cursor Cursor
---@param offset integer
---@return string
function dialect:address(cursor, offset)
    local name, start = self:pointer(cursor)
    return self.moved(name, start + offset)
end

---@param cursor Cursor
---@param qualifier? string of the pointer itself, with a space after it
---@return string
function dialect:pointer_declaration(cursor, qualifier)
    local array = cursor.array
    return ((array.kind == "table" or array.read_only) and "const " or "")
        .. self:element_type(array) .. " *" .. (qualifier or "") .. self:pointer(cursor)
end

-- Functions.

-- The public function's arguments, as a call passes them on.
---@param counted? boolean whether there is a count of transforms; by default, with --batch
---@return string
function dialect:arguments(counted)
    counted = counted == nil and self.fn.batch or counted
    return table.concat(self.fn.arrays, ", ") .. (counted and ", count" or "")
        .. (self.fn.work and ", work" or "")
end

---@return string
function dialect:pointer_type()
    return self.type .. " *"
end

-- What tells a compiler that no other pointer reaches the same array, if that needs saying.
---@return string
function dialect:restrict()
    return (self.fn.out_of_place or self.fn.work or self.fn.taps) and "AMQFT_RESTRICT " or ""
end

---@param counted boolean whether it takes a count of transforms
---@param qualifier? string of each pointer, with a space after it
---@return string
function dialect:parameters(counted, qualifier)
    local fn, pointer, list = self.fn, self:pointer_type() .. (qualifier or ""), {}
    for index, argument in ipairs(fn.arguments) do
        local shared = fn.filter and (argument.role == "input" or argument.role == "output")
        local type = argument.type == fn.type and self:pointer_type()
            or convert.cell_type(argument) .. " *"
        type = type .. (not shared and qualifier or "")
        list[index] = (argument.read_only and "const " or "") .. type .. argument.name
    end
    list[#list + 1] = counted and "size_t count" or nil
    list[#list + 1] = fn.work and pointer .. "work" or nil
    return table.concat(list, ", ")
end

-- Of the public function, and of each version's.
---@return string
function dialect:result_type()
    return self.fn.norm == "block" and "int" or "void"
end

-- The public function as its callers see it.
---@return string
function dialect:prototype()
    return ("%s %s(%s)"):format(self:result_type(), self.fn.name, self:parameters(self.fn.batch))
end

-- The start of the public function's definition.
---@param parameters? string as the definition spells them
---@return string
function dialect:signature(parameters)
    local prototype = self:prototype()
    return phrase(self.template:attributes(self.job), self.template:linkage(self.job),
        parameters and prototype:match("^[^(]*") .. "(" .. parameters .. ")" or prototype)
end

-- Opens a function. All but the public one are static.
---@param name string
---@param parameters string
---@param hint? string
---@param result? string its type, if not void
function dialect:open(name, parameters, hint, result)
    local function head(called)
        return called == self.fn.name and self:signature(parameters)
            or phrase(self.template:attributes(self.job), "static", hint or "",
                ("%s %s(%s)"):format(result or "void", called, parameters))
    end
    local attributes = phrase(self:attributes())
    self.out:line(attributes, attributes == "" and "" or "\n",
        name == self.fn.name and versions.head(self, head) or head(name) .. " {")
    self.out:indent()
end

---@param name string
---@param arguments string
---@return string
function dialect:call(name, arguments)
    return name .. "(" .. arguments .. ");"
end

return dialect
