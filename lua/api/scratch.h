#pragma once

#include <stdlib.h>

#include "api/aligned.h"

#if $MACROS
#ifndef $MALLOC
#define $MALLOC malloc
#endif
#ifndef $FREE
#define $FREE free
#endif
#endif

#ifdef _MSC_VER
#include <intrin.h>
#endif

/* Memory that a plan keeps for its transforms, so that they need no heap. One call has it at a
   time. The cells follow. */
typedef struct {
    ptrdiff_t cells;
    char taken;
} own_reserve;

/* Cells for the length of one call: from the stack if they are few, else from the plan's reserve,
   and while another thread has that, from the heap. A transform has no way to report an error, so
   it is fatal if the heap has none. */
typedef struct {
    void *heap;
    own_reserve *reserve;
    $T stack[($BYTES + 64) / sizeof($T)];
} own_scratch;

/* Sets the flag, and returns what it was. Without an atomic exchange it is always set. */
static inline char own_exchange(char *flag, char value) { /* NOLINT(readability-non-const-*) */
#if defined(__GCC_ATOMIC_CHAR_LOCK_FREE) && __GCC_ATOMIC_CHAR_LOCK_FREE == 2
    return __atomic_exchange_n(flag, value, __ATOMIC_ACQ_REL);
#elif defined(_MSC_VER)
    return _InterlockedExchange8(flag, value);
#else
    (void)flag, (void)value;
    return 1;
#endif
}

/* The reserve may be NULL. */
static AMQFT_SPARE $T *own_borrow_from(own_scratch *scratch, ptrdiff_t cells,
                                       own_reserve *reserve) {
    size_t bytes = (size_t)cells * sizeof($T) + 64;
    scratch->heap = NULL;
    scratch->reserve = NULL;
    if (bytes <= sizeof scratch->stack)
        return own_aligned(scratch->stack);
    if (reserve && cells <= reserve->cells && !own_exchange(&reserve->taken, 1)) {
        scratch->reserve = reserve;
        return own_aligned(reserve + 1);
    }
    scratch->heap = $MALLOC(bytes);
    if (!scratch->heap)
        abort();
    return own_aligned(scratch->heap);
}

static AMQFT_SPARE $T *own_borrow(own_scratch *scratch, ptrdiff_t cells) {
    return own_borrow_from(scratch, cells, NULL);
}

static AMQFT_SPARE void own_give_back(own_scratch *scratch) {
    if (scratch->reserve)
        (void)own_exchange(&scratch->reserve->taken, 0);
    if (scratch->heap)
        $FREE(scratch->heap);
}
