/* With M = N/2, Z the complex spectrum and B = (1 + i e^(-2 pi i k / N)) / 2:

       d = Z(k) - conj Z(M-k),   X(k) = Z(k) - B d,   X(M-k) = Z(M-k) + conj(B d).

   The real part of B is at least 1/2, so it all fuses: five operations for two vectors.
   Where conjugation is free, the smaller weight B - 1 rounds better:

       X(k) = conj Z(M-k) - (B - 1) d,   X(M-k) = conj Z(k) + conj((B - 1) d). */
#include "algorithm/untangle.h"

static Number weight_re(int k, const void *context) {
    const Spec *spec = context;
    return number_multiply(NUMBER_HALF, number_add(NUMBER_ONE, number_sin(k, spec->problem.size)));
}

static Number smaller_weight_re(int k, const void *context) {
    return number_add(weight_re(k, context), NUMBER_MINUS_ONE);
}

static Number weight_im(int k, const void *context) {
    const Spec *spec = context;
    Number half = number_multiply(NUMBER_HALF, number_cos(k, spec->problem.size));
    return spec->problem.inverse ? number_negate(half) : half;
}

/* The vector from bin k downward, against the one from M-k upward. */
static void untangle_vectors(Sheet *sheet, int k) {
    Graph *graph = sheet->graph;
    int mirror = complex_points(sheet->spec) - k;
    graph_step(graph, "untangle", "", sheet->spec->problem.size, PHASE_NONE);
    Complex low = sheet_read(sheet, k, -1);
    Complex high = sheet_read(sheet, mirror, 1);
    Complex difference = complex_subtract(graph, low, complex_conjugate(graph, high));
    bool smaller = sheet->factoring->lanes == 1;
    if (smaller) {
        Complex mirrored = complex_conjugate(graph, high);
        high = complex_conjugate(graph, low);
        low = mirrored;
    }
    Constant re =
        sheet_constant(sheet, 0, k, -1, smaller ? smaller_weight_re : weight_re, sheet->spec);
    Constant im = sheet_constant(sheet, 0, k, -1, weight_im, sheet->spec);
    Complex change = complex_multiply(graph, re, im, difference);
    int width = sheet->factoring->width;
    sheet_write(sheet, k, -1, width, complex_subtract(graph, low, change));
    sheet_write(sheet, mirror, 1, width,
                complex_add(graph, high, complex_conjugate(graph, change)));
}

static void untangle_pair(Sheet *sheet, const void *context) {
    (void)context;
    for (int side = 0; side < 2; side++)
        sheet_claim(sheet, side, sheet_origin(sheet, side));
    untangle_vectors(sheet, sheet_origin(sheet, 0) + sheet->factoring->width - 1);
}

/* Bins 0 and M share the first point, and bin M/2 is its own mirror image. */
static void untangle_ends(Sheet *sheet, const void *context) {
    (void)context;
    Graph *graph = sheet->graph;
    int width = sheet->factoring->width;
    int middle = complex_points(sheet->spec) / 2;
    sheet_claim(sheet, 0, 0);
    sheet_claim(sheet, 0, middle);
    graph_step(graph, "untangle", "", sheet->spec->problem.size, PHASE_NONE);
    Complex ends = sheet_read(sheet, 0, 1);
    Complex swapped = complex_swap_parts(graph, ends);
    ends = complex_add(graph, complex_conjugate(graph, ends), swapped);
    sheet_write(sheet, 0, 1, 1, complex_scale(graph, sheet->shape->in.elements[0].weight, ends));
    if (width == 1) {
        sheet_write(sheet, middle, 1, 1, complex_conjugate(graph, sheet_read(sheet, middle, 1)));
    } else {
        sheet_claim(sheet, 0, middle - width);
        untangle_vectors(sheet, middle);
    }
}

void untangle(Sheet *sheet) {
    int points = complex_points(sheet->spec);
    int width = sheet->factoring->width;
    Sweep pairs = sweep_new(points, 2);
    for (int k = width; k < points / 2; k += width)
        sweep_add(&pairs, k - width + 1, points - k);
    Sweep once = sweep_new(1, 1);
    sweep_add(&once, 0, 0);
    sheet_run(sheet, "untangle the first, middle and last bins", once, untangle_ends, NULL);
    sheet_run(sheet, "untangle each bin and its mirror image", pairs, untangle_pair, NULL);
}
