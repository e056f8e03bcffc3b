#include "any/waves.h"

struct $NAME_plan {
    any_plan any; /* all zeros if the size has code of its own */
    size_t n;
    $T gain;
};

/* Whether the transform has that size, and its plan and work area can be addressed. */
static int any_prepare_$NAME($NAME_plan *plan, any_arena *arena, size_t size) {
    if (!any_is_size(size) || size < $SMALLEST || size % $MULTIPLE)
        return 0;
    const ptrdiff_t n = (ptrdiff_t)size;
    memset(plan, 0, sizeof *plan);
    plan->n = size;
    plan->gain = ($T)($GAIN);
    $PLAN;
    return arena->bytes <= PTRDIFF_MAX && (size_t)plan->any.work <= PTRDIFF_MAX / 2 / sizeof($T);
}

size_t $NAME_plan_bytes(size_t n) {
    $NAME_plan plan;
    any_arena arena = any_arena_at(NULL, sizeof plan);
    return any_prepare_$NAME(&plan, &arena, n) ? (size_t)arena.bytes : 0;
}

$NAME_plan *$NAME_plan_init(void *memory, size_t n) {
    /* Only where addresses are short can a size within the limit have no plan. */
    if (!memory || (sizeof(size_t) < 8 && !$NAME_plan_bytes(n)))
        return NULL;
    any_arena arena = any_arena_at(memory, sizeof($NAME_plan));
    return any_prepare_$NAME(($NAME_plan *)memory, &arena, n) ? ($NAME_plan *)memory : NULL;
}

size_t $NAME_work_length(const $NAME_plan *plan) {
    return plan->any.work ? (size_t)plan->any.work + $ALIGNMENT / sizeof($T) : 0;
}
