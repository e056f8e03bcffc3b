-- The generator's side of an interface: checks what its module declares, lists the functions that
-- it wants, and has the template print them, as static ones, before the module's own code.
local amqft = require "amqft"
local File = require "api.file"
local hints = require "c.hints"
local text = require "text"

---@class Interface what a module for --api returns
---@field api integer
---@field description string the first line of the files
---@field types string[] those that --type may name; the first is the default
---@field kinds fun(self: Interface, type: string, any: boolean): Kind[] `any`: whether -N has it
---@field takes? fun(self: Interface, kind: Kind, size: Size, file: File): boolean whether to make
--- that function. By default: if `kind.listed`, and the size has one dimension.
---@field allocates? boolean whether a large work area may come from the heap
---@field allocator? string[] two macros that stand for malloc and free there
---@field render fun(self: Interface, file: File)
---@field header? fun(self: Interface, file: File)
---@field second_header? {name: string, print: fun(self: Interface, file: File)} beside --header

---@class Kind a family of functions, with one or two for each size
---@field name string an identifier
---@field transform string as -t takes it
---@field options? string more options, such as "--inverse --layout padded"
---@field apart? boolean whether a function that works out of place is wanted
---@field within? boolean and one that works in place
---@field any? boolean whether api.line is to plan other sizes at run time, in floating point
---@field columns? boolean whether it does so across columns too
---@field listed boolean set by the generator: whether -t names the transform

---@class Size
---@field lengths integer[] of all dimensions
---@field rows integer the last length but one; 0 in one dimension
---@field n integer the length of a row
---@field text string as -N takes it

---@class OpenInterface
---@field name string as given to --api
---@field module Interface
---@field file File
---@field commands string[][] the options of each function
---@field passes? string[] the options of the passes of -N any, if they are needed
---@field columns? boolean whether some of those run across columns
local OpenInterface = {}
OpenInterface.__index = OpenInterface

-- An array up to this many bytes has a work area far below the limit for the stack.
local SMALL = 2048

local field_types = {
    api = "number",
    description = "string",
    types = "table",
    kinds = "function",
    render = "function",
    takes = "function?",
    allocates = "boolean?",
    allocator = "table?",
    header = "function?",
    second_header = "table?",
}

local kind_types = {
    name = "string",
    transform = "string",
    options = "string?",
    apart = "boolean?",
    within = "boolean?",
    any = "boolean?",
    columns = "boolean?",
}

---@param what string how messages name the table
---@param declared any
---@param wanted table<string, string> the type of each field; "?" ends an optional one
local function check_fields(what, declared, wanted)
    if type(declared) ~= "table" then
        amqft.fail("%s must be a table, not a %s", what, type(declared))
    end
    local keys = {}
    for key, form in pairs(wanted) do
        keys[#keys + 1] = key
        local found = type(declared[key])
        if found ~= form:match("%a+") and not (found == "nil" and form:find("?", 1, true)) then
            amqft.fail("%s needs a %s as '%s'", what, form:match("%a+"), key)
        end
    end
    for key in pairs(declared) do
        if not wanted[key] then
            amqft.fail("%s has an unknown field '%s'%s", what, key,
                amqft.suggestion(tostring(key), keys))
        end
    end
end

---@param name string
---@param module any
local function check_module(name, module)
    check_fields(name .. ": the interface", module, field_types)
    if module.api ~= amqft.api then
        amqft.fail("%s: the interface is for API version %s, and amqft-gen %s has version %d", name,
            module.api, amqft.version, amqft.api)
    end
    for index = 1, math.max(#module.types, 1) do
        if not File.elements[module.types[index] or ""] then
            amqft.fail("%s: 'types' takes one or more of double, float, q15 and q31", name)
        end
    end
    local second = module.second_header
    if second then
        check_fields(name .. ": 'second_header'", second, { name = "string", print = "function" })
    end
end

---@param option string
---@param word string
---@param words string[] those that the interface has
function OpenInterface:check_word(option, word, words)
    local offered = table.concat(words, " ")
    if not text.set(offered)[word] then
        amqft.refuse("%s %s cannot go with --api %s, which has %s", option, word, self.name,
            (offered:gsub(" ", ", ")))
    end
end

-- The module's kinds, each marked by whether -t names it.
---@param transforms string[] those of -t
---@param any boolean
---@return Kind[]
function OpenInterface:kinds(transforms, any)
    local listed = text.set(#transforms > 0 and table.concat(transforms, " ") or "cdft rdft")
    local declared, kinds, offered, seen = self.module:kinds(self.file.type, any), {}, {}, {}
    if type(declared) ~= "table" or #declared == 0 then
        amqft.fail("%s: 'kinds' must return a list of kinds", self.name)
    end
    for index, kind in ipairs(declared) do
        check_fields(("%s: kind %d"):format(self.name, index), kind, kind_types)
        if not kind.name:find("^%a[%w_]*$") or kinds[kind.name] then
            amqft.fail("%s: kind %d needs an identifier of its own as 'name'", self.name, index)
        elseif not (kind.apart or kind.within) then
            amqft.fail("%s: kind %d needs 'apart', 'within' or both", self.name, index)
        end
        kinds[index] = setmetatable({ listed = listed[kind.transform] == true },
            { __index = kind })
        kinds[kind.name] = kinds[index]
        offered[#offered + 1] = not seen[kind.transform] and kind.transform or nil
        seen[kind.transform] = true
    end
    for _, transform in ipairs(transforms) do
        self:check_word("-t", transform, offered)
    end
    return kinds
end

-- Asks for one function.
---@param kind Kind
---@param size Size
---@param place "apart"|"within"
---@return string name
function OpenInterface:want(kind, size, place)
    local file = self.file
    local name = ("%s%s_%s_%s"):format(file.prefix, kind.name, size.text, place)
    local bytes = File.elements[file.type].bytes
    for _, length in ipairs(size.lengths) do
        bytes = bytes * length
    end
    local large = bytes > SMALL or file.stack
    self.commands[#self.commands + 1] = text.split(text.phrase("-N", size.text, "-t",
        kind.transform, "--type", file.type, kind.options or "", "--name", name,
        place == "apart" and "--out-of-place" or "",
        self.module.allocates and large and "--work" or ""))
    return name
end

---@param _module Interface
---@param kind Kind
---@param size Size
---@return boolean
local function takes_listed(_module, kind, size)
    return kind.listed and size.rows == 0
end

-- The advice for a length that the module does not take.
---@param n integer
---@return string
function OpenInterface:nearest(n)
    local takes = self.module.takes or takes_listed
    for step = 0, 1 << 17 do
        local near = math.min(n, 1 << 16) + (step % 2 == 0 and step // 2 or -(step + 1) // 2)
        local size = { rows = 0, n = near, lengths = { near }, text = tostring(near) }
        for _, kind in ipairs(near > 0 and self.file.kinds or {}) do
            if kind.listed and takes(self.module, kind, size, self.file) then
                return "; the nearest is " .. near
            end
        end
    end
    return ""
end

-- A size that -N names must get at least one function.
---@param sizes_of fun(transform: string): integer[][]
function OpenInterface:add_entries(sizes_of)
    local file, takes, named, served = self.file, self.module.takes or takes_listed, {}, {}
    for _, kind in ipairs(file.kinds) do
        for _, lengths in ipairs(kind.listed and sizes_of(kind.transform) or sizes_of("cdft")) do
            local size = { rows = lengths[#lengths - 1] or 0, n = lengths[#lengths],
                lengths = lengths, text = table.concat(lengths, "x") }
            named[#named + 1] = kind.listed and size.text or nil
            if takes(self.module, kind, size, file) then
                served[size.text] = true
                file.entries[#file.entries + 1] = { kind = kind, size = size,
                    apart = kind.apart and self:want(kind, size, "apart") or false,
                    within = kind.within and self:want(kind, size, "within") or false }
            end
        end
    end
    for _, size in ipairs(named) do
        if not served[size] then
            amqft.refuse("-N %s cannot go with --api %s, which has no such size%s%s", size,
                self.name, size:find("x") and " in several dimensions" or " for these transforms",
                self:nearest(tonumber(size:match("%d+$"))))
        end
    end
    if #file.entries == 0 and not self.passes then
        amqft.refuse("--api %s has neither cdft nor rdft; name its transforms with -t", self.name)
    end
end

---@param module any what the module's file returned
---@param name string
---@param request {type: string|false, transforms: string[], sizes: function, any: boolean,
--- stack: integer|false}
---@return OpenInterface
function OpenInterface.open(module, name, request)
    check_module(name, module)
    local self = setmetatable({ name = name, module = module, commands = {} }, OpenInterface)
    local element = request.type or module.types[1]
    self:check_word("--type", element, module.types)
    self.file = File.new(name, element)
    self.file.stack, self.file.allocator = request.stack or false, module.allocator
    self.file.kinds = self:kinds(request.transforms, request.any)
    for _, kind in ipairs(element:find("^q") and {} or self.file.kinds) do
        self.passes = kind.any and { "-N", "4", "-t", "cdft", "--type", element } or self.passes
        self.columns = kind.columns or self.columns
    end
    if request.any and not self.passes then
        amqft.refuse("-N any cannot go with --api %s%s, which has only listed sizes", name,
            element:find("^q") and " --type " .. element or "")
    end
    self:add_entries(request.sizes)
    return self
end

-- Starts a file with the template's banner and a comment of its own.
---@param out Writer
---@param more? string[] further lines
function OpenInterface:begin(out, more)
    local file = self.file
    local lines = { self.module.description .. ", for " .. file.element .. ".", "" }
    table.move(more or {}, 1, #(more or {}), #lines + 1, lines)
    lines[#lines + 1] = ("Generated by amqft-gen %s. To make it again:"):format(file.job.version)
    lines[#lines + 1] = "    " .. file.job.command
    file.out, file.printed, file.macros = out, {}, {}
    file.template:banner(file.job, out)
    out:line(file.template:comment(lines), "\n")
end

-- Makes an open template print the interface.
---@param open OpenTemplate
---@param kits? Kits
function OpenInterface:attach(open, kits)
    open:require { "api", #self.file.entries == 0 and "any" or nil }
    local base, file, module = open.template, self.file, self.module
    file.kits = kits
    if not base.dialects then
        amqft.fail("%s: a template that supports 'api' must extend the template c", open.name)
    end
    local inner = setmetatable({}, { __index = base })
    function inner.banner() end
    function inner.linkage()
        return "static"
    end
    local template = setmetatable({}, { __index = base })
    file.template = base
    function template.render(_, job, out)
        if job.options.inline then
            amqft.refuse("-D inline cannot go with --api, which makes a library; drop one")
        end
        file.job = job
        self:begin(out, { "The transforms come first, and the interface at the end.", "" })
        inner:render(job, out)
        out:line("\n", hints.casts[1])
        file:adapters()
        module:render(file)
        local dialect = require("c.scalar"):new({ out = out, printed = {} }, { type = file.type })
        for name in pairs(file.macros) do
            dialect:note_macro(name)
        end
        dialect:mention_macros()
        out:write("\n", hints.casts[2])
    end
    function template.header(_, job, out)
        if not module.header then
            amqft.refuse("--header cannot go with --api %s, which has none; drop one", self.name)
        end
        file.job = job
        self:begin(out)
        module:header(file)
    end
    open.template = template
end

---@param out Writer
---@return string? name
function OpenInterface:print_second_header(out)
    local second = self.module.second_header
    if second then
        self:begin(out)
        second.print(self.module, self.file)
    end
    return second and second.name
end

return OpenInterface
