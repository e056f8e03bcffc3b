-- The vector types that Rust code is written in: each is a register of core::arch where the target
-- has one, and is made of narrower parts elsewhere.
local units = {}

local SSE = 'all(target_arch = "x86_64", target_feature = "sse2")'
local NEON = 'all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")'

-- When the target has vectors of so many bits. Releases without AVX-512 never set its features.
units.conditions = {
    [128] = ("any(%s,\n    %s)"):format(SSE, NEON),
    [256] = 'all(target_arch = "x86_64", target_feature = "avx")',
    [512] = 'all(target_arch = "x86_64", target_feature = "avx512f", target_feature = "avx512dq")',
}

---@param type string such as "f32"
---@param lanes integer
---@return string
function units.name(type, lanes)
    return type:upper() .. "x" .. lanes
end

-- What every type has. `raw` is the module with its operations.
local TYPE = [[
#[derive(Clone, Copy)]
pub struct @V(@RAW::Raw);

impl @V {
    #[inline]
    pub fn new(@PARAMETERS) -> Self {
        Self(unsafe { @RAW::new([@NAMES]) })
    }
    #[inline]
    pub fn lanes(self) -> [@T; @LANES] { unsafe { @RAW::lanes(self.0) } }
    #[inline]
    pub fn splat(a: @T) -> Self { Self::new(@SAME) }
    #[inline]
    pub unsafe fn load(p: *const @T) -> Self { Self(@RAW::load(p)) }
    #[inline]
    pub unsafe fn store(self, p: *mut @T) { @RAW::store(self.0, p) }
    #[inline]
    pub unsafe fn load_with<C: Copy>(p: *const C, f: impl Fn(C) -> @T) -> Self {
        let p = &*p.cast::<[C; @LANES]>();
        Self::new(@READ)
    }
    #[inline]
    pub unsafe fn store_with<C: Copy>(self, p: *mut C, f: impl Fn(C, @T) -> C) {
        for (cell, a) in (*p.cast::<[C; @LANES]>()).iter_mut().zip(self.lanes()) {
            *cell = f(*cell, a);
        }
    }
@FUSED@EXTRA}
@OPERATORS
impl core::ops::Neg for @V {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self { Self(unsafe { @RAW::neg(self.0) }) }
}
]]

local OPERATOR = [[

impl core::ops::@TRAIT for @V {
    type Output = Self;
    #[inline]
    fn @METHOD(self, b: Self) -> Self { Self(unsafe { @RAW::@METHOD(self.0, b.0) }) }
}
]]

local FUSED = [[
    #[inline]
    pub fn @METHOD(self, k: Self, b: Self) -> Self {
        #[cfg(@WHEN)]
        return Self(unsafe { @RAW::@METHOD(self.0, k.0, b.0) });
        #[cfg(not(@WHEN))]
        return @PLAIN;
    }
]]

local HALVES = [[
    #[inline]
    pub fn join(low: @HALF, high: @HALF) -> Self { Self(unsafe { @RAW::join(low.0, high.0) }) }
    #[inline]
    pub fn low(self) -> @HALF { @HALF(unsafe { @RAW::low(self.0) }) }
    #[inline]
    pub fn high(self) -> @HALF { @HALF(unsafe { @RAW::high(self.0) }) }
    /// Lane i is lane `from[i]` of the two vectors, laid end to end.
    #[inline(always)]
    pub fn pick(self, b: Self, from: [i@SIZE; @LANES]) -> Self {
        #[cfg(@PERMUTES)]
        return Self(unsafe {
            @RAW::pick(self.0, b.0, transmute::<[i@SIZE; @LANES], @RAW::Index>(from))
        });
        #[cfg(not(@PERMUTES))]
        {
            let both = [self.lanes(), b.lanes()];
            let lane = |i: i@SIZE| both[i as usize / @LANES % 2][i as usize % @LANES];
            Self::new(@PICKED)
        }
    }
]]

-- Given constant indices, compilers turn these into the cheapest shuffle. Shuffles that are spelt
-- lane by lane would be merged with each other into something far worse.
local PICKS = {
    f32x16 = "_mm512_permutex2var_ps(a, from, b)",
    f64x8 = "_mm512_permutex2var_pd(a, from, b)",
    f32x8 = [[
let of_b = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(from));
_mm256_blendv_ps(_mm256_permutevar8x32_ps(a, from), _mm256_permutevar8x32_ps(b, from), of_b)]],
    f64x4 = [[
let from = _mm256_shuffle_epi32::<0xa0>(from);
let from = _mm256_add_epi32(_mm256_add_epi32(from, from), _mm256_set1_epi64x(1 << 32));
let of_b = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(from));
let [a, b] = [_mm256_castpd_ps(a), _mm256_castpd_ps(b)];
let [a, b] = [_mm256_permutevar8x32_ps(a, from), _mm256_permutevar8x32_ps(b, from)];
_mm256_castps_pd(_mm256_blendv_ps(a, b, of_b))]],
}

local PAIRS = [[
    #[inline]
    pub fn of_pairs(low: @RAW::Half, high: @RAW::Half) -> Self {
        Self(unsafe { @RAW::join(low, high) })
    }
    #[inline]
    pub unsafe fn store_low(self, p: *mut f32) {
        p.cast::<@RAW::Half>().write_unaligned(@RAW::low(self.0))
    }
    #[inline]
    pub unsafe fn store_high(self, p: *mut f32) {
        p.cast::<@RAW::Half>().write_unaligned(@RAW::high(self.0))
    }
]]

local PAIR = [[
/// Two floats as one value.
#[inline]
pub unsafe fn pair(p: *const f32) -> @RAW::Half { p.cast::<@RAW::Half>().read_unaligned() }
pub const NO_PAIR: @RAW::Half = 0 as @RAW::Half;
]]

local MEMORY = [[
#[repr(C, align(64))]
pub struct Aligned<T>(pub T);

/// Lanes that no result depends on may be read before they are written, so the area must count as
/// initialised. The compiler has to assume that the empty assembly has filled it.
#[inline]
pub unsafe fn work_area<T>(area: &mut core::mem::MaybeUninit<T>) -> *mut T {
    let p = area.as_mut_ptr();
    if cfg!(miri) || !cfg!(@WHEN) {
        p.write_bytes(0, 1);
    }
    #[cfg(all(not(miri), @WHEN))]
    core::arch::asm!("/* {0} */", in(reg) p, options(nostack, preserves_flags));
    p
}
]]

local REGISTERS = [[

/// Without an aligned local, the compiler spills registers across cache lines.
#[inline(always)]
pub unsafe fn align_stack() {
    work_area(&mut core::mem::MaybeUninit::<Aligned<u8>>::uninit());
}

/// The statements are ordered for few registers, and the compiler moves none past this.
#[inline(always)]
pub unsafe fn fence() {
    #[cfg(all(not(miri), @WHEN))]
    core::arch::asm!("/* {0} */", label {}, options(nostack, preserves_flags));
}
]]

-- For each kind of target: the register, its half, and each operation on a, b and c.
local X86 = {
    import = "core::arch::x86_64", raw = "__m@BITS@D", half = "__m128@D",
    add = "_mm@W_add_@P(a, b)", sub = "_mm@W_sub_@P(a, b)", mul = "_mm@W_mul_@P(a, b)",
    neg = "_mm@W_xor_@P(a, _mm@W_set1_@P(-0.0))", mul_add = "_mm@W_fmadd_@P(a, b, c)",
    mul_sub = "_mm@W_fmsub_@P(a, b, c)", neg_mul_add = "_mm@W_fnmadd_@P(a, b, c)",
    join = "_mm256_set_m128@D(b, a)", low = "_mm256_cast@P256_@P128(a)",
    high = "_mm256_extractf128_@P::<1>(a)",
}
local X86_NARROW = setmetatable({
    half = "f64", join = "_mm_castpd_ps(_mm_set_pd(b, a))", low = "_mm_cvtsd_f64(_mm_castps_pd(a))",
    high = "low(_mm_movehl_ps(a, a))",
}, { __index = X86 })
local X86_WIDE = setmetatable({
    half = "__m256@D", join = "_mm512_insert@PIECE::<1>(_mm512_cast@P256_@P512(a), b)",
    low = "_mm512_cast@P512_@P256(a)", high = "_mm512_extract@PIECE_@P::<1>(a)",
}, { __index = X86 })
local ARM = {
    import = "core::arch::aarch64", raw = "float@SIZEx@LANES_t", half = "f64",
    add = "vaddq_@T(a, b)", sub = "vsubq_@T(a, b)", mul = "vmulq_@T(a, b)", neg = "vnegq_@T(a)",
    mul_add = "vfmaq_@T(c, a, b)", mul_sub = "vfmaq_@T(vnegq_@T(c), a, b)",
    neg_mul_add = "vfmsq_@T(c, a, b)",
    join = "vreinterpretq_f32_f64(vcombine_f64(vdup_n_f64(a), vdup_n_f64(b)))",
    low = "vgetq_lane_f64::<0>(vreinterpretq_f64_f32(a))",
    high = "vgetq_lane_f64::<1>(vreinterpretq_f64_f32(a))",
}
local PLAIN = {
    new = "a", lanes = "a",
    raw = "[@T; @LANES]", half = "u64", add = "[@ADD]", sub = "[@SUB]", mul = "[@MUL]",
    neg = "[@NEG]", join = "core::mem::transmute::<[u64; 2], Raw>([a, b])",
    low = "core::mem::transmute::<Raw, [u64; 2]>(a)[0]",
    high = "core::mem::transmute::<Raw, [u64; 2]>(a)[1]",
}
-- Compilers take minutes over wide values that are moved as a whole, so these go by halves.
local SPLIT = {
    new = "[super::@NARROW::new([@LOW]), super::@NARROW::new([@HIGH])]",
    lanes = "let [a, b] = [super::@NARROW::lanes(a[0]), super::@NARROW::lanes(a[1])]; [@BOTH]",
    load = "[super::@NARROW::load(p), super::@NARROW::load(p.add(@LANES / 2))]",
    store = "super::@NARROW::store(a[0], p); super::@NARROW::store(a[1], p.add(@LANES / 2))",
    raw = "[Half; 2]", half = "super::@NARROW::Raw", join = "[a, b]", low = "a[0]", high = "a[1]",
    neg = "[super::@NARROW::neg(a[0]), super::@NARROW::neg(a[1])]",
}
for _, op in ipairs({ "add", "sub", "mul" }) do
    SPLIT[op] = ("[super::@NARROW::%s(a[0], b[0]), super::@NARROW::%s(a[1], b[1])]"):format(op, op)
end

local TWO, THREE = "(a: Raw, b: Raw) -> Raw", "(a: Raw, b: Raw, c: Raw) -> Raw"
local OPERATIONS = {
    { "new", "(a: [@T; @LANES]) -> Raw", usual = "core::mem::transmute::<[@T; @LANES], Raw>(a)" },
    { "lanes", "(a: Raw) -> [@T; @LANES]", usual = "core::mem::transmute::<Raw, [@T; @LANES]>(a)" },
    { "load", "(p: *const @T) -> Raw", usual = "p.cast::<Raw>().read_unaligned()" },
    { "store", "(a: Raw, p: *mut @T)", usual = "p.cast::<Raw>().write_unaligned(a)" },
    { "add", TWO }, { "sub", TWO }, { "mul", TWO }, { "neg", "(a: Raw) -> Raw" },
    { "mul_add", THREE }, { "mul_sub", THREE }, { "neg_mul_add", THREE },
    { "join", "(a: Half, b: Half) -> Raw", halves = true },
    { "low", "(a: Raw) -> Half", halves = true }, { "high", "(a: Raw) -> Half", halves = true },
}

---@param source string with @WORD for each of the words
---@param words table<string, string|integer>
---@return string
local function filled(source, words)
    return (source:gsub("@(%u+)", words))
end

---@param form string with # for the lane
---@param lanes integer
---@param first? integer
---@return string
local function each_lane(form, lanes, first)
    local list = {}
    for lane = 0, lanes - 1 do
        list[lane + 1] = form:gsub("#", lane + (first or 0))
    end
    return table.concat(list, ", ")
end

---@param type string
---@param bits integer
---@return table<string, string|integer>
local function words_of(type, bits)
    local size = tonumber(type:sub(2))
    local lanes = bits // size
    local words = {
        T = type, SIZE = size, BITS = bits, LANES = lanes, V = units.name(type, lanes),
        HALF = units.name(type, lanes // 2), RAW = ("raw_%sx%d"):format(type, lanes),
        NARROW = ("raw_%sx%d"):format(type, lanes // 2), W = bits == 128 and "" or bits,
        P = size == 32 and "ps" or "pd", D = size == 32 and "" or "d",
        PIECE = ("f%dx%d"):format(size, lanes // 2),
        PERMUTES = bits == 512 and units.conditions[512]
            or 'all(target_arch = "x86_64", target_feature = "avx2")',
        WHEN = bits == 512 and units.conditions[512]
            or 'all(target_arch = "x86_64", target_feature = "fma")',
    }
    for word, form in pairs({ PARAMETERS = "a#: " .. type, NAMES = "a#", SAME = "a",
        READ = "f(p[#])", ADD = "a[#] + b[#]", SUB = "a[#] - b[#]", MUL = "a[#] * b[#]",
        NEG = "-a[#]", PICKED = "lane(from[#])" }) do
        words[word] = each_lane(form, lanes)
    end
    words.LOW, words.HIGH = each_lane("a[#]", lanes // 2), each_lane("a[#]", lanes // 2, lanes // 2)
    words.BOTH = words.LOW .. ", " .. each_lane("b[#]", lanes // 2)
    words.WHEN = bits == 128 and ("any(%s,\n            %s)"):format(words.WHEN, NEON) or words.WHEN
    return words
end

---@param out Writer
---@param condition string
---@param target table<string, string>
---@param words table<string, string|integer>
local function print_raw(out, condition, target, words)
    local halves = words.LANES > 2
    out:printf("#[cfg(%s)]\npub mod %s {", condition, words.RAW)
    out:indent()
    out:write(target.import and "use " .. target.import .. "::*;\n" or "")
    out:line(filled("pub type Raw = " .. target.raw .. ";", words))
    out:write(halves and filled("pub type Half = " .. target.half .. ";\n", words) or "")
    for _, operation in ipairs(OPERATIONS) do
        local name = operation[1]
        local body = target[name] or operation.usual
        if body and (halves or not operation.halves) then
            out:printf("#[inline] pub unsafe fn %s%s { %s }", name, filled(operation[2], words),
                filled(body, words))
        end
    end
    if target.import and words.BITS > 128 then
        out:printf("pub type Index = __m%di;", words.BITS)
        out:printf("#[inline] pub unsafe fn pick(a: Raw, b: Raw, from: Index) -> Raw {\n    %s\n}",
            (PICKS[words.V:lower()]:gsub("\n", "\n    ")))
    end
    out:dedent()
    out:line("}\n")
end

---@param out Writer
---@param type string
---@param bits integer
---@param portable boolean whether it must serve targets without such registers too
local function print_type(out, type, bits, portable)
    local words = words_of(type, bits)
    print_raw(out, bits == 128 and SSE or units.conditions[bits],
        bits == 128 and X86_NARROW or bits == 256 and X86 or X86_WIDE, words)
    if bits == 128 then
        print_raw(out, NEON, ARM, words)
    end
    if portable or bits > 128 then
        print_raw(out, "not(" .. units.conditions[bits] .. ")", bits == 128 and PLAIN or SPLIT,
            words)
    end
    words.FUSED, words.OPERATORS = "", ""
    for _, fused in ipairs({ { "mul_add", "self * k + b" }, { "mul_sub", "self * k - b" },
        { "neg_mul_add", "b - self * k" } }) do
        words.METHOD, words.PLAIN = fused[1], fused[2]
        words.FUSED = words.FUSED .. filled(FUSED, words)
    end
    for _, trait in ipairs({ "Add", "Sub", "Mul" }) do
        words.TRAIT, words.METHOD = trait, trait:lower()
        words.OPERATORS = words.OPERATORS .. filled(OPERATOR, words)
    end
    words.EXTRA = filled(bits > 128 and HALVES or type == "f32" and PAIRS or "", words)
    out:line(filled(TYPE, words))
    if bits == 128 and type == "f32" then
        out:line(filled(PAIR, words))
    end
end

-- Prints the items of the module with the vectors of a type, up to a width.
---@param out Writer
---@param type string
---@param bits integer
---@param portable boolean whether it must serve targets without vectors too
function units.define(out, type, bits, portable)
    out:line("use core::mem::transmute;\n")
    for _, width in ipairs({ 128, 256, 512 }) do
        if width <= bits then
            print_type(out, type, width, portable)
        end
    end
    out:write(filled(MEMORY, { WHEN = (units.conditions[128]:gsub("\n", "\n    ")) }))
    out:write(bits == 512 and filled(REGISTERS, { WHEN = units.conditions[512] }) or "")
end

return units
