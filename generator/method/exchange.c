/* Passes in place, for a power of two. The first kernel's rows land in bit-reversed order, which
   exchanges square tiles in pairs. So a job takes both tiles of a pair. */
#include "base/bits.h"
#include "base/pool.h"
#include "method/passes.h"

/* A longer loop body gains nothing from being in a loop. */
enum { MOST_VECTORS = 256 };

static bool applies(const Form *form, const Task *task, const Choice *choice) {
    if (task->transform != CDFT || !form->looped || form->fewest || !is_power_of_two(task->size) ||
        task->time->home != task->frequency->home || !task->time->natural ||
        !passes_keep_cells(task->frequency, 2) || !task->time->room ||
        !passes_fit(form, task, choice))
        return false;
    int side = choice->numbers[0];
    int columns = min_of(side, task->size / side);
    int width = passes_first_width(form, task);
    return side >= passes_width(form, task) && columns >= width &&
           2 * side * columns / width <= MOST_VECTORS;
}

typedef struct {
    const Passes *passes;
    int kernels; /* that a lane runs in one tile */
    int *tiles;  /* of each round */
} Tiles;

static Point locate(const Sweep *sweep, int end, int item, int job, int slot) {
    const Tiles *tiles = sweep->context;
    const Passes *passes = tiles->passes;
    int side = passes->radices[0];
    int copy = slot / side;
    int tile = tiles->tiles[job / passes->first_width];
    if (copy >= tiles->kernels)
        tile = reverse_bits(tile, passes->task.size / side / side);
    int column =
        tile * side + copy % tiles->kernels * passes->first_width + job % passes->first_width;
    if (end == 1)
        return view_point(passes->middle, item, passes_place(passes, column) + slot % side);
    return view_point(passes->first, item, slot % side * (passes->task.size / side) + column);
}

/* Of the tiles that stay in place, or of those that change places. */
static Sweep sweep_tiles(Schedule *schedule, const Passes *passes, bool paired) {
    int side = passes->radices[0];
    int all = max_of(1, passes->task.size / side / side);
    int kernels = min_of(side, passes->task.size / side) / passes->first_width;
    int alone = 1 << (log2_of(all) + 1) / 2;
    Tiles *tiles = NEW(Tiles, 1);
    *tiles = (Tiles){passes, kernels, schedule->costing ? NULL : NEW(int, all)};
    for (int tile = 0, count = 0; tile < all && !schedule->costing; tile++)
        if (paired ? tile < reverse_bits(tile, all) : tile == reverse_bits(tile, all))
            tiles->tiles[count++] = tile;

    Sweep sweep = passes_first(schedule, passes, (paired ? 2 : 1) * kernels);
    if (!schedule->costing)
        sweep.purpose = pool_format("%s, on tiles that %s", sweep.purpose,
                                    paired ? "change places" : "stay in place");
    sweep.jobs = (paired ? (all - alone) / 2 : alone) * passes->first_width;
    sweep.locate = locate;
    sweep.context = tiles;
    sweep.job_loop_count = 0;
    sweep.joins = paired;
    /* Helium scatters a tile only when it has loaded all of the other. */
    if (schedule->form.target->helium)
        sweep.load.live = sweep.slots[0];
    return sweep;
}

static void expand(Schedule *schedule, const Task *task, const Choice *choice) {
    Passes *passes = passes_new(schedule, task, choice);
    passes->reversed = true;
    passes_work_in(passes, &schedule->form, task->time->room);
    Sweep first[2];
    for (int paired = 0; paired < 2; paired++)
        first[paired] = sweep_tiles(schedule, passes, paired);
    passes_run(schedule, passes, first, 2);
}

const Method exchange_method = {"exchange", "passes of", passes_offer, applies, expand, TRANSFORMS};
