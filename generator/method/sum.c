#include "method/sum.h"

#include "base/bits.h"
#include "base/pool.h"

enum { CHAINS = 4 }; /* of a real sum, so that its additions need not wait for each other */

/* The context of a sweep, whose items are `runs` for each of the sum's. It reads a sample and the
   kernel's point for each term, and then any total so far. It writes the total, and then each
   sample that moves. */
typedef struct {
    Sum sum;
    int first, terms, runs;
    const View *before, *after; /* the totals; the first is NULL in the first run */
} Run;

static int reads_of(const Run *run) {
    return 1 + storage_reads(run->sum.kernel);
}

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    const Run *run = sweep->context;
    const Sum *sum = &run->sum;
    int first = run->first + item % run->runs * run->terms;
    item /= run->runs;
    if (end)
        return slot ? sum->moved(sum, item, job, first + slot - 1)
                    : view_point(run->after, item, job);
    int term = slot / reads_of(run);
    int which = slot % reads_of(run);
    if (term == run->terms)
        return view_point(run->before, item, job);
    return which ? storage_read(sum->kernel, item, job % sum->kernel->jobs, first + term, which - 1)
                 : sum->sample(sum, item, job, first + term);
}

static void add_terms(Graph *graph, const Sweep *sweep, Complex *x, const Constant *none) {
    (void)none;
    const Run *run = sweep->context;
    int chains = run->sum.kernel->packing == PACKED_REAL && run->terms >= 2 * CHAINS ? CHAINS : 1;
    Products sums[CHAINS] = {0};
    const Complex *next = x;
    Complex *samples = NEW(Complex, run->terms);
    for (int term = 0; term < run->terms; term++, next += reads_of(run)) {
        samples[term] = *next;
        products_add(graph, run->sum.kernel, &sums[term % chains], *next, next + 1);
    }
    for (; chains > 1; chains /= 2)
        for (int i = 0; i < chains / 2; i++)
            sums[i].direct = complex_add(graph, sums[i].direct, sums[i + chains / 2].direct);
    Complex total = products_total(graph, *sums);
    x[0] = run->before ? complex_add(graph, total, *next) : total;
    if (run->sum.moved)
        memcpy(x + 1, samples, (size_t)run->terms * sizeof *x);
    pool_free(samples);
}

static void add_run(Schedule *schedule, Task task, Run run) {
    enum { LIVE = 4 };
    const Sum *sum = &run.sum;
    if (!run.runs)
        return;
    ENSURE(run.after);
    task_repeat(&task, run.runs, false);
    bool real = sum->kernel->packing == PACKED_REAL;
    /* What moves must be read just once, so its vectors may not overlap. */
    bool in_place = sum->moved || (run.before && run.before->home == run.after->home);
    const View *source = in_place ? run.after : sum->source;
    Sweep sweep = {.purpose = sum->purpose,
                   .jobs = sum->jobs,
                   .job_loops = KEPT(Loop, .count = sum->jobs),
                   .job_loop_count = sum->source->even == EVEN && run.after->even == EVEN,
                   .real = real,
                   .unzipped = sum->kernel->packing == PACKED_UNZIPPED,
                   .aside = true,
                   .slots = {run.terms * reads_of(&run) + (run.before != NULL),
                             1 + (sum->moved ? run.terms : 0)},
                   .locate = locate,
                   .views = {source, run.after},
                   .context = COPY_OF(Run, &run),
                   .kernel = add_terms,
                   .load = {.operations.turns = 1,
                            .live = LIVE,
                            .misaligned = sum->shuffles ? run.terms : 0,
                            .real = real,
                            .streams = true}};
    /* Unrolled code shuffles where loops would load. */
    sweep.load.shuffles = schedule->form.looped ? 0 : sum->shuffles * run.terms;
    products_charge(&sweep.load, &schedule->form, sum->kernel, run.terms);
    schedule_sweep(schedule, &task, sweep);
}

int sum_longest(const Form *form, bool real) {
    return (form->lanes == 1 ? 8 : 16) * (real ? 2 : 1);
}

void sum_products(Schedule *schedule, const Task *task, Sum sum) {
    const Form *form = &schedule->form;
    bool real = sum.kernel->packing == PACKED_REAL;
    int terms = sum.kernel->slots;
    if (terms <= sum_longest(form, real) || !form->looped) {
        add_run(schedule, *task, (Run){sum, 0, terms, 1, NULL, sum.target});
        return;
    }
    const View *total = schedule_buffer(schedule, task, sum.jobs, real);
    if (sum.kernel->packing == PACKED_UNZIPPED)
        total = view_unzipped(total, form);
    int length = sum_longest(form, real) / 2;
    int first = (terms - 1) % length + 1;
    add_run(schedule, *task, (Run){sum, 0, first, 1, NULL, total});
    add_run(schedule, *task, (Run){sum, first, length, (terms - first) / length - 1, total, total});
    add_run(schedule, *task, (Run){sum, terms - length, length, 1, total, sum.target});
}
