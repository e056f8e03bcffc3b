-- A Rust module that needs neither `std` nor any crate. This file prints what callers see, and
-- lua/rust/ the code behind it.
local amqft = require "amqft"
local cells = require "rust.cells"
local scalar = require "rust.scalar"
local text = require "text"
local units = require "rust.units"
local vector = require "rust.vector"

---@class RustTemplate: Template
local rust = {
    api = 1,
    description = "a Rust module with a safe interface, for no_std too",
    compiled = true,
    supports = text.split [[double float split simd kernel loop batch table sizes out-of-place work
                            stride 2d 4d nests mdct product roles samples input-type output-type
                            scale shift power accumulate out-stride convolution]],
    options = { banner = { default = "", help = "a comment at the top of the file" } },
}

local keywords = text.set [[_ abstract as async await become box break const continue crate do dyn
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override
    priv pub ref return self Self static struct super trait true try type typeof unsafe unsized use
    virtual where while yield]]

-- Not every target uses all that a module has, and the code is regular where a person's would vary.
local ALLOWED = [=[
#[rustfmt::skip]
#[allow(dead_code, non_snake_case, unsafe_op_in_unsafe_fn)]
#[allow(unused_imports, unused_unsafe, unused_variables)]
#[allow(clippy::approx_constant, clippy::excessive_precision, clippy::too_many_arguments)]
#[allow(clippy::needless_range_loop, clippy::needless_return, clippy::identity_op)]]=]

---@param name string
---@return boolean
function rust:reserves(name)
    return keywords[name] or false
end

---@param out Writer
---@param name string
---@param condition string|false
local function open_module(out, name, condition)
    out:line(condition and "\n#[cfg(" .. condition .. ")]" or "")
    out:line(ALLOWED, "\nmod ", name, " {")
    out:indent()
end

---@param out Writer
local function close(out)
    out:dedent()
    out:line("}")
end

-- The function's documentation.
---@param job Job
---@param fn Function
---@param out Writer
function rust:describe(job, fn, out)
    local lines = text.describe(job, fn, {
        -- Borrowed arrays cannot overlap.
        Arrays = text.fact(fn, "Arrays"):gsub(";%s*in may be out[^\n]*", ""),
        Stack = "the work area, and a few KiB with optimisation; much more in a debug build",
    })
    lines[1] = fn.summary:gsub("^%l", string.upper) .. "."
    table.insert(lines, 3, "````text")
    if cells.renamed[fn.arrays[1]] then
        table.insert(lines, 3, "Below, `in` stands for `input`, and `out` for `output`.\n")
    end
    lines[#lines + 1] = "````"
    lines[#lines + 1] = fn.simd and "\nIt needs edition 2018 or later." or nil
    if fn.batch then
        lines[#lines + 1] = "\n# Panics\n\nIf a slice is too short for `count` transforms. "
            .. "Nothing is written then."
    end
    out:line(text.comment(lines, "///"))
end

---@param fn Function
---@param out Writer
function rust:constants(fn, out)
    local function constant(name, meaning, value, type)
        out:printf("/// %s\n#[allow(dead_code%s)]\npub const %s_%s: %s = %s;", meaning,
            type and ", clippy::approx_constant, clippy::excessive_precision" or "",
            (fn.prepares or fn).name:upper(), name, type or "usize", value)
    end
    if fn.prepares then
        return constant("TAPS_LENGTH", "The elements of `taps`.", fn.in_length)
    end
    constant("LENGTH", "The elements of one transform, in its longest array.", fn.length)
    constant("IN_LENGTH", "The elements of one transform's input.", fn.in_length)
    constant("OUT_LENGTH", "The elements of one transform's output.", fn.out_length)
    for _, argument in ipairs(fn.arguments) do
        if argument.role == "kernel" or argument.role == "state" then
            constant(argument.role:upper() .. "_LENGTH",
                "The elements of `" .. argument.name .. "`.", argument.length)
        end
    end
    constant("WORK_LENGTH", "The elements of `work`, or 0 without that argument.", fn.work_length)
    constant("SCALE", "The factor by which the results differ from unscaled ones.",
        fn.norm_scale.text, cells.types[fn.type])
end

---@param fn Function
---@param out Writer
local function check_lengths(fn, out)
    out:line("if count == 0 {\n    return;\n}")
    for _, argument in ipairs(fn.arguments) do
        local name = cells.name(argument)
        out:printf('assert!(%s.len() >= %s, "%s is too short");', name, argument.distance == 0
            and argument.length or ("(count - 1).saturating_mul(%d).saturating_add(%d)")
            :format(argument.distance, argument.length), name)
    end
    if fn.work then
        out:printf('assert!(work.len() >= %d, "work is too short");', fn.work_length)
    end
end

---@param fn Function
---@param out Writer
local function define_function(fn, out)
    local parameters, names = {}, {}
    local function add(array)
        names[#names + 1] = cells.name(array)
        parameters[#names] = cells.parameter(array, fn.batch and "%s" or "%s; " .. array.length)
    end
    for _, argument in ipairs(fn.arguments) do
        add(argument)
    end
    if fn.batch then
        names[#names + 1], parameters[#names + 1] = "count", "count: usize"
    end
    if fn.work then
        add({ name = "work", type = fn.type, length = fn.work_length })
    end
    out:printf("#[rustfmt::skip]\n#[allow(dead_code, non_snake_case%s)]\npub fn %s(%s) {",
        fn.batch and ", clippy::len_zero" or "", fn.name, table.concat(parameters, ", "))
    out:indent()
    if fn.batch then
        check_lengths(fn, out)
    end
    out:printf("%s_code::run(%s);", fn.name, table.concat(names, ", "))
    close(out)
end

-- The versions are modules of one name, of which the target's features leave one.
---@param fn Function
---@param out Writer
---@param vectors string the name of the module with the vector types
local function define_versions(fn, out, vectors)
    local versions, wider = fn.versions, nil
    for _, version in ipairs(versions) do
        local own, excluded = units.conditions[version.bits], wider and "not(" .. wider .. ")"
        local both = own and excluded and ("all(%s,\n    %s)"):format(own, excluded)
        open_module(out, fn.name .. "_code", #versions > 1 and (both or own or excluded))
        if version.bits > 0 then
            out:printf("use super::%s::*;\n", vectors)
        end
        (version.bits > 0 and vector or scalar):new(out, fn, version):define()
        close(out)
        wider = own
    end
end

---@param job Job
---@param out Writer
function rust:render(job, out)
    local first = job.functions[1]
    local vectors, widest, portable = first.name .. "_vectors", 0, false
    if first.simd == "dispatch" then
        amqft.refuse("template rust does not support --simd=dispatch; a bare --simd goes by the "
            .. "target's features")
    end
    if job.options.banner ~= "" then
        out:line(text.comment(job.options.banner, "//"), "\n")
    end
    for index, fn in ipairs(job.functions) do
        local versions = fn.versions
        widest = math.max(widest, versions[1].bits)
        portable = portable or versions[#versions].bits > 0
        out:write(index > 1 and "\n" or "")
        self:describe(job, fn, out)
        define_function(fn, out)
        out:line()
        self:constants(fn, out)
        define_versions(fn, out, vectors)
    end
    if widest > 0 then
        open_module(out, vectors, not portable and units.conditions[128])
        units.define(out, cells.types[first.type], widest, portable)
        close(out)
    end
end

return rust
