#include "any/pass.h"

#include "base/bits.h"
#include "base/pool.h"
#include "graph/fuse.h"
#include "graph/rescale.h"
#include "kernel/kernel.h"
#include "lower/interleave.h"
#include "lower/place.h"
#include "lower/signs.h"
#include "sweep/lanes.h"

const char *const pass_words[PASS_KINDS] = {"first",   "across",    "next",    "lean",
                                            "product", "conjugate", "untangle"};

enum { MOST_ROWS = PASS_PITCH / 2 };

typedef struct {
    const Pass *pass;
    Graph *graph;
    Kernels kernels;
} Builder;

static int cell_at(Graph *graph, int cursor, int offset) {
    return graph_cell(graph, (Cell){cursor, offset, lane_mask(graph->lanes), false});
}

static Complex load(Graph *graph, int row) {
    Value re = graph_input(graph, cell_at(graph, PASS_IN, row * PASS_PITCH));
    if (graph->lanes > 1)
        return (Complex){re, ZERO, true};
    return (Complex){re, graph_input(graph, cell_at(graph, PASS_IN, row * PASS_PITCH + 1)), false};
}

static void store(Graph *graph, int offset, Complex x) {
    graph_output(graph, cell_at(graph, PASS_OUT, offset), x.re);
    if (!x.interleaved)
        graph_output(graph, cell_at(graph, PASS_OUT, offset + 1), x.im);
}

static Value sum_of_products(Graph *graph, Value c, Value x, Value s, Value y) {
    Value first = graph_product(graph, x, c);
    return graph_add(graph, first, graph_product(graph, y, s));
}

/* One part of each number, in both of its lanes. */
static Value doubled(Graph *graph, Value x, int part) {
    Pattern pattern = {{0}};
    for (int lane = 0; lane < graph->lanes; lane++)
        pattern.from[lane] = (uint8_t)(lane / 2 * 2 + part);
    return graph_shuffle(graph, pattern, x, x);
}

static Complex times_factor(const Builder *builder, int index, bool conjugated, Complex x) {
    Graph *graph = builder->graph;
    int offset = index * pass_factor_cells(builder->pass);
    graph_step(graph, "twiddle", "", 0, PHASE_NONE);
    Value re = graph_input(graph, cell_at(graph, PASS_TABLE, offset)), im;
    Complex turned;
    if (!x.interleaved || pass_doubles_factors(builder->pass)) {
        im = graph_input(graph, cell_at(graph, PASS_TABLE, offset + graph->lanes));
        turned = x.interleaved ? complex_swap_parts(graph, x) : complex_times_i(graph, x);
    } else {
        im = doubled(graph, re, 1);
        re = doubled(graph, re, 0);
        turned = complex_times_i(graph, x);
    }
    turned = conjugated ? complex_negate(turned) : turned;
    x.re = sum_of_products(graph, re, x.re, im, turned.re);
    if (!x.interleaved)
        x.im = sum_of_products(graph, re, x.im, im, turned.im);
    return x;
}

/* Any size, from the kernels. Coprime factors need no twiddles between them. */
static void dft(const Builder *builder, Complex *x, int size) {
    Graph *graph = builder->graph;
    int prime = least_factor(size), inner = prime;
    if (prime == size || is_power_of_two(size)) {
        if (size > 1)
            kernel_complex(graph, &builder->kernels, x, size, builder->pass->inverse);
        return;
    }
    while (size % (inner * prime) == 0 && inner * prime < size)
        inner *= prime;
    int outer = size / inner;
    bool coprime = outer % prime != 0;
    Complex middle[MOST_ROWS][MOST_ROWS] = {0}, line[MOST_ROWS] = {0};
    for (int b = 0; b < outer; b++) {
        for (int a = 0; a < inner; a++)
            line[a] = x[(a * outer + b * (coprime ? inner : 1)) % size];
        dft(builder, line, inner);
        graph_step(graph, "twiddle", "", 0, PHASE_NONE);
        for (int k = 0; k < inner; k++) {
            int turn = coprime ? 0 : builder->pass->inverse ? b * k : -b * k;
            middle[k][b] =
                complex_multiply(graph, number_cos(turn, size), number_sin(turn, size), line[k]);
        }
    }
    for (int k = 0; k < inner; k++) {
        dft(builder, middle[k], outer);
        for (int bin = k; bin < size; bin += inner)
            x[bin] = middle[k][coprime ? bin % outer : bin / inner];
    }
}

/* A lane's bins make a row. Where vectors do not fill it, the last overlaps the one before. */
static void store_transposed(const Builder *builder, const Complex *x, int block) {
    Graph *graph = builder->graph;
    int radix = builder->pass->radix, points = pass_points(builder->pass);
    graph_step(graph, "transposition", "", 0, PHASE_NONE);
    for (int next = 0; next < radix; next += points) {
        int first = min_of(next, radix - points);
        for (int row = 0; row < points; row++) {
            Source sources[MAX_LANES];
            for (int lane = 0; lane < graph->lanes; lane++)
                sources[lane] = (Source){x[first + lane / 2].re, 2 * row + lane % 2};
            store(graph, row * PASS_PITCH + 2 * first,
                  points == 1 ? x[first]
                              : (Complex){lanes_gather(graph, sources, block), ZERO, true});
        }
    }
}

static Complex reversed(Graph *graph, Complex x) {
    Pattern pattern = {{0}};
    for (int lane = 0; lane < graph->lanes; lane++)
        pattern.from[lane] = (uint8_t)(lane ^ (graph->lanes - 2));
    if (x.interleaved)
        x.re = graph_shuffle(graph, pattern, x.re, x.re);
    return x;
}

static void untangle(const Builder *builder, Complex *x) {
    Graph *graph = builder->graph;
    Number gain = builder->pass->inverse ? NUMBER_TWO : NUMBER_ONE;
    Complex a = x[0], b = complex_conjugate(graph, reversed(graph, x[1]));
    Complex difference = complex_subtract(graph, a, b);
    graph_pin(graph, difference.re);
    Complex t = times_factor(builder, 0, builder->pass->inverse, difference);
    x[0] = complex_scale(graph, gain, complex_add(graph, b, t));
    Complex mirror = complex_conjugate(graph, reversed(graph, complex_subtract(graph, a, t)));
    x[1] = complex_scale(graph, gain, mirror);
}

static void build_graph(const Builder *builder, int block) {
    const Pass *pass = builder->pass;
    Graph *graph = builder->graph;
    Complex x[MOST_ROWS] = {0};
    for (int row = 0; row < pass->radix; row++)
        x[row] = load(graph, row);
    for (int row = 1; row < pass->radix && (pass->kind == PASS_NEXT || pass->kind == PASS_LEAN);
         row++)
        x[row] = times_factor(builder, row - 1, pass->inverse, x[row]);
    if (pass->kind == PASS_PRODUCT)
        x[0] = times_factor(builder, 0, pass->inverse, x[0]);
    else if (pass->kind == PASS_CONJUGATE)
        x[0] = complex_conjugate(graph, times_factor(builder, 0, !pass->inverse, x[0]));
    else if (pass->kind == PASS_UNTANGLE)
        untangle(builder, x);
    else
        dft(builder, x, pass->radix);
    if (pass->kind == PASS_FIRST)
        store_transposed(builder, x, block);
    for (int row = 0; row < pass->radix && pass->kind != PASS_FIRST; row++)
        store(graph, row * PASS_PITCH, x[row]);
}

/* One part, since nothing may rest in the caller's rows. */
static void lower(Pass *pass, Graph *graph, const Target *target) {
    Program *program = &pass->program;
    int rows = pass->kind == PASS_FIRST ? pass_points(pass) : pass->radix;
    *program = (Program){.transforms = 1};
    program_add_argument(program, (Argument){.name = "in", .role = ROLE_INPUT},
                         pass->radix * PASS_PITCH);
    program_add_argument(program, (Argument){.name = "out", .role = ROLE_OUTPUT},
                         rows * PASS_PITCH);
    program_add_argument(program, (Argument){.name = "table", .role = ROLE_KERNEL},
                         pass_factors(pass) * pass_factor_cells(pass));
    Stage *stage = APPEND(program->stages, program->stage_count);
    *stage = (Stage){.lanes = pass->lanes, .loops = {1}, .loop_count = 1};
    for (int array = PASS_IN; array <= PASS_TABLE; array++)
        *APPEND(stage->cursors, stage->cursor_count) = (Cursor){.array = array};
    graph = signs_settle(graph);
    Order order = order_for_registers(graph);
    if (target->reach && pass->lanes > 2)
        order_interleave(graph, order, target->reach);
    Line line = line_make(graph, order, INT32_MAX);
    ENSURE(place_line(stage, graph, &line, false) == 0 && stage->part_count == 1);
    stage->patterns = graph->patterns;
    graph->patterns = NULL;
    line_free(&line);
    graph_free(graph);
}

/* Instructions, and more for the share of the values that find no register. */
static int round_cost(const Pass *pass, const Target *target) {
    int values = pass->radix * (pass->lanes == 1 ? 2 : 1) + 2;
    double spilled = max_of(0, values - target->registers) / (double)values;
    int table_loads = pass_factors(pass) * pass_factor_cells(pass) / pass->lanes;
    int instructions = pass->program.stages->parts->instruction_count - table_loads;
    return (int)((instructions + pass->radix) * (1 + 0.6 * spilled)) + 6;
}

void pass_build(Pass *pass, const Spec *spec, const Target *target) {
    const Settings *settings = &spec->settings;
    int element_bits = problem_element_bits(&spec->problem);
    bool fused = settings->fma || pass->lanes > 1;
    Builder builder = {pass, graph_new(pass->lanes, !settings->no_simplify),
                       (Kernels){settings->algorithm, settings->variant, fused, settings->fma}};
    build_graph(&builder, min_of(pass->lanes, BLOCK_BITS / element_bits));
    Graph *graph = settings->no_simplify ? builder.graph : graph_remove_halvings(builder.graph);
    /* Fusing gives each product of a large prime's sums a constant of its own. */
    bool large_prime = pass->radix > 7 && least_factor(pass->radix) == pass->radix;
    lower(pass, settings->fma || (fused && !large_prime) ? graph_fuse(graph) : graph, target);
    pass->cost = round_cost(pass, target);
}
