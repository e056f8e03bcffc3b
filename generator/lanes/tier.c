/* Finds the range of each step, and sees which stores feed which loads. From that it cuts the
   stages into tiers. Neighbouring cells count as complex numbers. */
#include <limits.h>
#include <math.h>

#include "base/bits.h"
#include "base/pool.h"
#include "fixed/range.h"
#include "lanes/step.h"

/* A load or a store. */
typedef struct {
    LaneStep *step;
    int parent;      /* towards the first transfer of its home */
    bool read;       /* a store: a load reads one of its cells. A load: it reads a stored cell. */
    int stage, tier; /* a tier is known by its first stage */
    int oldest, newest; /* of the stages that wrote what a load reads; the input's is -1 */
} Transfer;

typedef struct {
    LaneProgram *program;
    int *starts;  /* each array's first cell, which is even */
    int *writers; /* the last store to each cell, or CALLER */
    Transfer *transfers;
    Survey *survey;
    int *values; /* the survey's, of each lane of each step of the running part */
    int entry;   /* a load that takes values into the running tier, or CALLER */
    int transfer_count;
} Analysis;

static int root(Transfer *transfers, int at) {
    while (transfers[at].parent != at)
        at = transfers[at].parent = transfers[transfers[at].parent].parent;
    return at;
}

/* Puts a transfer in the home of another, if there is one, and returns that home. */
static int join(Transfer *transfers, int transfer, int other) {
    if (other != CALLER)
        transfers[root(transfers, transfer)].parent = root(transfers, other);
    return root(transfers, transfer);
}

static int stage_of(const Analysis *analysis, int writer) {
    return writer == CALLER ? -1 : analysis->transfers[writer].stage;
}

static int load(Analysis *analysis, int transfer, int cell) {
    Transfer *transfers = analysis->transfers;
    int writer = analysis->writers[cell];
    int stage = stage_of(analysis, writer);
    transfers[transfer].oldest = min_of(transfers[transfer].oldest, stage);
    transfers[transfer].newest = max_of(transfers[transfer].newest, stage);
    if (stage < transfers[transfer].tier)
        transfers[transfer].step->enters = true;
    if (writer != CALLER) {
        transfers[transfer].read = transfers[writer].read = true;
        join(transfers, transfer, writer);
        if (stage < transfers[transfer].tier)
            analysis->entry = join(transfers, transfer, analysis->entry);
    }
    return survey_load(analysis->survey, cell);
}

/* A tiny weight is taken as larger, so that no product looks like terms that cancel. */
static double factor_of(const LaneStep *step, int round, int lane) {
    double factor = number_to_double(constant_at(step->constant, round, lane));
    return factor == 0 ? 0 : copysign(fmax(fabs(factor), 0x1p-34), factor);
}

static int evaluate(const Analysis *analysis, const LaneStep *step, int lanes, int round,
                    int lane) {
    const int *values = analysis->values;
    int a = step->a * lanes, b = step->b * lanes, from = step->pattern.from[lane];
    double sign = lane % 2 ? 1 : -1; /* of the other lane in a product with i */
    switch (step->op) {
    case LANE_SHUFFLE:
        return values[(from < lanes ? a : b) + from % lanes];
    case LANE_ADD:
        return survey_sum(analysis->survey, 1, values[a + lane],
                          (step->turn < 2 ? 1 : -1) * (step->turn % 2 ? sign : 1),
                          values[b + (lane ^ (step->turn % 2))]);
    case LANE_MUL:
        return survey_sum(analysis->survey, factor_of(step, round, lane), values[a + lane], 0,
                          SURVEY_ZERO);
    case LANE_ROTATE:
        return survey_sum(analysis->survey, factor_of(step, round, lane & ~1), values[a + lane],
                          sign * factor_of(step, round, lane | 1), values[a + (lane ^ 1)]);
    case LANE_STORE:
        return values[a + lane];
    default:
        return SURVEY_ZERO;
    }
}

static void run_part(Analysis *analysis, const Stage *frame, LanePart *part, int round) {
    int lanes = frame->lanes;
    int *values = analysis->values =
        pool_reserve(analysis->values, (size_t)part->step_count * (size_t)lanes, sizeof(int));
    for (int i = 0; i < part->step_count; i++) {
        LaneStep *step = &part->steps[i];
        int start = 0;
        if (step->cursor != LITERAL) {
            const Cursor *cursor = &frame->cursors[step->cursor];
            start = analysis->starts[cursor->array] + cursor_position(frame, cursor, round);
        }
        for (int lane = 0; lane < lanes; lane++) {
            int cell = start + step->at[lane], *value = &values[i * lanes + lane];
            bool live = step->live >> lane & 1;
            *value = !live ? SURVEY_ZERO
                     : step->op == LANE_LOAD && step->mask >> lane & 1
                         ? load(analysis, step->home, cell)
                         : evaluate(analysis, step, lanes, round, lane);
            if (live && step->op == LANE_STORE) {
                survey_store(analysis->survey, cell, *value);
                analysis->writers[cell] = step->home;
            }
        }
    }
    const double *ranges = survey_finish(analysis->survey);
    for (int i = 0; i < part->step_count * lanes; i++)
        part->steps[i / lanes].bound = fmax(part->steps[i / lanes].bound, ranges[values[i]]);
    for (LaneStep *step = part->steps; step < part->steps + part->step_count; step++)
        if (step->squares && step->b != NO_VARIABLE)
            step->bound = fmax(step->bound, part->steps[step->b].bound);
}

/* Meanwhile a step's `home` is the index of its Transfer. */
static void list_transfers(Analysis *analysis, LanePart *part, int stage, int tier) {
    for (int i = 0; i < part->step_count; i++) {
        LaneStep *step = &part->steps[i];
        step->bound = 0;
        step->enters = false;
        if (step->cursor != LITERAL) {
            step->home = analysis->transfer_count;
            *APPEND(analysis->transfers, analysis->transfer_count) =
                (Transfer){step, step->home, false, stage, tier, INT_MAX, -1};
        }
    }
}

static Analysis analyse(LaneProgram *program) {
    Analysis analysis = {.program = program, .starts = NEW(int, program->array_count + 1)};
    for (int i = 0; i < program->array_count; i++) {
        const Array *array = &program->arrays[i];
        analysis.starts[i + 1] =
            analysis.starts[i] + (array->kind == ARRAY_TABLE ? 0 : round_up(array->length, 2));
    }
    int cells = analysis.starts[program->array_count], *partners = NEW(int, cells);
    analysis.writers = NEW(int, cells);
    for (int cell = 0; cell < cells; cell++) {
        analysis.writers[cell] = CALLER;
        partners[cell] = cell ^ 1;
    }
    Limits limits = limits_new(cells, partners);
    analysis.survey = survey_new(&limits);
    analysis.transfers = NEW(Transfer, 1);
    for (int i = 0, tier = 0; i < program->stage_count; i++) {
        LaneStage *stage = &program->stages[i];
        stage->opens_tier = stage->opens_tier || i == 0;
        if (stage->opens_tier) {
            limits_reset(&limits, 2.0 / 3);
            analysis.entry = CALLER;
            tier = i;
        }
        for (int j = 0; j < stage->frame.part_count; j++)
            list_transfers(&analysis, &stage->parts[j], i, tier);
        for (int round = 0; round < stage_rounds(&stage->frame); round++)
            for (int j = 0; j < stage->frame.part_count; j++)
                run_part(&analysis, &stage->frame, &stage->parts[j], round);
    }
    analysis.survey = NULL;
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
    return analysis->writers[analysis->starts[array] + side_cell(side, element)];
}

static int first_output(const LaneProgram *program, const Shape *shape) {
    return program->arrays[0].read_only ? shape->arrays : 0;
}

/* The first stage that writes a result for good; -1 if one is the input as it stands. */
static int first_finisher(const Analysis *analysis, const Shape *shape) {
    int first = analysis->program->stage_count;
    for (int i = 0; i < problem_side_arrays(shape->out.problem, true) * shape->out.length; i++) {
        int writer = writer_of(analysis, &shape->out, first_output(analysis->program, shape), i);
        if (side_element(&shape->out, i).used &&
            (writer != CALLER || !shape->out.problem->accumulate))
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
    for (const Transfer *transfer = analysis->transfers;
         transfer < analysis->transfers + analysis->transfer_count; transfer++)
        mixed = mixed || (transfer->oldest < 0 && transfer->newest >= 0);
    for (int array = 0; array < problem_side_arrays(side->problem, !input); array++) {
        int *cells = NULL, count = 0;
        for (int i = array * side->length; i < (array + 1) * side->length; i++) {
            int writer = writer_of(analysis, side, first_array, i);
            if (side_element(side, i).used &&
                (input ? mixed && !side_element(side, i).zero
                       : writer != CALLER && analysis->transfers[writer].read))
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
        for (int i = 0; i < analysis->transfer_count && clean; i++) {
            const Transfer *transfer = &analysis->transfers[i];
            if (transfer->stage >= cut && transfer->oldest < cut)
                clean = transfer->oldest >= tier && transfer->newest < cut;
        }
        stages[cut].opens_tier = clean;
        tier = clean ? cut : tier;
    }
}

static double widest_result(const Analysis *analysis) {
    double widest = 0;
    for (int i = 0; i < analysis->transfer_count; i++)
        if (analysis->transfers[i].step->op == LANE_STORE && !analysis->transfers[i].read)
            widest = fmax(widest, analysis->transfers[i].step->bound);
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
    Transfer *transfers = analysis.transfers;
    Ranges ranges = {NEW(double, analysis.transfer_count), analysis.transfer_count, CALLER};
    for (int i = 0; i < analysis.transfer_count && program->block; i++)
        if (transfers[i].step->op == LANE_STORE && !transfers[i].read)
            ranges.results = join(transfers, i, ranges.results);
    for (int i = 0; i < analysis.transfer_count; i++) {
        LaneStep *step = transfers[i].step;
        bool stores = step->op == LANE_STORE;
        ENSURE(!step->enters || transfers[i].newest < transfers[i].tier);
        step->home = transfers[i].read || (stores && program->block) ? root(transfers, i) : CALLER;
        if (stores && step->home != CALLER)
            ranges.homes[step->home] = fmax(ranges.homes[step->home], step->bound);
    }
    pool_free(analysis.writers);
    return ranges;
}
