/* Runs the steps on bounds in place of numbers, and sees which stores feed which loads.

   In a part, each lane is a linear form in the cells that the part loads. Cells are taken in pairs,
   with a bound for each and one for their modulus; a twiddle then does not widen the range. */
#include <limits.h>
#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "lanes/step.h"

typedef struct {
    int pair;
    double weights[2];
} Share;

/* A run of the analysis's shares, by ascending pair. */
typedef struct {
    int first, count;
} Form;

typedef struct {
    double bound, modulus; /* the latter is kept in the even cell of a pair */
    int writer;            /* the last store, or CALLER */
    const Form *stored;    /* what the running part has stored here */
} CellState;

typedef struct {
    LaneStep *step;
    int parent;      /* towards the first access of its home */
    bool read;       /* a store: a load reads one of its cells. A load: it reads a stored cell. */
    int stage, tier; /* a tier is known by its first stage */
    int oldest, newest; /* of the stages that wrote what a load reads; the input's is -1 */
} Access;

typedef struct {
    LaneProgram *program;
    int *starts; /* each array's first cell, which is even */
    CellState *cells;
    Access *accesses;
    Share *shares;
    Form *forms;
    int *touched; /* the cells that the running part has stored */
    int entry;    /* a load that takes values into the running tier, or CALLER */
    int access_count, share_count, touched_count;
} Analysis;

static int root(Access *accesses, int at) {
    while (accesses[at].parent != at)
        at = accesses[at].parent = accesses[accesses[at].parent].parent;
    return at;
}

/* Puts an access in the home of another, if there is one, and returns that home. */
static int join(Access *accesses, int access, int other) {
    if (other != CALLER)
        accesses[root(accesses, access)].parent = root(accesses, other);
    return root(accesses, access);
}

static int stage_of(const Analysis *analysis, int writer) {
    return writer == CALLER ? -1 : analysis->accesses[writer].stage;
}

/* x a + y b */
static Form combine(Analysis *analysis, double x, Form a, double y, Form b) {
    analysis->shares =
        pool_reserve(analysis->shares, (size_t)analysis->share_count + (size_t)(a.count + b.count),
                     sizeof(Share));
    Form result = {analysis->share_count, 0};
    const Share *p = &analysis->shares[a.first], *q = &analysis->shares[b.first];
    const Share *p_end = p + a.count, *q_end = q + b.count;
    for (; p < p_end || q < q_end; result.count++) {
        Share share = {q == q_end || (p < p_end && p->pair < q->pair) ? p->pair : q->pair, {0, 0}};
        bool from_p = p < p_end && p->pair == share.pair;
        bool from_q = q < q_end && q->pair == share.pair;
        for (int k = 0; k < 2; k++)
            share.weights[k] = (from_p ? x * p->weights[k] : 0) + (from_q ? y * q->weights[k] : 0);
        p += from_p;
        q += from_q;
        analysis->shares[analysis->share_count++] = share;
    }
    return result;
}

static double length(double x, double y) {
    return sqrt(x * x + y * y);
}

/* The most that two forms reach as the parts of a complex number. */
static double reach(Analysis *analysis, Form re, Form im) {
    /* These two have the same pairs. */
    Form upper = im.count ? combine(analysis, 1, re, 0, im) : re;
    Form lower = combine(analysis, 0, re, 1, im);
    double total = 0;
    for (int i = 0; i < upper.count; i++) {
        const double *u = analysis->shares[upper.first + i].weights;
        const double *v = analysis->shares[lower.first + i].weights;
        const CellState *cells = &analysis->cells[2 * analysis->shares[upper.first + i].pair];
        double norm = (length(u[0] + v[1], v[0] - u[1]) + length(u[0] - v[1], v[0] + u[1])) / 2;
        total += fmin(norm * cells[0].modulus,
                      length(u[0], v[0]) * cells[0].bound + length(u[1], v[1]) * cells[1].bound);
    }
    analysis->share_count = im.count ? upper.first : lower.first;
    return total;
}

static Form load(Analysis *analysis, int access, int cell) {
    const CellState *state = &analysis->cells[cell];
    Access *accesses = analysis->accesses;
    ENSURE(!state->stored);
    int stage = stage_of(analysis, state->writer);
    accesses[access].oldest = min_of(accesses[access].oldest, stage);
    accesses[access].newest = max_of(accesses[access].newest, stage);
    if (stage < accesses[access].tier)
        accesses[access].step->enters = true;
    if (state->writer != CALLER) {
        accesses[access].read = accesses[state->writer].read = true;
        join(accesses, access, state->writer);
        if (stage < accesses[access].tier)
            analysis->entry = join(accesses, access, analysis->entry);
    }
    *APPEND(analysis->shares, analysis->share_count) = (Share){cell / 2, {1 - cell % 2, cell % 2}};
    return (Form){analysis->share_count - 1, 1};
}

static Form evaluate(Analysis *analysis, const LaneStep *step, int lanes, int round, int lane) {
    const Form none = {0, 0}, *forms = analysis->forms;
    int a = step->a * lanes, b = step->b * lanes, from = step->pattern.from[lane];
    double sign = lane % 2 ? 1 : -1; /* of the other lane in a product with i */
    switch (step->op) {
    case LANE_SHUFFLE:
        return forms[(from < lanes ? a : b) + from % lanes];
    case LANE_ADD:
        return combine(analysis, 1, forms[a + lane],
                       (step->turn < 2 ? 1 : -1) * (step->turn % 2 ? sign : 1),
                       forms[b + (lane ^ (step->turn % 2))]);
    case LANE_MUL:
        return combine(analysis, number_to_double(constant_at(step->constant, round, lane)),
                       forms[a + lane], 0, none);
    case LANE_ROTATE:
        return combine(analysis, number_to_double(constant_at(step->constant, round, lane & ~1)),
                       forms[a + lane],
                       sign * number_to_double(constant_at(step->constant, round, lane | 1)),
                       forms[a + (lane ^ 1)]);
    case LANE_STORE:
        return forms[a + lane];
    default:
        return none;
    }
}

/* The new limits are all worked out from the old ones, before any is set. */
static void commit(Analysis *analysis) {
    const Form none = {0, 0};
    double(*limits)[2] = pool_allocate((size_t)analysis->touched_count, sizeof *limits);
    for (int i = 0; i < analysis->touched_count; i++) {
        const CellState *cell = &analysis->cells[analysis->touched[i]];
        const CellState *other = &analysis->cells[analysis->touched[i] ^ 1];
        limits[i][0] = reach(analysis, *cell->stored, none);
        limits[i][1] = other->stored ? reach(analysis, *cell->stored, *other->stored)
                                     : length(limits[i][0], other->bound);
    }
    for (int i = 0; i < analysis->touched_count; i++) {
        analysis->cells[analysis->touched[i]].bound = limits[i][0];
        analysis->cells[analysis->touched[i]].stored = NULL;
        analysis->cells[analysis->touched[i] & ~1].modulus = limits[i][1];
    }
    analysis->touched_count = analysis->share_count = 0;
    pool_free(limits);
}

static void run_part(Analysis *analysis, const Stage *frame, LanePart *part, int round) {
    int lanes = frame->lanes;
    analysis->forms =
        pool_reserve(analysis->forms, (size_t)part->step_count * (size_t)lanes, sizeof(Form));
    for (int i = 0; i < part->step_count; i++) {
        LaneStep *step = &part->steps[i];
        int start = 0;
        if (step->cursor != LITERAL) {
            const Cursor *cursor = &frame->cursors[step->cursor];
            start = analysis->starts[cursor->array] + cursor_position(frame, cursor, round);
        }
        for (int lane = 0; lane < lanes; lane++) {
            if (!(step->live >> lane & 1))
                continue;
            Form *form = &analysis->forms[i * lanes + lane];
            int cell = start + step->at[lane];
            *form = step->op == LANE_LOAD && step->mask >> lane & 1
                        ? load(analysis, step->home, cell)
                        : evaluate(analysis, step, lanes, round, lane);
            step->bound = fmax(step->bound, reach(analysis, *form, (Form){0, 0}));
            if (step->op == LANE_STORE) {
                analysis->cells[cell].stored = form;
                analysis->cells[cell].writer = step->home;
                *APPEND(analysis->touched, analysis->touched_count) = cell;
            }
        }
    }
    commit(analysis);
}

/* Meanwhile a step's `home` is the index of its Access. */
static void list_accesses(Analysis *analysis, LanePart *part, int stage, int tier) {
    for (int i = 0; i < part->step_count; i++) {
        LaneStep *step = &part->steps[i];
        step->bound = 0;
        step->enters = false;
        if (step->cursor != LITERAL) {
            step->home = analysis->access_count;
            *APPEND(analysis->accesses, analysis->access_count) =
                (Access){step, step->home, false, stage, tier, INT_MAX, -1};
        }
    }
}

static void open_tier(Analysis *analysis) {
    analysis->entry = CALLER;
    for (int cell = 0; cell < analysis->starts[analysis->program->array_count]; cell++) {
        analysis->cells[cell].bound = 2.0 / 3;
        analysis->cells[cell].modulus = length(2.0 / 3, 2.0 / 3);
    }
}

static Analysis analyse(LaneProgram *program) {
    Analysis analysis = {.program = program, .starts = NEW(int, program->array_count + 1)};
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        analysis.starts[i + 1] =
            analysis.starts[i] + (array->kind == ARRAY_TABLE ? 0 : round_up(array->length, 2));
    }
    analysis.cells = NEW(CellState, analysis.starts[program->array_count]);
    for (int cell = 0; cell < analysis.starts[program->array_count]; cell++)
        analysis.cells[cell].writer = CALLER;
    analysis.shares = NEW(Share, 1);
    analysis.accesses = NEW(Access, 1);
    for (int i = 0, tier = 0; i < program->stage_count; i++) {
        LaneStage *stage = &program->stages[i];
        stage->opens_tier = stage->opens_tier || i == 0;
        if (stage->opens_tier) {
            open_tier(&analysis);
            tier = i;
        }
        for (int j = 0; j < stage->frame.part_count; j++)
            list_accesses(&analysis, &stage->parts[j], i, tier);
        for (int round = 0; round < stage_rounds(&stage->frame); round++)
            for (int j = 0; j < stage->frame.part_count; j++)
                run_part(&analysis, &stage->frame, &stage->parts[j], round);
    }
    return analysis;
}

/* Inserts a stage that loads some cells of an array and stores them again. */
static void add_copy(LaneProgram *program, int index, int array, int *cells, int count) {
    Cursor *cursor = NEW(Cursor, 1);
    *cursor = (Cursor){array, cells[0], {count > 1 ? cells[1] - cells[0] : 0}, NULL};
    for (int i = 1; i < count; i++)
        if (cells[i] - cells[i - 1] != cursor->strides[0])
            cursor->offsets = cells;
    if (cursor->offsets)
        cursor->start = cursor->strides[0] = 0;
    LanePart *part = NEW(LanePart, 1);
    for (int i = 0; i < 2; i++) {
        LaneStep step = lane_step(i ? LANE_STORE : LANE_LOAD, i ? 0 : NO_VARIABLE, NO_VARIABLE);
        step.cursor = 0;
        step.mask = step.live = 1;
        lanes_append(part, step);
    }
    (void)APPEND(program->stages, program->stage_count);
    for (int i = program->stage_count - 1; i > index; i--) {
        program->stages[i] = program->stages[i - 1];
        program->stages[i].opens_tier = false;
    }
    program->stages[index] = (LaneStage){{.purpose = index ? "scale results" : "scale the input",
                                          .lanes = 1,
                                          .loops = {count},
                                          .cursors = cursor,
                                          .loop_count = 1,
                                          .cursor_count = 1,
                                          .part_count = 1},
                                         .parts = part};
}

static int writer_of(const Analysis *analysis, const Side *side, int first_array, int element) {
    int array = first_array + element / side->length;
    return analysis->cells[analysis->starts[array] + side_cell(side, element)].writer;
}

static int first_output(const LaneProgram *program, const Shape *shape) {
    return program->arrays[0].read_only ? shape->arrays : 0;
}

/* The first stage that writes a result for good; -1 if one is the input as it stands. */
static int first_finisher(const Analysis *analysis, const Shape *shape) {
    int first = analysis->program->stage_count;
    for (int i = 0; i < shape->arrays * shape->out.length; i++) {
        int writer = writer_of(analysis, &shape->out, first_output(analysis->program, shape), i);
        if (shape->out.elements[i].used)
            first = min_of(first, stage_of(analysis, writer));
    }
    return first;
}

/* The input is shifted as it is loaded, and results as they are stored. If a load or a store
   serves other cells too, a copy does the shifting. Returns whether it added one. */
static bool separate(const Analysis *analysis, const Shape *shape, bool input) {
    LaneProgram *program = analysis->program;
    const Side *side = input ? &shape->in : &shape->out;
    int first_array = input ? 0 : first_output(program, shape);
    bool mixed = program->block && first_finisher(analysis, shape) < 0, added = false;
    for (const Access *access = analysis->accesses;
         access < analysis->accesses + analysis->access_count; access++)
        mixed = mixed || (access->oldest < 0 && access->newest >= 0);
    for (int array = 0; array < shape->arrays; array++) {
        int *cells = NULL, count = 0;
        for (int i = array * side->length; i < (array + 1) * side->length; i++) {
            int writer = writer_of(analysis, side, first_array, i);
            if (side->elements[i].used &&
                (input ? mixed && !side->elements[i].zero
                       : writer != CALLER && analysis->accesses[writer].read))
                *APPEND(cells, count) = side_cell(side, i);
        }
        if (count)
            add_copy(program, input ? 0 : program->stage_count, first_array + array, cells, count);
        added = added || count;
    }
    return added;
}

static bool has_sums(const LaneStage *stage) {
    for (int i = 0; i < stage->frame.part_count; i++)
        for (int j = 0; j < stage->parts[i].step_count; j++)
            if (stage->parts[i].steps[j].op == LANE_ADD)
                return true;
    return false;
}

/* No value may outlive the tier after its own, and no load may read from two tiers. */
static void cut_tiers(const Analysis *analysis, const Shape *shape) {
    LaneStage *stages = analysis->program->stages;
    for (int cut = 1, tier = 0, last = first_finisher(analysis, shape); cut <= last; cut++) {
        bool clean = has_sums(&stages[cut]);
        for (int i = 0; i < analysis->access_count && clean; i++) {
            const Access *access = &analysis->accesses[i];
            if (access->stage >= cut && access->oldest < cut)
                clean = access->oldest >= tier && access->newest < cut;
        }
        stages[cut].opens_tier = clean;
        tier = clean ? cut : tier;
    }
}

static double widest_result(const Analysis *analysis) {
    double widest = 0;
    for (int i = 0; i < analysis->access_count; i++)
        if (analysis->accesses[i].step->op == LANE_STORE && !analysis->accesses[i].read)
            widest = fmax(widest, analysis->accesses[i].step->bound);
    return widest;
}

Ranges lanes_range(LaneProgram *program, const Shape *shape) {
    Analysis analysis = analyse(program);
    if (separate(&analysis, shape, true))
        analysis = analyse(program);
    if (separate(&analysis, shape, false))
        analysis = analyse(program);
    if (program->block || widest_result(&analysis) > 2) {
        cut_tiers(&analysis, shape);
        analysis = analyse(program);
    }
    Access *accesses = analysis.accesses;
    Ranges ranges = {NEW(double, analysis.access_count), analysis.access_count, CALLER};
    for (int i = 0; i < analysis.access_count && program->block; i++)
        if (accesses[i].step->op == LANE_STORE && !accesses[i].read)
            ranges.results = join(accesses, i, ranges.results);
    for (int i = 0; i < analysis.access_count; i++) {
        LaneStep *step = accesses[i].step;
        bool stores = step->op == LANE_STORE;
        ENSURE(!step->enters || accesses[i].newest < accesses[i].tier);
        step->home = accesses[i].read || (stores && program->block) ? root(accesses, i) : CALLER;
        if (stores && step->home != CALLER)
            ranges.homes[step->home] = fmax(ranges.homes[step->home], step->bound);
    }
    pool_free(analysis.cells);
    return ranges;
}
