-- --api fftw: the functions of fftw3.h, with the same binary interface. One list of prototypes and
-- bodies makes both the header and the code.
local axis = require "api.fftw_axis"
local chirp = require "api.chirp"
local memory = require "api.memory"
local plan = require "api.fftw_plan"
local services = require "api.fftw_services"
local text = require "text"

---@type Interface
local fftw = {
    api = 1,
    description = "The interface of FFTW 3",
    types = { "double", "float" },
    allocates = true,
    kinds = axis.kinds,
}

---@param kind Kind
---@param size Size
---@return boolean
function fftw:takes(kind, size)
    local halfcomplex = kind.name == "r2hc" or kind.name == "hc2r"
    return chirp.needs(kind, size) or kind.listed and not (halfcomplex and size.rows > 0)
end

local precisions = {
    double = { X = "fftw", T = "double", LETTER = "" },
    float = { X = "fftwf", T = "float", LETTER = "f" },
}

-- The four families of planners. `sides` has r for a real array and c for a complex one.
local families = {
    { name = "dft", sides = "cc", kind = "sign == FFTW_FORWARD ? @forward : @backward",
        last = "int sign, ", split_kind = "@forward" },
    { name = "dft_r2c", sides = "rc", kind = "@r2c", last = "", split_kind = "@r2c" },
    { name = "dft_c2r", sides = "cr", kind = "@c2r", last = "", split_kind = "@c2r" },
    { name = "r2r", sides = "rr", kind = "@r2hc", last = "const ${X}_r2r_kind *kinds, " },
}

local array_types = { r = "$T", c = "${X}_complex" }
local split_inputs = { r = { "$T *in", "in, NULL" }, c = { "$T *ri, $T *ii", "ri, ii" } }
local split_outputs = { r = { "$T *out", "out, NULL" }, c = { "$T *ro, $T *io", "ro, io" } }

local GURU = [[
private ${X}_plan @guru$BITS(int kind, int split, int rank, const ${X}_iodim$BITS *dims,
        int loops, const ${X}_iodim$BITS *howmany_dims, const ${X}_r2r_kind *kinds,
        $T *ri, $T *ii, $T *ro, $T *io) {
    ${X}_plan p = @begin(kind, rank, loops, split);
    if (!p)
        return NULL;
    for (int axis = 0; axis < loops + rank; axis++) {
        const ${X}_iodim$BITS *dim = axis < loops ? howmany_dims + axis : dims + (axis - loops);
        @set_axis(p, axis, dim->n, dim->is, dim->os);
    }
    return @finish(p, rank, kinds, ri, ii, ro, io);
}
]]

-- Adds the planners of a family, and its functions that execute on new arrays.
---@param list string[][]
---@param family table
local function add_family(list, family)
    local from, to = family.sides:match("(.)(.)")
    local r2r = family.name == "r2r"
    local words = {
        NAME = family.name, KIND = family.kind, LAST = family.last .. "unsigned flags",
        IN = array_types[from] .. " *in", OUT = array_types[to] .. " *out",
        KINDS = r2r and "kinds" or "NULL", MORE = r2r and "kinds, " or family.last:gsub("int ", ""),
        SPLIT = split_inputs[from][1] .. ", " .. split_outputs[to][1],
        PARTS = split_inputs[from][2] .. ", " .. split_outputs[to][2],
    }
    local function add(prototype, body)
        list[#list + 1] = { prototype:gsub("<(%u+)>", words), (body:gsub("<(%u+)>", words)) }
    end
    add("${X}_plan _plan_many_<NAME>(int rank, const int *n, int howmany, <IN>, "
        .. "const int *inembed, int istride, int idist, <OUT>, const int *onembed, int ostride, "
        .. "int odist, <LAST>)",
        "(void)flags;\nreturn @many(<KIND>,\n    rank, n, howmany, ($T *)in, inembed, istride, "
        .. "idist,\n    ($T *)out, onembed, ostride, odist, <KINDS>);")
    add("${X}_plan _plan_<NAME>(int rank, const int *n, <IN>, <OUT>, <LAST>)",
        "return ${X}_plan_many_<NAME>(rank, n, 1, in, NULL, 1, 0, out, NULL, 1, 0, <MORE>flags);")
    for rank, sizes in ipairs { "n", "n0, n1", "n0, n1, n2" } do
        local kinds = sizes:gsub("n", "kind")
        local last = r2r and kinds:gsub("kind", "${X}_r2r_kind kind") .. ", unsigned flags"
        add(("${X}_plan _plan_<NAME>_%dd(%s, <IN>, <OUT>, %s)"):format(rank,
            sizes:gsub("n", "int n"), last or "<LAST>"),
            "const int sizes[] = {" .. sizes .. "};\n"
            .. (r2r and "const ${X}_r2r_kind kinds[] = {" .. kinds .. "};\n" or "")
            .. "return ${X}_plan_<NAME>(" .. rank .. ", sizes, in, out, <MORE>flags);")
    end
    for _, bits in ipairs { "", "64" } do
        words.BITS = bits
        words.DIMS = ("int rank, const ${X}_iodim%s *dims, int howmany_rank, const ${X}_iodim%s "
            .. "*howmany_dims"):format(bits, bits)
        add("${X}_plan _plan_guru<BITS>_<NAME>(<DIMS>, <IN>, <OUT>, <LAST>)",
            "(void)flags;\nreturn @guru<BITS>(<KIND>, 0,\n    rank, dims, howmany_rank, "
            .. "howmany_dims, <KINDS>, ($T *)in, NULL, ($T *)out, NULL);")
        if family.split_kind then
            add("${X}_plan _plan_guru<BITS>_split_<NAME>(<DIMS>, <SPLIT>, unsigned flags)",
                "(void)flags;\nreturn @guru<BITS>(" .. family.split_kind .. ", 1,\n    rank, dims, "
                .. "howmany_rank, howmany_dims, NULL, <PARTS>);")
        end
    end
    add("void _execute_<NAME>(const ${X}_plan p, <IN>, <OUT>)", "@run_on(p, ($T *)in, ($T *)out);")
    if family.split_kind then
        add("void _execute_split_<NAME>(const ${X}_plan p, <SPLIT>)", "@run(p, <PARTS>);")
    end
end

-- Every public function: its prototype and its body.
local functions = {
    { "void _execute(const ${X}_plan p)", [[
if (p->direct)
    p->direct(p->re[0], p->re[1]);
else
    @run(p, p->re[0], p->im[0], p->re[1], p->im[1]);]] },
    { "void _destroy_plan(${X}_plan p)", "@destroy(p);" },
}
for _, family in ipairs(families) do
    add_family(functions, family)
end
table.move(services.functions, 1, #services.functions, #functions + 1, functions)

local COMMON = [[
#include <stddef.h>
#include <stdio.h>

#ifndef AMQFT_FFTW_COMMON
#define AMQFT_FFTW_COMMON

#define FFTW_FORWARD (-1)
#define FFTW_BACKWARD (+1)
#define FFTW_NO_TIMELIMIT (-1.0)

/* No flag has an effect: planning never touches the arrays, and out of place the input is kept. */
#define FFTW_MEASURE 0U
#define FFTW_DESTROY_INPUT 0x1U
#define FFTW_UNALIGNED 0x2U
#define FFTW_CONSERVE_MEMORY 0x4U
#define FFTW_EXHAUSTIVE 0x8U
#define FFTW_PRESERVE_INPUT 0x10U
#define FFTW_PATIENT 0x20U
#define FFTW_ESTIMATE 0x40U
#define FFTW_NO_SIMD 0x20000U
#define FFTW_WISDOM_ONLY 0x200000U

/* C++ puts these tags into the names of callers' functions, so they are the library's. */
enum fftw_r2r_kind_do_not_use_me {
    FFTW_R2HC, FFTW_HC2R, FFTW_DHT,
    FFTW_REDFT00, FFTW_REDFT01, FFTW_REDFT10, FFTW_REDFT11,
    FFTW_RODFT00, FFTW_RODFT01, FFTW_RODFT10, FFTW_RODFT11
};

struct fftw_iodim_do_not_use_me {
    int n, is, os;
};

struct fftw_iodim64_do_not_use_me {
    ptrdiff_t n, is, os;
};

#endif
]]

local DECLARATIONS = [[
#ifndef AMQFT_FFTW_$T
#define AMQFT_FFTW_$T

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_Complex_I) && defined(complex) && defined(I) && !defined(FFTW_NO_Complex)
typedef $T _Complex ${X}_complex;
#else
typedef $T ${X}_complex[2];
#endif

typedef struct ${X}_plan_s *${X}_plan;
typedef struct fftw_iodim_do_not_use_me ${X}_iodim;
typedef struct fftw_iodim64_do_not_use_me ${X}_iodim64;
typedef enum fftw_r2r_kind_do_not_use_me ${X}_r2r_kind;
typedef void (*${X}_write_char_func)(char letter, void *data);
typedef int (*${X}_read_char_func)(void *data);

extern const char ${X}_version[], ${X}_cc[], ${X}_codelet_optim[];

$PROTOTYPES

#ifdef __cplusplus
}
#endif

#endif
]]

---@param file File
---@param prototype string
---@param values table<string, string>
---@param indent string of its further lines
---@return string
local function spelt(file, prototype, values, indent)
    local parts = {}
    for part in file:expand(prototype:gsub("([ *])_", "%1${X}_", 1), values):gmatch("[^, ][^,]*") do
        parts[#parts + 1] = part
    end
    return table.concat(text.fill(parts, 90, ","), "\n" .. indent)
end

---@param file File
---@param values table<string, string> of one precision
local function declare(file, values)
    local prototypes = {}
    for index, fn in ipairs(functions) do
        prototypes[index] = spelt(file, fn[1], values, "    ") .. ";"
    end
    file:print(DECLARATIONS, { X = values.X, T = values.T,
        PROTOTYPES = table.concat(prototypes, "\n") })
end

-- Like the library's, the header has both precisions, so a program with two files needs only one.
---@param file File
function fftw:header(file)
    file:print("/* Both precisions are declared; each is defined by a file of its own. */")
    file:print("#ifndef FFTW3_H\n#define FFTW3_H\n\n" .. COMMON)
    declare(file, precisions.double)
    declare(file, precisions.float)
    file:print("#endif")
end

---@param file File
function fftw:render(file)
    local values = precisions[file.type]
    file.values.X, file.values.LETTER = values.X, values.LETTER
    file:print("#ifndef FFTW3_H\n\n" .. COMMON)
    declare(file, values)
    file:print("#endif\n")
    memory(file)
    axis.print(file)
    file:print(plan)
    file:print(GURU, { BITS = "" })
    file:print(GURU, { BITS = "64" })
    file:print(services.helpers)
    file:print('const char ${X}_version[] = "fftw-3.3.10-amqft";')
    file:print('const char ${X}_cc[] = "";\nconst char ${X}_codelet_optim[] = "";')
    for _, fn in ipairs(functions) do
        file:print(("\npublic %s {%s\n}"):format(spelt(file, fn[1], values, "        "),
            fn[2] and ("\n" .. fn[2]):gsub("\n", "\n    ") or ""))
    end
end

return fftw
