-- C99 that also compiles as C++. Each function below is a piece that a template which extends
-- this one can replace. The code inside the functions is printed by the dialects in lua/c/.
local amqft = require "amqft"
local names = require "c.names"
local text = require "text"

---@class CTemplate: Template
local c = {
    api = 1,
    description = "C99, which also compiles as C++",
    compiled = true,
    supports = text.split [[double float q15 q31 split simd kernel loop batch fma table on-the-fly
                            sizes header out-of-place work stride 2d mdct block switch api helium
                            fixed-simd buffer floored product roles samples input-type output-type
                            scale shift power accumulate out-stride 4d nests any aarch64
                            convolution]],
    options = {
        inline = { default = false, help = "static inline functions: the output is a header" },
        attribute = { default = "", help = "GNU attributes for every function, such as hot" },
        section = { default = "", help = "the linker section of every function" },
        ["table-section"] = { default = "", help = "the linker section of every table" },
        banner = { default = "", help = "a comment at the top of the file" },
        comments = { default = false, help = "name the elaboration behind each group of lines" },
    },
}

---@param name string
---@return boolean
function c:reserves(name)
    return names.is_reserved(name)
end

---@param lines string|string[]
---@return string
function c:comment(lines)
    return text.block_comment(lines)
end

-- The top of the file.
---@param job Job
---@param out Writer
function c:banner(job, out)
    if job.options.banner ~= "" then
        out:line(self:comment(job.options.banner), "\n")
    end
end

-- The comment before a function.
---@param job Job
---@param fn Function
---@param out Writer
function c:describe(job, fn, out)
    out:line(self:comment(text.describe(job, fn)))
end

-- Whether a text is a list of attributes and no more: words, numbers and plain strings, with
-- commas and balanced parentheses.
---@param list string
---@return boolean
local function is_attribute_list(list)
    local bare = list:gsub('"[%w_.,=+ -]*"', "")
    return not bare:find("[^%w_, ()]") and ("(" .. bare .. ")"):match("^%b()") == "(" .. bare .. ")"
end

-- The attribute for the section that an option names, if it names one.
---@param job Job
---@param option string
---@return string?
local function section_attribute(job, option)
    local section = job.options[option]
    if section:find("[^%w_.,$-]") then
        amqft.refuse("-D %s takes letters, digits and _ . , $ -, such as .fast", option)
    end
    return section ~= "" and "section(" .. text.quote(section) .. ")" or nil
end

-- What stands before every function.
---@param job Job
---@return string
function c:attributes(job)
    local attribute = job.options.attribute
    if not is_attribute_list(attribute) then
        amqft.refuse("-D attribute takes what stands inside __attribute__((...)), such as "
            .. "'hot, aligned(32)'; for anything else, extend the template")
    end
    local list = { attribute ~= "" and attribute or nil }
    list[#list + 1] = section_attribute(job, "section")
    return #list > 0 and "__attribute__((" .. table.concat(list, ", ") .. "))" or ""
end

-- What stands before every table.
---@param job Job
---@return string
function c:table_attributes(job)
    local section = section_attribute(job, "table-section")
    if section and job.options["table-section"] == job.options.section then
        amqft.refuse("-D table-section and -D section must differ: GCC keeps code and data apart")
    end
    return section and "__attribute__((" .. section .. "))" or ""
end

-- What stands before the public function's definition.
---@param job Job
---@return string
function c:linkage(job)
    return job.options.inline and "static inline" or ""
end

-- The class that spells a version.
---@param fn Function
---@param version Version
---@return Dialect
function c:dialect(fn, version)
    if version.helium then
        return require "c.helium"
    elseif version.aarch64 then
        return require "c.aarch64"
    elseif fn.fixed and fn.simd then
        return require(version.bits > 0 and "c.lanes_vector" or "c.lanes")
    end
    return require(fn.fixed and "c.fixed" or version.bits > 0 and "c.vector"
        or fn.constants == "on-the-fly" and "c.recipe" or "c.scalar")
end

-- Macros for the arrays' lengths and for the factor by which results differ from --norm none.
---@param fn Function
---@param out Writer
function c:macros(fn, out)
    if fn.prepares then
        out:printf("#define %s_TAPS_LENGTH %d", fn.prepares.name:upper(), fn.in_length)
        return
    end
    out:printf("#define %s_LENGTH %d", fn.name:upper(), fn.length)
    out:printf("#define %s_IN_LENGTH %d", fn.name:upper(), fn.in_length)
    out:printf("#define %s_OUT_LENGTH %d", fn.name:upper(), fn.out_length)
    for _, argument in ipairs(fn.arguments) do
        if argument.role == "kernel" or argument.role == "state" then
            out:printf("#define %s_%s_LENGTH %d", fn.name:upper(), argument.role:upper(),
                argument.length)
        end
    end
    out:printf("#define %s_WORK_LENGTH %d", fn.name:upper(), fn.work_length)
    out:printf("#define %s_SCALE %s%s", fn.name:upper(), fn.norm_scale.text,
        fn.type == "float" and "f" or "")
end

-- The dialect of each function's widest version, ready to print.
---@param job Job
---@param out Writer
---@return Dialect[]
function c:dialects(job, out)
    local file, dialects = { template = self, job = job, out = out, printed = {} }, {}
    for index, fn in ipairs(job.functions) do
        dialects[index] = self:dialect(fn, fn.versions[1]):new(file, fn, fn.versions[1])
    end
    return dialects
end

---@param out Writer
---@param guard string
local function open_guard(out, guard)
    out:printf("#ifndef %s\n#define %s\n", guard, guard)
end

-- Keeps the function's name unmangled if the file is compiled as C++.
---@param dialect Dialect
local function declare(dialect)
    dialect.out:printf('#ifdef __cplusplus\nextern "C"\n#endif\n%s;', dialect:prototype())
end

---@param job Job
---@param out Writer
function c:render(job, out)
    local inline = job.options.inline
    self:table_attributes(job) -- a wrong option is refused whether or not there are tables
    self:banner(job, out)
    for index, dialect in ipairs(self:dialects(job, out)) do
        out:write(index > 1 and "\n" or "")
        self:describe(job, dialect.fn, out)
        out:line()
        if inline then
            open_guard(out, "AMQFT_DEFINED_" .. dialect.fn.name)
        end
        dialect:include(dialect:includes())
        if inline then
            self:macros(dialect.fn, out)
            dialect:declarations()
            out:line()
        elseif self:linkage(job) == "" then
            declare(dialect)
            out:line()
        end
        dialect:code()
        if inline then
            out:line("\n#endif")
            -- The preprocessor may skip this function, and with it what the next would share.
            for key in pairs(dialect.printed) do
                dialect.printed[key] = nil
            end
        end
    end
end

---@param job Job
---@param out Writer
function c:header(job, out)
    if job.options.inline then
        amqft.refuse("--header cannot go with -D inline, whose output is a header; drop one")
    end
    self:banner(job, out)
    local guard = "AMQFT_DECLARED_" .. job.functions[1].name
    for index = 2, #job.functions do
        guard = guard .. "_" .. table.concat(job.functions[index].sizes, "x")
    end
    open_guard(out, guard)
    for _, dialect in ipairs(self:dialects(job, out)) do
        local fn = dialect.fn
        local headers = { fn.batch and "<stddef.h>" or nil }
        headers[#headers + 1] = dialect:takes_integers() and "<stdint.h>" or nil
        dialect:include(headers)
        self:describe(job, fn, out)
        declare(dialect)
        out:line()
        self:macros(fn, out)
        dialect:declarations()
        out:line()
    end
    out:line("#endif")
end

return c
