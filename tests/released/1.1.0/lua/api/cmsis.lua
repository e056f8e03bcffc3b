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

local TYPES = [[
#include <stdint.h>

#ifdef ARM_MATH_NEON
#error "with ARM_MATH_NEON the transforms of CMSIS-DSP have other arguments than these"
#endif

/* Whether CMSIS-DSP has its Helium code for this type, whose instances are longer. */
#if $HELIUM
#define $MVE 1
#else
#define $MVE 0
#endif

/* The library's own headers may come before this one. */
#if !defined(ARM_MATH_TYPES_H_) && !defined(_ARM_MATH_TYPES_H_) && !defined(_ARM_MATH_H) && \
    !defined(AMQFT_CMSIS_TYPES)
#define AMQFT_CMSIS_TYPES
typedef int16_t q15_t;
typedef int32_t q31_t;
typedef float float32_t;
typedef double float64_t;

typedef enum {
    ARM_MATH_SUCCESS = 0,
    ARM_MATH_ARGUMENT_ERROR = -1,
    ARM_MATH_LENGTH_ERROR = -2,
    ARM_MATH_SIZE_MISMATCH = -3,
    ARM_MATH_NANINF = -4,
    ARM_MATH_SINGULAR = -5,
    ARM_MATH_TEST_FAILURE = -6,
    ARM_MATH_DECOMPOSITION_FAILURE = -7
} arm_status;
#endif

#if !defined(TRANSFORM_FUNCTIONS_H_) && !defined(_TRANSFORM_FUNCTIONS_H_) && \
    !defined(_ARM_MATH_H) && !defined(AMQFT_CMSIS_INSTANCES_$SUFFIX)
#define AMQFT_CMSIS_INSTANCES_$SUFFIX
/* Of the members, callers may read only the lengths and the flags. */
typedef struct {
    uint16_t fftLen;
    const $S *pTwiddle;
    const uint16_t *pBitRevTable;
    uint16_t bitRevLength;
#if $MVE
    const void *unused1, *unused2, *unused3, *unused4, *unused5, *unused6;
#endif
} arm_cfft_instance_$SUFFIX;

typedef struct {
$MEMBERS
} $REAL;
#endif
]]

local HELIUM = [[
!defined(ARM_MATH_AUTOVECTORIZE) && (defined(ARM_MATH_HELIUM) || defined(ARM_MATH_MVE%s) || \
    (defined(__ARM_FEATURE_MVE) && (__ARM_FEATURE_MVE & %d)))]]

local SHARED = [[
/* For a build that has the library's constant instances, which point to no functions. */
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
#include <stdlib.h>
#endif

typedef struct {
    $S start; /* what an instance points to */
    @function *forward, *backward;
} @pair;

private inline @function *@choose(const $S *start, int inverse) {
    const @pair *pair = (const @pair *)(const void *)start;
    return inverse ? pair->backward : pair->forward;
}

#if $MVE
#define ${MVE}_UNUSED , NULL, NULL, NULL, NULL, NULL, NULL
#else
#define ${MVE}_UNUSED
#endif
]]

-- What differs between the complex transform and the two real ones. $N is a size, and $PAIR the
-- address of its functions.
---@class Family
---@field kinds string[] forward and backward
---@field stem string of the functions' names
---@field length string the type of a size
---@field value string an instance
---@field run string the transform's prototype
---@field body string its body
---@field table string a member that is null unless the instance is the library's
---@field size string the member with the size
---@field before? string what the body needs
---@field members? string of a real instance
---@field flagged? boolean whether the direction is an argument of init

---@type Family
local complex = {
    kinds = { "forward", "backward" },
    stem = "arm_cfft",
    length = "uint16_t",
    table = "pBitRevTable",
    size = "fftLen",
    value = "{$N, $PAIR, NULL, 0 ${MVE}_UNUSED}",
    run = "void arm_cfft_$SUFFIX(const arm_cfft_instance_$SUFFIX *S, $S *p1, uint8_t ifftFlag,\n"
        .. "    uint8_t bitReverseFlag)",
    before = [[
/* Where the library leaves bin k without bitReverseFlag: at k with its digits reversed. The lowest
   digit takes the bits that whole digits leave over. */
private uint32_t @scrambled(uint32_t k, int bits) {
    uint32_t place = 0;
    while (bits > 0) {
        int digit = (bits - 1) % ($DIGIT) + 1;
        place = place << digit | (k & ((1U << digit) - 1));
        k >>= digit;
        bits -= digit;
    }
    return place;
}

/* Each cycle of the permutation is turned once, from its least member. */
private void @scramble($S *x, uint32_t n) {
    int bits = 0;
    while (n >> bits > 1)
        bits++;
    for (uint32_t first = 1; first < n; first++) {
        uint32_t k = @scrambled(first, bits);
        while (k > first)
            k = @scrambled(k, bits);
        if (k < first)
            continue;
        while ((k = @scrambled(k, bits)) != first) {
            $S re = x[2 * k], im = x[2 * k + 1];
            x[2 * k] = x[2 * first], x[2 * k + 1] = x[2 * first + 1];
            x[2 * first] = re, x[2 * first + 1] = im;
        }
    }
}
]],
    body = [[
    @function *function = @choose(S->pTwiddle, ifftFlag == 1);
    if (bitReverseFlag || (S->fftLen & (S->fftLen - 1))) {
        function(p1, p1);
        return;
    }
    function(p1, p1);
    @scramble(p1, S->fftLen);]],
}

---@type Family
local fast = {
    kinds = { "r2c", "c2r" },
    stem = "arm_rfft_fast",
    length = "uint16_t",
    table = "Sint.pBitRevTable",
    size = "fftLenRFFT",
    members = [[
    arm_cfft_instance_$SUFFIX Sint;
    uint16_t fftLenRFFT;
    const $S *pTwiddleRFFT;]],
    value = "{{$N / 2, NULL, NULL, 0 ${MVE}_UNUSED}, $N, $PAIR}",
    run = "void arm_rfft_fast_$SUFFIX($CONST$REAL *S, $S *p, $S *pOut,\n    uint8_t ifftFlag)",
    body = "    @choose(S->pTwiddleRFFT, ifftFlag)(p, pOut);",
}

---@type Family
local mirrored = {
    kinds = { "r2c", "c2r" },
    stem = "arm_rfft",
    length = "uint32_t",
    table = "pTwiddleBReal",
    size = "fftLenReal",
    flagged = true,
    members = [[
    uint32_t fftLenReal;
    uint8_t ifftFlagR, bitReverseFlagR;
    uint32_t twidCoefRModifier;
    const $S *pTwiddleAReal, *pTwiddleBReal;
#if $MVE
    arm_cfft_instance_$SUFFIX cfftInst;
#else
    const arm_cfft_instance_$SUFFIX *pCfft;
#endif]],
    value = "{$N, 0, 1, 0, $PAIR, NULL,\n#if $MVE\n    {$N / 2, NULL, NULL, 0 ${MVE}_UNUSED}\n"
        .. "#else\n    NULL\n#endif\n}",
    run = "void arm_rfft_$SUFFIX(const $REAL *S, $S *pSrc, $S *pDst)",
    body = [[
    @choose(S->pTwiddleAReal, S->ifftFlagR == 1)(pSrc, pDst);
#if !$MVE
    if (S->ifftFlagR == 1)
        return;
    /* The upper half of the spectrum. */
    for ($S *low = pDst + S->fftLenReal - 2, *high = low + 4; low > pDst; low -= 2, high += 2) {
        high[0] = low[0];
        high[1] = ($S)(low[1] < -$MAX ? $MAX : -low[1]);
    }
#endif]],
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
    values.REAL = real.stem .. "_instance_" .. values.SUFFIX
    values.MEMBERS = file:expand(real.members)
    values.CONST = file.type == "double" and "" or "const "
    values.MAX = file.element:upper():gsub("_T$", "_MAX")
    values.DIGIT = file.type == "float" and values.MVE .. " ? 1 : 3" or "1"
    for _, family in ipairs { complex, real } do
        local sizes = {}
        for _, entry in ipairs(file.entries) do
            sizes[#sizes + 1] = entry.kind.name == family.kinds[1] and entry.size.n or nil
        end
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

---@param file File
function cmsis:header(file)
    local used = prepare(file)
    file:print(TYPES)
    file:print('#ifdef __cplusplus\nextern "C" {\n#endif')
    for _, use in ipairs(used) do
        local family = use.family
        file:print(("\n%s;\n%s;"):format(family.run, init(family)))
        for _, n in ipairs(use.sizes) do
            file:print(init(family, n) .. ";")
        end
        for _, n in ipairs(use.sizes) do
            file:print(("extern const %s_instance_$SUFFIX %s;"):format(family.stem,
                constant(family, n)))
        end
    end
    file:print("\n#ifdef __cplusplus\n}\n#endif")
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

local ADOPT = [[
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
    ${STEM}_instance_$SUFFIX own;
    if (S->$TABLE) {
        if (${STEM}_init_$SUFFIX(&own, S->$SIZE$FLAGS) != ARM_MATH_SUCCESS)
            abort();
        S = &own;
    }
#endif]]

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
    file:print(("%spublic %s {\n%s\n%s\n}\n"):format(family.before and family.before .. "\n" or "",
        family.run, ADOPT, family.body), { STEM = family.stem, TABLE = family.table,
        SIZE = family.size, FLAGS = family.flagged and ", S->ifftFlagR, S->bitReverseFlagR" or "" })
end

---@param file File
function cmsis:render(file)
    self:header(file)
    file:print("\n" .. SHARED)
    for _, use in ipairs(prepare(file)) do
        define(file, use.family, use.sizes)
    end
end

return cmsis
