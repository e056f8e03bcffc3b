-- One axis of an FFTW plan: a line of any of the library's kinds, the real-to-real ones included.
local line = require "api.line"

local axis = {}

-- The table's kinds. Cosine and sine transforms come last, in the order of the C table below.
---@return Kind[]
function axis.kinds()
    local kinds = line.kinds(true)
    kinds[#kinds + 1] = { name = "r2hc", transform = "rdft", options = "--layout halfcomplex",
        apart = true, within = true }
    kinds[#kinds + 1] = { name = "hc2r", transform = "rdft",
        options = "--layout halfcomplex --inverse", apart = true, within = true }
    for name in ("dct1 dct2 dct3 dct4 dst1 dst2 dst3 dst4"):gmatch("%w+") do
        kinds[#kinds + 1] = { name = name, transform = name, apart = true, within = true }
    end
    return kinds
end

local CODE = [[
enum { @dht = @dst4 + 1 };

/* A dimension of the transform, or a loop over transforms, which has only n and strides. */
typedef struct {
    ptrdiff_t n, strides[2]; /* of the input and the output, in cells */
    int kind;
    @line line;
    $T *tables;
} @axis;

/* out[k] = 2 sum of in[j] cos or sin(pi (2j + a)(2k + b) / 4(n + excess)). A sample that is its
   own mirror image counts half. */
static const struct {
    int a, b, excess, half_first, half_last;
} @waves[8] = {
    {0, 0, -1, 1, 1}, {1, 0, 0, 0, 0}, {0, 1, 0, 1, 0}, {1, 1, 0, 0, 0},
    {2, 2, 1, 0, 0}, {1, 2, 0, 0, 0}, {2, 1, 0, 0, 1}, {1, 1, 0, 0, 0}
};

private int @is_wave(int kind) {
    return kind >= @dct1 && kind <= @dst4;
}

/* Whether it can be done. */
private int @axis_plan(@axis *axis) {
    @line *line = &axis->line;
    int kind = axis->kind == @dht ? (int)@r2hc : axis->kind;
    ptrdiff_t n = axis->n, cells;
    if (@line_start(line, kind, n))
        return 1;
    if (@is_wave(kind)) {
        @log_unlisted(kind, 0, n);
        cells = n + @waves[kind - @dct1].excess > 0
            ? @chirp_choose(&line->chirp, n, n, n) : -1;
    } else {
        kind = kind == @r2hc ? (int)@r2c : kind == @hc2r ? (int)@c2r : kind;
        cells = @line_choose(line, kind, n);
    }
    if (cells <= 0)
        return cells == 0;
    axis->tables = ($T *)@allocate((size_t)cells * sizeof($T));
    if (!axis->tables)
        return 0;
    if (@is_wave(kind))
        @chirp_fill(&line->chirp, axis->tables,
            2 * (n + @waves[kind - @dct1].excess),
            @waves[kind - @dct1].a, @waves[kind - @dct1].b, 1, 2);
    else
        @line_fill(line, axis->tables);
    return 1;
}

private AMQFT_NOINLINE void @run_wave(const @line *line, const $T *in, $T *out) {
    ptrdiff_t n = line->n;
    @scratch scratch;
    $T *cells = @borrow(&scratch, 4 * line->chirp.length);
    $T *points = cells + 2 * line->chirp.length;
    for (ptrdiff_t j = 0; j < n; j++)
        points[2 * j] = in[j], points[2 * j + 1] = 0;
    if (@waves[line->kind - @dct1].half_first)
        points[0] /= 2;
    if (@waves[line->kind - @dct1].half_last)
        points[2 * n - 2] /= 2;
    @chirp_run(&line->chirp, points, cells, cells);
    for (ptrdiff_t k = 0; k < n; k++)
        out[k] = cells[2 * k + (line->kind >= @dst1)];
    @give_back(&scratch);
}

/* The halfcomplex layout, by a line that has the padded one. */
private AMQFT_NOINLINE void @run_repacked(const @line *line, const $T *in,
        $T *out) {
    ptrdiff_t n = line->n;
    @scratch scratch;
    $T *bins = @borrow(&scratch, n + 2);
    if (line->kind == @r2c) {
        @line_run(line, in, bins);
        for (ptrdiff_t k = 0; k < n; k++)
            out[k] = 2 * k <= n ? bins[2 * k] : bins[2 * (n - k) + 1];
    } else {
        for (ptrdiff_t k = 0; 2 * k <= n; k++)
            bins[2 * k] = in[k], bins[2 * k + 1] = k && 2 * k < n ? in[n - k] : 0;
        @line_run(line, bins, out);
    }
    @give_back(&scratch);
}

/* The two arrays have no gaps. They are the same, or do not overlap. */
private void @axis_run(const @axis *axis, const $T *in, $T *out) {
    const @line *line = &axis->line;
    if (@is_wave(line->kind) && !line->apart)
        @run_wave(line, in, out);
    else if (axis->kind >= @r2hc && line->kind < @r2hc)
        @run_repacked(line, in, out);
    else
        @line_run(line, in, out);
    if (axis->kind != @dht)
        return;
    for ($T *re = out + 1, *im = out + axis->n - 1; re < im; re++, im--) {
        $T sum = *re + *im;
        *re -= *im;
        *im = sum;
    }
}
]]

-- Prints the table, @axis, @axis_plan() and @axis_run(). It needs @allocate().
---@param file File
function axis.print(file)
    line.print(file)
    file:print(CODE)
end

return axis
