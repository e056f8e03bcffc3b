-- Prints the C files of lua/, which are written by hand and linted as they stand. In them `own_`
-- or `any_` starts a private name, `$NAME` is a value, and `#if $NAME` is decided here if that is
-- a boolean.
-- The build makes a module of each: lua/api/kiss.c is "api.kiss_c".
local text = require "text"

---@class Source one output file
---@field prefix string starts every private name
---@field values table<string, string|integer|boolean> of the placeholders
---@field job Job
---@field template CTemplate
---@field out Writer
---@field printed table<string, boolean>
---@field macros table<string, boolean> those that have been defined
local Source = {}
Source.__index = Source

local INCLUDE = '#include "([%w_/.]+)"\n'

-- The head of a function's definition, and its body.
Source.FUNCTION = "%f[^\n]([%a$@][^=;{}(/#]*%b()) {\n(.-)%f[^\n]}\n"

-- A C file in the notation of print(), and the files of lua/ that it includes.
---@param path string such as "api/kiss.c"
---@return string
---@return string[]
function Source.read(path)
    local code, includes = require((path:gsub("%.", "_"):gsub("/", "."))), {}
    code = code:gsub("#pragma once\n", ""):gsub(INCLUDE, function(included)
        includes[#includes + 1] = included ~= "lint.h" and included or nil
        return ""
    end)
    code = code:gsub(" */%* NOLINT.-%*/", ""):gsub("%f[%w_]own_", "@"):gsub("%f[%w_]any_", "@any_")
        :gsub(Source.FUNCTION, function(head, body)
            return ("%s {\n%s}\n"):format(head:find("^static ") and "private" .. head:sub(7)
                or "public " .. head, body)
        end)
    return code:gsub("\n\n\n+", "\n\n"):gsub("^\n+", ""):gsub("\n\n$", "\n"), includes
end

-- Keeps the lines that the boolean values select.
---@param code string
---@param values table<string, any>
---@return string
function Source:selected(code, values)
    local kept, open, hidden = {}, {}, 0
    for line in code:gmatch("[^\n]*\n") do
        local negated, key = line:match("^#if (!?)%$(%u+)\n")
        local value, top = values[key or ""], open[#open]
        if value == nil then
            value = self.values[key or ""]
        end
        if type(value) == "boolean" then
            open[#open + 1] = { hides = value == (negated == "!") }
            hidden = hidden + (open[#open].hides and 1 or 0)
        elseif top and line == "#else\n" then
            top.hides, hidden = not top.hides, hidden + (top.hides and -1 or 1)
        elseif top and line == "#endif\n" then
            open[#open], hidden = nil, hidden - (top.hides and 1 or 0)
        else
            if line:find("^#if") then
                open[#open + 1] = false
            elseif line == "#endif\n" then
                open[#open] = nil
            end
            kept[#kept + 1] = hidden == 0 and line or nil
        end
    end
    return (table.concat(kept):gsub("\n\n\n+", "\n\n"))
end

-- Replaces @ by the prefix, and $NAME or ${NAME} by a value, such as $T by the element's type. A
-- line that starts with "public" or "private" starts a function, and gets the attributes of -D.
---@param code string
---@param values? table<string, string|integer> more than the file's
---@return string
function Source:expand(code, values)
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
function Source:print(code, values)
    local expanded = self:expand(code, values)
    self.out:line(expanded)
    for name in expanded:gmatch("#define ([%w_]+)") do
        self.macros[name] = true
    end
end

-- As print, but only the first time in a file.
---@param code string
function Source:once(code)
    if not self.printed[code] then
        self.printed[code] = true
        self:print(code)
    end
end

-- The text of a C file, after those of the files that it includes. Each is given only once.
---@param path string
---@param values table<string, string|integer|boolean>
---@return string
function Source:gather(path, values)
    if self.printed[path] then
        return ""
    end
    self.printed[path] = true
    local code, includes = Source.read(path)
    local texts = {}
    for _, included in ipairs(includes) do
        local found = self:gather(included, values)
        texts[#texts + 1] = found ~= "" and found or nil
    end
    texts[#texts + 1] = self:selected(code, values)
    return table.concat(texts, "\n")
end

-- Prints a C file and those that it includes, unless the output has them.
---@param path string
---@param values? table<string, string|integer|boolean> more than the file's
function Source:include(path, values)
    local code = self:gather(path, values or {})
    if code ~= "" then
        self:print(code, values)
    end
end

-- Drops the private functions that nothing calls, each with the comment before it.
---@param code string
---@param kept? string the names of those that later code calls
---@return string
function Source.without_unused(code, kept)
    local pieces, dropped = {}, true
    for piece in (code .. "\n"):gsub("\n\n(%S)", "\n\0%1"):gmatch("[^\0]+") do
        pieces[#pieces + 1] = piece
    end
    while dropped do
        local uses = {}
        for name in (table.concat(pieces) .. " " .. (kept or "")):gmatch("@[%w_]+") do
            uses[name] = (uses[name] or 0) + 1
        end
        dropped = false
        for index = #pieces, 1, -1 do
            local name = ("\n" .. pieces[index]):match("\nprivate [^(]-(@[%w_]+)%(")
            if name and uses[name] == select(2, pieces[index]:gsub(name .. "%f[^%w_]", "")) then
                table.remove(pieces, index)
                dropped = true
            end
        end
    end
    return (table.concat(pieces, "\n"):gsub("\n+$", "\n"))
end

return Source
