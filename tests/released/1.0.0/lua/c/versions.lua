-- Choosing among a function's versions: by the compiler's macros, or with --simd=dispatch by
-- asking the processor.
local versions = {}

local GNU = "defined(__GNUC__)"

-- What the compiler defines when it may use a width.
local conditions = {
    [512] = GNU .. " && defined(__AVX512F__)",
    [256] = GNU .. " && defined(__AVX__)",
    [128] = GNU .. " && (defined(__SSE2__) || (defined(__aarch64__) && defined(__ARM_NEON)))",
}

-- What a width needs of an x86-64 processor. All of them have 128 bits.
local features = {
    [512] = { "avx512f", "avx512vl", "avx512dq", "fma" },
    [256] = { "avx2", "fma" },
}

-- The attribute that lets a version use more than the compiler was told of.
---@param fn Function
---@param version Version
---@return string
function versions.target(fn, version)
    local needs = fn.simd == "dispatch" and features[version.bits]
    return needs and ('__attribute__((target("%s"))) '):format(table.concat(needs, ",")) or ""
end

---@param dialect Dialect
---@param widths Version[] the last needs no test
local function define_dispatcher(dialect, widths)
    local out, name = dialect.out, dialect.fn.name
    for _, version in ipairs(widths) do
        dialect:define(version, name .. "_v" .. version.bits)
        out:line()
    end
    out:line(dialect:signature(), " {")
    for index, version in ipairs(widths) do
        local tests = {}
        for at, feature in ipairs(features[version.bits] or {}) do
            tests[at] = ('__builtin_cpu_supports("%s")'):format(feature)
        end
        local keyword = index == 1 and "if" or "else if"
        out:line("    ", #tests == 0 and "else"
            or keyword .. " (" .. table.concat(tests, " &&\n        ") .. ")")
        out:printf("        %s_v%d(%s);", name, version.bits, dialect:arguments())
    end
    out:line("}")
end

-- Prints every version, so that just one public function is left after preprocessing.
---@param dialect Dialect
function versions.define(dialect)
    local out, fn = dialect.out, dialect.fn
    local all = fn.versions
    if #all == 1 then
        out:line("#if !", GNU)
        out:line('#error "--simd=', fn.simd, ' needs GCC or Clang; a bare --simd does not"')
        out:line("#endif\n")
        dialect:define(all[1], fn.name)
        return
    end
    local directive = "#if "
    if fn.simd == "dispatch" then
        out:line(directive, GNU, " && defined(__x86_64__) && defined(__SSE2__)\n")
        define_dispatcher(dialect, table.move(all, 1, #all - 1, 1, {}))
        directive = "\n#elif "
    end
    for _, version in ipairs(all) do
        if fn.simd ~= "dispatch" or not features[version.bits] then
            out:line(version.bits == 0 and "\n#else" or directive .. conditions[version.bits], "\n")
            dialect:define(version, fn.name)
            directive = "\n#elif "
        end
    end
    out:line("\n#endif")
end

return versions
