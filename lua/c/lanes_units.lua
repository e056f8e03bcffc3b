-- The steps of fixed point in SSE2, AVX2 and NEON, as inline functions with the same names and the
-- same bits. In the texts, V is the vector type and @word is replaced.
local units = {}

local HEAD = [[
#ifndef @GUARD
#define @GUARD
typedef @element V __attribute__((vector_size(@bytes)));
typedef @element V_cells __attribute__((vector_size(@bytes), aligned(@size), may_alias));
typedef u@element V_wrapping __attribute__((vector_size(@bytes)));
/* Lanes that nothing reads may wrap round. */
INLINE V V_add(V a, V b) { return (V)((V_wrapping)a + (V_wrapping)b); }
INLINE V V_sub(V a, V b) { return (V)((V_wrapping)a - (V_wrapping)b); }
INLINE V V_load(const @element *p) { return *(const V_cells *)p; }
INLINE void V_store(@element *p, V a) { *(V_cells *)p = a; }
]]

-- I is the integer vector of the intrinsics, and MM their prefix.
local X86 = [[
INLINE V V_splat(@element c) { return (V)MM_set1_epi@bits(c); }
INLINE V V_sign(V a, V s) { return V_sub(a ^ (s >> 1), s >> 1); }
INLINE V V_swap(V a) { return (V)@swap; }
INLINE V V_turn(V a) { return V_sign(V_swap(a), (V)MM_set1_epi@wide(@turn)); }
INLINE V V_half_add(V a, V b) { return V_add(a & b, (a ^ b) >> 1); }
INLINE V V_half_sub(V a, V b) { return V_sub(V_half_add(a, b), b); }
INLINE V V_half_add_up(V a, V b) { return V_sub(a | b, (a ^ b) >> 1); }
INLINE V V_half_sub_up(V a, V b) { return V_sub(a, V_half_add_up(a, b)); }
INLINE V V_up(V a, int k) { return (V)MM_sll_epi@bits((I)a, _mm_cvtsi32_si128(k)); }
INLINE V V_down(V a, int k) { return (V)MM_sra_epi@bits((I)a, _mm_cvtsi32_si128(k)); }
INLINE V V_enter(V a, int k) { return k < 0 ? a >> 1 : V_up(a, k); }
INLINE V V_shift(V a, int k) {
    if (k < 0)
        return V_add(V_down(a, ~k), V_splat(1)) >> 1;
    const V up = V_up(a, k), fits = (V)(V_down(up, k) == a);
    return (up & fits) | (((a >> @point) ^ V_splat(INT@bits_MAX)) & ~fits);
}
/* Rounds products of twice the width into the even and the odd lanes. */
INLINE V V_narrow(I even, I odd) {
    const I half = MM_set1_epi@wide(@half);
    return (V)MM_srli_epi@double(MM_slli_epi@double(MM_add_epi@double(even, half), 1), @bits) |
        (V)MM_slli_epi@double(MM_srli_epi@double(MM_add_epi@double(odd, half), @point), @bits);
}
]]

local x86_products = {
    q15 = [[
INLINE V V_peak(V peak, V a) {
    return (V)MM_max_epi16((I)peak, MM_max_epi16((I)a, MM_subs_epi16((I)V_splat(0), (I)a)));
}
INLINE V V_mul(V a, V c) {
#if @bytes > 16 || defined(__SSSE3__)
    return (V)MM_mulhrs_epi16((I)a, (I)c);
#else
    const V high = (V)MM_mulhi_epi16((I)a, (I)c);
    const I low = MM_srli_epi16(MM_mullo_epi16((I)a, (I)c), 14);
    return V_add(V_add(high, high), (V)MM_avg_epu16(low, (I)V_splat(0)));
#endif
}
INLINE V V_rotate(V a, V c) {
    const I conjugate = MM_mullo_epi16((I)c, MM_set1_epi32(-0xffff));
    return V_narrow(MM_madd_epi16((I)a, conjugate), MM_madd_epi16((I)a, (I)V_swap(c)));
}
]],
    q31 = [[
INLINE V V_peak(V peak, V a) {
    const V wrapped = V_sub(a ^ (a >> 31), a >> 31), size = wrapped ^ (wrapped >> 31);
#if @bytes > 16 || defined(__SSE4_1__)
    return (V)MM_max_epi32((I)peak, (I)size);
#else
    return peak ^ ((peak ^ size) & (V)(size > peak));
#endif
}
/* The products of the even lanes. */
INLINE I V_wide(V a, V b) {
#if @bytes > 16 || defined(__SSE4_1__)
    return MM_mul_epi32((I)a, (I)b);
#else
    const V excess = V_add((a >> 31) & b, (b >> 31) & a);
    return MM_sub_epi64(MM_mul_epu32((I)a, (I)b), MM_slli_epi64((I)excess, 32));
#endif
}
INLINE V V_mul(V a, V c) { return V_narrow(V_wide(a, c), V_wide(V_swap(a), V_swap(c))); }
INLINE V V_rotate(V a, V c) {
    const V b = V_swap(a), s = V_swap(c);
    return V_narrow((I)((V_pairs)V_wide(a, c) - (V_pairs)V_wide(b, s)),
        (I)((V_pairs)V_wide(a, s) + (V_pairs)V_wide(b, c)));
}
]],
}

local JOIN = [[
INLINE V V_join(@half_type low, @half_type high) {
    return (V)_mm256_inserti128_si256(_mm256_castsi128_si256((__m128i)low), (__m128i)high, 1);
}
INLINE @half_type V_low(V a) { return (@half_type)_mm256_castsi256_si128((I)a); }
INLINE @half_type V_high(V a) { return (@half_type)_mm256_extracti128_si256((I)a, 1); }
]]

-- I is the vector of the intrinsics, and S their suffix.
local NEON = [[
INLINE V V_splat(@element c) { return (V)vdupq_n_S(c); }
INLINE V V_sign(V a, V s) { return (V)((V_wrapping)a * (V_wrapping)s); }
INLINE V V_swap(V a) { return (V)vrev@doubleq_S((I)a); }
INLINE V V_turn(V a) { return V_sign(V_swap(a), (V)vdupq_n_s@double(@turn)); }
INLINE V V_half_add(V a, V b) { return (V)vhaddq_S((I)a, (I)b); }
INLINE V V_half_sub(V a, V b) { return (V)vhsubq_S((I)a, (I)b); }
INLINE V V_half_add_up(V a, V b) { return (V)vrhaddq_S((I)a, (I)b); }
INLINE V V_half_sub_up(V a, V b) { return V_half_sub(a, b); }
INLINE V V_enter(V a, int k) { return (V)vshlq_S((I)a, vdupq_n_S((@element)k)); }
INLINE V V_shift(V a, int k) { return (V)vqrshlq_S((I)a, vdupq_n_S((@element)k)); }
INLINE V V_peak(V peak, V a) { return (V)vmaxq_S((I)peak, vqabsq_S((I)a)); }
INLINE V V_mul(V a, V c) { return (V)vqrdmulhq_S((I)a, (I)c); }
INLINE V V_rotate(V a, V c) {
    const I b = (I)V_turn(a), re = vtrnq_S((I)c, (I)c).val[0], im = vtrnq_S((I)c, (I)c).val[1];
    return (V)vcombine_S(
        vrshrn_n_s@double(vmlal_S(vmull_S(vget_low_S((I)a), vget_low_S(re)),
            vget_low_S(b), vget_low_S(im)), @point),
        vrshrn_n_s@double(vmlal_S(vmull_S(vget_high_S((I)a), vget_high_S(re)),
            vget_high_S(b), vget_high_S(im)), @point));
}
]]

-- For --accumulate and --power.
local ENDS = [[
#ifndef @GUARD_ENDS
#define @GUARD_ENDS
INLINE V V_onto(V a, V b) {
    const V sum = V_add(a, b), wrong = ((sum ^ a) & (sum ^ b)) >> @point;
    return (sum & ~wrong) | (((a >> @point) ^ V_splat(INT@bits_MAX)) & wrong);
}
]]

local Q15_POWERS = [[
typedef uint32_t V_words __attribute__((vector_size(@bytes)));
typedef uint32_t V_word_cells __attribute__((vector_size(@bytes), aligned(4), may_alias));
INLINE V_words V_power(V a) {
#if defined(__SSE2__)
    return (V_words)MM_madd_epi16((I)a, (I)a);
#else
    const int16x4x2_t parts = vuzp_s16(vget_low_s16((int16x8_t)a), vget_high_s16((int16x8_t)a));
    return (V_words)vmlal_s16(vmull_s16(parts.val[0], parts.val[0]), parts.val[1], parts.val[1]);
#endif
}
INLINE void V_store_words(uint32_t *p, V_words a) { *(V_word_cells *)p = a; }
INLINE void V_add_words(uint32_t *p, V_words a) {
    const V_words sum = *(V_word_cells *)p + a;
    V_store_words(p, sum | (V_words)(sum < a));
}
]]

-- `turn` is the lanes -1 and 1, as one number.
local formats = {
    q15 = { bits = 16, wide = "32", turn = "0x1ffff", half = "0x4000",
        swap = "(MM_slli_epi32((I)a, 16) | MM_srli_epi32((I)a, 16))" },
    q31 = { bits = 32, wide = "64x", turn = "0x1ffffffff", half = "0x40000000",
        swap = "MM_shuffle_epi32((I)a, 0xb1)" },
}

---@param type string
---@param bits integer
---@return string
function units.vector_type(type, bits)
    return ("amqft_%sx%d"):format(type, bits // formats[type].bits)
end

---@param source string
---@param type string
---@param bits integer
---@param neon? boolean
---@return string
local function spelt(source, type, bits, neon)
    local format, name = formats[type], units.vector_type(type, bits)
    local words = {
        GUARD = name:upper() .. "_DEFINED", element = "int" .. format.bits .. "_t",
        bytes = bits // 8, size = format.bits // 8, bits = format.bits, point = format.bits - 1,
        double = 2 * format.bits, doubleq = 2 * format.bits .. "q", wide = format.wide,
        turn = format.turn, half = format.half, swap = format.swap,
    }
    local capitals = {
        V = name, S = "s" .. format.bits, MM = bits == 128 and "_mm" or "_mm256",
        I = neon and ("int%dx%d_t"):format(format.bits, bits // format.bits)
            or "__m" .. bits .. "i",
        INLINE = bits == 128 and "AMQFT_LANE_STEP" or "AMQFT_LANE_STEP_AVX2",
    }
    return (source:gsub("@half_type", units.vector_type(type, 128)):gsub("@(%a+)", words)
        :gsub("%f[%w]%u+%f[%W]", capitals))
end

local COMMON = [[
#ifndef AMQFT_LANE_STEP
#define AMQFT_LANE_STEP static __inline__ __attribute__((always_inline, unused))
#define AMQFT_LANE_STEP_AVX2 AMQFT_LANE_STEP __attribute__((target("avx2")))
#if defined(__SSE4_1__)
#include <smmintrin.h>
#elif defined(__SSSE3__)
#include <tmmintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#else
#include <arm_neon.h>
#endif
#endif
]]

local PAIRS = "typedef uint64_t V_pairs __attribute__((vector_size(@bytes)));\n"

-- The definitions that a version of so many bits needs.
---@param type string
---@param bits integer
---@param ends boolean whether the function accumulates, or stores powers
---@return string[]
function units.definitions(type, bits, ends)
    local x86 = (type == "q31" and PAIRS or "") .. X86 .. x86_products[type]
    local narrow = spelt(HEAD, type, 128) .. "#if defined(__SSE2__)\n" .. spelt(x86, type, 128)
        .. "#else\n" .. spelt(NEON, type, 128, true) .. "#endif\n#endif\n"
    local wide = bits > 128 and spelt(HEAD .. x86 .. JOIN, type, bits) .. "#endif\n"
    local texts = { COMMON, narrow, wide and "#include <immintrin.h>\n" .. wide or nil }
    for width = 128, ends and bits or 0, 128 do
        texts[#texts + 1] = spelt(ENDS .. (type == "q15" and Q15_POWERS or ""), type, width)
            .. "#endif\n"
    end
    return texts
end

return units
