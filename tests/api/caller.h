/* What the callers share. A caller is linked once to a library and once to generated code, and
   prints records that the tests compare. `real` is its element type. */
#ifndef AMQFT_TESTS_API_CALLER_H
#define AMQFT_TESTS_API_CALLER_H

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 \
                 : ((void)fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

enum { THREADS = 4, ROUNDS = 10 };

static uint64_t state = 1;

static int below(int limit) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)((state >> 33) % (uint64_t)limit);
}

/* Random cells that end where their block does, and are aligned only as one cell is. */
static real *noise(size_t cells) {
    real *block = malloc((cells + 1) * sizeof(real));
    EXPECT(block);
    for (size_t i = 0; i <= cells; i++)
        block[i] = (real)(below(2001) - 1000) / 1000;
    return block + 1;
}

static real *copy_of(const real *x, size_t cells) {
    return memcpy(noise(cells), x, cells * sizeof(real));
}

static void drop(real *x) {
    free(x - 1);
}

/* A line of its own: the label, a colon and the numbers. */
static void record(const char *label, const real *x, size_t cells) {
    printf("%s:", label);
    for (size_t i = 0; i < cells; i++)
        printf(" %.17g", (double)x[i]);
    printf("\n");
}

typedef struct {
    void (*transform)(void *plan, real *in, real *out);
    void *plan;
    size_t cells;
    real *in, *out, *expected;
} Task;

static void *repeat(void *data) {
    Task *task = data;
    for (int round = 0; round < ROUNDS; round++) {
        task->transform(task->plan, task->in, task->out);
        EXPECT(memcmp(task->out, task->expected, task->cells * sizeof(real)) == 0);
    }
    return NULL;
}

/* Several threads run one plan, each on its own arrays, and must get what one thread gets. */
static inline void share(const char *label, Task common) {
    Task tasks[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        tasks[i] = common;
        tasks[i].in = noise(common.cells);
        tasks[i].out = noise(common.cells);
        common.transform(common.plan, tasks[i].in, tasks[i].out);
        tasks[i].expected = copy_of(tasks[i].out, common.cells);
    }
    for (int i = 0; i < THREADS; i++)
        EXPECT(pthread_create(&threads[i], NULL, repeat, &tasks[i]) == 0);
    for (int i = 0; i < THREADS; i++) {
        EXPECT(pthread_join(threads[i], NULL) == 0);
        record(label, tasks[i].out, common.cells);
        drop(tasks[i].in);
        drop(tasks[i].out);
        drop(tasks[i].expected);
    }
}

#endif
