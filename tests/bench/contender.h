/* One way to compute the problem that a run of the harness times. */
#ifndef AMQFT_BENCH_CONTENDER_H
#define AMQFT_BENCH_CONTENDER_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* The harness is compiled once for each type. */
#ifdef SINGLE
typedef float Real;
#define BY_TYPE(in_float, in_double) in_float
#else
typedef double Real;
#define BY_TYPE(in_float, in_double) in_double
#endif

enum { PAGE = 4096, MOST_AXES = 4 };

/* All contenders work in the same memory: `arrays` inputs that lie `stride` elements apart, and
   as many outputs for those that work out of place. */
typedef struct {
    const char *transform; /* cdft, rdft, dct2, ... */
    bool inverse;
    int rank, lengths[MOST_AXES];
    int size;     /* the last length */
    int points;   /* their product */
    bool columns; /* the transforms of the batch lie side by side */
    int batch;    /* transforms in each array; 0 for a single one without a count */
    int arrays, stride;
    Real *in, *out;
} Problem;

static inline bool is(const Problem *problem, const char *transform) {
    return strcmp(problem->transform, transform) == 0;
}

typedef struct Contender Contender;
struct Contender {
    /* Transforms every array in turn, `passes` times over. */
    void (*run)(const Contender *contender, const Problem *problem, int passes);
    void (*function)(void);
    void *plan; /* of generated code, its work area */
    Real *out;  /* the problem's `in` or its `out` */
    int cells;  /* of one array */
    const char *note;
};

/* Defines a `run` whose loop holds nothing but the call, which sees `in` and `out`. */
#define DEFINE_RUN(name, call) \
    static void name(const Contender *contender, const Problem *problem, int passes) { \
        const Contender c = *contender; \
        const Problem p = *problem; \
        for (int pass = 0; pass < passes; pass++) \
            for (ptrdiff_t i = 0; i < p.arrays; i++) { \
                Real *in = p.in + i * p.stride, *out = c.out + i * p.stride; \
                (void)out; \
                call; \
            } \
    }

/* Each sets `run` and what it needs, or returns false if it cannot do the problem. */
bool open_code(Contender *contender, const Problem *problem, const char *path, bool split,
               size_t work_cells);
bool open_fftw(Contender *contender, const Problem *problem, const char *wisdom, bool simd);
bool open_av_tx(Contender *contender, const Problem *problem);
bool open_kiss(Contender *contender, const Problem *problem);
bool open_plugin(Contender *contender, const Problem *problem, const char *path);

/* What a plug-in defines: a shared library for each type, which bench.py takes with --peer. It
   computes what FFTW does, in the same layout, and returns false for a problem that it cannot do.
   mkl.c is an example. */
bool open_peer(Contender *contender, const Problem *problem);

/* Saves the wisdom that open_fftw() needs, with at most `seconds` for FFTW_PATIENT. */
bool plan_fftw(Contender *contender, const Problem *problem, const char *wisdom, bool simd,
               double seconds);

/* The version of FFTW, with the instruction sets that it was built for. */
const char *fftw_build(void);

#endif
