-- The generator's side of a template: checks what it declares, joins it to the one that it
-- extends, reads its -D options, and refuses what it does not support.
local amqft = require "amqft"

---@class OpenTemplate
---@field name string as given to --template
---@field template Template
---@field compiled boolean
---@field hint string?
---@field values table<string, boolean|integer|string> its options
local OpenTemplate = {}
OpenTemplate.__index = OpenTemplate

-- The words of `supports`, and how the command line asks for each.
local features = {
    double = "--type double",
    float = "--type float",
    q15 = "--type q15",
    q31 = "--type q31",
    split = "--layout split",
    simd = "--simd",
    kernel = "--kernel",
    loop = "--loop",
    batch = "--batch",
    fma = "--fma",
    table = "--constants table",
    ["on-the-fly"] = "--constants on-the-fly",
    sizes = "several sizes in -N or transforms in -t",
    header = "--header",
    stages = "a program with stages, loops or tables",
    fused = "a program with fused multiply-adds",
}

-- The words that a template has only by its own say: see inherited_words().
local explicit_features = {
    ["out-of-place"] = "--out-of-place",
    work = "--work",
    stride = "--stride or --distance",
    ["2d"] = "two dimensions in -N",
    ["4d"] = "three or four dimensions in -N",
    nests = "loops round several stages",
    any = "-N any",
    mdct = "-t mdct",
    convolution = "a convolution or a filter",
    block = "--norm block",
    switch = "--switch",
    api = "--api",
    helium = "Helium",
    aarch64 = "--simd=aarch64",
    ["fixed-simd"] = "--simd in fixed point",
    buffer = "a buffer between fixed-point stages",
    floored = "integer products that round down",
    product = "a program that multiplies two values",
    roles = "a kernel or a state among the arguments",
    samples = "--samples",
    ["input-type"] = "--input-type",
    ["output-type"] = "--output-type",
    scale = "--scale",
    shift = "--shift",
    power = "--power",
    accumulate = "--accumulate",
    ["out-stride"] = "--out-stride or --out-distance",
}
for word, feature in pairs(explicit_features) do
    features[word] = feature
end

-- What a program may have whatever the options, and the words of which any will do for it.
local implied_features = {
    stages = { "stages", "kernel", "loop", "table", "simd", "on-the-fly" },
    fused = { "fused", "fma", "simd" },
}

-- The pieces that print a function's arguments or its code.
local printing_pieces = { "render", "header", "dialect", "dialects" }

local field_types = {
    api = "number",
    description = "string",
    extends = "table",
    supports = "table",
    options = "table",
    compiled = "boolean",
    hint = "string",
    render = "function",
    header = "function",
    reserves = "function",
}

---@param map table
---@return table
local function keys_of(map)
    local keys = {}
    for key in pairs(map) do
        keys[#keys + 1] = key
    end
    return keys
end

---@param list table
---@param wanted any
---@return boolean
local function contains(list, wanted)
    for _, item in ipairs(list) do
        if item == wanted then
            return true
        end
    end
    return false
end

---@param name string
---@param key string
---@param option Option
local function check_option(name, key, option)
    local default = type(option) == "table" and option.default
    if type(option) ~= "table" or type(option.help) ~= "string"
        or not (type(default) == "boolean" or type(default) == "string"
            or default ~= nil and math.type(default) == "integer") then
        amqft.fail("%s: option '%s' needs a help text and a default that is a boolean, "
            .. "an integer or a string", name, key)
    end
    for field in pairs(option) do
        if not contains({ "default", "help", "values" }, field) then
            amqft.fail("%s: option '%s' has an unknown field '%s'", name, key, field)
        end
    end
end

-- A template may add pieces of its own, but one that extends another only replaces pieces, so
-- that a misspelt one is noticed.
---@param name string
---@param declared table
---@param base table?
local function check_fields(name, declared, base)
    for key, value in pairs(declared) do
        local wanted = field_types[key] or base and base[key] ~= nil and type(base[key])
        if not wanted and (base or type(value) ~= "function") then
            amqft.fail("%s: '%s' is not a field of %s%s", name, key,
                base and "the template that it extends" or "a template",
                amqft.suggestion(tostring(key), keys_of(base or field_types)))
        elseif wanted and type(value) ~= wanted and key ~= "extends" then
            amqft.fail("%s: '%s' must be a %s, not a %s", name, key, wanted, type(value))
        end
    end
    for _, word in pairs(declared.supports or {}) do
        if not features[word] then
            amqft.fail("%s: '%s' is not a word for 'supports'%s; use any of: %s", name, word,
                amqft.suggestion(tostring(word), keys_of(features)),
                table.concat(keys_of(features), " "))
        end
    end
    for key, option in pairs(declared.options or {}) do
        check_option(name, key, option)
    end
end

---@param ... table
---@return table
local function merged(...)
    local result = {}
    for _, map in ipairs({ ... }) do
        for key, value in pairs(map) do
            result[key] = value
        end
    end
    return result
end

---@param name string
---@param base string
---@return Template
local function built_in(name, base)
    local found, template = pcall(require, "templates." .. base)
    if not found then
        amqft.fail("%s: 'extends' names no built-in template: %s; for a file, write "
            .. 'extends = require "./FILE.lua"', name, base)
    end
    return template
end

-- A template that prints by itself cannot be taken to know all that its base knows.
---@param base Template
---@param declared table
---@return string[]
local function inherited_words(base, declared)
    local prints = false
    for _, piece in ipairs(printing_pieces) do
        prints = prints or declared[piece] ~= nil
    end
    local words = {}
    for _, word in ipairs(base.supports) do
        words[#words + 1] = not (prints and explicit_features[word]) and word or nil
    end
    return words
end

-- The template with all that it inherits.
---@param name string
---@param declared any
---@return Template
local function resolve(name, declared)
    if type(declared) ~= "table" then
        amqft.fail("%s: a template returns a table, not a %s", name, type(declared))
    elseif declared.api == nil then
        amqft.fail("%s: the template must state its API version: add 'api = %d'", name, amqft.api)
    elseif declared.api ~= amqft.api then
        amqft.fail("%s: the template is for API version %s, and amqft-gen %s has version %d",
            name, declared.api, amqft.version, amqft.api)
    end
    local base = declared.extends
    base = base and resolve(name, type(base) == "string" and built_in(name, base) or base)
    check_fields(name, declared, base)
    local template = merged(base or { description = "", supports = { "double" } }, declared)
    template.options = merged(base and base.options or {}, declared.options or {})
    if base and not declared.supports then
        template.supports = inherited_words(base, declared)
    end
    return template
end

---@param declared any what the template's file returned
---@param name string
---@return OpenTemplate
function OpenTemplate.open(declared, name)
    local template = resolve(name, declared)
    if not template.render then
        amqft.fail("%s: the template has no 'render' function", name)
    elseif contains(template.supports, "header") and not template.header then
        amqft.fail("%s: the template supports 'header' but has no 'header' function", name)
    end
    return setmetatable({ name = name, template = template, compiled = template.compiled,
        hint = template.hint }, OpenTemplate)
end

local booleans = {
    ["true"] = true, yes = true, on = true, ["1"] = true,
    ["false"] = false, no = false, off = false, ["0"] = false,
}

---@param option Option
---@return string
local function option_form(option)
    if option.values then
        return table.concat(option.values, "|")
    end
    return ({ boolean = "yes|no", number = "INTEGER", string = "TEXT" })[type(option.default)]
end

---@param option Option
---@param text string? nil for a bare -D KEY
---@return boolean|integer|string|nil value nil if the text is wrong
local function option_value(option, text)
    if type(option.default) == "boolean" then
        return booleans[(text or "yes"):lower()]
    elseif text and option.values then
        for _, value in ipairs(option.values) do
            if tostring(value):lower() == text:lower() then
                return value
            end
        end
        return nil
    elseif text and type(option.default) == "number" then
        return text:find("^[-+]?%d+$") and math.tointeger(tonumber(text))
    end
    return text
end

---@param definitions string[]
function OpenTemplate:read_options(definitions)
    local options, values = self.template.options, {}
    for _, definition in ipairs(definitions) do
        local key, text = definition:match("^([^=]*)=(.*)$")
        key = key or definition
        if not options[key] then
            local keys = keys_of(options)
            amqft.refuse("template %s has no option '%s'%s; it has %s", self.name, key,
                amqft.suggestion(key, keys), #keys > 0 and table.concat(keys, ", ") or "none")
        end
        local value = option_value(options[key], text)
        if value == nil then
            amqft.refuse("-D %s: write -D %s=%s", definition, key, option_form(options[key]))
        elseif values[key] ~= nil and values[key] ~= value then
            amqft.refuse("-D %s is given two values; keep one", key)
        end
        values[key] = value
    end
    for key, option in pairs(options) do
        if values[key] == nil then
            values[key] = option.default
        end
    end
    self.values = setmetatable(values, {
        __index = function(_, key)
            error(("the template declares no option '%s'"):format(key), 2)
        end,
    })
end

---@param word string
---@return boolean
function OpenTemplate:supports(word)
    for _, enough in ipairs(implied_features[word] or { word }) do
        if contains(self.template.supports, enough) then
            return true
        end
    end
    return false
end

---@param needs string[] words of `supports`
function OpenTemplate:require(needs)
    for _, word in ipairs(needs) do
        if not self:supports(word) then
            local offered = {}
            for index, supported in ipairs(self.template.supports) do
                offered[index] = features[supported]
            end
            amqft.refuse("template %s does not support %s; it supports %s", self.name,
                features[word], #offered > 0 and table.concat(offered, ", ") or "nothing")
        end
    end
end

---@param needs string[] words of `supports`
---@param names string[] the functions' names
---@param definitions string[] the arguments of -D
function OpenTemplate:admit(needs, names, definitions)
    local template = self.template
    self:require(needs)
    for _, name in ipairs(names) do
        if template.reserves and template:reserves(name) then
            amqft.refuse("--name %s is a keyword or a reserved name in the language of "
                .. "template %s; choose another, such as fft_%s", name, self.name,
                (name:gsub("^_+", "")))
        end
    end
    self:read_options(definitions)
end

---@param piece "render"|"header"
---@param job Job
---@param out Writer
function OpenTemplate:print(piece, job, out)
    job.options = self.values
    self.template[piece](self.template, job, out)
end

---@param out Writer
function OpenTemplate:summarize(out)
    local template = self.template
    out:printf("%s: %s", self.name, template.description)
    out:indent()
    out:line("supports: ", table.concat(template.supports, " "))
    for key, option in pairs(template.options) do
        local default = option.default == true and "yes" or option.default or ""
        out:printf("%-24s %s%s", ("-D %s=%s"):format(key, option_form(option)), option.help,
            default == "" and "" or (" (default: %s)"):format(default))
    end
end

return OpenTemplate
