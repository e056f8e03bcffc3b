/* Decimation in time, in place and in natural order.

   The first kernel runs down the columns, one to a lane. Its results are transposed in registers
   and land in bit-reversed order, which exchanges square tiles in pairs. From then on the lanes
   hold neighbouring harmonics, and each further kernel works where its data lie, after twiddle
   factors.

   Every factor of the DFT's matrix is symmetric, so the transposed graph that an inverse needs is
   the same one with conjugate constants. */
#include "algorithm/factor.h"

#include "algorithm/sheet.h"
#include "algorithm/untangle.h"
#include "base/bits.h"
#include "base/pool.h"
#include "kernel/kernel.h"

/* The product of the factors before this one: the distance between its kernel's points. */
static int span_of(const Factoring *factoring, int index) {
    int span = 1;
    for (int i = 0; i < index; i++)
        span *= factoring->factors[i];
    return span;
}

static void transpose(Sheet *sheet, Complex *rows) {
    const Factoring *factoring = sheet->factoring;
    Value values[MAX_LANES];
    Tile tile = {values, factoring->width, factoring->lanes / factoring->width,
                 BLOCK_BITS / problem_element_bits(&sheet->spec->problem)};
    for (int half = 0; half < (rows->interleaved ? 1 : 2); half++) {
        for (int row = 0; row < tile.count; row++)
            values[row] = half ? rows[row].im : rows[row].re;
        lanes_deal(sheet->graph, tile);
        for (int row = 0; row < tile.count; row++)
            *(half ? &rows[row].im : &rows[row].re) = values[row];
    }
}

static void transform_columns(Sheet *sheet, int side, int column) {
    int points = sheet->factoring->factors[0];
    int width = sheet->factoring->width;
    int columns = complex_points(sheet->spec) / points;
    Complex *x = NEW(Complex, points);
    for (int n = 0; n < points; n++) {
        sheet_claim(sheet, side, column + n * columns);
        x[n] = sheet_read(sheet, column + n * columns, 1);
    }
    kernel_directed(sheet->graph, sheet->spec, x, points);
    for (int k = 0; k < points; k += width) {
        transpose(sheet, x + k);
        for (int lane = 0; lane < width; lane++)
            sheet_write(sheet, reverse_bits(column + lane, columns) * points + k, 1, width,
                        x[k + lane]);
    }
    pool_free(x);
}

static void transform_tiles(Sheet *sheet, const void *context) {
    (void)context;
    int points = sheet->factoring->factors[0];
    int columns = min_of(points, complex_points(sheet->spec) / points);
    for (int side = 0; side < sheet->sweep.sides; side++)
        for (int column = 0; column < columns; column += sheet->factoring->width)
            transform_columns(sheet, side, sheet_origin(sheet, side) + column);
}

static void first_kernels(Sheet *sheet) {
    int points = sheet->factoring->factors[0];
    int tiles = max_of(1, complex_points(sheet->spec) / points / points);
    Sweep alone = sweep_new(tiles, 1);
    Sweep paired = sweep_new(tiles, 2);
    for (int tile = 0; tile < tiles; tile++) {
        int partner = reverse_bits(tile, tiles);
        if (tile < partner || (tile == partner && points > 1))
            sweep_add(tile == partner ? &alone : &paired, tile * points, partner * points);
    }
    const char *kernels = pool_format("kernels of %d points, on tiles that", points);
    sheet_run(sheet, pool_format("%s stay in place", kernels), alone, transform_tiles, NULL);
    sheet_run(sheet,
              points == 1 ? "undo the bit reversal" : pool_format("%s change places", kernels),
              paired, transform_tiles, NULL);
}

typedef struct {
    const Sheet *sheet;
    int index; /* of the factor whose kernels come next */
} Twiddles;

/* Which sample of a later kernel a point is. */
static int sample_at(const Factoring *factoring, int index, int point) {
    int points = factoring->factors[index];
    return reverse_bits(point / span_of(factoring, index) % points, points);
}

/* In steps of 2 pi over all the points. */
static long long twiddle_angle(const Twiddles *twiddles, int point) {
    const Factoring *factoring = twiddles->sheet->factoring;
    int index = twiddles->index;
    int last = factoring->count - 1;
    long long angle = (long long)(point % span_of(factoring, index)) *
                      sample_at(factoring, index, point) *
                      (span_of(factoring, last + 1) / span_of(factoring, index + 1));
    if (factoring_has_short_tables(factoring) && (index == 1 || index == last))
        angle += (index == 1 ? 1LL : -1LL) * (point % factoring->factors[0]) *
                 sample_at(factoring, last, point);
    return twiddles->sheet->spec->problem.inverse ? angle : -angle;
}

static Number twiddle_cos(int point, const void *context) {
    const Twiddles *twiddles = context;
    return number_cos(twiddle_angle(twiddles, point), complex_points(twiddles->sheet->spec));
}

static Number twiddle_sin(int point, const void *context) {
    const Twiddles *twiddles = context;
    return number_sin(twiddle_angle(twiddles, point), complex_points(twiddles->sheet->spec));
}

static void twiddle_and_transform(Sheet *sheet, const void *context) {
    const Twiddles *twiddles = context;
    int points = sheet->factoring->factors[twiddles->index];
    int span = span_of(sheet->factoring, twiddles->index);
    Complex *x = NEW(Complex, points);
    graph_step(sheet->graph, "twiddle", "", span * points, PHASE_NONE);
    for (int n = 0; n < points; n++) {
        int point = sheet_origin(sheet, 0) + reverse_bits(n, points) * span;
        Constant re = sheet_constant(sheet, 0, point, 1, twiddle_cos, twiddles);
        Constant im = sheet_constant(sheet, 0, point, 1, twiddle_sin, twiddles);
        sheet_claim(sheet, 0, point);
        x[n] = complex_multiply(sheet->graph, re, im, sheet_read(sheet, point, 1));
        /* Fusing a twiddle into the kernel saves an instruction, but it turns most additions into
           fused ones with a constant each, and that is slower. */
        if (!sheet->spec->settings.fma && !constant_is_number(re)) {
            graph_pin(sheet->graph, x[n].re);
            graph_pin(sheet->graph, x[n].im);
        }
    }
    kernel_directed(sheet->graph, sheet->spec, x, points);
    for (int k = 0; k < points; k++)
        sheet_write(sheet, sheet_origin(sheet, 0) + k * span, 1, sheet->factoring->width, x[k]);
    pool_free(x);
}

static void later_kernels(Sheet *sheet, int index) {
    int all = complex_points(sheet->spec);
    int points = sheet->factoring->factors[index];
    int span = span_of(sheet->factoring, index);
    Sweep sweep = sweep_new(all / points, 1);
    for (int start = 0; start < all; start += span * points)
        for (int k = 0; k < span; k += sheet->factoring->width)
            sweep_add(&sweep, start + k, 0);
    const char *purpose =
        pool_format("%skernels of %d points", span > 1 ? "twiddles and " : "", points);
    sheet_run(sheet, purpose, sweep, twiddle_and_transform, &(Twiddles){sheet, index});
}

static const char *method_of(const Spec *spec, const Factoring *factoring) {
    const char *product =
        spec->problem.transform == RDFT ? "2 (a real signal as a complex one)" : NULL;
    for (int i = 0; i < factoring->count; i++)
        if (factoring->factors[i] > 1)
            product = pool_format("%s%s%d", product ? product : "", product ? " x " : "",
                                  factoring->factors[i]);
    const char *vectors =
        factoring->lanes == 1
            ? ""
            : pool_format(", in vectors of %d bits",
                          factoring->lanes * problem_element_bits(&spec->problem));
    /* Beyond this, the code overflows the processor's cache of decoded instructions. */
    enum { MOST_VECTORS_UNROLLED = 64 };
    bool long_code =
        !factoring->looped && complex_points(spec) / factoring->width > MOST_VECTORS_UNROLLED;
    const char *hint = long_code && factoring->lanes > 1 ? " At this size --loop is faster." : "";
    return pool_format("N = %s, %s%s.%s", product, factoring->looped ? "in loops" : "unrolled",
                       vectors, hint);
}

Plan factor_plan(const Spec *spec, const Shape *shape, const Factoring *factoring) {
    Sheet sheet = sheet_begin(spec, shape, factoring);
    if (spec->problem.transform == RDFT && spec->problem.inverse)
        untangle(&sheet);
    first_kernels(&sheet);
    for (int index = 1; index < factoring->count; index++)
        later_kernels(&sheet, index);
    if (spec->problem.transform == RDFT && !spec->problem.inverse)
        untangle(&sheet);
    Plan plan = sheet_end(&sheet);
    plan.method = method_of(spec, factoring);
    return plan;
}
