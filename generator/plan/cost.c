#include "plan/cost.h"

#include "base/bits.h"

/* What one round of a sweep does, in vectors. */
typedef struct {
    double operations, shuffles, crossings;
    double loads, stores, constants, misaligned;
    double live;
} Round;

static double least(double a, double b) {
    return a < b ? a : b;
}

static Round round_of(const Sweep *sweep, const Form *form, Share share) {
    const Load *load = &sweep->load;
    bool interleaved = share.lanes > share.width;
    bool fused = form->kernels.fused;
    double parts = interleaved ? 1 : 2;
    Round round = {0};
    /* A few products find no sum to fuse with. */
    round.operations =
        (load->operations.additions + load->operations.multiplications * (fused ? 0.1 : 1.001)) *
            parts / 2 +
        load->twiddles * parts * (fused ? 2 : 3);
    round.shuffles = interleaved ? load->operations.turns + load->twiddles : 0;
    round.constants = 2 * load->twiddles;

    bool real = sweep->real && (sweep->inner || sweep->kernel == NULL);
    double ends[2] = {sweep->slots[0] * (real ? 1 : parts),
                      sweep->slots[1] * (real && sweep->slots[0] == sweep->slots[1] ? 1 : parts)};
    round.loads = ends[sweep->backward];
    round.stores = ends[!sweep->backward];
    round.live = (load->live ? load->live : sweep->slots[0]) * (real ? 1 : parts);
    if (share.lanes == 1)
        return round;

    double transposed = load->transposed * (real && sweep->across ? 1 : parts);
    int levels = log2_of(share.width * (!interleaved && !form->split && !real ? 2 : 1));
    int crossings = min_of(levels, log2_of(8 * share.lanes * form->element / BLOCK_BITS));
    round.shuffles += transposed * (levels - crossings);
    round.crossings = transposed * crossings + load->shuffles * (real ? 1 : parts);
    if (!interleaved && !real)
        for (int end = 0; end < 2; end++)
            round.crossings += sweep->views[end]->apart ? 0 : ends[end];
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

static double cache_cycles(const Sweep *sweep, const Form *form, const Round *round, double bytes) {
    const Target *target = form->target;
    const Weights *weights = &target->weights;
    double table = sweep->load.broadcast ? 0 : sweep->load.table;
    double moved =
        round->loads + (sweep->views[0]->home == sweep->views[1]->home ? 0 : round->stores);
    double cycles = 0;
    for (int level = 0; level < 2; level++) {
        double size = level ? target->second_cache : target->first_cache;
        double weight = level ? weights->third_level : weights->second_level;
        if (bytes > size)
            cycles += weight * moved;
        if (bytes * table * 2 > size / 4 && bytes > size / 4)
            cycles += weight * round->constants;
    }
    int distance = sweep->load.row_distance * form->element * (form->split ? 1 : 2);
    int sets = target->way_bytes / (int)gcd_of((uint64_t)distance, (uint64_t)target->way_bytes);
    double crowd = round->live / sets / target->ways;
    if (distance && crowd > 1)
        cycles += weights->conflict * round->loads * least(crowd - 1, 2);
    return cycles;
}

Cost cost_of_sweep(const Sweep *sweep, const Form *form, double bytes) {
    const Weights *weights = &form->target->weights;
    double rows = sweep->across ? (double)sweep->jobs * sweep->items / sweep->across : sweep->items;
    Share shares[MAX_SHARES];
    int count = sweep_shares(sweep, form, shares);
    Cost cost = {0};
    for (int i = 0; i < count; i++) {
        Round round = round_of(sweep, form, shares[i]);
        double rounds = rows * share_vectors(shares[i]);
        double instructions = round.operations + round.shuffles + round.crossings;
        double cycles = weights->operation * round.operations + weights->shuffle * round.shuffles +
                        weights->crossing * round.crossings;
        if (!form_is_flat(form))
            cycles += weights->spill * instructions * spilled(form->target, round.live) +
                      weights->constant * round.constants + weights->misaligned * round.misaligned;
        if (form->looped) {
            cycles += weights->load * round.loads + weights->store * round.stores + weights->round +
                      cache_cycles(sweep, form, &round, bytes);
            cost.cycles += weights->stage;
            instructions += round.loads + round.stores;
        } else if (!form_is_flat(form)) {
            cycles += (weights->load * round.loads + weights->store * round.stores) *
                      spilled(form->target, bytes / form->element / form->lanes);
        }
        cost.cycles += rounds * cycles;
        cost.instructions += (form->looped ? 1 : rounds) * instructions;
    }
    return cost;
}

Cost cost_of_function(Cost sweeps, const Form *form, double bytes) {
    const Target *target = form->target;
    const Weights *weights = &target->weights;
    if (form->looped)
        return sweeps;
    double vectors = bytes / form->element / (form->paired ? 1 : form->lanes);
    sweeps.cycles += (weights->load + weights->store) * vectors;
    sweeps.instructions += 2 * vectors;
    if (form_is_flat(form))
        sweeps.cycles += weights->spill * sweeps.instructions * spilled(target, vectors);
    if (sweeps.instructions > target->instructions)
        sweeps.cycles += weights->fetch * sweeps.instructions;
    return sweeps;
}
