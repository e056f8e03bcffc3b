#include "sweep/round.h"

#include "base/bits.h"
#include "base/pool.h"
#include "sweep/square.h"

static int halves_of(const Round *round) {
    return round->interleaved ? 1 : 2;
}

/* The constants: for each side the weights of its vectors and the factors of its slots, and then
   those of the kernel. */
static int first_constant(const Round *round, int side) {
    return side == READ ? 0
                        : first_constant(round, side - 1) + round->vectors[side - 1] +
                              2 * round->slots[side - 1];
}

Round round_new(const Sweep *sweep, Share share, const Form *form) {
    Round round = {sweep, share.lanes, share.width, form_block(form),
                   .interleaved = share.lanes > share.width};
    for (int side = READ; side <= WRITTEN; side++) {
        round.slots[side] = sweep->slots[side ^ sweep->backward];
        round.vectors[side] = round_vector(&round, round.slots[side], 0, 0);
        round.at[side] = NEW(Address, round.vectors[side] * round.lanes);
    }
    round.constant_count = first_constant(&round, WRITTEN + 1) + sweep->constant_count;
    round.numbers = NEW(Number, round.constant_count * round.lanes);
    round.squaring = NEW(Squaring, round.slots[WRITTEN]);
    return round;
}

void round_free(Round *round) {
    pool_free(round->at[READ]);
    pool_free(round->at[WRITTEN]);
    pool_free(round->numbers);
    pool_free(round->squaring);
}

static void set_constant(Round *round, int constant, int place, Number number) {
    int item = round->lanes / round->width;
    for (int i = 0; i < item; i++)
        round->numbers[constant * round->lanes + place * item + i] = number;
}

static void set_point(Round *round, int side, int slot, int place, bool idle, const Point *point) {
    int first = first_constant(round, side);
    for (int part = 0; part < 2; part++) {
        const Terms *terms = part ? &point->im : &point->re;
        int lane = round->interleaved ? 2 * place + part : place;
        for (int term = 0; term < MAX_TERMS_IN_PART; term++) {
            int spot =
                round_vector(round, slot, round->interleaved ? 0 : part, term) * round->lanes +
                lane;
            bool there = term < terms->count;
            round->at[side][spot] = idle ? IDLE : there ? terms->at[term] : NOTHING;
            round->numbers[first * round->lanes + spot] = there ? terms->weights[term] : NUMBER_ONE;
        }
    }
    first += round->vectors[side] + 2 * slot;
    set_constant(round, first, place, point->factor.re);
    set_constant(round, first + 1, place, point->factor.im);
}

static void set_job(Round *round, int place, int item, int job, bool idle) {
    const Sweep *sweep = round->sweep;
    for (int side = READ; side <= WRITTEN; side++)
        for (int slot = 0; slot < round->slots[side]; slot++) {
            Point point = sweep->locate(sweep, side ^ sweep->backward, item, job, slot);
            if (side == WRITTEN)
                square_note(round, slot, &point);
            set_point(round, side, slot, place, idle, &point);
        }
    for (int i = 0; i < sweep->constant_count; i++)
        set_constant(round, first_constant(round, WRITTEN + 1) + i, place,
                     sweep->constant(sweep, job, i));
}

/* Idle lanes repeat the constants of the others. */
void round_set(Round *round, const ShareNest *nest, const Counters *counters) {
    const Sweep *sweep = round->sweep;
    int item = 0;
    int job = 0;
    for (int i = 0; i < nest->count; i++) {
        item += counters->of[i] * nest->item_steps[i];
        job += counters->of[i] * nest->job_steps[i];
    }
    Share share = nest->share;
    int count = min_of(share.width, share.end - share.first);
    int first =
        min_of(share.first + counters->of[nest->count - 1] * share.width, share.end - count);
    for (int slot = 0; slot < round->slots[WRITTEN]; slot++)
        round->squaring[slot] = SQUARE_NONE;
    for (int place = 0; place < round->width; place++) {
        int lane = sweep->unzipped ? unzipped_job(place, round->lanes, round->block) : place;
        int at = first + lane % count;
        set_job(round, place, item + (sweep->across ? at : 0), job + (sweep->across ? 0 : at),
                lane >= count);
    }
    square_place(round);
}

static Complex twiddle(const Round *round, Graph *graph, const Constant *factor, Complex x) {
    if (factor[0] == NUMBER_ONE && factor[1] == NUMBER_ZERO)
        return x;
    graph_step(graph, "twiddle", "", 0, PHASE_NONE);
    x = complex_multiply(graph, factor[0], factor[1], x);
    /* Fusing a twiddle into the kernel saves an instruction, but it turns most additions into
       fused ones with a constant each, and that is slower. */
    if ((round->lanes > 1 || round->sweep->coarse_count) && !constant_is_number(factor[0])) {
        graph_pin(graph, x.re);
        graph_pin(graph, x.im);
    }
    return x;
}

static Value weigh(Graph *graph, Constant weight, Value value) {
    if (weight != NUMBER_ONE)
        graph_step(graph, "weight", "", 0, PHASE_NONE);
    return graph_multiply(graph, weight, value);
}

static void run_kernels(const Round *round, Graph *graph, const Constant *constants,
                        InnerRunner *run_inner, Complex *x) {
    const Sweep *sweep = round->sweep;
    if (sweep->before)
        run_inner(graph, sweep->before, x, sweep->points, sweep->points);
    if (sweep->kernel && !sweep->backward)
        sweep->kernel(graph, sweep, x, constants);
    int inputs = sweep->points ? sweep->points : round->slots[READ] / sweep->copies;
    int outputs = sweep->points ? sweep->points : round->slots[WRITTEN] / sweep->copies;
    for (int copy = 0; copy < sweep->copies && sweep->inner; copy++)
        run_inner(graph, sweep->inner, x + (size_t)copy * (size_t)inputs, inputs, outputs);
    if (sweep->kernel && sweep->backward)
        sweep->kernel(graph, sweep, x, constants);
}

void round_build(const Round *round, Graph *graph, const Constant *constants,
                 InnerRunner *run_inner, const Value *read, Value *written, bool interleaved) {
    Complex *x = NEW(Complex, max_of(round->slots[READ], round->slots[WRITTEN]));
    for (int slot = 0; slot < round->slots[READ]; slot++) {
        Value parts[2] = {ZERO, ZERO};
        for (int i = 0; i < halves_of(round) * MAX_TERMS_IN_PART; i++) {
            int vector = round_vector(round, slot, 0, i);
            Value *part = &parts[i / MAX_TERMS_IN_PART];
            *part = graph_add(graph, *part, weigh(graph, constants[vector], read[vector]));
        }
        x[slot] = twiddle(round, graph, constants + round->vectors[READ] + 2 * (size_t)slot,
                          (Complex){parts[0], parts[1], interleaved});
    }
    run_kernels(round, graph, constants + first_constant(round, WRITTEN + 1), run_inner, x);
    constants += first_constant(round, WRITTEN);
    for (int slot = 0; slot < round->slots[WRITTEN]; slot++) {
        Complex y =
            twiddle(round, graph, constants + round->vectors[WRITTEN] + 2 * (size_t)slot, x[slot]);
        for (int i = 0; i < halves_of(round) * MAX_TERMS_IN_PART; i++) {
            int vector = round_vector(round, slot, 0, i);
            written[vector] = weigh(graph, constants[vector], i < MAX_TERMS_IN_PART ? y.re : y.im);
        }
    }
    square_build(round, graph, written);
    pool_free(x);
}
