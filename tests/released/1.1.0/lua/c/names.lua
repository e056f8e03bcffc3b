-- Names that a function cannot have in a file that is compiled as C and as C++.
local amqft = require "amqft"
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

    abort abs aligned_alloc alloca calloc exit fprintf fputc fputs free fscanf fwrite imaxabs index
    labs llabs malloc memchr memcmp memcpy memmove memset printf putc putchar puts realloc scanf
    snprintf sprintf sscanf strcat strchr strcmp strcpy strcspn strftime strlen strncat strncmp
    strncpy strpbrk strrchr strspn strstr tolower toupper towlower towupper va_copy va_end va_start
    vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf

    feclearexcept fegetenv fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv
    fesetexceptflag fesetround fetestexcept feupdateenv
]]

-- Each is a function after "is" and after "isw".
local classes = text.set "alnum alpha blank cntrl digit graph lower print punct space upper xdigit"

-- Compilers know these, each also with f or l at the end, and object to another type for them.
local mathematical = text.set [[
    acos acosh asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh catan catanh cbrt
    ccos ccosh ceil cexp cimag clog conj copysign cos cosh cpow cproj creal csin csinh csqrt ctan
    ctanh erf erfc exp exp2 expm1 fabs fdim floor fma fmax fmin fmod frexp gamma hypot ilogb isinf
    isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf nan
    nearbyint nextafter nexttoward pow remainder remquo rint round scalbln scalbn signbit sin sincos
    sinh sqrt tan tanh tgamma trunc y0 y1 yn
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
    return reserved[name] or mathematical[name] or mathematical[name:gsub("[fl]$", "")]
        or classes[name:match("^isw?(.*)") or ""] or false
end

local limited = text.set "SIZE PTRDIFF WCHAR WINT SIG_ATOMIC"

---@param name string
---@return boolean
local function is_stdint_macro(name)
    local stem, last = name:match("^(.*)_(%u+)$")
    if stem and stem:find("^U?INT[%u%d_]+$") then
        return last == "C" or last == "WIDTH"
    end
    return limited[stem or ""] and (last == "MAX" or last == "MIN" or last == "WIDTH") or false
end

-- Refuses a name that is taken only in some forms of output.
---@param fn Function
---@param headers string[] those that the output includes
function names.check(fn, headers)
    local name = fn.name
    if table.concat(headers):find("<stdint.h>", 1, true) and is_stdint_macro(name) then
        amqft.refuse("--name %s is reserved by <stdint.h>, which this code includes; choose "
            .. "another, such as fft_%s", name, name)
    elseif fn.simd and (name:find("^amqft_float%d+$") or name:find("^amqft_double%d+$")
        or name == "amqft_two_floats") then
        amqft.refuse("--name %s is reserved for a vector type; choose another", name)
    end
end

return names
