-- A C++17 header with a constexpr function template over any number type.
local amqft = require "amqft"
local c = require "templates.c"
local generic = require "c.generic"
local text = require "text"

---@class CppTemplate: Template
local cpp = {
    api = 1,
    description = "a C++17 header: a constexpr function template over any number type",
    compiled = true,
    supports = text.split [[double float split kernel loop batch table sizes out-of-place work
                            stride 2d mdct product roles samples scale shift power accumulate
                            out-stride 4d nests convolution]],
    options = {
        banner = c.options.banner,
        comments = c.options.comments,
        namespace = { default = "", help = "the functions' namespace, such as dsp or dsp::fft" },
    },
    banner = c.banner,
    dialects = c.dialects,
}

---@param name string
---@return boolean
function cpp:reserves(name)
    return name == "T" or name == "Real" or c:reserves(name)
end

---@param lines string|string[]
---@return string
function cpp:comment(lines)
    return text.comment(lines, "//")
end

---@param job Job
---@param fn Function
---@param out Writer
function cpp:describe(job, fn, out)
    local replaced, products = {}, (fn.taps or fn.power) and ", T * T" or ""
    for _, label in ipairs({ "Array", "Arrays", "Work area" }) do
        replaced[label] = text.fact(fn, label):gsub(fn.type .. "(s?)", "value%1 of T")
            .. (label == "Work area" and ""
                or ("\nT needs +, -%s and Real * T. Constants are made as Real(%s).")
                    :format(products, fn.type))
    end
    out:line(self:comment(text.describe(job, fn, replaced)))
end

---@return Dialect
function cpp:dialect()
    return generic
end

---@param template CppTemplate
---@param namespace string
local function check_namespace(template, namespace)
    for name in (namespace .. "::"):gmatch("(.-)::") do
        if not name:find("^[%a_][%w_]*$") or template:reserves(name) then
            amqft.refuse("-D namespace takes names that are not keywords, such as dsp or dsp::fft")
        end
    end
end

---@param job Job
---@param out Writer
function cpp:render(job, out)
    local namespace = job.options.namespace
    if namespace ~= "" then
        check_namespace(self, namespace)
    end
    self:banner(job, out)
    for index, dialect in ipairs(self:dialects(job, out)) do
        local fn = dialect.fn
        local guard = "AMQFT_TEMPLATE_" .. (namespace .. "::"):gsub("^::", ""):gsub("::", "_0")
            .. fn.name
        dialect.printed = {}
        out:write(index > 1 and "\n" or "")
        self:describe(job, fn, out)
        out:printf("\n#ifndef %s\n#define %s\n", guard, guard)
        dialect:include(dialect:includes())
        dialect:preamble()
        out:write(namespace == "" and "" or "namespace " .. namespace .. " {\n\n")
        for _, length in ipairs({ "length", "in_length", "out_length", "work_length" }) do
            out:printf("inline constexpr int %s_%s = %d;", fn.name, length, fn[length])
        end
        for _, argument in ipairs(fn.arguments) do
            if argument.role == "kernel" or argument.role == "state" then
                out:printf("inline constexpr int %s_%s_length = %d;", fn.name, argument.role,
                    argument.length)
            end
        end
        out:line()
        dialect:definitions()
        out:write(namespace == "" and "" or "\n} // namespace " .. namespace .. "\n")
        dialect:note_macro(guard)
        dialect:mention_macros()
        out:line("\n#endif")
    end
end

return cpp
