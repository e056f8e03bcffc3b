-- What generated C says to particular compilers. Each text is harmless to any other.
local hints = {}

hints.AMQFT_NOINLINE = [[
/* Parts stay apart: one huge block is slow to compile, and copies the array to the stack. */
#ifndef AMQFT_NOINLINE
#if defined(__GNUC__)
#define AMQFT_NOINLINE __attribute__((noinline))
#elif defined(_MSC_VER)
#define AMQFT_NOINLINE __declspec(noinline)
#else
#define AMQFT_NOINLINE
#endif
#endif
]]

hints.AMQFT_SINGLES = [[
/* GCC's search for vectors finds few here, and moves values from registers to the stack. */
#ifndef AMQFT_SINGLES
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#define AMQFT_SINGLES __attribute__((optimize("no-tree-slp-vectorize")))
#else
#define AMQFT_SINGLES
#endif
#endif
]]

hints.AMQFT_RESTRICT = [[
#ifndef AMQFT_RESTRICT
#if defined(__GNUC__) || defined(__clang__) || defined(_MSC_VER)
#define AMQFT_RESTRICT __restrict
#else
#define AMQFT_RESTRICT
#endif
#endif
]]

hints.double_constants = [[
/* GCC's -fsingle-precision-constant would round the constants below to float. */
#ifndef AMQFT_DOUBLE_CONSTANTS
#define AMQFT_DOUBLE_CONSTANTS sizeof 0.1 >= sizeof(double) ? 1 : -1
typedef char AMQFT_cannot_go_with_fsingle_precision_constant[AMQFT_DOUBLE_CONSTANTS];
#endif
]]

-- Compilers name a fused instruction in different ways. Without one, fma() is a slow call.
local FUSED = [[
#ifndef AMQFT_FMA_@TYPE
#if defined(AMQFT_NO_FUSING) || !(defined(__GNUC__) || defined(__clang__))
#define AMQFT_FMA_@TYPE(a, b, c) ((a) * (b) + (c))
#elif defined(__clang__) && defined(__arm__) && defined(__ARM_FEATURE_FMA) && (__ARM_FP & @BYTES)
/* Here Clang's built-in would call the library, for the sake of errno. */
#define AMQFT_FMA_@TYPE(a, b, c) __extension__({ @type sum = (c); \
    __asm__("vfma.f@BITS %@SIZE0, %@SIZE1, %@SIZE2" : "+@REG"(sum) : "@REG"(a), "@REG"(b)); sum; })
#elif defined(__FP_FAST_FMA@SUFFIX) || defined(__FMA__) || \
    (defined(__ARM_FEATURE_FMA) && (__ARM_FP & @BYTES))
#define AMQFT_FMA_@TYPE(a, b, c) __builtin_fma@suffix(a, b, c)
#else
#define AMQFT_FMA_@TYPE(a, b, c) ((a) * (b) + (c))
#endif
#endif
]]

local fused_words = {
    double = { TYPE = "DOUBLE", type = "double", SUFFIX = "", suffix = "", BYTES = "8",
               BITS = "64", SIZE = "P", REG = "w" },
    float = { TYPE = "FLOAT", type = "float", SUFFIX = "F", suffix = "f", BYTES = "4",
              BITS = "32", SIZE = "", REG = "t" },
}

---@param type "double"|"float"
---@return string
function hints.fused(type)
    return (FUSED:gsub("@(%a+)", fused_words[type]))
end

-- Each of these is a pair: what stands before a function's code, and what stands after it.

hints.no_fusing = { [[
/* Define AMQFT_NO_FUSING to keep every product apart from the sum that it goes into. */
#if defined(AMQFT_NO_FUSING) && defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(AMQFT_NO_FUSING) && defined(__GNUC__)
#pragma GCC push_options
#pragma GCC optimize("fp-contract=off")
#endif
]], [[
#if defined(AMQFT_NO_FUSING) && defined(__clang__)
#pragma STDC FP_CONTRACT DEFAULT
#elif defined(AMQFT_NO_FUSING) && defined(__GNUC__)
#pragma GCC pop_options
#endif
]] }

hints.casts = { [[
/* This is C, also to a C++ compiler. */
#if defined(__cplusplus) && (defined(__GNUC__) || defined(__clang__))
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wold-style-cast"
#endif
]], [[
#if defined(__cplusplus) && (defined(__GNUC__) || defined(__clang__))
#pragma GCC diagnostic pop
#endif
]] }

return hints
