-- The small C functions that fixed-point steps call. Each has a portable body, and most have one
-- for the DSP instructions of 32-bit ARM, which gives the same bits.
local flash = require "c.flash"

local helpers = {}

---@class Helper
---@field needs string[] other helpers
---@field text string

---@type table<string, Helper>
local all = {}

all.dsp = { needs = {}, text = [[
/* Define AMQFT_PORTABLE to do without ARM's DSP instructions. The results stay the same. */
#if defined(__GNUC__) && (__GNUC__ >= 10 || defined(__clang__)) && \
    defined(__ARM_FEATURE_SIMD32) && (!defined(__thumb__) || defined(__thumb2__)) && \
    !defined(__ARM_BIG_ENDIAN) && !defined(AMQFT_PORTABLE)
#define AMQFT_DSP
#endif]] }

all.helper = { needs = {}, text = [[
#ifdef __GNUC__
#define AMQFT_HELPER static inline __attribute__((always_inline, unused))
#else
#define AMQFT_HELPER static inline
#endif]] }

all.in_order = { needs = {}, text = [[
/* The steps are ordered for few registers, and these passes of GCC would undo that. */
#if defined(__GNUC__) && !defined(__clang__) && (defined(__arm__) || defined(__riscv)) && \
    defined(__OPTIMIZE__)
#define AMQFT_IN_ORDER __attribute__((optimize("no-schedule-insns", "no-tree-ter", \
                                               "no-tree-slsr", "no-tree-pre", \
                                               "no-tree-vectorize")))
#else
#define AMQFT_IN_ORDER
#endif]] }

all.pair = { needs = { "dsp" }, text = [[
/* Two neighbouring elements: one word, where a word may lie at any address. */
#if defined(AMQFT_DSP) && defined(__ARM_FEATURE_UNALIGNED)
#define AMQFT_PACKED
typedef uint32_t AMQFT_pair;
#else
typedef struct {
    int32_t low, high;
} AMQFT_pair;
#endif]] }

-- It is volatile because Clang then keeps more of the steps' order, and spills less.
local RISCV_HIGH = [[
int32_t high;
__asm__ __volatile__("mulh %0, %1, %2" : "=r"(high) : "r"(a), "r"(c));
]]

-- A function with a portable body, and maybe another for the DSP or for `packed` pairs.
---@param name string
---@param spec {comment: string, head: string, dsp?: string, packed?: string, body: string,
---             needs?: string[]}
local function define(name, spec)
    local body = "    " .. spec.body:gsub("\n([^#])", "\n    %1")
    local needs = { "helper", table.unpack(spec.needs or {}) }
    body = body:gsub("^    #", "#")
    if spec.dsp or spec.packed then
        body = ("#ifdef AMQFT_%s\n    %s\n#else\n%s\n#endif"):format(spec.dsp and "DSP" or "PACKED",
            (spec.dsp or spec.packed):gsub("\n", "\n    "), body)
        table.insert(needs, "dsp")
    end
    all[name] = {
        needs = needs,
        text = ("/* %s */\nAMQFT_HELPER %s {\n%s\n}"):format(spec.comment,
            spec.head:gsub("@", "AMQFT_" .. name), body),
    }
end

-- One instruction on the inputs, as the body of a function.
---@param mnemonic string
---@param inputs string[]
---@return string
local function instruction(mnemonic, inputs)
    return ('int32_t r;\n__asm__("%s %s" : "=r"(r) : "r"(%s));\nreturn r;'):format(mnemonic,
        ("%0, %1, %2, %3"):sub(1, 2 + 4 * #inputs), table.concat(inputs, '), "r"('))
end

define("load_pair", {
    comment = "Reads two elements, which need no more than their own alignment.",
    head = "AMQFT_pair @(const int16_t *p)",
    needs = { "pair" },
    packed = "AMQFT_pair a;\n__builtin_memcpy(&a, p, sizeof a);\nreturn a;",
    body = "const AMQFT_pair a = {p[0], p[1]};\nreturn a;",
})

define("store_pair", {
    comment = "Writes two elements.",
    head = "void @(int16_t *p, AMQFT_pair a)",
    needs = { "pair" },
    packed = "__builtin_memcpy(p, &a, sizeof a);",
    body = "p[0] = (int16_t)a.low;\np[1] = (int16_t)a.high;",
})

for name, mnemonic in pairs({ dot = "smuad", dot_crossed = "smuadx", dot_minus = "smusd",
                              dot_minus_crossed = "smusdx" }) do
    local crossed = name:find("crossed") and 1 or 0
    define(name, {
        comment = "Half of a complex product.",
        head = "int32_t @(AMQFT_pair a, const int16_t *c)",
        needs = { "load_pair" },
        packed = instruction(mnemonic, { "a", "AMQFT_load_pair(c)" }),
        body = ("return a.low * %s %s a.high * %s;"):format(
            flash.entry("c[" .. crossed .. "]", "int16_t"), name:find("minus") and "-" or "+",
            flash.entry("c[" .. 1 - crossed .. "]", "int16_t")),
    })
    define(name .. "_add", {
        comment = ("AMQFT_%s(a, c) + b."):format(name),
        head = "int32_t @(AMQFT_pair a, const int16_t *c, int32_t b)",
        needs = { name },
        packed = instruction(mnemonic:gsub("u", "l"), { "a", "AMQFT_load_pair(c)", "b" }),
        body = ("return AMQFT_%s(a, c) + b;"):format(name),
    })
end

define("scale16", {
    comment = "a * c / 2^16, rounded down, for a c of 16 bits.",
    head = "int32_t @(int32_t a, int32_t c)",
    dsp = instruction("smulwb", { "a", "c" }),
    body = [[
#if defined(__GNUC__) && defined(__thumb__)
__asm__("" : "+l"(c)); /* or a known c becomes a long chain of shifts and additions */
#endif
return (a >> 16) * c + ((a & 0xffff) * c >> 16);]],
})

all.pieces_of = { needs = {}, text = [[
/* A core without a 64-bit product makes its high half from four products of 16 bits. */
#if (defined(__thumb__) && !defined(__thumb2__)) || defined(__AVR__) || defined(AMQFT_SMALL_CORE)
#define AMQFT_PIECES
#ifdef __GNUC__
__attribute__((noinline, unused))
#endif
@static int32_t AMQFT_pieces_of(int32_t a, int32_t c, int32_t half) {
    const int32_t a0 = a & 0xffff, c0 = c & 0xffff;
    const int32_t first = (a >> 16) * c0 + (int32_t)((uint32_t)a0 * (uint32_t)c0 >> 16) + half;
    const int32_t second = a0 * (c >> 16) + (first & 0xffff);
    return (a >> 16) * (c >> 16) + (first >> 16) + (second >> 16);
}
#endif]] }

define("scale32", {
    comment = "a * c / 2^32, rounded to nearest.",
    head = "int32_t @(int32_t a, int32_t c)",
    needs = { "pieces_of" },
    dsp = instruction("smmulr", { "a", "c" }),
    body = [[
#ifdef AMQFT_PIECES
return AMQFT_pieces_of(a, c, 0x8000);
#elif defined(__GNUC__) && defined(__riscv_mul) && __riscv_xlen == 32 /* it has no carry flag */
]] .. RISCV_HIGH .. [[
return high + (int32_t)((uint32_t)a * (uint32_t)c >> 31);
#else
return (int32_t)(((int64_t)a * c + 0x80000000) >> 32);
#endif]],
})

define("floor32", {
    comment = "a * c / 2^32, rounded down.",
    head = "int32_t @(int32_t a, int32_t c)",
    needs = { "pieces_of" },
    dsp = instruction("smmul", { "a", "c" }),
    body = [[
#ifdef AMQFT_PIECES
return AMQFT_pieces_of(a, c, 0);
#elif defined(__GNUC__) && defined(__riscv_mul) && __riscv_xlen == 32 /* Clang may take three */
]] .. RISCV_HIGH .. [[
return high;
#else
return (int32_t)((int64_t)a * c >> 32);
#endif]],
})

define("now", {
    comment = "a, computed at this point.",
    head = "int32_t @(int32_t a)",
    body = [[
#if defined(__clang__) && defined(__riscv)
__asm__ __volatile__("" : : "r"(a)); /* or Clang puts off the sum, and spills its terms */
#endif
return a;]],
})

define("floor32_add", {
    comment = "AMQFT_floor32(a, c) + b.",
    head = "int32_t @(int32_t a, int32_t c, int32_t b)",
    needs = { "floor32", "now" },
    dsp = instruction("smmla", { "a", "c", "b" }),
    body = "return AMQFT_now(AMQFT_floor32(a, c) + b);",
})

for bits, mnemonic in pairs({ [16] = "smlawb", [32] = "smmlar" }) do
    define("scale" .. bits .. "_add", {
        comment = ("AMQFT_scale%d(a, c) + b."):format(bits),
        head = "int32_t @(int32_t a, int32_t c, int32_t b)",
        needs = { "scale" .. bits, bits == 32 and "now" or nil },
        -- Only the low half of a 16-bit c is read, and without the high one it is a single move.
        dsp = instruction(mnemonic, { "a", bits == 16 and "c & 0xffff" or "c", "b" }),
        body = bits == 16 and "return AMQFT_scale16(a, c) + b;"
            or "return AMQFT_now(AMQFT_scale32(a, c) + b);",
    })
end

define("scale32_sub", {
    comment = "AMQFT_scale32(a, -c) + b.",
    head = "int32_t @(int32_t a, int32_t c, int32_t b)",
    needs = { "scale32" },
    dsp = instruction("smmlsr", { "a", "c", "b" }),
    body = "return AMQFT_scale32(a, -c) + b;",
})

define("scale64", {
    comment = "a * c / 2^32, rounded to nearest.",
    head = "int64_t @(int64_t a, int32_t c)",
    body = "return (a >> 32) * c + (((a & 0xffffffff) * c + 0x80000000) >> 32);",
})

define("scale64_add", {
    comment = "AMQFT_scale64(a, c) + b.",
    head = "int64_t @(int64_t a, int32_t c, int64_t b)",
    needs = { "scale64" },
    body = "return AMQFT_scale64(a, c) + b;",
})

define("clamp16", {
    comment = "Saturates to 16 bits.",
    head = "int32_t @(int32_t a)",
    dsp = "return (int32_t)__builtin_arm_ssat(a, 16);",
    body = "return (int16_t)a == a ? a : (a >> 31) ^ 0x7fff;",
})

define("clamp32", {
    comment = "Saturates to 32 bits.",
    head = "int32_t @(int64_t a)",
    body = "return (int32_t)(a >> 31 == a >> 63 ? a : (a >> 63) ^ 0x7fffffff);",
})

for name, sign in pairs({ add = "+", sub = "-" }) do
    define("clamped_" .. name, {
        comment = ("a %s b, saturated."):format(sign),
        head = "int32_t @(int32_t a, int32_t b)",
        needs = { "clamp32" },
        dsp = instruction("q" .. name, { "a", "b" }),
        body = ([[
#if defined(__GNUC__) && (__GNUC__ >= 5 || defined(__clang__))
int32_t r;
if (__builtin_expect(__builtin_%s_overflow(a, b, &r), 0)) {
    __asm__ __volatile__(""); /* a branch that is not taken costs less than a choice */
    r = (r >> 31) ^ INT32_MIN; /* not from a, which would then need its register for longer */
}
return r;
#else
return AMQFT_clamp32((int64_t)a %s b);
#endif]]):format(name, sign),
    })
end

-- The caller's powers, and the sums of --accumulate.
for _, bits in ipairs({ 16, 32 }) do
    local function sized(text)
        return (text:gsub("POWER", "uWIDE"):gsub("WIDE", "int" .. 2 * bits .. "_t"))
    end
    define("power" .. bits, {
        comment = ("a^2 + b^2, for values of %d bits."):format(bits),
        head = sized "POWER @(WIDE a, WIDE b)",
        body = sized "return (POWER)(a * a) + (POWER)(b * b);",
    })
    define("power_onto" .. bits, {
        comment = "a + b, saturated.",
        head = sized "POWER @(POWER a, POWER b)",
        body = sized "return a + b < a ? ~(POWER)0 : a + b;",
    })
end

define("onto16", {
    comment = "a + b, saturated.",
    head = "int16_t @(int32_t a, int32_t b)",
    needs = { "clamp16" },
    body = "return (int16_t)AMQFT_clamp16(a + b);",
})

-- Block floating point, for words of each width.
for _, bits in ipairs({ 32, 64 }) do
    local function sized(text)
        return (text:gsub("WORD", "int" .. bits .. "_t"):gsub("SIGN", bits - 1))
    end
    define("magnitude" .. bits, {
        comment = "Has as many bits as a, without the sign.",
        head = sized "WORD @(WORD a)",
        body = sized "return a ^ (a >> SIGN);",
    })
    define("headroom" .. bits, {
        comment = "How far values with this peak can move up within so many bits.",
        head = sized "int @(WORD peak, int bits)",
        body = "for (; peak != 0; peak >>= 1)\n    bits--;\nreturn bits - 1;",
    })
    define("lift" .. bits, {
        comment = "a * 2^places, which fits.",
        head = sized "WORD @(WORD a, int places)",
        body = sized "return (WORD)((uWORD)a << places);",
    })
end

define("edges", {
    comment = "Has one more bit than a without its sign, or none if a is 0.",
    head = "uint32_t @(int32_t a)",
    body = "return (uint32_t)a ^ (uint32_t)a << 1;",
})

define("edges_pair", {
    comment = "The same for two elements, in either half of the word.",
    head = "uint32_t @(const int16_t *p)",
    needs = { "edges", "load_pair" },
    packed = "return AMQFT_edges((int32_t)AMQFT_load_pair(p));",
    body = "return AMQFT_edges(p[0]) | AMQFT_edges(p[1]);",
})

define("lift_pair", {
    comment = "Both times 2^places, which fit.",
    head = "AMQFT_pair @(AMQFT_pair a, int places)",
    needs = { "pair", "lift32" },
    packed = "return (a & (0xffff0000u | 0xffffu >> places)) << places;",
    body = "const AMQFT_pair b = {AMQFT_lift32(a.low, places), AMQFT_lift32(a.high, places)};\n"
        .. "return b;",
})

for _, bits in ipairs({ 16, 32 }) do
    define("settle" .. bits, {
        comment = ("a * 2^places, rounded to nearest and saturated to %d bits."):format(bits),
        head = "int32_t @(int32_t a, int places)",
        needs = { "lift32", bits == 16 and "clamp16" or nil },
        body = ([[
if (places < 0)
    return %s((a >> (places < -32 ? 31 : -1 - places)) + 1) >> 1%s;
places = places < %d ? places : %d;
return (a ^ (a >> 31)) >> (%d - places) ? (a >> 31) ^ INT%d_MAX : AMQFT_lift32(a, places);]])
            :format(bits == 16 and "AMQFT_clamp16(" or "", bits == 16 and ")" or "", bits - 1,
                bits - 1, bits - 1, bits),
    })
end

define("settle64", {
    comment = "a * 2^places, rounded to nearest and saturated to 32 bits.",
    head = "int32_t @(int64_t a, int places)",
    needs = { "clamp32" },
    body = [[
if (places < 0)
    return AMQFT_clamp32(((a >> (places < -64 ? 63 : -1 - places)) + 1) >> 1);
return AMQFT_clamp32(AMQFT_clamp32(a) * ((int64_t)1 << (places < 31 ? places : 31)));]],
})

-- These reach the one helper that is not inlined. It takes the attributes of the function that
-- calls it, such as its section, and so with attributes they are that function's own.
local private = { pieces_of = true, scale32 = true, scale32_add = true, scale32_sub = true,
    floor32 = true, floor32_add = true }

-- A helper's name in C.
---@param dialect Dialect
---@param name string
---@return string
function helpers.name(dialect, name)
    if private[name] and dialect.template:attributes(dialect.job) ~= "" then
        return "AMQFT_" .. name .. "_" .. dialect.fn.name
    end
    return "AMQFT_" .. name
end

-- Prints a helper after those it needs, unless the file has it. The guard lets files be pasted
-- together.
---@param dialect Dialect
---@param name string
function helpers.print(dialect, name)
    for _, needed in ipairs(all[name].needs) do
        helpers.print(dialect, needed)
    end
    local attributes = dialect.template:attributes(dialect.job)
    local text = all[name].text:gsub("AMQFT_([%l%d_]+)%(", function(other)
        return helpers.name(dialect, other) .. "("
    end):gsub("@", { ["@"] = attributes == "" and "" or attributes .. "\n" })
    local guard = "AMQFT_HAS_" .. name:upper() .. helpers.name(dialect, name):sub(#name + 7)
    dialect:share(guard, ("#ifndef %s\n#define %s\n%s\n#endif\n"):format(guard, guard, text))
end

-- The helpers that a function's stores to its output call: one that squares, and one that adds.
---@param fn Function
---@return string|false
---@return string|false
function helpers.of_output(fn)
    local bits = fn.type == "q15" and 16 or 32
    local sum = fn.power and "power_onto" .. bits or bits == 16 and "onto16" or "clamped_add"
    return fn.power and "power" .. bits, fn.accumulate and sum
end

---@param dialect Dialect
function helpers.print_output(dialect)
    for _, name in ipairs({ helpers.of_output(dialect.fn) }) do
        if name then
            helpers.print(dialect, name)
        end
    end
end

-- The statement, without its semicolon, that stores a value of the array's own type.
---@param fn Function
---@param array Array
---@param place string
---@param value string
---@return string
function helpers.store(fn, array, place, value)
    local _, sum = helpers.of_output(fn)
    return place .. " = "
        .. (array.accumulates and ("AMQFT_%s(%s, %s)"):format(sum, place, value) or value)
end

---@param fn Function
---@param a string
---@param b string|false
---@return string
function helpers.power(fn, a, b)
    return ("AMQFT_%s(%s, %s)"):format(helpers.of_output(fn), a, b or "0")
end

return helpers
