-- A one-dimensional transform of a size that is known only at run time: a listed function if there
-- is one, and otherwise, in floating point, Bluestein's method.
local chirp = require "api.chirp"
local hints = require "c.hints"
local text = require "text"

local line = {}

-- The four kinds that a line can do at any size.
---@param within boolean whether functions that work in place are wanted too. Floating point
--- needs them; fixed point works on a copy.
---@return Kind[]
function line.kinds(within)
    local kinds = {
        { name = "forward", transform = "cdft" },
        { name = "backward", transform = "cdft", options = "--inverse" },
        { name = "r2c", transform = "rdft", options = "--layout padded" },
        { name = "c2r", transform = "rdft", options = "--layout padded --inverse" },
    }
    for _, kind in ipairs(kinds) do
        kind.apart, kind.within = true, within
    end
    return kinds
end

local LOG = [[
/* Define AMQFT_UNLISTED as a function of a string, such as puts, to learn of each size that is
   planned and not listed. */
#ifdef AMQFT_UNLISTED
#include <stdio.h>
#endif

private void @log_unlisted(int kind, ptrdiff_t rows, ptrdiff_t n) {
#ifdef AMQFT_UNLISTED
    static const char transforms[][5] = {
        $TRANSFORMS
    };
    char options[64];
    if (rows)
        snprintf(options, sizeof options, "-t %s -N %ldx%ld", transforms[kind], (long)rows,
            (long)n);
    else
        snprintf(options, sizeof options, "-t %s -N %ld", transforms[kind], (long)n);
    (void)AMQFT_UNLISTED(options);
#else
    (void)kind, (void)rows, (void)n;
#endif
}
]]

local TYPE = [[
typedef struct {
    @function *apart, *within; /* NULL unless the size is listed */
    int kind;
    ptrdiff_t n;$MORE
} @line;

/* Whether the size is listed. */
private int @line_start(@line *line, int kind, ptrdiff_t n) {
    const @entry *entry = @find(kind, 0, n);
    line->apart = entry ? entry->apart : NULL;
    line->within = entry ? entry->within : NULL;
    line->kind = kind;
    line->n = n;
    return entry != NULL;
}
]]

local COPY = [[
#include <string.h>

private AMQFT_NOINLINE void @run_on_copy(const @line *line, const $T *in,
        $T *out) {
    ptrdiff_t n = line->n;
    ptrdiff_t cells = line->kind == @r2c ? n : line->kind == @c2r ? n + 2 : 2 * n;
    @scratch scratch;
    $T *copy = @borrow(&scratch, cells);
    memcpy(copy, in, (size_t)cells * sizeof($T));
    line->apart(copy, out);
    @give_back(&scratch);
}
]]

local UNLISTED = [[
/* An even real transform is a complex one of half the size. An odd one has only half the bins. */
private ptrdiff_t @unlisted_choose(@line *line) {
    ptrdiff_t n = line->n, bins = n / 2 + 1;
    if (n == 1)
        return 0;
    if (line->kind <= @backward)
        return @chirp_choose(&line->chirp, n, n, n);
    if (n % 2)
        return @chirp_choose(&line->chirp, n, line->kind == @r2c ? n : bins,
            line->kind == @r2c ? bins : n);
    ptrdiff_t cells = @chirp_choose(&line->chirp, n, n / 2, n / 2);
    return cells < 0 ? cells : cells + 2 * (n / 4 + 1);
}

private void @line_fill(@line *line, $T *tables) {
    ptrdiff_t n = line->n;
    int sign = line->kind == @forward || line->kind == @r2c ? -1 : 1;
    if (line->apart || n == 1)
        return;
    if (line->kind <= @backward || n % 2) {
        @chirp_fill(&line->chirp, tables, n, 0, 0, sign, line->kind == @c2r ? 2 : 1);
        return;
    }
    @chirp_fill(&line->chirp, tables, n / 2, 0, 0, sign, sign < 0 ? 0.5 : 1);
    line->turns = line->chirp.after + n;
    for (ptrdiff_t k = 0; k <= n / 4; k++)
        @turn(line->turns + 2 * k, sign * (4 * k + n), 4 * n, 1);
}

/* Between the bins of a real transform and those of the complex one, but for the first. */
private void @untangle(const @line *line, const $T *in, $T *out) {
    for (ptrdiff_t low = 2, high = line->n - 2; low <= high; low += 2, high -= 2) {
        $T sum_re = in[low] + in[high], sum_im = in[low + 1] - in[high + 1];
        $T re = in[low] - in[high], im = in[low + 1] + in[high + 1];
        $T turned_re = re * line->turns[low] - im * line->turns[low + 1];
        $T turned_im = re * line->turns[low + 1] + im * line->turns[low];
        out[low] = sum_re + turned_re;
        out[low + 1] = turned_im + sum_im;
        out[high] = sum_re - turned_re;
        out[high + 1] = turned_im - sum_im;
    }
}

private void @run_even_real(const @line *line, const $T *in, $T *out,
        $T *cells) {
    ptrdiff_t n = line->n;
    if (line->kind == @r2c) {
        @chirp_run(&line->chirp, in, out, cells);
        $T even = 2 * out[0], odd = 2 * out[1];
        @untangle(line, out, out);
        out[0] = even + odd;
        out[n] = even - odd;
        out[1] = out[n + 1] = 0;
    } else {
        $T first = in[0], last = in[n];
        @untangle(line, in, out);
        out[0] = first + last;
        out[1] = first - last;
        @chirp_run(&line->chirp, out, out, cells);
    }
}

private void @run_odd_real(const @line *line, const $T *in, $T *out,
        $T *cells) {
    ptrdiff_t n = line->n;
    $T *points = cells + 2 * line->chirp.length;
    if (line->kind == @r2c) {
        for (ptrdiff_t j = 0; j < n; j++)
            points[2 * j] = in[j], points[2 * j + 1] = 0;
        @chirp_run(&line->chirp, points, out, cells);
        out[1] = 0;
    } else {
        /* Each bin but the first stands for its mirror image too. */
        memcpy(points, in, (size_t)(n + 1) * sizeof($T));
        points[0] /= 2;
        points[1] = 0;
        @chirp_run(&line->chirp, points, cells, cells);
        for (ptrdiff_t j = 0; j < n; j++)
            out[j] = cells[2 * j];
    }
}

private AMQFT_NOINLINE void @run_unlisted(const @line *line, const $T *in,
        $T *out) {
    if (line->n == 1) {
        out[0] = in[0];
        if (line->kind != @c2r)
            out[1] = line->kind == @r2c ? 0 : in[1];
        return;
    }
    @scratch scratch;
    $T *cells = @borrow(&scratch, 4 * line->chirp.length);
    if (line->kind <= @backward)
        @chirp_run(&line->chirp, in, out, cells);
    else if (line->n % 2)
        @run_odd_real(line, in, out, cells);
    else
        @run_even_real(line, in, out, cells);
    @give_back(&scratch);
}
]]

local DOORS = [[
/* Returns how many cells of tables the line must be filled with, or -1 if it cannot be done. */
private ptrdiff_t @line_choose(@line *line, int kind, ptrdiff_t n) {
    if (@line_start(line, kind, n))
        return 0;
    @log_unlisted(kind, 0, n);
    return $CHOOSE;
}

/* The two arrays are the same, or do not overlap. */
private inline void @line_run(const @line *line, const $T *in, $T *out) {
    @function *function = in == out ? line->within : line->apart;
    if (function)
        function(in, out);
    else
        @$RUN(line, in, out);
}
]]

-- Prints the table, @line, @line_choose() and @line_run(); in floating point also @line_fill().
-- The module's kinds start with those of line.kinds().
---@param file File
function line.print(file)
    local floating, transforms = not file.job.functions[1].fixed, {}
    for index, kind in ipairs(file.kinds) do
        transforms[index] = '"' .. kind.transform .. '"'
    end
    file:table()
    file:scratch()
    file:once(hints.AMQFT_NOINLINE)
    file:print(LOG, { TRANSFORMS = table.concat(text.fill(transforms, 88, ","), "\n        ") })
    if floating then
        chirp.print(file)
        file:print(TYPE, { MORE = file:expand("\n    @chirp chirp;\n    $T *turns;") })
        file:print(UNLISTED)
        file:print(DOORS, { CHOOSE = "@unlisted_choose(line)", RUN = "run_unlisted" })
    else
        file:print(TYPE, { MORE = "" })
        file:print(COPY)
        file:print(DOORS, { CHOOSE = "-1", RUN = "run_on_copy" })
    end
end

return line
