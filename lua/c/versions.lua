-- Choosing among a function's versions: by the compiler's macros, or at run time by asking the
-- processor.
local text = require "text"

local versions = {}

-- Clang has the vector extensions also where it poses as Microsoft's compiler.
local GNU = "(defined(__GNUC__) || defined(__clang__))"

-- GCC for 64-bit Windows cannot align the stack beyond 16 bytes, and spills as if it could.
local WIDE = "(defined(__clang__) || (defined(__GNUC__) && !defined(__SEH__)))"

-- Where the processor is asked.
local ASKS = "defined(__x86_64__) && defined(__SSE2__) && !defined(AMQFT_NO_DISPATCH) && \\\n    "
    .. WIDE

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
    elseif version.aarch64 then
        return "defined(__aarch64__) && " .. NEON .. " && !defined(__ARM_BIG_ENDIAN) && \\\n    "
            .. GNU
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
    return version.helium and "_helium" or version.aarch64 and "_aarch64"
        or version.bits == 0 and "_scalar" or "_v" .. version.bits
end

-- The attribute that lets a version use more than the compiler was told of.
---@param dialect Structure
---@return string
function versions.target(dialect)
    return dialect.fn.dispatch and dialect:features() and "AMQFT_TARGET " or ""
end

-- The start of a version's outermost function. That is the public one, unless the choice is made at
-- run time.
---@param dialect Structure
---@param head fun(name: string): string spells it, as a static function unless the name is public
---@return string
function versions.head(dialect, head)
    local fn = dialect.fn
    if not fn.dispatch then
        return head(fn.name) .. " {"
    end
    local suffix = dialect:features() and versions.suffix(dialect.version) or "_base"
    return ("#if AMQFT_AT_RUN_TIME\n%s\n#else\n%s\n#endif\n{"):format(head(fn.name .. suffix),
        head(fn.name))
end

-- Prints versions so that just one of them is left after preprocessing.
---@param dialect Structure
---@param list Version[] the last is scalar
---@param continues? boolean whether an #if is open already
local function define_chain(dialect, list, continues)
    for index, version in ipairs(list) do
        local later = continues or index > 1
        dialect.out:line(index > 1 and "\n" or "", version.bits == 0 and "#else"
            or (later and "#elif " or "#if ") .. dialect:dialect_of(version):condition(), "\n")
        dialect:define(version, dialect.fn.name)
    end
    dialect.out:line("\n#endif")
end

-- A version that only some x86-64 processors can run.
---@param dialect Structure
---@param version Version
---@param wider string? the condition under which the compiler's macros pick a wider one
---@return string its own condition
local function define_asked(dialect, version, wider)
    local out, own = dialect.out, dialect:dialect_of(version)
    out:line("#if AMQFT_AT_RUN_TIME || \\\n    (", own:condition(),
        wider and " && \\\n     !(" .. wider .. "))" or ")")
    out:line("#if AMQFT_AT_RUN_TIME")
    out:printf('#define AMQFT_TARGET __attribute__((target("%s")))',
        table.concat(own:features(), ","))
    out:line("#else\n#define AMQFT_TARGET\n#endif\n")
    dialect:define(version, dialect.fn.name)
    out:line("\n#undef AMQFT_TARGET\n#endif\n")
    return own:condition()
end

---@param dialect Structure
---@param asked Version[]
local function define_chooser(dialect, asked)
    local out, fn = dialect.out, dialect.fn
    local call = (dialect:result_type() == "void" and "" or "return ") .. fn.name .. "%s("
        .. dialect:arguments() .. ");"
    out:line("\n#if AMQFT_AT_RUN_TIME")
    if dialect:once("width") then
        local attributes = text.phrase(dialect.template:attributes(dialect.job), "__attribute__")
        local code = require "c.width_h":gsub(" */%* NOLINT.-%*/", "")
        out:line((code:gsub("__attribute__", { __attribute__ = attributes })))
        dialect:note_macro("AMQFT_FINDS_WIDTH")
    end
    out:line(dialect:signature(), " {")
    out:line("    int bits = __atomic_load_n(&AMQFT_width, __ATOMIC_RELAXED);")
    out:line("    if (!bits)\n        bits = AMQFT_find_width();")
    for index, version in ipairs(asked) do
        out:line(index == 1 and "    if" or "    else if", " (bits >= ", version.bits,
            ")\n        ", call:format(versions.suffix(version)))
    end
    out:line("    else\n        ", call:format("_base"), "\n}\n#endif\n#undef AMQFT_AT_RUN_TIME")
end

-- Under -O speed, a compiler that is told of AVX2 has the last word.
---@param dialect Structure
local function define_dispatched(dialect)
    local out, fn, asked, others, wider = dialect.out, dialect.fn, {}, {}, nil
    out:line("/* Whether the vector width is picked at run time. To let the compiler's flags pick")
    out:line("   it, define AMQFT_NO_DISPATCH. */")
    out:line("#if ", ASKS, fn.simd == "auto" and " && !defined(__AVX2__)" or "")
    out:line("#define AMQFT_AT_RUN_TIME 1\n#else\n#define AMQFT_AT_RUN_TIME 0\n#endif\n")
    for _, version in ipairs(fn.versions) do
        table.insert(dialect:dialect_of(version):features() and asked or others, version)
    end
    for _, version in ipairs(asked) do
        wider = define_asked(dialect, version, wider)
    end
    out:line("#if !AMQFT_AT_RUN_TIME && \\\n    ", wider)
    out:line("/* A version above is the function. */")
    define_chain(dialect, others, true)
    define_chooser(dialect, asked)
end

-- Prints every version, and one public function.
---@param dialect Structure
function versions.define(dialect)
    local out, fn = dialect.out, dialect.fn
    if #fn.versions == 1 then
        local arm = fn.versions[1].aarch64
        out:line("#if !", arm and "(" .. dialect:condition() .. ")" or GNU)
        out:line('#error "--simd=', fn.simd, " needs GCC or Clang", arm and " for AArch64" or "",
            '; a bare --simd does not"')
        out:line("#endif\n")
        dialect:define(fn.versions[1], fn.name)
    elseif fn.dispatch then
        define_dispatched(dialect)
    else
        define_chain(dialect, fn.versions)
    end
end

return versions
