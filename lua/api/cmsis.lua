-- --api cmsis: the transforms of CMSIS-DSP. An instance points to its size's functions where the
-- library's points to twiddle factors, so that a linker can drop every size that is not named.

---@type Interface
local cmsis = {
    api = 1,
    description = "The transforms of CMSIS-DSP",
    types = { "float", "double", "q15", "q31" },
}

local scalars = { float = "float32_t", double = "float64_t", q15 = "q15_t", q31 = "q31_t" }

---@param type string
---@return boolean
local function is_fixed(type)
    return type == "q15" or type == "q31"
end

---@param type string
---@return Kind[]
function cmsis:kinds(type)
    local inverse = is_fixed(type) and "--inverse" or "--inverse --norm backward"
    local layout = is_fixed(type) and "--layout padded " or ""
    return {
        { name = "forward", transform = "cdft", within = true },
        { name = "backward", transform = "cdft", options = inverse, within = true },
        { name = "r2c", transform = "rdft", options = layout, apart = true },
        { name = "c2r", transform = "rdft", options = layout .. inverse, apart = true },
    }
end

-- The library starts at 16 complex points, and its lengths have 16 bits.
---@param kind Kind
---@param size Size
---@return boolean
function cmsis:takes(kind, size)
    local n = size.n
    return kind.listed and size.rows == 0 and n < 1 << 16
        and (kind.transform == "cdft" and n >= 16 or n >= 32 and n % 2 == 0)
end

local HELIUM = [[
!defined(ARM_MATH_AUTOVECTORIZE) && (defined(ARM_MATH_HELIUM) || defined(ARM_MATH_MVE%s) || \
    (defined(__ARM_FEATURE_MVE) && (__ARM_FEATURE_MVE & %d)))]]

-- What differs between the complex transform and the two real ones. $N is a size, and $PAIR the
-- address of its functions.
---@class Family
---@field kinds string[] forward and backward
---@field stem string of the functions' names
---@field length string the type of a size
---@field value string an instance
---@field run string the transform's prototype
---@field flagged? boolean whether the direction is an argument of init

---@type Family
local complex = {
    kinds = { "forward", "backward" },
    stem = "arm_cfft",
    length = "uint16_t",
    value = "{$N, $PAIR, NULL, 0 ${MVE}_UNUSED}",
    run = "void arm_cfft_$SUFFIX(const arm_cfft_instance_$SUFFIX *S, $S *p1, uint8_t ifftFlag,\n"
        .. "    uint8_t bitReverseFlag)",
}

---@type Family
local fast = {
    kinds = { "r2c", "c2r" },
    stem = "arm_rfft_fast",
    length = "uint16_t",
    value = "{{$N / 2, NULL, NULL, 0 ${MVE}_UNUSED}, $N, $PAIR}",
    run = "void arm_rfft_fast_$SUFFIX($CONST arm_rfft_fast_instance_$SUFFIX *S,\n"
        .. "    $S *p, $S *pOut, uint8_t ifftFlag)",
}

---@type Family
local mirrored = {
    kinds = { "r2c", "c2r" },
    stem = "arm_rfft",
    length = "uint32_t",
    flagged = true,
    value = "{$N, 0, 1, 0, $PAIR, NULL,\n#if $MVE\n    {$N / 2, NULL, NULL, 0 ${MVE}_UNUSED}\n"
        .. "#else\n    NULL\n#endif\n}",
    run = "void arm_rfft_$SUFFIX(const arm_rfft_instance_$SUFFIX *S, $S *pSrc, $S *pDst)",
}

-- Sets the file's values, and lists the families that have a size.
---@param file File
---@return {family: Family, sizes: integer[]}[]
local function prepare(file)
    local values, fixed, used = file.values, is_fixed(file.type), {}
    local real = fixed and mirrored or fast
    values.S = scalars[file.type]
    values.MVE = "AMQFT_CMSIS_HELIUM_" .. values.SUFFIX
    values.HELIUM = file.type == "double" and "0" or HELIUM:format(fixed and "I" or "F",
        fixed and 1 or 2)
    values.CONST = file.type == "double" and "" or "const"
    values.FIXED, values.FLOATING, values.NEON = fixed, not fixed, file.type ~= "double"
    values.MAX = file.element:upper():gsub("_T$", "_MAX")
    values.DIGIT = file.type == "float" and values.MVE .. " ? 1 : 3" or "1"
    for _, family in ipairs { complex, real } do
        local sizes = {}
        for _, entry in ipairs(file.entries) do
            sizes[#sizes + 1] = entry.kind.name == family.kinds[1] and entry.size.n or nil
        end
        values[family == complex and "COMPLEX" or "REAL"] = #sizes > 0
        used[#used + 1] = #sizes > 0 and { family = family, sizes = sizes } or nil
    end
    return used
end

-- The prototype of the init function for a size, or of the general one.
---@param family Family
---@param n? integer
---@return string
local function init(family, n)
    return ("arm_status %s_init_%s$SUFFIX(%s_instance_$SUFFIX *S%s%s)"):format(family.stem,
        n and n .. "_" or "", family.stem, n and "" or ", " .. family.length .. " fftLen",
        family.flagged and ", uint32_t ifftFlagR,\n    uint32_t bitReverseFlag" or "")
end

---@param family Family
---@param n integer
---@return string
local function constant(family, n)
    return ("%s_sR_${SUFFIX}_len%d"):format(family.stem, n)
end

-- The library's sizes that are not listed. Its MFCC sources call the init function of each, so
-- these must link.
---@param family Family
---@param sizes integer[]
---@return integer[]
local function unlisted(family, sizes)
    local listed, others = {}, {}
    for _, n in ipairs(sizes) do
        listed[n] = true
    end
    for bits = family == complex and 4 or 5, family.flagged and 13 or 12 do
        others[#others + 1] = not listed[1 << bits] and 1 << bits or nil
    end
    return others
end

---@param file File
function cmsis:header(file)
    local lines = {}
    for _, use in ipairs(prepare(file)) do
        local family = use.family
        lines[#lines + 1] = ("%s%s;\n%s;"):format(#lines > 0 and "\n" or "", family.run,
            init(family))
        for _, sizes in ipairs { use.sizes, unlisted(family, use.sizes) } do
            for _, n in ipairs(sizes) do
                lines[#lines + 1] = init(family, n) .. ";"
            end
        end
        for _, n in ipairs(use.sizes) do
            lines[#lines + 1] = ("extern const %s_instance_$SUFFIX %s;"):format(family.stem,
                constant(family, n))
        end
    end
    file:include("api/cmsis.h", { PROTOTYPES = file:expand(table.concat(lines, "\n")) })
end

local SIZE = [[
static const @pair @${KIND}_$N = {0, $FORWARD,
    $BACKWARD};
#ifndef AMQFT_CMSIS_KEEP_CONST_STRUCTS
const ${STEM}_instance_$SUFFIX $CONSTANT = $VALUE;
#endif

public $INIT {
    static const ${STEM}_instance_$SUFFIX instance = $VALUE;
    if (!S)
        return ARM_MATH_ARGUMENT_ERROR;
    *S = instance;
    $RETURN
}
]]

-- Without the bit reversal, the library's real transform mixes bins that do not belong together.
local FLAGS = [[
S->ifftFlagR = (uint8_t)ifftFlagR;
    return bitReverseFlag ? ARM_MATH_SUCCESS : ARM_MATH_ARGUMENT_ERROR;]]

---@param file File
---@param family Family
---@param sizes integer[]
local function define(file, family, sizes)
    local cases, kind = {}, family.kinds[1]
    for index, n in ipairs(sizes) do
        local forward, backward = file:entry(kind, n), file:entry(family.kinds[2], n)
        file:print(SIZE, {
            N = n, KIND = kind, STEM = family.stem,
            FORWARD = forward.apart or forward.within,
            BACKWARD = backward.apart or backward.within,
            CONSTANT = file:expand(constant(family, n)),
            VALUE = file:expand(family.value, { N = n, PAIR = ("&@%s_%d.start"):format(kind, n) }),
            INIT = file:expand(init(family, n)),
            RETURN = family.flagged and FLAGS or "return ARM_MATH_SUCCESS;",
        })
        cases[index] = ("    case %d:\n        return %s_init_%d_$SUFFIX(S%s);\n"):format(n,
            family.stem, n, family.flagged and ", ifftFlagR, bitReverseFlag" or "")
    end
    file:print(("public %s {\n    switch (fftLen) {\n%s    default:\n"
        .. "        return ARM_MATH_ARGUMENT_ERROR;\n    }\n}\n"):format(init(family),
        table.concat(cases)))
    for _, n in ipairs(unlisted(family, sizes)) do
        file:print(("public %s {\n    (void)S%s;\n    return ARM_MATH_ARGUMENT_ERROR;\n}\n"):format(
            init(family, n), family.flagged and ", (void)ifftFlagR, (void)bitReverseFlag" or ""))
    end
end

---@param file File
function cmsis:render(file)
    self:header(file)
    file:include("api/cmsis.c")
    for _, use in ipairs(prepare(file)) do
        define(file, use.family, use.sizes)
    end
end

return cmsis
