-- The macros that code for AArch64 is written in, beside those of c.vector_macros.
local macros = {}

macros.common = [[
#ifndef AMQFT_HIDE
#include <arm_neon.h>
/* Makes the compiler forget what it knows of a value, and so keep the code as it is written. */
#define AMQFT_HIDE(value) __asm__("" : "+r"(value))
#ifdef __clang__
#define AMQFT_UNSCHEDULED
#define AMQFT_ROLLED _Pragma("clang loop unroll(disable)")
#else /* GCC would move all loads to the front, spill, and part the pairs */
#define AMQFT_UNSCHEDULED __attribute__((optimize(AMQFT_FUSING, "no-tree-pre", \
    "no-schedule-insns", "no-schedule-fusion", "no-tree-ter")))
#define AMQFT_ROLLED
typedef struct __attribute__((may_alias)) { char bytes[32]; } AMQFT_two;
#define AMQFT_PLACE(a, b, x, y) const vec one = a, other = b; \
    register vec low __asm__(#x) = one, high __asm__(#y) = other
#endif
#endif
]]

-- Here @word stands for a word of `words`.
local PAIRS = [[
#ifndef AMQFT_LD_@TYPE
/* These load or store two vectors at p. With n = 2 the vectors are the even and the odd elements
   there, and with n = 1 the two halves. The forms with _ON then move p by so many elements. A store
   names two neighbouring registers that it may use. */
#define AMQFT_LD_@TYPE(n, p) AMQFT_LD##n##_@TYPE(p)
#define AMQFT_LD1_@TYPE vld1q_@suffix_x2
#define AMQFT_LD2_@TYPE vld2q_@suffix
#if defined(__clang__) || defined(__ILP32__)
#define AMQFT_ST1_@TYPE vst1q_@suffix_x2
#define AMQFT_ST2_@TYPE vst2q_@suffix
#define AMQFT_ST_@TYPE(n, p, a, b, x, y) \
    AMQFT_ST##n##_@TYPE(p, (__extension__(@pair){{(@half)(a), (@half)(b)}}))
#define AMQFT_ON_@TYPE(p, step) __extension__({ __PTRDIFF_TYPE__ bytes = (step) * @size; \
    AMQFT_HIDE(bytes); p = (__typeof__(p))(void *)((char *)p + bytes); AMQFT_HIDE(p); })
#define AMQFT_LD_ON_@TYPE(n, p, step) __extension__({ \
    const @pair two = AMQFT_LD_@TYPE(n, p); AMQFT_ON_@TYPE(p, step); two; })
#define AMQFT_ST_ON_@TYPE(n, p, step, a, b, x, y) __extension__({ \
    AMQFT_ST_@TYPE(n, p, a, b, x, y); AMQFT_ON_@TYPE(p, step); })
#else /* GCC would move p by an instruction of its own, and gather a pair on the stack */
#define AMQFT_LD_ON_@TYPE(n, p, step) __extension__({ @pair two; \
    __asm__("ld" #n " {%S0.@shape, %T0.@shape}, [%1], %2" \
        : "=w"(two), "+r"(p) : "r"((step) * @wide), "Q"(*(const AMQFT_two *)p)); two; })
#define AMQFT_ST_@TYPE(n, p, a, b, x, y) __extension__({ AMQFT_PLACE(a, b, x, y); \
    __asm__("st" #n " {%1.@shape, %2.@shape}, %0" \
        : "=Q"(*(AMQFT_two *)p) : "w"(low), "w"(high)); })
#define AMQFT_ST_ON_@TYPE(n, p, step, a, b, x, y) __extension__({ AMQFT_PLACE(a, b, x, y); \
    __asm__("st" #n " {%2.@shape, %3.@shape}, [%1], %4" \
        : "=m"(*(AMQFT_two *)p), "+r"(p) : "w"(low), "w"(high), "r"((step) * @wide)); })
#endif
#endif
]]

macros.words = {
    float = { TYPE = "F32", pair = "float32x4x2_t", half = "float32x4_t", suffix = "f32",
              shape = "4s", size = "4", wide = "4LL" },
    double = { TYPE = "F64", pair = "float64x2x2_t", half = "float64x2_t", suffix = "f64",
               shape = "2d", size = "8", wide = "8LL" },
}

---@param type "float"|"double"
---@return string
function macros.pairs(type)
    return (PAIRS:gsub("@(%a+)", macros.words[type]))
end

-- A macro that puts four floats in another order. Compilers would take two instructions.
---@param order integer[]
---@return string name
---@return string definition
function macros.reordering(order)
    local words = {}
    for index, lane in ipairs(order) do
        words[index] = ("0x%08x"):format(0x03020100 + 0x04040404 * lane)
    end
    return "AMQFT_LANES" .. table.concat(order), "(a) ((vec)vqtbl1q_u8((uint8x16_t)(a), \\\n"
        .. "    (uint8x16_t)(__extension__(uint32x4_t){" .. table.concat(words, ", ") .. "})))"
end

return macros
