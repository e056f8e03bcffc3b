#include "lower/lower.h"

#include "base/bits.h"
#include "base/pool.h"
#include "lower/interleave.h"
#include "lower/loops.h"
#include "lower/place.h"
#include "lower/signs.h"
#include "lower/squares.h"
#include "lower/tables.h"
#include "lower/unpair.h"
#include "plan/text.h"

/* The most variables in a part. Scalar parts keep a frame within 1 KiB, and within 4 KiB without
   optimization. Longer vector parts gain a little with GCC, and can halve the speed with Clang. */
enum { SCALAR_PART = 470, PAIRED_PART = 240, KERNEL_PART = 1400, VECTOR_PART = 900 };

enum { NO_ARRAY = -1 };

typedef struct {
    Program program;
    const Form *form;
    bool words;     /* values between parts are wider than the cells, as in scalar fixed point */
    int rest;       /* the array for such values as find no cell, or NO_ARRAY */
    int rest_start; /* in it */
} Lowering;

static int longest_part(const Draft *draft, const Form *form) {
    if (draft->graph->lanes > 1)
        return draft->graph->paired ? PAIRED_PART : VECTOR_PART;
    return form->looped ? KERNEL_PART : SCALAR_PART;
}

/* All stages share one place for what rests between their parts. */
static void add_resting_place(Lowering *lowering, Stage *stage, int length) {
    Program *program = &lowering->program;
    if (lowering->rest == NO_ARRAY) {
        lowering->rest = program->array_count;
        APPEND(program->arrays, program->array_count)->kind = ARRAY_WORK;
    }
    Array *array = &program->arrays[lowering->rest];
    array->length = max_of(array->length, lowering->rest_start + length);
    *APPEND(stage->cursors, stage->cursor_count) =
        (Cursor){.array = lowering->rest, .start = lowering->rest_start};
}

/* How far ahead to look for an operation that need not wait: into the next transform, if any. */
static int reach_of(const Lowering *lowering, Order order) {
    const Form *form = lowering->form;
    bool twins = lowering->program.transforms > 1 && !form->looped && !form->side_by_side;
    return twins ? order.count : form->target->reach;
}

static void lower_draft(Lowering *lowering, const Draft *draft) {
    Program *program = &lowering->program;
    Stage *stage = APPEND(program->stages, program->stage_count);
    *stage = (Stage){draft->purpose,
                     draft->graph->lanes,
                     .listed = draft->listed,
                     .cursors = draft->cursors,
                     .loop_count = draft->loop_count,
                     .cursor_count = draft->cursor_count};
    memcpy(stage->loops, draft->loops, sizeof stage->loops);
    ENSURE(draft->cursor_count < INT16_MAX / 2);

    int longest = longest_part(draft, lowering->form);
    bool paired = draft->graph->paired;
    Graph *graph = signs_settle(draft->graph);
    Order order = order_for_registers(graph);
    if (lowering->form->target->reach && stage->lanes == lowering->form->lanes)
        order_interleave(graph, order, reach_of(lowering, order));
    if (graph->squared && (lowering->words || lowering->form->target->helium))
        order_squares_last(graph, &order);
    Line line = line_make(graph, order, longest);
    int resting = place_line(stage, graph, &line, !lowering->words);
    stage->patterns = graph->patterns;
    graph->patterns = NULL;
    line_free(&line);
    pool_free(order.nodes);
    graph_free(graph);

    if (resting)
        add_resting_place(lowering, stage, resting);
    if (paired)
        unpair_stage(stage);
    tables_for_rounds(program, stage);
    loops_roll(stage, draft->enclosing);
}

/* Such as the transforms along an axis of one point. */
static bool is_idle(const Stage *stage) {
    for (int i = 0; i < stage->part_count; i++)
        if (stage->parts[i].instruction_count)
            return false;
    return true;
}

/* With `sharing`, neighbours that go through the same blocks do so in one loop. */
static void lower_stages(Lowering *lowering, const Drafts *drafts, bool sharing) {
    Program *program = &lowering->program;
    const Draft *before = NULL; /* of the stage before */
    int shared = 0;
    for (const Draft *draft = drafts->drafts; draft < drafts->drafts + drafts->count; draft++) {
        lower_draft(lowering, draft);
        Stage *stage = &program->stages[program->stage_count - 1];
        shared = min_of(shared, draft->shared_loops);
        if (is_idle(stage) && (before || draft + 1 < drafts->drafts + drafts->count)) {
            program->stage_count--;
            continue;
        }
        bool joins = sharing && before && draft->blocks > 1 && before->blocks == draft->blocks &&
                     before->enclosing == shared && draft->enclosing == shared &&
                     loops_split(stage - 1, shared, draft->blocks) &&
                     loops_split(stage, shared, draft->blocks);
        stage->shared_loops = shared + joins;
        shared = draft->enclosing;
        before = draft;
    }
}

Program lower_drafts(const Spec *spec, const Solution *solution, const Drafts *drafts) {
    const Problem *problem = &spec->problem;
    int transforms = solution->caller->transforms;
    Lowering lowering = {.program = {.transforms = transforms,
                                     .method = plan_sentence(&solution->plan, transforms),
                                     .plan = plan_text(&solution->plan)},
                         .form = &solution->plan.form,
                         .words = problem_is_fixed(problem) && !spec->settings.simd,
                         .rest = NO_ARRAY};
    Program *program = &lowering.program;
    Argument arguments[MAX_ARGUMENTS];
    int arrays = problem_arguments(problem, arguments);
    for (int i = 0; i < arrays; i++) {
        int length = caller_length(solution->caller, i);
        if (solution->kernel && arguments[i].role == ROLE_KERNEL)
            *APPEND(program->arrays, program->array_count) =
                (Array){.kind = ARRAY_TABLE, .length = length, .numbers = solution->kernel};
        else
            program_add_argument(program, arguments[i], length);
    }
    if (drafts->work)
        *APPEND(program->arrays, program->array_count) =
            (Array){.kind = ARRAY_WORK, .length = drafts->work, .buffer = true};
    if (drafts->work && !lowering.words) {
        lowering.rest = arrays;
        lowering.rest_start = drafts->work;
    }
    /* Only code that relies on caches gains from sharing. */
    lower_stages(&lowering, drafts,
                 !problem_is_fixed(problem) && !lowering.form->fewest &&
                     !lowering.form->target->helium);
    if (spec->settings.constants == CONSTANTS_TABLE)
        tables_gather(program);
    return *program;
}
