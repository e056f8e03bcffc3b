-- Names that a function cannot have in a file that is compiled as C and as C++.
local text = require "text"

local names = {}

local reserved = text.set [[
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t char32_t
    char8_t class co_await co_return co_yield compl concept const const_cast consteval constexpr
    constinit continue decltype default delete do double dynamic_cast else enum explicit export
    extern false float for friend goto if inline int long mutable namespace new noexcept not not_eq
    nullptr operator or or_eq private protected public register reinterpret_cast requires restrict
    return short signed sizeof static static_assert static_cast struct switch template this
    thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned using
    virtual void volatile wchar_t while xor xor_eq

    main std NULL offsetof size_t ptrdiff_t max_align_t nullptr_t linux unix

    abort abs calloc exit free index labs malloc memchr memcmp memcpy memmove memset printf putchar
    puts realloc scanf snprintf sprintf strcat strchr strcmp strcpy strlen
]]

-- Compilers know these, each also with f or l at the end, and object to another type for them.
local mathematical = text.set [[
    acos acosh asin asinh atan atan2 atanh cabs carg cbrt ccos ceil cexp cimag clog conj copysign
    cos cosh cpow creal csin csqrt erf erfc exp exp2 expm1 fabs fdim floor fma fmax fmin fmod frexp
    gamma hypot j0 j1 jn ldexp lgamma log log10 log1p log2 logb lrint lround modf nan pow remainder
    rint round scalbn sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn
]]

local patterns = { "^_[_A-Z]", "^AMQFT_", "^u?int[%w_]*_t$", "^U?INT[%w_]*_M[AI][XN]$" }

---@param name string
---@return boolean
function names.is_reserved(name)
    for _, pattern in ipairs(patterns) do
        if name:find(pattern) then
            return true
        end
    end
    return reserved[name] or mathematical[name] or mathematical[name:gsub("[fl]$", "")] or false
end

return names
