-- Macros that advise a compiler about parts. Each is empty where the compiler has no such advice.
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

return hints
