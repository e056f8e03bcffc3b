#include "plan/cost.h"

#include "base/bits.h"

/* What one round of a sweep does, in vectors. */
typedef struct {
    double operations, shuffles, crossings;
    double loads, stores, constants, misaligned;
    double live;
} Tally;

static double least(double a, double b) {
    return a < b ? a : b;
}

static Tally round_of(const Sweep *sweep, const Form *form, Share share) {
    const Load *load = &sweep->load;
    bool interleaved = share.lanes > share.width;
    bool fused = form->kernels.fused;
    double parts = interleaved ? 1 : 2;
    Tally round = {0};
    /* A few products find no sum to fuse with. */
    round.operations =
        (load->operations.additions + load->operations.multiplications * (fused ? 0.1 : 1.001)) *
            parts / 2 +
        load->twiddles * parts * (fused ? 2 : 3);
    double turns = interleaved ? load->operations.turns : 0;
    round.shuffles = interleaved ? turns + load->twiddles : 0;
    /* AArch64's fused operations overwrite their addend, so a turn needs a copy too. */
    round.operations += form->target->aarch64 ? turns : 0;
    round.constants = 2 * load->twiddles;

    bool real = sweep->real && (sweep->inner || sweep->kernel == NULL || load->real);
    double ends[2] = {sweep->slots[0] * (real ? 1 : parts),
                      sweep->slots[1] * (real && sweep->slots[0] == sweep->slots[1] ? 1 : parts)};
    round.loads = ends[sweep->backward] + load->offsets;
    round.stores = ends[!sweep->backward];
    round.live = (load->live ? load->live : sweep->slots[0]) * (real ? 1 : parts);
    if (share.lanes == 1)
        return round;

    double transposed = load->transposed * (real && sweep->across ? 1 : parts);
    bool parting = !interleaved && !real && !form->target->aarch64; /* whose loads do that */
    int levels = log2_of(share.width * (parting && !form->apart ? 2 : 1));
    int crossings =
        min_of(levels, log2_of(max_of(8 * share.lanes * form->element / BLOCK_BITS, 1)));
    round.shuffles += transposed * (levels - crossings);
    round.crossings = transposed * crossings + load->shuffles * (real ? 1 : parts);
    if (parting && !sweep->apart)
        for (int end = 0; end < 2; end++)
            *(sweep->unzipped ? &round.shuffles : &round.crossings) +=
                sweep->views[end]->apart ? 0 : ends[end];
    if (!sweep->across && transposed > round.stores)
        round.stores = transposed;
    round.misaligned = load->misaligned * (real ? 1 : parts);
    return round;
}

/* The share of so many values that find no register. Some registers go to passing values. */
static double spilled(const Target *target, double live) {
    double room = 0.8 * target->registers;
    return live > room ? 1 - room / live : 0;
}

void cost_charge(Cost *cost, const Form *form, CostKind kind, double amount) {
    cost->amounts[kind] += amount;
    cost->cycles += amount * form->target->weights[kind];
}

void cost_add(Cost *sum, const Cost *part) {
    for (int kind = 0; kind < COST_COUNT; kind++)
        sum->amounts[kind] += part->amounts[kind];
    sum->cycles += part->cycles;
}

Cost cost_shared(Cost cost, int count) {
    for (int kind = 0; kind < COST_COUNT; kind++)
        cost.amounts[kind] /= count;
    cost.cycles /= count;
    return cost;
}

/* The share of so many bytes that a cache misses. */
static double missed(double bytes, double cache) {
    return bytes <= cache ? 0 : least(bytes / cache - 1, 1);
}

/* So many rows, that many bytes apart, over the room that the first cache has for them. */
static double crowding(const Target *target, int rows, long long distance) {
    int sets = target->way_bytes / (int)gcd_of((uint64_t)distance, (uint64_t)target->way_bytes);
    return (double)rows / sets / target->ways;
}

static void charge_caches(Cost *cost, const Sweep *sweep, const Form *form, const Tally *round,
                          double rounds, int width, double bytes) {
    const Target *target = form->target;
    const Load *load = &sweep->load;
    bool in_place = sweep->views[0]->home == sweep->views[1]->home;
    double data = rounds * (round->loads + (in_place ? 0 : round->stores));
    /* Scattered points do not wait for each other, so their misses overlap. */
    data *= sweep->narrow ? (double)form_block(form) / form->lanes : 1;
    double constants = load->broadcast ? 0 : rounds * round->constants;
    double table =
        constants / nest_repeats(&sweep->nest) * load->table * form->lanes * form->element;
    double working = bytes / max_of(load->cached, 1) + table;
    cost_charge(cost, form, COST_SECOND_LEVEL, data * missed(working, target->first_cache));
    cost_charge(cost, form, COST_SECOND_TABLE,
                constants * load->table * missed(bytes + table, target->first_cache) +
                    constants * (1 - load->table) * missed(2 * table, target->first_cache));
    cost_charge(cost, form, COST_THIRD_LEVEL,
                (data + constants * load->table) * missed(2 * working, target->second_cache));

    if (load->transposed && !sweep->across)
        cost_charge(cost, form, COST_SCATTER,
                    rounds * sweep->copies * width * missed(bytes / 4, target->first_cache));

    double crowd = crowding(target, load->live ? load->live : sweep->slots[0],
                            (long long)load->steps[0] * max_of(sweep->views[0]->spacing, 1) *
                                form->element * (form->apart ? 1 : 2));
    if (load->steps[0] && crowd > 1)
        cost_charge(cost, form, COST_CONFLICT, rounds * round->loads * least(crowd - 1, 3));
}

/* A vector of columns is part of a line of the cache, whose rest later rounds need. And a strip has
   only a few lines of each row, which the processor does not foresee. */
static void charge_columns(Cost *cost, const Sweep *sweep, const Form *form, const Tally *round,
                           double rounds, int width, double bytes) {
    const Target *target = form->target;
    int point = form->element * (form->apart || sweep->apart ? 1 : 2);
    for (int end = 0; end < 2; end++) {
        int spacing = sweep->views[end]->spacing;
        double accesses = rounds * (end == sweep->backward ? round->loads : round->stores);
        double crowd = crowding(target, sweep->slots[end],
                                (long long)max_of(sweep->load.steps[end], 1) * spacing * point);
        if (crowd > 0.75)
            cost_charge(cost, form, crowd > 1 ? COST_THRASH : COST_CROWD, accesses);
        cost_charge(cost, form, COST_COLUMN, accesses * missed(bytes, target->first_cache));
        cost_charge(cost, form, COST_FAR_COLUMN,
                    accesses * missed(4 * bytes, target->second_cache));
        double plane = (double)sweep->jobs * sweep->slots[end] * spacing * point;
        double rows =
            spacing > sweep->items ? accesses * least(1, (double)width / sweep->across) : 0;
        cost_charge(cost, form, COST_STRIP, rows * missed(plane, target->first_cache));
        cost_charge(cost, form, COST_FAR_STRIP, rows * missed(4 * plane, target->second_cache));
    }
}

Cost cost_of_sweep(const Sweep *sweep, const Form *form, double bytes) {
    double rows = sweep->across ? (double)sweep->jobs * sweep->items / sweep->across : sweep->items;
    int repeats = nest_repeats(&sweep->nest);
    Share shares[MAX_SHARES];
    int count = sweep_shares(sweep, form, shares);
    Cost cost = {0};
    for (int i = 0; i < count; i++) {
        Tally round = round_of(sweep, form, shares[i]);
        double rounds = repeats * rows * share_vectors(shares[i]);
        double arithmetic = round.operations + round.shuffles + round.crossings;
        double moves = round.loads + round.stores;
        cost_charge(&cost, form, COST_OPERATION, rounds * round.operations);
        if (form_is_flat(form))
            continue;
        /* Narrower vectors would do as much, with less delay. */
        if (2 * (shares[i].end - shares[i].first) <= shares[i].width && !sweep->scalar)
            cost_charge(&cost, form, COST_OPERATION, rounds * arithmetic / 4);
        cost_charge(&cost, form, COST_SHUFFLE, rounds * round.shuffles);
        cost_charge(&cost, form, COST_CROSSING, rounds * round.crossings);
        double spills = rounds * arithmetic * spilled(form->target, round.live);
        cost_charge(&cost, form, COST_SPILL, spills);
        if (sweep->load.twiddles > 0 && shares[i].lanes > shares[i].width)
            cost_charge(&cost, form, COST_TWIDDLE_SPILL, spills);
        if (sweep->load.transposed && sweep->load.shuffles)
            cost_charge(&cost, form, COST_PARTING_SPILL, spills);
        if (sweep->unzipped && sweep->views[0]->apart && sweep->views[1]->apart)
            cost_charge(&cost, form, COST_MIDDLE_SPILL, spills);
        cost_charge(&cost, form, COST_CONSTANT, rounds * round.constants);
        cost_charge(&cost, form, COST_MISALIGNED, rounds * round.misaligned);
        cost_charge(&cost, form, COST_RAGGED,
                    rounds * sweep->load.ragged * round.stores / sweep->slots[!sweep->backward]);
        if (!form->looped) {
            double outside = spilled(form->target, bytes / form->element / form->lanes);
            double parked = rounds * round.loads * outside;
            if (sweep->load.transposed && outside == 0)
                cost_charge(&cost, form, COST_DELAY, arithmetic);
            cost_charge(&cost, form, COST_PARKED, parked);
            cost_charge(&cost, form, COST_CODE, rounds * arithmetic + parked);
            continue;
        }
        cost_charge(&cost, form, COST_LOAD, rounds * round.loads);
        cost_charge(&cost, form, COST_STORE, rounds * round.stores);
        if (round.loads > round.live && !sweep->load.streams)
            cost_charge(&cost, form, COST_WAITING,
                        rounds * round.loads * spilled(form->target, round.loads));
        cost_charge(&cost, form, COST_ROUND, rounds);
        cost_charge(&cost, form, COST_STAGE, repeats);
        cost_charge(&cost, form, COST_CODE, arithmetic + moves);
        charge_caches(&cost, sweep, form, &round, rounds, shares[i].width, bytes);
        if (form->nests && sweep->views[0]->spacing && sweep->views[1]->spacing)
            charge_columns(&cost, sweep, form, &round, rounds, shares[i].width, bytes);
    }
    return cost;
}

Cost cost_with_fetching(Cost cost, const Form *form) {
    double beyond = cost.amounts[COST_CODE] - form->target->instructions;
    if (beyond > 0)
        cost_charge(&cost, form, COST_FETCH, beyond);
    return cost;
}

Cost cost_of_function(Cost cost, const Form *form, double bytes) {
    const Target *target = form->target;
    double vectors = bytes / form->element / (form->paired ? 1 : form->lanes);
    if (!form->looped) {
        cost_charge(&cost, form, COST_LOAD, vectors);
        cost_charge(&cost, form, COST_STORE, vectors);
        cost_charge(&cost, form, COST_CODE, 2 * vectors);
    }
    if (form_is_flat(form)) {
        double operations = cost.amounts[COST_OPERATION];
        cost_charge(&cost, form, COST_SPILL, operations * spilled(target, vectors));
        cost_charge(&cost, form, COST_CODE, operations);
    }
    return cost_with_fetching(cost, form);
}
