#include "api/cmsis.h"

/* For a build that has the library's constant instances, which point to no functions. */
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
#include <stdlib.h>
#endif

typedef struct {
    $S start; /* what an instance points to */
    own_function *forward, *backward;
} own_pair;

static inline own_function *own_choose(const $S *start, int inverse) {
    const own_pair *pair = (const own_pair *)(const void *)start;
    return inverse ? pair->backward : pair->forward;
}

#if $MVE
#define $MVE_UNUSED , NULL, NULL, NULL, NULL, NULL, NULL
#else
#define $MVE_UNUSED
#endif

#if $COMPLEX
/* Where the library leaves bin k without bitReverseFlag: at k with its digits reversed. The lowest
   digit takes the bits that whole digits leave over. */
static uint32_t own_scrambled(uint32_t k, int bits) {
    uint32_t place = 0;
    while (bits > 0) {
        int digit = (bits - 1) % ($DIGIT) + 1;
        place = place << digit | (k & ((1U << digit) - 1));
        k >>= digit;
        bits -= digit;
    }
    return place;
}

/* Each cycle of the permutation is turned once, from its least member. */
static void own_scramble($S *x, uint32_t n) {
    int bits = 0;
    while (n >> bits > 1)
        bits++;
    for (uint32_t first = 1; first < n; first++) {
        uint32_t k = own_scrambled(first, bits);
        while (k > first)
            k = own_scrambled(k, bits);
        if (k < first)
            continue;
        while ((k = own_scrambled(k, bits)) != first) {
            $S re = x[2 * k], im = x[2 * k + 1];
            x[2 * k] = x[2 * first], x[2 * k + 1] = x[2 * first + 1];
            x[2 * first] = re, x[2 * first + 1] = im;
        }
    }
}

void arm_cfft_$SUFFIX(const arm_cfft_instance_$SUFFIX *S, $S *p1, uint8_t ifftFlag,
                      uint8_t bitReverseFlag) {
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
    arm_cfft_instance_$SUFFIX own;
    if (S->pBitRevTable) {
        if (arm_cfft_init_$SUFFIX(&own, S->fftLen) != ARM_MATH_SUCCESS)
            abort();
        S = &own;
    }
#endif
    own_function *function = own_choose(S->pTwiddle, ifftFlag == 1);
    if (bitReverseFlag || (S->fftLen & (S->fftLen - 1))) {
        function(p1, p1);
        return;
    }
    function(p1, p1);
    own_scramble(p1, S->fftLen);
}
#endif

#if $REAL
#if $FLOATING
void arm_rfft_fast_$SUFFIX($CONST arm_rfft_fast_instance_$SUFFIX *S, $S *p, $S *pOut,
                           uint8_t ifftFlag) {
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
    arm_rfft_fast_instance_$SUFFIX own;
    if (S->Sint.pBitRevTable) {
        if (arm_rfft_fast_init_$SUFFIX(&own, S->fftLenRFFT) != ARM_MATH_SUCCESS)
            abort();
        S = &own;
    }
#endif
    own_choose(S->pTwiddleRFFT, ifftFlag)(p, pOut);
}
#endif

#if $FIXED
void arm_rfft_$SUFFIX(const arm_rfft_instance_$SUFFIX *S, $S *pSrc, $S *pDst) {
#ifdef AMQFT_CMSIS_KEEP_CONST_STRUCTS
    arm_rfft_instance_$SUFFIX own;
    if (S->pTwiddleBReal) {
        if (arm_rfft_init_$SUFFIX(&own, S->fftLenReal, S->ifftFlagR, S->bitReverseFlagR) !=
            ARM_MATH_SUCCESS)
            abort();
        S = &own;
    }
#endif
    own_choose(S->pTwiddleAReal, S->ifftFlagR == 1)(pSrc, pDst);
#if !$MVE
    if (S->ifftFlagR == 1)
        return;
    /* The upper half of the spectrum. */
    for ($S *low = pDst + S->fftLenReal - 2, *high = low + 4; low > pDst; low -= 2, high += 2) {
        high[0] = low[0];
        high[1] = ($S)(low[1] < -$MAX ? $MAX : -low[1]);
    }
#endif
}
#endif
#endif
