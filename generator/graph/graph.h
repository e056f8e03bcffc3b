/* The DAG: a map from cells of memory to cells of memory, linear but for NODE_PRODUCT. All its
   values have the same number of lanes, one for scalar code. Nodes stand in an order in which they
   can run, and builders keep that order in place: they finish a butterfly before they start the
   next. */
#ifndef AMQFT_GRAPH_GRAPH_H
#define AMQFT_GRAPH_GRAPH_H

#include "number/constant.h"

/* A node's index times two, plus one if it is negated. Signs cost nothing until lowering. */
typedef int32_t Value;
enum { ZERO = 0 };

static inline int value_node(Value v) {
    return v >> 1;
}

static inline bool value_is_negated(Value v) {
    return v & 1;
}

static inline Value negate(Value v) {
    return v == ZERO ? ZERO : v ^ 1;
}

static inline Value negate_if(bool condition, Value v) {
    return condition ? negate(v) : v;
}

static inline Value node_value(int node) {
    return 2 * node;
}

/* The step of the algorithm that made a node. Each use of a step has its own Origin. */
typedef enum { PHASE_NONE, PHASE_FORWARD, PHASE_BACKWARD } Phase;
typedef struct {
    const char *step;   /* "D_k", "M_2", "twiddle", ... */
    const char *signal; /* the mother's type, such as "dc_tt"; "" if there is none */
    int period;
    Phase phase;
} Origin;

/* Lane i of a shuffle is lane from[i] of its two operands laid end to end. */
typedef struct {
    uint8_t from[MAX_LANES];
} Pattern;

typedef enum {
    NODE_ZERO,
    NODE_INPUT,   /* inputs[detail] */
    NODE_ADD,     /* a + b */
    NODE_MUL,     /* detail * a, where detail is a Constant */
    NODE_FMA,     /* detail * a + b */
    NODE_SHUFFLE, /* patterns[detail] of a and b */
    NODE_PRODUCT, /* detail * a + b, where detail is a Value. Until fusing, b is ZERO. */
} NodeKind;

typedef struct {
    uint8_t kind;
    bool pinned; /* see graph_pin() */
    Value a, b;
    int32_t detail;
    const Origin *origin;
} Node;

enum { NODE_OPERANDS = 3 };

/* The index of a node that this one reads: a, b, or a product's multiplier. 0 if it has none. */
static inline int node_operand(const Node *node, int which) {
    if (which == 2)
        return node->kind == NODE_PRODUCT ? value_node(node->detail) : 0;
    return value_node(which ? node->b : node->a);
}

/* Room for one value: lane i is element offset + i from a cursor. Only the lanes in `mask` are
   touched; the others read as zero. Cells at the same cursor may overlap. */
typedef struct {
    int cursor, offset;
    unsigned mask;
    bool hosts; /* any value may rest there while its own contents are dead */
} Cell;

static inline bool cell_equals(Cell a, Cell b) {
    return a.cursor == b.cursor && a.offset == b.offset && a.mask == b.mask;
}

/* A value that is read from a cell or left in it. */
typedef struct {
    int cell;
    Value value;
} Port;

typedef struct {
    int lanes;
    bool paired;          /* will be scalar code; its two lanes are the parts of a complex number */
    bool squared;         /* its results are sums of squares, and a scale belongs before those */
    bool simplify;        /* fold and share nodes as they are made */
    const Origin *origin; /* given to new nodes */
    Node *nodes;
    Cell *cells;
    Port *inputs, *outputs;
    Pattern *patterns;
    int node_count, cell_count, input_count, output_count, pattern_count;
    int32_t *shared; /* hash table of nodes */
    int shared_size;
} Graph;

Graph *graph_new(int lanes, bool simplify);
void graph_free(Graph *graph);

/* Names the step that the next nodes belong to. The strings must outlive the graph. */
void graph_step(Graph *graph, const char *step, const char *signal, int period, Phase phase);

int graph_cell(Graph *graph, Cell cell);
Value graph_input(Graph *graph, int cell);
void graph_output(Graph *graph, int cell, Value value);

/* Terms that are ZERO and factors of 0, 1 and -1 drop out, simplified or not. */
Value graph_add(Graph *graph, Value a, Value b);
Value graph_subtract(Graph *graph, Value a, Value b);
Value graph_multiply(Graph *graph, Constant factor, Value a);
Value graph_fma(Graph *graph, Constant factor, Value a, Value b);
Value graph_shuffle(Graph *graph, Pattern pattern, Value a, Value b);

/* The product of two values, lane by lane. Fusing joins it to the sums that it goes into. */
Value graph_product(Graph *graph, Value a, Value multiplier);
Value graph_product_add(Graph *graph, Value a, Value multiplier, Value b);

/* Has fusing compute this value where it stands, with no factor left pending. */
void graph_pin(Graph *graph, Value value);

/* Adds a node just as it is. Operands that it lacks are ZERO. */
Value graph_append(Graph *graph, Node node);

static inline unsigned lane_mask(int lanes) {
    return (1U << lanes) - 1;
}

#endif
