/* What a function computes, and nothing of how. A zeroed Problem with a size has all defaults. */
#ifndef AMQFT_PROBLEM_PROBLEM_H
#define AMQFT_PROBLEM_PROBLEM_H

#include <stdbool.h>

/* MAX_SIZE is for one axis, and MAX_POINTS for all of them together. */
enum { MAX_UNROLLED_SIZE = 16384, MAX_SIZE = 1 << 20, MAX_POINTS = 1 << 27, MAX_RANK = 4 };

/* Reports print nothing, so they go further without loops. */
enum { MAX_REPORTED_SIZE = 65536 };

typedef enum {
    CDFT,
    RDFT,
    DCT0,
    DST0,
    DCT1,
    DCT2,
    DCT3,
    DCT4,
    DST1,
    DST2,
    DST3,
    DST4,
    MDCT,
    RCONV,
    CCONV,
    RFIR,
    CFIR,
    TRANSFORM_COUNT
} Transform;

typedef enum { TYPE_DOUBLE, TYPE_FLOAT, TYPE_Q15, TYPE_Q31 } Type;

/* What the cells of one of the caller's arrays hold. CELL_OWN is the problem's Type. */
typedef enum {
    CELL_OWN,
    CELL_INT8,
    CELL_INT16,
    CELL_INT32,
    CELL_FLOAT,
    CELL_DOUBLE,
    CELL_UINT32, /* these two hold the powers of fixed point */
    CELL_UINT64
} CellType;

/* The default is NORM_NONE in floating point, and division by N both ways in fixed point.
   NORM_BLOCK is NORM_NONE times a power of two that the function returns. */
typedef enum { NORM_DEFAULT, NORM_NONE, NORM_BACKWARD, NORM_ORTHO, NORM_FORWARD, NORM_BLOCK } Norm;

/* DCT, DST and MDCT have only the default layout. */
typedef enum {
    LAYOUT_DEFAULT,
    LAYOUT_INTERLEAVED,
    LAYOUT_SPLIT,
    LAYOUT_PACKED,
    LAYOUT_HALFCOMPLEX,
    LAYOUT_PADDED
} Layout;

/* The command line's word for each value above, ended by NULL. A default has "". */
extern const char *const transform_words[];
extern const char *const type_words[];
extern const char *const cell_type_words[]; /* of those that an option can name */
extern const char *const norm_words[];
extern const char *const layout_words[];

/* Indices first..last of what the function reads (--inputs) or writes (--bins), whichever its
   direction. They count complex samples and bins for the DFTs, and array cells otherwise. */
typedef struct {
    bool given;
    int first, last;
} Band;

typedef struct {
    Transform transform;
    int size;            /* the product of the lengths */
    int rank;            /* 0 counts as 1, with `size` as the length */
    int sizes[MAX_RANK]; /* as -N gives them; the last dimension is contiguous */
    Type type;
    Norm norm;
    Layout layout;
    Band inputs, bins;
    int stride, distance;        /* as the options give them; 0: not given */
    const struct Window *window; /* or NULL */
    bool inverse, batch, out_of_place;

    /* The two ends. */
    int samples[MAX_RANK]; /* that exist along each dimension; 0: all */
    CellType input_type, output_type;
    const char *scale; /* a decimal or a ratio of two, as --scale gives it; or NULL */
    int out_stride;    /* 0: not given */
    int out_distance;
    bool has_out_distance;
    bool shift, power, accumulate;

    /* Convolutions and filters. */
    int taps[MAX_RANK];            /* along each dimension; 0: as many as there are points */
    const struct Taps *fixed_taps; /* from a file; or NULL */
    bool correlate;
    bool preparing; /* the function turns the taps into the kernel */
} Problem;

static inline int problem_rank(const Problem *problem) {
    return problem->rank > 1 ? problem->rank : 1;
}

static inline int problem_length(const Problem *problem, int dimension) {
    return problem->rank > 1 ? problem->sizes[dimension] : problem->size;
}

/* As -N takes it: "480" or "32x48". */
const char *problem_size_text(const Problem *problem);

bool problem_is_fixed(const Problem *problem);

/* Bits in one array element. */
int problem_element_bits(const Problem *problem);

/* The type of the input's or the output's cells. It is CELL_OWN wherever that is the same. */
CellType problem_cell_type(const Problem *problem, bool output);

/* "int16", "float", or for CELL_OWN the problem's own word. */
const char *cell_type_name(const Problem *problem, CellType type);

/* How many arrays the input or the output has. */
static inline int problem_side_arrays(const Problem *problem, bool output) {
    return problem->layout == LAYOUT_SPLIT && !(output && problem->power) ? 2 : 1;
}

static inline bool band_has(Band band, int index) {
    return !band.given || (band.first <= index && index <= band.last);
}

#endif
