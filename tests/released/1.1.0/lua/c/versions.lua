-- Choosing among a function's versions: by the compiler's macros, or with --simd=dispatch by
-- asking the processor.
local versions = {}

-- Clang has the vector extensions also where it poses as Microsoft's compiler.
local GNU = "(defined(__GNUC__) || defined(__clang__))"

-- GCC for 64-bit Windows cannot align the stack beyond 16 bytes, and spills as if it could.
local WIDE = "(defined(__clang__) || (defined(__GNUC__) && !defined(__SEH__)))"

local DISPATCHES = "defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && \\\n    "
    .. "(defined(__clang__) || !defined(__SEH__))"

-- The units of 128 bits. ARMv7's has no doubles, and RISC-V's need not have them.
local NARROW = GNU .. [[ && \
    (defined(__SSE2__) || defined(__wasm_simd128__) || %s || \
     (defined(__riscv_v_elen_fp) && __riscv_v_elen_fp >= %d && __riscv_v_min_vlen >= 128))]]
local NEON = "defined(__ARM_NEON)"

---@param fn Function
---@param version Version
---@return string
function versions.condition(fn, version)
    if version.helium then
        return ("defined(__GNUC__) && defined(__ARM_FEATURE_MVE) && (__ARM_FEATURE_MVE & %d)"
            .. " && \\\n    !defined(__ARM_BIG_ENDIAN)"):format(fn.fixed and 1 or 2)
    elseif version.bits > 128 then
        return ("defined(%s) && %s"):format(version.bits == 512 and "__AVX512F__"
            or fn.fixed and "__AVX2__" or "__AVX__", WIDE)
    elseif fn.type == "double" then
        return NARROW:format("(defined(__aarch64__) && " .. NEON .. ")", 64)
    end
    return NARROW:format(NEON, 32)
end

-- What a width needs of an x86-64 processor. All of them have 128 bits.
local features = {
    [512] = { "avx512f", "avx512vl", "avx512dq", "fma" },
    [256] = { "avx2", "fma" },
}

---@param version Version
---@return string[]?
function versions.features(version)
    return features[version.bits]
end

-- What tells a version's static names from those of the others.
---@param version Version
---@return string
function versions.suffix(version)
    return version.helium and "_helium" or version.bits == 0 and "_scalar" or "_v" .. version.bits
end

-- The attribute that lets a version use more than the compiler was told of.
---@param dialect Structure
---@return string
function versions.target(dialect)
    local needs = dialect.fn.simd == "dispatch" and dialect:features()
    return needs and ('__attribute__((target("%s"))) '):format(table.concat(needs, ",")) or ""
end

-- Prints versions so that just one of them is left after preprocessing.
---@param dialect Structure
---@param list Version[] the last is scalar
---@param name string
local function define_chain(dialect, list, name)
    for index, version in ipairs(list) do
        dialect.out:line(index > 1 and "\n" or "", version.bits == 0 and "#else"
            or (index > 1 and "#elif " or "#if ") .. dialect:dialect_of(version):condition(), "\n")
        dialect:define(version, name)
    end
    dialect.out:line("\n#endif")
end

---@param dialect Structure
local function define_dispatcher(dialect)
    local out, fn, asked, others = dialect.out, dialect.fn, {}, {}
    for _, version in ipairs(fn.versions) do
        table.insert(dialect:dialect_of(version):features() and asked or others, version)
    end
    out:line("#if ", DISPATCHES, "\n")
    for _, version in ipairs(asked) do
        dialect:define(version, fn.name .. versions.suffix(version))
        out:line()
    end
    out:line("#endif\n")
    define_chain(dialect, others, fn.name .. "_base")

    local call = (dialect:result_type() == "void" and "" or "return ") .. fn.name .. "%s("
        .. dialect:arguments() .. ");"
    out:line("\n", dialect:signature(), " {\n#if ", DISPATCHES)
    for index, version in ipairs(asked) do
        local tests = {}
        for at, feature in ipairs(dialect:dialect_of(version):features()) do
            tests[at] = ('__builtin_cpu_supports("%s")'):format(feature)
        end
        out:line(index == 1 and "    if (" or "    else if (", table.concat(tests, " &&\n        "),
            ")\n        ", call:format(versions.suffix(version)))
    end
    out:line("    else\n#endif\n        ", call:format("_base"), "\n}")
end

-- Prints every version, and one public function.
---@param dialect Structure
function versions.define(dialect)
    local out, fn = dialect.out, dialect.fn
    if #fn.versions == 1 then
        out:line("#if !", GNU)
        out:line('#error "--simd=', fn.simd, ' needs GCC or Clang; a bare --simd does not"')
        out:line("#endif\n")
        dialect:define(fn.versions[1], fn.name)
    elseif fn.simd == "dispatch" then
        define_dispatcher(dialect)
    else
        define_chain(dialect, fn.versions, fn.name)
    end
end

return versions
