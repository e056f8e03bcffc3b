-- Text that every template needs: the opening comment, and comments and strings that a user's
-- text cannot break out of.
local text = {}

local WIDTH = 88
local LABEL_WIDTH = 12

---@param bytes string
---@return string
local function hexadecimal(bytes)
    return (bytes:gsub(".", function(byte)
        return ("\\x%02x"):format(byte:byte())
    end))
end

-- Breaks a text at its line ends, and spells out whatever else an editor or a compiler could take
-- for one: control characters, Unicode's separators and direction marks, bytes that are not UTF-8.
---@param lines string|string[]
---@return string[]
local function plain_lines(lines)
    local joined = type(lines) == "table" and table.concat(lines, "\n") or lines
    local result = {}
    for line in (joined:gsub("\r\n?", "\n") .. "\n"):gmatch("(.-)\n") do
        if not utf8.len(line) then
            line = line:gsub("[\128-\255]", hexadecimal)
        end
        result[#result + 1] = line:gsub("[\0-\8\11-\31\127]", hexadecimal)
            :gsub("\xc2[\x80-\x9f]", hexadecimal)
            :gsub("\xe2\x80[\xa8-\xae]", hexadecimal)
            :gsub("\xe2\x81[\xa6-\xa9]", hexadecimal)
            :gsub("%s+$", "")
            -- In C these two would join the next line to this one.
            :gsub("%?%?/", "?? /")
            :gsub("\\$", hexadecimal)
    end
    return result
end

-- Line comments, without a final newline.
---@param lines string|string[]
---@param prefix string what starts a comment, such as "//" or "#"
---@return string
function text.comment(lines, prefix)
    local result = plain_lines(lines)
    local mark = prefix:gsub(" $", "")
    for index, line in ipairs(result) do
        result[index] = line == "" and mark or mark .. " " .. line
    end
    return table.concat(result, "\n")
end

-- One /* comment */, without a final newline.
---@param lines string|string[]
---@return string
function text.block_comment(lines)
    local body = text.comment(lines, " *"):sub(3):gsub("%*/", "* /"):gsub("/%*", "/ *")
    return "/*" .. body .. (body:find("\n") and "\n */" or " */")
end

local escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }

-- A JSON string. A control character without a short escape is spelt out.
---@param value string
---@return string
function text.json_quote(value)
    local visible = value:gsub(utf8.len(value) and "[\0-\8\11\12\14-\31\127]"
        or "[\0-\8\11\12\14-\31\127-\255]", hexadecimal)
    return '"' .. visible:gsub('["\\\n\r\t]', escapes) .. '"'
end

-- The same for C and Python. An octal escape breaks what C would take for a trigraph.
---@param value string
---@return string
function text.quote(value)
    return (text.json_quote(value):gsub("%?%?([=/'()!<>-])", "?\\077%1"))
end

-- Joins those texts that are not empty, with one space between.
---@param ... string
---@return string
function text.phrase(...)
    local words = {}
    for _, word in ipairs({ ... }) do
        words[#words + 1] = word:match("^%s*(.*%S)")
    end
    return table.concat(words, " ")
end

-- Joins items into lines that are at most `width` long where they can be.
---@param items string[]
---@param width integer
---@param separator? string after each item but the last, before the space or the line end
---@return string[]
function text.fill(items, width, separator)
    local lines, line = {}, nil
    for index, item in ipairs(items) do
        local piece = index < #items and item .. (separator or "") or item
        if line and #line + 1 + #piece > width then
            lines[#lines + 1], line = line, nil
        end
        line = line and line .. " " .. piece or piece
    end
    lines[#lines + 1] = line
    return lines
end

---@param words string separated by white space
---@return string[]
function text.split(words)
    local list = {}
    for word in words:gmatch("%S+") do
        list[#list + 1] = word
    end
    return list
end

---@param words string separated by white space
---@return table<string, boolean>
function text.set(words)
    local set = {}
    for word in words:gmatch("%S+") do
        set[word] = true
    end
    return set
end

---@param lines string[]
---@param label string
---@param line string
local function add_labelled(lines, label, line)
    lines[#lines + 1] = label .. (" "):rep(math.max(LABEL_WIDTH - #label, 1)) .. line
end

-- The text of one of a function's facts, or "".
---@param fn Function
---@param label string
---@return string
function text.fact(fn, label)
    for _, fact in ipairs(fn.facts) do
        if fact.label == label then
            return fact.text
        end
    end
    return ""
end

-- The lines of a function's opening comment: all that its caller needs to know.
---@param job Job
---@param fn Function
---@param replaced? table<string, string> other texts for some labels; "" leaves a fact out
---@return string[]
function text.describe(job, fn, replaced)
    local lines = { fn.name .. ": " .. fn.summary .. ".", "" }
    for _, fact in ipairs(fn.facts) do
        local label = fact.label .. ":"
        for paragraph in (replaced and replaced[fact.label] or fact.text):gmatch("[^\n]+") do
            for _, line in ipairs(text.fill(text.split(paragraph), WIDTH - LABEL_WIDTH)) do
                add_labelled(lines, label, line)
                label = ""
            end
        end
    end
    lines[#lines + 1] = ""
    lines[#lines + 1] = ("Generated by amqft-gen %s. To make it again:"):format(job.version)
    lines[#lines + 1] = "    " .. job.command
    return lines
end

return text
