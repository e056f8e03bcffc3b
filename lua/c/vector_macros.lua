-- The macros that vector code in C is written in.
local macros = {}

-- These serve every width, and stand once in a file.
macros.common = [[
#if (defined(__GNUC__) || defined(__clang__)) && !defined(AMQFT_LOAD)
/* `vec` is the vector type of the code that uses these. It may lie at any address of an element. */
#define AMQFT_LOAD(address) (*(const vec *)(address))
#define AMQFT_STORE(address, a) (*(vec *)(address) = (a))
/* A load that is done just once, and where it stands. */
#define AMQFT_FETCH(address) (*(const volatile vec *)(address))
/* Ends a block. In a long one Clang would change the order, and spill three times as much. */
#if defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__)) && \
    __clang_major__ >= (defined(__cplusplus) ? 17 : 12)
#define AMQFT_FENCE __extension__({ __label__ next; __asm__ goto("" : : : : next); next:; })
#else
#define AMQFT_FENCE (void)0
#endif
/* AMQFT_PICK(a, b, lanes...) picks lanes of a and b, laid end to end. */
#ifdef __clang__
#define AMQFT_PICK __builtin_shufflevector
#ifdef __SSE2__ /* Clang would split wide vectors, and spill them across cache lines */
#define AMQFT_VECTORS(bits) __attribute__((min_vector_width(bits), force_align_arg_pointer))
#else
#define AMQFT_VECTORS(bits)
#endif
#else
#define AMQFT_PICK(a, b, ...) __builtin_shuffle(a, b, __extension__( \
    __typeof__((*(vec *)0 < *(vec *)0)[0]) __attribute__((vector_size(sizeof(vec))))){__VA_ARGS__})
#ifdef AMQFT_NO_FUSING
#define AMQFT_FUSING "fp-contract=off"
#else
#define AMQFT_FUSING "fp-contract=fast" /* with -std=c99 GCC would not fuse b + c * a */
#endif
#if defined(__arm__) /* NEON flushes subnormals, so GCC wants leave to use it */
#define AMQFT_TUNING "unsafe-math-optimizations", "no-associative-math", "signed-zeros",
#elif defined(__i386__) /* a factor of a vector must not turn into a long double */
#define AMQFT_TUNING "excess-precision=fast",
#else
#define AMQFT_TUNING
#endif
/* With tree-pre GCC would load a table's row a round early. */
#define AMQFT_VECTORS(bits) __attribute__((optimize(AMQFT_TUNING AMQFT_FUSING, "no-tree-pre")))
#endif
#endif
]]

macros.narrowed = [[
/* GCC for 64-bit Windows cannot align the stack for wide vectors, so it does them in halves. */
#ifndef AMQFT_NARROWED
#if defined(__SEH__) && defined(__x86_64__) && !defined(__clang__)
#define AMQFT_NARROWED __attribute__((target("no-avx")))
#else
#define AMQFT_NARROWED
#endif
#endif
]]

-- For code that moves pieces of vectors. Whatever they hold, pieces are made of units of 64 bits.
macros.pieces = [[
#if (defined(__GNUC__) || defined(__clang__)) && !defined(AMQFT_GET)
/* Pieces of vectors, by their bits. */
#ifdef __arm__
#define AMQFT_UNIT long long
#else
#define AMQFT_UNIT double
#endif
typedef AMQFT_UNIT AMQFT_64 __attribute__((may_alias, aligned(4)));
typedef AMQFT_UNIT AMQFT_128 __attribute__((vector_size(16), may_alias, aligned(4)));
typedef AMQFT_UNIT AMQFT_256 __attribute__((vector_size(32), may_alias, aligned(4)));
typedef AMQFT_UNIT AMQFT_512 __attribute__((vector_size(64), may_alias, aligned(4)));
typedef float AMQFT_floats __attribute__((vector_size(16)));
typedef long long AMQFT_bits __attribute__((may_alias, aligned(4)));
#define AMQFT_GET(bits, address) (*(const AMQFT_##bits *)(address))
#define AMQFT_PUT(bits, address, a) (*(AMQFT_##bits *)(address) = (a))
#define AMQFT_MAKE(type, ...) (__extension__(AMQFT_##type){__VA_ARGS__})
/* Two floats, repeated to fill a vector. */
#define AMQFT_REPEAT(address) __extension__(vec)(*(const AMQFT_bits *)(address) + \
    (long long __attribute__((vector_size(sizeof(vec))))){0})
#endif
]]

macros.piece_names = {}
for name in macros.pieces:gmatch("#define ([%w_]+)") do
    macros.piece_names[name] = true
end

---@class Joint a macro that joins halves, takes a piece out or clamps. Clang finds the instruction
---for the plain form. GCC needs its own words, which exist only where the instruction does.
---@field head string
---@field plain string
---@field gcc string

---@type table<string, Joint>
macros.joints = {
    AMQFT_CLAMP256 = {
        head = "(n, low, high)",
        plain = "AMQFT_CLAMP(n, low, high)",
        gcc = "(whole)__builtin_ia32_minps256( \\\n"
            .. "    __builtin_ia32_maxps256((vec)n, (vec)low), (vec)high)",
    },
    AMQFT_CLAMP512 = {
        head = "(n, low, high)",
        plain = "AMQFT_CLAMP(n, low, high)",
        gcc = "__builtin_ia32_pminsd512_mask( \\\n"
            .. "    __builtin_ia32_pmaxsd512_mask(n, low, n, 65535), high, n, 65535)",
    },
    AMQFT_JOIN256 = {
        head = "(a, b)",
        plain = "AMQFT_MAKE(256, (a)[0], (a)[1], (b)[0], (b)[1])",
        gcc = "__builtin_ia32_vinsertf128_pd256(__builtin_ia32_pd256_pd(a), b, 1)",
    },
    AMQFT_JOIN512 = {
        head = "(a, b)",
        plain = "AMQFT_MAKE(512, (a)[0], (a)[1], (a)[2], (a)[3], (b)[0], (b)[1], (b)[2], (b)[3])",
        gcc = "__builtin_ia32_insertf64x4_mask(__builtin_ia32_pd512_256pd(a), b, 1, \\\n"
            .. "    AMQFT_MAKE(512, 0), 255)",
    },
    AMQFT_128_OF_256 = {
        head = "(a, i)",
        plain = "AMQFT_MAKE(128, ((AMQFT_256)(a))[2 * i], ((AMQFT_256)(a))[2 * i + 1])",
        gcc = "__builtin_ia32_vextractf128_pd256((AMQFT_256)(a), i)",
    },
    AMQFT_128_OF_512 = {
        head = "(a, i)",
        plain = "AMQFT_MAKE(128, ((AMQFT_512)(a))[2 * i], ((AMQFT_512)(a))[2 * i + 1])",
        gcc = "((AMQFT_128)__builtin_ia32_extractf32x4_mask( \\\n"
            .. "    (float __attribute__((vector_size(64))))(a), i, AMQFT_MAKE(floats, 0), 255))",
    },
    AMQFT_256_OF_512 = {
        head = "(a, i)",
        plain = "AMQFT_MAKE(256, ((AMQFT_512)(a))[4 * i], ((AMQFT_512)(a))[4 * i + 1], \\\n"
            .. "    ((AMQFT_512)(a))[4 * i + 2], ((AMQFT_512)(a))[4 * i + 3])",
        gcc = "__builtin_ia32_extractf64x4_mask((AMQFT_512)(a), i, AMQFT_MAKE(256, 0), 255)",
    },
}

return macros
