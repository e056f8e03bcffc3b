-- The root of the dialects of C: how arrays, cursors and functions are named and declared.
-- A dialect is a class, and an instance prints one version of a function.
local phrase = require("text").phrase

---@class Dialect
---@field template Template
---@field job Job
---@field out Writer
---@field fn Function
---@field version Version
---@field program Program the one being printed
---@field stage Stage the one being printed
---@field prefix string starts the program's static names
---@field type string the C type of the caller's elements
---@field printed table<string, boolean> what the file has so far: see once()
local dialect = {}
dialect.__index = dialect

local element_types = { double = "double", float = "float", q15 = "int16_t", q31 = "int32_t" }

---@return Dialect
function dialect:extend()
    local class = setmetatable({}, self)
    class.__index = class
    return class
end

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

-- Hooks that are empty in plain C.

-- Further lines for --header.
function dialect:declarations() end

-- Before and after a version.
function dialect:prologue() end
function dialect:epilogue() end

-- At the top of a program's function.
function dialect:locals() end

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

---@param _array Array
---@return string
function dialect:element_type(_array)
    return self.type
end

---@param array Array
---@return string
function dialect:array_name(array)
    return array.kind == "table" and self.prefix .. "_" .. array.name or array.name
end

-- A cursor that moves is a pointer of its own, and so is the second one that paired parts have into
-- the data. Any other is just its array.
---@param cursor Cursor
---@return string name
---@return integer start what to add to offsets from it
function dialect:pointer(cursor)
    if cursor.moves then
        return "p" .. cursor.index, 0
    elseif cursor.index > 1 and self.stage.paired and #self.stage.parts > 1
        and cursor.array.kind == "data" then
        return "y", cursor.start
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
    local distance = start + offset
    return distance == 0 and name or name .. (distance < 0 and " - " or " + ") .. math.abs(distance)
end

---@param cursor Cursor
---@return string
function dialect:pointer_declaration(cursor)
    return (cursor.array.kind == "table" and "const " or "") .. self:element_type(cursor.array)
        .. " *" .. self:pointer(cursor)
end

-- Functions.

-- The public function's arguments, as a call passes them on.
---@return string
function dialect:arguments()
    return table.concat(self.fn.arrays, ", ") .. (self.fn.batch and ", count" or "")
end

---@return string
function dialect:pointer_type()
    return self.type .. " *"
end

---@param counted boolean whether it takes a count of transforms
---@return string
function dialect:parameters(counted)
    local pointer = self:pointer_type()
    return pointer .. table.concat(self.fn.arrays, ", " .. pointer)
        .. (counted and ", size_t count" or "")
end

-- The public function as its callers see it.
---@return string
function dialect:prototype()
    return ("void %s(%s)"):format(self.fn.name, self:parameters(self.fn.batch))
end

-- The start of the public function's definition.
---@return string
function dialect:signature()
    return phrase(self.template:attributes(self.job), self.template:linkage(self.job),
        self:prototype())
end

-- Opens a function. All but the public one are static.
---@param name string
---@param parameters string
---@param hint? string
function dialect:open(name, parameters, hint)
    local attributes = phrase(self:attributes())
    local head = name == self.fn.name and self:signature()
        or phrase(self.template:attributes(self.job), "static", hint or "",
            ("void %s(%s)"):format(name, parameters))
    self.out:line(attributes, attributes == "" and "" or "\n", head, " {")
    self.out:indent()
end

function dialect:close()
    self.out:dedent()
    self.out:line("}")
end

---@param name string
---@param arguments string
---@return string
function dialect:call(name, arguments)
    return name .. "(" .. arguments .. ");"
end

return dialect
