-- Helium's instructions, as inline functions and macros. They are in assembly because compilers
-- turn the intrinsics' addresses into a fifth more instructions, and because GCC does not know
-- which memory a gather reads. In the texts, V is the vector type and @word is replaced.
local steps = {}

local HEAD = [[
#ifndef @GUARD
#define @GUARD
typedef @element V __attribute__((vector_size(16)));
typedef @element V_cells __attribute__((vector_size(16), aligned(@size), may_alias));
typedef uint@bits_t V_wrapping __attribute__((vector_size(16)));
INLINE V V_load(const @element *p) { return *(const V_cells *)p; }
INLINE void V_store(@element *p, V a) { *(V_cells *)p = a; }
/* At so many bytes from a pointer, or at a pointer that then moves on so far. */
#define V_load_at(p, n) AMQFT_MVE_GET(V, "vldr@unit.@bits %q0, [%1, #" #n "]", : "r"(p))
#define V_load_on(p, n) AMQFT_MVE_GET(V, "vldr@unit.@bits %q0, [%1], #" #n, , "+r"(p) :)
#define V_store_at(p, n, a) AMQFT_MVE_PUT("vstr@unit.@bits %q1, [%0, #" #n "]", : "r"(p), "w"(a))
#define V_store_on(p, n, a) AMQFT_MVE_PUT("vstr@unit.@bits %q1, [%0], #" #n, "+r"(p) : "w"(a))
/* Each word has a pointer of its own, which in the second form first moves on. */
#define V_gather_at(p, n) AMQFT_MVE_GET(V, "vldrw.u32 %q0, [%q1, #" #n "]", : "w"(p))
#define V_gather_on(p, n) AMQFT_MVE_GET(V, "vldrw.u32 %q0, [%q1, #" #n "]!", \
    , "+w"(p) :)
#define V_scatter_at(p, n, a) AMQFT_MVE_PUT("vstrw.32 %q1, [%q0, #" #n "]", : "w"(p), "w"(a))
#define V_scatter_on(p, n, a) AMQFT_MVE_PUT("vstrw.32 %q1, [%q0, #" #n "]!", "+w"(p) : "w"(a))
/* Each lane has an index of its own. */
#define V_gather(p, ...) AMQFT_MVE_GET(V, "vldr@unit.u@bits %q0, [%1, %q2, uxtw #@scale]", \
    : "r"(p), "w"(__extension__(V_wrapping){__VA_ARGS__}))
#define V_scatter(p, a, ...) AMQFT_MVE_PUT("vstr@unit.@bits %q1, [%0, %q2, uxtw #@scale]", \
    : "r"(p), "w"(a), "w"(__extension__(V_wrapping){__VA_ARGS__}))
/* A half of a, then one of b: e is the lower, and f the upper. */
#define V_halves(a, x, b, y) __extension__({ V amqft_got; \
    __asm__("vmov.f64 %e0, %" #x "1\n\tvmov.f64 %f0, %" #y "2" \
        : "=&w"(amqft_got) : "w"(a), "w"(b)); amqft_got; })
INLINE V V_swap(V a) {
    V r; __asm__("vrev@double.@bits %q0, %q1" : "=&w"(r) : "w"(a)); return r; }
]]

-- Each is a name, its second operand's type, whether its result needs a register of its own, and
-- its code.
local float = {
    { "add", "V", false, "vadd.f32 %q0, %q1, %q2" },
    { "onto", "V", false, "vadd.f32 %q0, %q1, %q2" },
    { "sub", "V", false, "vsub.f32 %q0, %q1, %q2" },
    { "add_turned", "V", true, "vcadd.f32 %q0, %q1, %q2, #90" },
    { "sub_turned", "V", true, "vcadd.f32 %q0, %q1, %q2, #270" },
    { "mul", "V", false, "vmul.f32 %q0, %q1, %q2" },
    { "mul_by", "float", false, "vmul.f32 %q0, %q1, %2" },
    { "rotate", "V", true, "vcmul.f32 %q0, %q1, %q2, #0", "vcmla.f32 %q0, %q1, %q2, #90" },
}

local fixed = {
    { "add", "V", false, "vadd.i@bits %q0, %q1, %q2" },
    { "onto", "V", false, "vqadd.s@bits %q0, %q1, %q2" },
    { "sub", "V", false, "vsub.i@bits %q0, %q1, %q2" },
    { "add_turned", "V", true, "vcadd.i@bits %q0, %q1, %q2, #90" },
    { "sub_turned", "V", true, "vcadd.i@bits %q0, %q1, %q2, #270" },
    { "half_add", "V", false, "vhadd.s@bits %q0, %q1, %q2" },
    { "half_add_up", "V", false, "vrhadd.s@bits %q0, %q1, %q2" },
    { "half_sub", "V", false, "vhsub.s@bits %q0, %q1, %q2" },
    { "half_add_turned", "V", true, "vhcadd.s@bits %q0, %q1, %q2, #90" },
    { "half_sub_turned", "V", true, "vhcadd.s@bits %q0, %q1, %q2, #270" },
    { "sign", "V", false, "vmul.i@bits %q0, %q1, %q2" },
    { "sign_by", "int32_t", false, "vmul.i@bits %q0, %q1, %2" },
    { "mul", "V", false, "vqrdmulh.s@bits %q0, %q1, %q2" },
    { "mul_by", "int32_t", false, "vqrdmulh.s@bits %q0, %q1, %2" },
    { "rotate", "V", true, "vqrdmlsdh.s@bits %q0, %q1, %q2", "vqrdmladhx.s@bits %q0, %q1, %q2" },
}

local FLOAT_POWER = [[
INLINE V V_power(V a) { const V squares = V_mul(a, a); return V_add(squares, V_swap(squares)); }
]]

-- These change their first operand.
local IN_PLACE = [[
INLINE V V_enter(V a, int k) { __asm__("vshl.s@bits %q0, %1" : "+w"(a) : "r"(k)); return a; }
INLINE V V_shift(V a, int k) { __asm__("vqrshl.s@bits %q0, %1" : "+w"(a) : "r"(k)); return a; }
INLINE V V_peak(V a, V b) { __asm__("vmaxa.s@bits %q0, %q1" : "+w"(a) : "w"(b)); return a; }
INLINE uint32_t V_largest(uint32_t n, V a) {
    __asm__("vmaxv.u@bits %0, %q1" : "+r"(n) : "w"(a)); return n; }
]]

-- Q15's powers are words, which go to memory as Q31 does.
steps.POWERS = [[
#ifndef AMQFT_HQ15_POWERS
#define AMQFT_HQ15_POWERS
AMQFT_MVE_STEP(amqft_hq31, power_onto, amqft_hq31, "=w", "w", "vqadd.u32 %q0, %q1, %q2")
AMQFT_MVE amqft_hq31 amqft_hq15_power(amqft_hq15 a) {
    amqft_hq31 re, im;
    __asm__("vmullb.s16 %q0, %q1, %q1" : "=w"(re) : "w"(a));
    __asm__("vmullt.s16 %q0, %q1, %q1" : "=w"(im) : "w"(a));
    return amqft_hq31_add(re, im);
}
#endif
]]

-- Four integers, widened as they are loaded.
steps.INTEGERS = [[
#ifndef amqft_hf_from
#define amqft_hf_from(load, p) AMQFT_MVE_GET(amqft_hf, load " %q0, [%1]\n\tvcvt.f32.s32 %q0, %q0", \
    : "l"(p))
#endif
]]

local COMMON = [[
#ifndef AMQFT_MVE_GET
#define AMQFT_MVE static __inline__ __attribute__((always_inline, unused))
#define AMQFT_MVE_GET(type, code, ...) __extension__({ type amqft_got; \
    __asm__ __volatile__(code : "=&w"(amqft_got) __VA_ARGS__ : "memory"); amqft_got; })
#define AMQFT_MVE_PUT(code, ...) __asm__ __volatile__(code : __VA_ARGS__ : "memory")
#define AMQFT_MVE_STEP(type, name, other, out, in, code) \
    AMQFT_MVE type type##_##name(type a, other b) { \
        type r; __asm__(code : out(r) : "w"(a), in(b)); return r; }
typedef uint32_t amqft_mve_pointers __attribute__((vector_size(16)));
#endif
]]

---@param type string
---@return string
function steps.vector_type(type)
    return "amqft_" .. (type == "float" and "hf" or "h" .. type)
end

---@param row (string|boolean)[]
---@param bits integer
---@return string
local function operation(row, bits)
    return ('AMQFT_MVE_STEP(V, %s, %s, "=%sw", "%s", "%s")\n'):format(row[1], row[2],
        row[3] and (bits == 32 or row[5]) and "&" or "", row[2] == "V" and "w" or "r",
        table.concat(row, "\\n\\t", 4))
end

---@param type "float"|"q15"|"q31"
---@return string[]
function steps.definitions(type)
    local name, bits, pieces = steps.vector_type(type), type == "q15" and 16 or 32, { HEAD }
    for _, row in ipairs(type == "float" and float or fixed) do
        pieces[#pieces + 1] = operation(row, bits)
    end
    pieces[#pieces + 1] = (type == "float" and FLOAT_POWER or IN_PLACE) .. "#endif\n"
    local words = {
        GUARD = name:upper() .. "_DEFINED",
        element = type == "float" and type or "int" .. bits .. "_t",
        bits = bits, double = 2 * bits, size = bits // 8, scale = bits // 16,
        unit = bits == 16 and "h" or "w",
    }
    local source = table.concat(pieces):gsub("%f[%w]%u+%f[%W]", { V = name, INLINE = "AMQFT_MVE" })
    return { "#include <stdint.h>\n" .. COMMON, (source:gsub("@(%a+)", words)) }
end

return steps
