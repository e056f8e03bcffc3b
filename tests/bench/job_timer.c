/* Times libraries that each define job(in, out, count) against each other. jobs.py runs it:

       job_timer SECONDS COUNT [LIBRARY INPUT OUTPUT]...

   OUTPUT is a file with the array's first contents, and is left with those after one call. A line
   for each library gives the nanoseconds of a call: the tenth percentile of turns taken in order.
 */
#include <dlfcn.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PAGE = 4096, MOST_BYTES = 1 << 20, MOST_JOBS = 16, MOST_SAMPLES = 1 << 14 };
enum { SAMPLE_NANOSECONDS = 20000, BURST = 8 };

typedef struct {
    void (*job)(const void *in, void *out, size_t count);
    size_t bytes[2];
    int passes;
    char input[MOST_BYTES];
    double samples[MOST_SAMPLES];
} Entry;

/* Half a page apart, so that no store seems to alias the next load. */
static char memory[2 * MOST_BYTES + PAGE] __attribute__((aligned(PAGE)));
static char *const in = memory, *const out = memory + MOST_BYTES + PAGE / 2;
static size_t count;

static void require(int condition, const char *subject) {
    if (!condition) {
        (void)fprintf(stderr, "job_timer: cannot use %s\n", subject);
        exit(EXIT_FAILURE);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static size_t load(const char *path, char *array) {
    FILE *file = fopen(path, "rb");
    require(file != NULL, path);
    size_t bytes = fread(array, 1, MOST_BYTES, file);
    require(fclose(file) == 0 && bytes < MOST_BYTES, path);
    return bytes;
}

static double sample(const Entry *entry) {
    double start = now();
    for (int pass = 0; pass < entry->passes; pass++)
        entry->job(in, out, count);
    return (now() - start) / entry->passes;
}

static void open_entry(Entry *entry, char **paths) {
    void *library = dlopen(paths[0], RTLD_NOW | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, "job") : NULL;
    require(symbol != NULL, paths[0]);
    memcpy(&entry->job, &symbol, sizeof symbol);
    entry->bytes[0] = load(paths[1], entry->input);
    entry->bytes[1] = load(paths[2], out);
    memcpy(in, entry->input, entry->bytes[0]);
    entry->passes = 1;
    sample(entry);
    FILE *file = fopen(paths[2], "wb");
    require(file && fwrite(out, 1, entry->bytes[1], file) == entry->bytes[1] && fclose(file) == 0,
            paths[2]);
    entry->passes = 2 * BURST;
    entry->passes = 1 + (int)(SAMPLE_NANOSECONDS / sample(entry));
}

static int compare(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

int main(int argc, char **argv) {
    static Entry entries[MOST_JOBS];
    ptrdiff_t jobs = argc / 3 - 1;
    require(argc % 3 == 0 && jobs > 0 && jobs <= MOST_JOBS, "these arguments");
    count = strtoul(argv[2], NULL, 10);
    for (ptrdiff_t i = 0; i < jobs; i++)
        open_entry(&entries[i], argv + 3 + 3 * i);
    size_t taken = 0;
    for (double end = now() + 1e9 * strtod(argv[1], NULL);
         !taken || (taken < MOST_SAMPLES && now() < end); taken += BURST)
        for (Entry *entry = entries; entry < entries + jobs; entry++) {
            memcpy(in, entry->input, entry->bytes[0]);
            memset(out, 0, entry->bytes[1]);
            sample(entry); /* brings the code and its tables back into the caches */
            for (size_t i = 0; i < BURST; i++)
                entry->samples[taken + i] = sample(entry);
        }
    for (Entry *entry = entries; entry < entries + jobs; entry++) {
        qsort(entry->samples, taken, sizeof(double), compare);
        printf("%.3f\n", entry->samples[taken / 10]);
    }
    return EXIT_SUCCESS;
}
