#include "method/passes.h"

#include "base/bits.h"
#include "base/pool.h"

enum { USUAL_RADIX = 16 };

static bool is_radix(int radix, int largest) {
    return radix > 1 &&
           (radix <= largest || (radix <= LARGEST_ODD_KERNEL && least_factor(radix) == radix));
}

typedef struct {
    Offers *offers;
    Choice choice;
    int largest, most;
    bool rising; /* the largest comes last, where in fixed point it averages the noise of the others
                  */
} Listing;

/* The order of the radices between the first and the last hardly matters, so there they fall. */
static void list_radices(Listing *listing, int rest) {
    Choice *choice = &listing->choice;
    int at = choice->count;
    int lowest = listing->rising && at > 0 ? choice->numbers[at - 1] : 2;
    if (at > 0 && rest >= lowest && is_radix(rest, listing->largest)) {
        Choice *whole = APPEND(listing->offers->choices, listing->offers->count);
        *whole = *choice;
        whole->numbers[whole->count++] = rest;
    }
    int highest = at > 1 && !listing->rising ? choice->numbers[at - 1]
                                             : max_of(listing->largest, LARGEST_ODD_KERNEL);
    double reach = 1;
    for (int left = listing->most - at - 2; left > 0; left--)
        reach *= max_of(listing->largest, LARGEST_ODD_KERNEL);
    for (int radix = lowest; radix <= highest && radix < rest && at + 2 <= listing->most; radix++) {
        if (rest % radix || !is_radix(radix, listing->largest) ||
            reach * radix * max_of(listing->largest, LARGEST_ODD_KERNEL) < rest)
            continue;
        choice->numbers[choice->count++] = radix;
        list_radices(listing, rest / radix);
        choice->count--;
    }
}

/* Greedy, which is near enough. */
static int fewest_passes(int size, int largest) {
    int count = 0;
    for (; size > 1; count++) {
        int radix = max_of(largest, LARGEST_ODD_KERNEL);
        while (size % radix || !is_radix(radix, largest))
            radix--;
        size /= radix;
    }
    return max_of(count, 2);
}

void passes_offer(const Form *form, const Task *task, Offers *offers) {
    int size = task->size;
    if (form_is_flat(form) || largest_factor(size) > LARGEST_ODD_KERNEL ||
        (task->transform != CDFT && task->transform != RDFT))
        return;
    Listing listing = {.offers = offers, .largest = form->largest, .rising = form->fewest};
    if (form->fewest) {
        listing.largest = max_of(form->largest, min_of(form->longest, USUAL_RADIX));
        listing.most = fewest_passes(size, listing.largest);
    } else {
        int usual = min_of(USUAL_RADIX, form->target->registers / 2);
        listing.most = fewest_passes(size, min_of(listing.largest, usual)) + (size < 1 << 13);
    }
    list_radices(&listing, size);
}

bool passes_fit(const Form *form, const Task *task, const Choice *choice) {
    int rest = task->size;
    for (int i = 0; i < choice->count; i++) {
        if (!is_radix(choice->numbers[i], form->longest) || rest % choice->numbers[i])
            return false;
        rest /= choice->numbers[i];
    }
    return rest == 1 && choice->count > 1 && !form_is_flat(form);
}

static bool is_split(const Form *form, const Task *task) {
    return form->split && !form->apart && !task->across;
}

/* Where loads part the values, the first pass has them apart too. */
static bool starts_split(const Form *form, const Task *task) {
    return is_split(form, task) && form->target->aarch64 && task->transform == CDFT;
}

int passes_first_width(const Form *form, const Task *task) {
    return task->across ? 1 : starts_split(form, task) ? form->lanes : form_width(form);
}

int passes_width(const Form *form, const Task *task) {
    return task->across ? 1 : is_split(form, task) ? form->lanes : form_width(form);
}

Passes *passes_new(const Schedule *schedule, const Task *task, const Choice *choice) {
    Passes *passes = NEW(Passes, 1);
    *passes = (Passes){.task = *task,
                       .count = choice->count,
                       .spans = {1},
                       .first_width = passes_first_width(&schedule->form, task),
                       .width = passes_width(&schedule->form, task),
                       .split = is_split(&schedule->form, task),
                       .harmonics = choice->numbers[0],
                       .pitch = choice->numbers[0],
                       .early = schedule->form.tabled && choice->count >= 4,
                       .first = task_source(task),
                       .last = task_target(task)};
    for (int i = 0; i < choice->count; i++) {
        passes->radices[i] = choice->numbers[i];
        passes->steps[i] = passes->spans[i];
        passes->spans[i + 1] = passes->spans[i] * choice->numbers[i];
    }
    return passes;
}

void passes_work_in(Passes *passes, const Form *form, const View *cells) {
    passes->middle = passes->split ? view_unzipped(cells, form) : cells;
}

void passes_work_in_buffer(Schedule *schedule, Passes *passes, int harmonics) {
    const Form *form = &schedule->form;
    const Task *task = &passes->task;
    passes->harmonics = harmonics;
    passes->pitch = harmonics > passes->width ? round_up(harmonics, passes->width) : harmonics;
    /* A kernel's points must not all fall into one set of the cache. */
    int way = form->target->way_bytes / (2 * form->element);
    int points = passes->pitch;
    for (int i = passes->count - 1; i > 0; i--) {
        bool crowded = (long long)points * (task->across ? task->items : 1) % (way / 2) == 0;
        passes->steps[i] = points + (crowded ? passes->width : 0);
        points = passes->steps[i] * passes->radices[i];
    }
    points = round_up(points, passes->width);
    passes_work_in(passes, form, schedule_buffer(schedule, task, points, false));
}

/* The harmonic that a row starts with. */
static int lowest_harmonic(const Passes *passes) {
    return passes->mean != NULL;
}

/* Between a later kernel's sample and its place among the kernel's points, both ways. */
static int sample_at(const Passes *passes, int pass, int place) {
    return passes->reversed ? reverse_bits(place, passes->radices[pass]) : place;
}

int passes_place(const Passes *passes, int sample) {
    int place = 0;
    for (int i = passes->count - 1; i >= 0; sample /= passes->radices[i--])
        place += sample_at(passes, i, sample % passes->radices[i]) * passes->steps[i];
    return place;
}

/* A harmonic in two vectors of a row is written to both, and read from the first. */
static Point locate_in_row(const Passes *passes, int item, int row, int harmonic) {
    int spare = passes->pitch - passes->harmonics;
    bool in_last = spare && harmonic >= passes->harmonics - passes->width;
    if (in_last && harmonic >= passes->pitch - passes->width)
        return view_point(passes->middle, item, row + harmonic + spare);
    Point point = view_point(passes->middle, item, row + harmonic);
    if (in_last && !passes->backward) {
        Point again = view_point(passes->middle, item, row + harmonic + spare);
        point.re = terms_joined(point.re, again.re);
        point.im = terms_joined(point.im, again.im);
    }
    return point;
}

/* The context of a sweep. */
typedef struct {
    const Passes *passes;
    int index;
    int coarse; /* from this digit of the harmonic on, the twiddles are in the coarse table */
} Pass;

static Point locate_first(const Sweep *sweep, int end, int item, int column, int slot) {
    const Passes *passes = ((const Pass *)sweep->context)->passes;
    if (end == 1 && slot < lowest_harmonic(passes))
        return view_point(passes->mean, item, column);
    if (end == 1)
        return locate_in_row(passes, item, passes_place(passes, column),
                             slot - lowest_harmonic(passes));
    return view_point(passes->first, item,
                      slot * (passes->task.size / passes->radices[0]) + column);
}

/* Above the middle, the rows that are their own mirror images only repeat themselves. */
static Point locate_bin(const Passes *passes, int item, int k) {
    int size = passes->task.size;
    if (passes->task.transform == CDFT)
        return view_point(passes->last, item, k);
    if (2 * k > size && 2 * k % passes->radices[0] == 0)
        return point_nowhere();
    return view_bin(passes->last, item, k, size);
}

/* What a later job's number says of it. */
typedef struct {
    int place;       /* of its first point in the middle view */
    int harmonic;    /* of the transform so far */
    int last_sample; /* which sample of the last kernel it belongs to */
} Digits;

static Digits digits_of(const Passes *passes, int pass, int job) {
    Digits digits = {.harmonic = lowest_harmonic(passes)};
    for (int i = 0; i < passes->count; i++) {
        if (i == pass)
            continue;
        int extent = i == 0 ? passes->pitch : passes->radices[i];
        int digit = job % extent;
        job /= extent;
        digits.place += digit * passes->steps[i];
        if (i == 0 && digit >= passes->pitch - passes->width)
            digit -= passes->pitch - passes->harmonics;
        digits.harmonic += i < pass ? digit * passes->spans[i] : 0;
        digits.last_sample = digit;
    }
    digits.last_sample = sample_at(passes, passes->count - 1, digits.last_sample);
    return digits;
}

int passes_bin(const Passes *passes, int job, int slot) {
    int last = passes->count - 1;
    return digits_of(passes, last, job).harmonic + slot * passes->spans[last];
}

/* The last twiddles would need a table as long as the data. But the share that depends on the first
   kernel's harmonic can be applied early, and with four kernels or more both tables are short. */
static long long twiddle_angle(const Passes *passes, int pass, Digits digits, int sample) {
    long long angle =
        (long long)digits.harmonic * sample * (passes->task.size / passes->spans[pass + 1]);
    long long first = digits.harmonic % passes->radices[0];
    if (passes->early && pass == 1)
        angle += first * digits.last_sample;
    else if (passes->early && pass == passes->count - 1)
        angle -= first * sample;
    return passes->task.inverse ? -angle : angle;
}

/* The share of a harmonic that the coarse table stands for. */
static int coarse_part(const Pass *pass, int harmonic) {
    return harmonic - harmonic % pass->passes->spans[pass->coarse];
}

static Point locate_later(const Sweep *sweep, int end, int item, int job, int slot) {
    const Pass *own = sweep->context;
    const Passes *passes = own->passes;
    int pass = own->index;
    Digits digits = digits_of(passes, pass, job);
    if (end == 1 && pass == passes->count - 1)
        return locate_bin(passes, item, digits.harmonic + slot * passes->spans[pass]);
    int place = digits.place + (end ? slot : sample_at(passes, pass, slot)) * passes->steps[pass];
    Point point = view_point(end == 0 && pass == 0 ? passes->first : passes->middle, item, place);
    digits.harmonic -= coarse_part(own, digits.harmonic);
    return end ? point
               : point_turned(point, twiddle_angle(passes, pass, digits, slot), passes->task.size);
}

static Number coarse_twiddle(const Sweep *sweep, int job, int which) {
    const Pass *pass = sweep->context;
    const Passes *passes = pass->passes;
    long long angle = (long long)coarse_part(pass, digits_of(passes, pass->index, job).harmonic) *
                      (1 + which / 2);
    Phasor twiddle = phasor_of(sweep->inverse ? -angle : angle, passes->spans[pass->index + 1]);
    return which % 2 ? twiddle.im : twiddle.re;
}

static void turn_further(Graph *graph, const Sweep *sweep, Complex *x, const Constant *twiddles) {
    graph_step(graph, "twiddle", "", 0, PHASE_NONE);
    for (int slot = 1; slot < sweep->slots[0]; slot++, twiddles += 2)
        x[slot] = complex_turn(graph, twiddles, x[slot]);
}

/* The first digit of the harmonic that a pass's twiddles depend on. */
static int first_digit(const Passes *passes, int pass) {
    return passes->early && pass == passes->count - 1;
}

/* The digit at which to part the twiddles into two tables; the pass itself, for one table. */
static int coarse_digit(const Form *form, const Passes *passes, int pass) {
    const int *spans = passes->spans;
    int first = first_digit(passes, pass);
    int best = pass;
    if (!form->nests || !form->tabled || passes->task.size <= LARGEST_WITH_ONE_TABLE ||
        spans[pass + 1] / spans[first] <= LONGEST_TABLE)
        return best;
    for (int digit = pass - 1; digit > first; digit--)
        if (spans[digit] / spans[first] + spans[pass] / spans[digit] <
            spans[best] / spans[first] + spans[pass] / spans[best])
            best = digit;
    return best;
}

/* A later job's loops are the digits of its place. Those of the first are the digits of a column,
   in the opposite order. */
static void set_job_loops(Sweep *sweep, const Pass *pass) {
    const Passes *passes = pass->passes;
    int last = passes->count - 1;
    bool columns = pass->index == 0 && !passes->presorted;
    const View *source = pass->index == 0 ? passes->first : passes->middle;
    if (source->even != EVEN || sweep->views[1]->even != EVEN ||
        (pass->index == last && passes->task.transform != CDFT))
        return;
    Loop *loops = NEW(Loop, last);
    for (int turn = 0; turn <= last; turn++) {
        int i = columns ? last - turn : turn;
        if (i == pass->index)
            continue;
        Loop *loop = &loops[sweep->job_loop_count++];
        loop->count = i == 0 ? passes->pitch : passes->radices[i];
        loop->listed = i == 0 && pass->index == last && passes->pitch != passes->harmonics;
        if (i < pass->index && i >= first_digit(passes, pass->index))
            loop->tables = i < pass->coarse ? FINE_TABLE : COARSE_TABLE;
        if (passes->early && pass->index == 1 && i == last)
            loop->tables = FINE_TABLE;
    }
    sweep->job_loops = loops;
}

static Sweep pass_of(Schedule *schedule, const Passes *passes, int pass, int copies) {
    int radix = passes->radices[pass];
    const Pass *context = KEPT(Pass, passes, pass, coarse_digit(&schedule->form, passes, pass));
    Sweep sweep = {
        .purpose = schedule->costing
                       ? NULL
                       : pool_format("%skernels of %d points", pass ? "twiddles and " : "", radix),
        .backward = passes->backward,
        .unzipped = passes->split && (pass > 0 || starts_split(&schedule->form, &passes->task)),
        .slots = {copies * radix,
                  copies * (pass ? radix : lowest_harmonic(passes) + passes->harmonics)},
        .views = {pass ? passes->middle : passes->first,
                  pass < passes->count - 1 ? passes->middle : passes->last},
        .context = context,
        .copies = copies};
    if (!schedule->costing)
        set_job_loops(&sweep, context);
    if (context->coarse < pass) {
        sweep.kernel = turn_further;
        sweep.constant_count = sweep.coarse_count = 2 * (radix - 1);
        sweep.constant = coarse_twiddle;
    }
    Transform transform = pass ? CDFT : passes->mean ? RDFT : passes->task.transform;
    schedule_kernel(schedule, &sweep, task_child(&passes->task, transform, radix, NULL, NULL));
    return sweep;
}

Sweep passes_first(Schedule *schedule, const Passes *passes, int copies) {
    Sweep sweep = pass_of(schedule, passes, 0, copies);
    int columns = passes->task.size / passes->radices[0];
    sweep.jobs = columns;
    sweep.locate = locate_first;
    sweep.load.transposed = passes->width > 1 ? copies * passes->pitch : 0;
    sweep.load.shuffles = passes->split && !sweep.unzipped ? sweep.load.transposed : 0;
    sweep.load.misaligned = columns % passes->first_width ? sweep.slots[0] : 0;
    sweep.load.steps[0] = columns;
    sweep.load.steps[1] = 1;
    sweep.load.live = passes->radices[0];
    return sweep;
}

Sweep passes_later(Schedule *schedule, const Passes *passes, int pass) {
    Sweep sweep = pass_of(schedule, passes, pass, 1);
    int radix = passes->radices[pass];
    int size = passes->task.size;
    bool last = pass == passes->count - 1;
    sweep.jobs = pass ? size / radix / passes->radices[0] * passes->pitch : size / radix;
    sweep.locate = locate_later;
    sweep.load.twiddles = pass == 0 ? 0 : radix - (passes->early && pass == 1 ? 0 : 1);
    sweep.load.broadcast = passes->task.across || (passes->early && last);
    sweep.load.table = (double)passes->spans[pass + 1] / size / passes->task.items;
    if (sweep.coarse_count) {
        sweep.load.twiddles *= 2;
        sweep.load.table *=
            0.5 * passes->spans[((const Pass *)sweep.context)->coarse] / passes->spans[pass];
    }
    sweep.load.steps[0] = passes->steps[pass];
    sweep.load.steps[1] = last ? passes->spans[pass] : passes->steps[pass];
    sweep.load.misaligned = last && passes->spans[pass] % passes->width ? radix : 0;
    if (pass > 0 && !last && passes->task.items == max_of(passes->task.across, 1))
        sweep.blocks = passes->radices[passes->count - 1];
    sweep.load.cached = sweep.blocks && pass > 1 ? sweep.blocks : 1;
    /* The upper half of a real signal's bins are stored backward. */
    if (last && passes->task.transform == RDFT && passes->width > 1) {
        sweep.load.shuffles = radix / 2;
        sweep.load.misaligned = radix;
        int mirrored_rows = 2 - passes->radices[0] % 2;
        sweep.load.ragged = radix / 2.0 * mirrored_rows * passes->width / passes->pitch;
    }
    if (passes->pitch < passes->width)
        sweep.load.shuffles = 2 * radix;
    return sweep;
}

void passes_run(Schedule *schedule, const Passes *passes, const Sweep *first, int first_count) {
    schedule_need_roots(schedule, passes->task.size);
    for (int i = 0; i < passes->count; i++) {
        int pass = passes->backward ? passes->count - 1 - i : i;
        if (pass > 0 || passes->presorted)
            schedule_sweep(schedule, &passes->task, passes_later(schedule, passes, pass));
        for (int j = 0; pass == 0 && j < first_count; j++)
            schedule_sweep(schedule, &passes->task, first[j]);
    }
}
