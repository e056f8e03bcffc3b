/* Times contenders for one problem against each other, in one process. bench.py runs it:

       harness race PROBLEM SECONDS [KIND IN_PLACE ARGUMENT WORK_CELLS INPUT RESULT]...
       harness plan PROBLEM SECONDS KIND IN_PLACE WISDOM
       harness takes PROBLEM IN_PLACE PLUGIN
       harness about

   PROBLEM is TRANSFORM INVERSE SIZE COLUMNS BATCH CELLS, with SIZE as -N takes it and the cells of
   the longest array.
   A contender reads the file INPUT, and its result goes to the file RESULT for the caller to
   check. A line for each contender gives the nanoseconds for one call, and a note.
   `plan` makes the wisdom that FFTW needs in a race, `takes` says whether a plug-in can do the
   problem, and `about` names FFTW's build.

   The contenders take turns in short bursts, so that all meet the same clock rate and load, and
   the figure is a low quantile of the samples. All cycle through the same few arrays: on a
   single small one, in-place calls would wait for each other while out-of-place calls overlap. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "contender.h"

enum { LINE = 64, CYCLED_BYTES = 8192, MAX_ARRAYS = 16 };
enum { MAX_SAMPLES = 1 << 16, BURST_SAMPLES = 8, SAMPLE_NANOSECONDS = 20000, MIN_BURSTS = 4 };
enum { BURST_NANOSECONDS = 1000000 };
enum { FIXED_ARGUMENTS = 9, ARGUMENTS_EACH = 6, PLAN_ARGUMENTS = 3 };

typedef struct {
    Contender contender;
    Real *input;
    int passes, sample_count;
    double samples[MAX_SAMPLES];
} Entry;

static void require(bool condition, const char *problem, const char *subject) {
    if (!condition) {
        (void)fprintf(stderr, "harness: %s %s\n", problem, subject);
        exit(EXIT_FAILURE);
    }
}

static int integer(const char *text) {
    return (int)strtol(text, NULL, 10);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* The least time between two readings of the clock. */
static double clock_cost(void) {
    double least = INFINITY;
    for (int i = 0; i < 1000; i++) {
        double start = now();
        least = fmin(least, now() - start);
    }
    return least;
}

static void read_size(Problem *problem, char *text) {
    problem->points = 1;
    do {
        problem->size = problem->lengths[problem->rank++] = (int)strtol(text, &text, 10);
        problem->points *= problem->size;
    } while (*text++ == 'x' && problem->rank < MOST_AXES);
}

/* Outputs lie half a page from their inputs, so that no store seems to alias the next load. */
static void allocate_arrays(Problem *problem, int cells) {
    size_t each = (size_t)problem->points * (is(problem, "cdft") || is(problem, "mdct") ? 2 : 1);
    size_t count = problem->batch ? (size_t)problem->batch : 1;
    size_t arrays = CYCLED_BYTES / (each * count * sizeof(Real));
    arrays = arrays < 1 ? 1 : arrays > MAX_ARRAYS ? MAX_ARRAYS : arrays;
    size_t stride = ((size_t)cells * sizeof(Real) / LINE + 1) * LINE;
    size_t side = (arrays * stride + PAGE - 1) / PAGE * PAGE + PAGE / 2;
    problem->arrays = (int)arrays;
    problem->stride = (int)(stride / sizeof(Real));
    problem->in = aligned_alloc(PAGE, 2 * side);
    require(problem->in, "no memory for", "the arrays");
    memset(problem->in, 0, 2 * side);
    problem->out = problem->in + side / sizeof(Real);
}

static bool open_kind(Contender *contender, const Problem *problem, const char *kind,
                      const char *argument, int work_cells) {
    if (strcmp(kind, "code") == 0 || strcmp(kind, "code-split") == 0)
        return open_code(contender, problem, argument, strcmp(kind, "code") != 0,
                         (size_t)work_cells);
    if (strcmp(kind, "fftw") == 0 || strcmp(kind, "fftw-scalar") == 0)
        return open_fftw(contender, problem, argument, strcmp(kind, "fftw") == 0);
    if (strcmp(kind, "av_tx") == 0)
        return open_av_tx(contender, problem);
    if (strcmp(kind, "plugin") == 0)
        return open_plugin(contender, problem, argument);
    return strcmp(kind, "kiss") == 0 && open_kiss(contender, problem);
}

/* Nanoseconds for some passes over fresh input. */
static double sample(const Entry *entry, const Problem *problem, int passes) {
    for (ptrdiff_t i = 0; i < problem->arrays; i++)
        memcpy(problem->in + i * problem->stride, entry->input,
               (size_t)entry->contender.cells * sizeof(Real));
    double start = now();
    entry->contender.run(&entry->contender, problem, passes);
    return now() - start;
}

static void open_entry(Entry *entry, const Problem *problem, char **arguments) {
    Contender *contender = &entry->contender;
    const char *path = arguments[4];
    contender->out = integer(arguments[1]) ? problem->in : problem->out;
    contender->note = "";
    require(open_kind(contender, problem, arguments[0], arguments[2], integer(arguments[3])),
            "cannot set up", arguments[0]);

    FILE *file = fopen(path, "rb");
    entry->input = calloc((size_t)problem->stride, sizeof(Real));
    require(file && entry->input, "cannot read", path);
    size_t cells = fread(entry->input, sizeof(Real), (size_t)problem->stride, file);
    require(fclose(file) == 0, "cannot read", path);
    contender->cells = (int)cells;
    memset(problem->out, 0, cells * sizeof(Real));
    sample(entry, problem, 1);
    file = fopen(arguments[5], "wb");
    require(file && fwrite(contender->out, sizeof(Real), cells, file) == cells && fclose(file) == 0,
            "cannot write", arguments[5]);
}

/* Each pass in place multiplies the data by up to the root of 4 N in each dimension. The input is
   tiny, which leaves a float 160 binary orders to grow through. */
static void choose_passes(Entry *entry, const Problem *problem) {
    double finite = BY_TYPE(160, 900) / (log2(pow(4, problem->rank) * problem->points) / 2);
    double once = fmin(sample(entry, problem, 1), sample(entry, problem, 1));
    entry->passes = (int)fmin(finite, ceil(SAMPLE_NANOSECONDS / fmax(once, 1)));
    sample(entry, problem, entry->passes);
    for (int i = 0; i < entry->contender.cells; i++)
        require(isfinite(entry->contender.out[i]), "the data did not stay finite in",
                problem->transform);
}

/* The first sample only brings the code and its tables back into the caches. */
static void burst(Entry *entry, const Problem *problem) {
    sample(entry, problem, entry->passes);
    double end = now() + BURST_NANOSECONDS;
    for (int i = 0; i < BURST_SAMPLES && entry->sample_count < MAX_SAMPLES; i++) {
        entry->samples[entry->sample_count++] = sample(entry, problem, entry->passes);
        if (now() > end)
            break;
    }
}

static int compare(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double tenth_percentile(Entry *entry) {
    qsort(entry->samples, (size_t)entry->sample_count, sizeof(double), compare);
    return entry->samples[entry->sample_count / 10];
}

static void race(const Problem *problem, double seconds, char **arguments, ptrdiff_t count) {
    Entry *entries = calloc((size_t)count, sizeof(Entry));
    require(entries, "no memory for", "the samples");
    for (ptrdiff_t i = 0; i < count; i++) {
        open_entry(&entries[i], problem, arguments + i * ARGUMENTS_EACH);
        choose_passes(&entries[i], problem);
    }

    double end = now() + seconds * 1e9;
    for (int round = 0; round < MIN_BURSTS || now() < end; round++)
        for (ptrdiff_t i = 0; i < count; i++)
            burst(&entries[i], problem);

    double overhead = clock_cost();
    for (Entry *entry = entries; entry < entries + count; entry++) {
        printf("%.3f %s\n", (tenth_percentile(entry) - overhead) / entry->passes / problem->arrays,
               entry->contender.note);
        free(entry->input);
    }
    free(entries);
}

static void plan(const Problem *problem, double seconds, char **arguments) {
    Contender contender = {.out = integer(arguments[1]) ? problem->in : problem->out};
    bool simd = strcmp(arguments[0], "fftw") == 0;
    require(plan_fftw(&contender, problem, arguments[2], simd, seconds), "cannot plan",
            arguments[2]);
}

static bool takes(const Problem *problem, char **arguments) {
    Contender contender = {.out = integer(arguments[0]) ? problem->in : problem->out};
    return open_plugin(&contender, problem, arguments[1]);
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "about") == 0)
        return puts(fftw_build()) < 0;
    int rest = argc - FIXED_ARGUMENTS;
    bool plans = rest == PLAN_ARGUMENTS && strcmp(argv[1], "plan") == 0;
    bool asks = rest == 1 && strcmp(argv[1], "takes") == 0;
    require(plans || asks || (rest > 0 && rest % ARGUMENTS_EACH == 0), "is run by", "bench.py");
    Problem problem = {.transform = argv[2],
                       .inverse = integer(argv[3]),
                       .columns = integer(argv[5]),
                       .batch = integer(argv[6])};
    read_size(&problem, argv[4]);
    allocate_arrays(&problem, integer(argv[7]));
    double seconds = strtod(argv[8], NULL);
    if (asks)
        (void)puts(takes(&problem, argv + FIXED_ARGUMENTS - 1) ? "yes" : "no");
    else if (plans)
        plan(&problem, seconds, argv + FIXED_ARGUMENTS);
    else
        race(&problem, seconds, argv + FIXED_ARGUMENTS, rest / ARGUMENTS_EACH);
    free(problem.in);
    return EXIT_SUCCESS;
}
