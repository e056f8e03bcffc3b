-- --api pffft: the functions of pffft.h, and for double those of pffft_double.h. The unordered
-- layout, which the library leaves unspecified, is the ordered one.
local memory = require "api.memory"

---@type Interface
local pffft = {
    api = 1,
    description = "The interface of PFFFT",
    types = { "float", "double" },
    allocates = true,
    kinds = function()
        return {
            { name = "forward", transform = "cdft", apart = true, within = true },
            { name = "backward", transform = "cdft", options = "--inverse", apart = true,
                within = true },
            { name = "r2c", transform = "rdft", apart = true, within = true },
            { name = "c2r", transform = "rdft", options = "--inverse", apart = true,
                within = true },
        }
    end,
}

---@param kind Kind
---@param size Size
---@return boolean
function pffft:takes(kind, size)
    return kind.listed and size.rows == 0 and (kind.transform == "cdft" or size.n % 2 == 0)
end

local HEADER = [[
#ifndef $GUARD
#define $GUARD

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef PFFFT_COMMON_ENUMS
#define PFFFT_COMMON_ENUMS
typedef enum { PFFFT_FORWARD, PFFFT_BACKWARD } pffft_direction_t;
typedef enum { PFFFT_REAL, PFFFT_COMPLEX } pffft_transform_t;
#endif

typedef struct $SETUP $SETUP;

/* NULL for a size that is not listed. Threads may share a setup. */
$SETUP *${X}_new_setup(int N, pffft_transform_t transform);
void ${X}_destroy_setup($SETUP *setup);

/* Neither direction is scaled. A real spectrum starts with its first and its last bin. input may
   be output, and work is not used. */
void ${X}_transform($SETUP *setup, const $T *input, $T *output, $T *work,
    pffft_direction_t direction);
void ${X}_transform_ordered($SETUP *setup, const $T *input, $T *output, $T *work,
    pffft_direction_t direction);
void ${X}_zreorder($SETUP *setup, const $T *input, $T *output,
    pffft_direction_t direction);

/* dft_ab += dft_a dft_b scaling, or = without accumulation. Any of the arrays may be the same. */
void ${X}_zconvolve_accumulate($SETUP *setup, const $T *dft_a, const $T *dft_b,
    $T *dft_ab, $T scaling);
void ${X}_zconvolve_no_accu($SETUP *setup, const $T *dft_a, const $T *dft_b,
    $T *dft_ab, $T scaling);

/* These three answer from the list of sizes. The last gives 0 if it has none on that side of N. */
int ${X}_is_valid_size(int N, pffft_transform_t transform);
int ${X}_min_fft_size(pffft_transform_t transform);
int ${X}_nearest_transform_size(int N, pffft_transform_t transform, int higher);

int ${X}_next_power_of_two(int N);
int ${X}_is_power_of_two(int N);
int ${X}_simd_size(void);
const char *${X}_simd_arch(void);
void *${X}_aligned_malloc(size_t nb_bytes);
void ${X}_aligned_free(void *block);

#ifdef __cplusplus
}
#endif

#endif
]]

local STEP = [[
        $T re = a[2 * k] * b[2 * k] - a[2 * k + 1] * b[2 * k + 1];
        $T im = a[2 * k] * b[2 * k + 1] + a[2 * k + 1] * b[2 * k];
        ab[2 * k] $OP re * scaling;
        ab[2 * k + 1] $OP im * scaling;]]

-- At -O2, GCC makes vector code only of a loop whose count it knows to fill whole vectors.
local CONVOLVE = [[
public void ${X}_zconvolve_$NAME($SETUP *setup, const $T *a, const $T *b,
        $T *ab, $T scaling) {
    $T first = ab[0], last = ab[1];
    first $OP a[0] * b[0] * scaling;
    last $OP a[1] * b[1] * scaling;
    size_t points = setup->cells / 2, most = points / 16 * 16;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (size_t k = 0; k < most; k++) {
$BODY
    }
    for (size_t k = most; k < points; k++) {
$BODY
    }
    if (setup->real)
        ab[0] = first, ab[1] = last;
}
]]

local CODE = [[
struct $SETUP {
    @function *apart[2], *within[2]; /* by direction */
    size_t cells;
    int real;
};

private int @first_kind(pffft_transform_t transform) {
    return transform == PFFFT_REAL ? @r2c : @forward;
}

public $SETUP *${X}_new_setup(int N, pffft_transform_t transform) {
    $SETUP *setup = ${X}_is_valid_size(N, transform) ? ($SETUP *)malloc(sizeof *setup) : NULL;
    if (!setup)
        return NULL;
    for (int direction = 0; direction < 2; direction++) {
        const @entry *entry = @find(@first_kind(transform) + direction, 0, N);
        setup->apart[direction] = entry->apart;
        setup->within[direction] = entry->within;
    }
    setup->real = transform == PFFFT_REAL;
    setup->cells = setup->real ? (size_t)N : 2 * (size_t)N;
    return setup;
}

public void ${X}_destroy_setup($SETUP *setup) {
    free(setup);
}

public void ${X}_transform($SETUP *setup, const $T *input, $T *output, $T *work,
        pffft_direction_t direction) {
    (void)work;
    (input == output ? setup->within : setup->apart)[direction != PFFFT_FORWARD](input, output);
}

public void ${X}_transform_ordered($SETUP *setup, const $T *input, $T *output, $T *work,
        pffft_direction_t direction) {
    (void)work;
    (input == output ? setup->within : setup->apart)[direction != PFFFT_FORWARD](input, output);
}

public void ${X}_zreorder($SETUP *setup, const $T *input, $T *output,
        pffft_direction_t direction) {
    (void)direction;
    memmove(output, input, setup->cells * sizeof($T));
}

$ACCUMULATE
$REPLACE
public int ${X}_is_valid_size(int N, pffft_transform_t transform) {
    return @find(@first_kind(transform), 0, N) != NULL;
}

public int ${X}_nearest_transform_size(int N, pffft_transform_t transform, int higher) {
    long nearest = 0;
    for (size_t i = 0; i < sizeof @table / sizeof *@table; i++) {
        const @entry *entry = @table + i;
        if (entry->kind == @first_kind(transform) &&
            (higher ? entry->n >= N && !nearest : entry->n <= N))
            nearest = entry->n;
    }
    return (int)nearest;
}

public int ${X}_min_fft_size(pffft_transform_t transform) {
    return ${X}_nearest_transform_size(1, transform, 1);
}

public int ${X}_next_power_of_two(int N) {
    unsigned power = 1;
    while (N > 0 && power < (unsigned)N)
        power *= 2;
    return N > 0 ? (int)power : 0;
}

public int ${X}_is_power_of_two(int N) {
    return N > 0 && (N & (N - 1)) == 0;
}

/* The library's usual answer, from which callers work out sizes and alignments. */
public int ${X}_simd_size(void) {
    return 4;
}

public const char *${X}_simd_arch(void) {
    return "amqft";
}

public void *${X}_aligned_malloc(size_t nb_bytes) {
    return @allocate(nb_bytes);
}

public void ${X}_aligned_free(void *block) {
    @release(block);
}]]

---@param file File
function pffft:header(file)
    local values, double = file.values, file.type == "double"
    values.X = double and "pffftd" or "pffft"
    values.SETUP = values.X:upper() .. "_Setup"
    file:print(HEADER, { GUARD = double and "PFFFT_DOUBLE_H" or "PFFFT_H" })
end

---@param file File
function pffft:render(file)
    self:header(file)
    file:table()
    memory(file)
    local function convolve(name, operator)
        return file:expand(CONVOLVE,
            { NAME = name, OP = operator, BODY = file:expand(STEP, { OP = operator }) })
    end
    file:print(CODE,
        { ACCUMULATE = convolve("accumulate", "+="), REPLACE = convolve("no_accu", "=") })
end

return pffft
