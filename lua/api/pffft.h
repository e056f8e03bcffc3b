#pragma once

#include "lint.h"

#ifndef $GUARD
#define $GUARD

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef PFFFT_COMMON_ENUMS
#define PFFFT_COMMON_ENUMS
typedef enum { PFFFT_FORWARD, PFFFT_BACKWARD } pffft_direction_t;
typedef enum { PFFFT_REAL, PFFFT_COMPLEX } pffft_transform_t;
#endif

typedef struct $SETUP $SETUP;

/* NULL for a size that cannot be done. Threads may share a setup. */
$SETUP *$X_new_setup(int N, pffft_transform_t transform);
void $X_destroy_setup($SETUP *setup);

/* Neither direction is scaled. A real spectrum starts with its first and its last bin. input may
   be output, and work is not used. */
void $X_transform($SETUP *setup, const $T *input, $T *output, $T *work,
                  pffft_direction_t direction);
void $X_transform_ordered($SETUP *setup, const $T *input, $T *output, $T *work,
                          pffft_direction_t direction);
void $X_zreorder($SETUP *setup, const $T *input, $T *output, pffft_direction_t direction);

/* dft_ab += dft_a dft_b scaling, or = without accumulation. Any of the arrays may be the same. */
void $X_zconvolve_accumulate($SETUP *setup, const $T *dft_a, const $T *dft_b, $T *dft_ab,
                             $T scaling);
void $X_zconvolve_no_accu($SETUP *setup, const $T *dft_a, const $T *dft_b, $T *dft_ab, $T scaling);

/* These three answer from the sizes of -N. The last gives 0 if there is none on that side of N. */
int $X_is_valid_size(int N, pffft_transform_t transform);
int $X_min_fft_size(pffft_transform_t transform);
int $X_nearest_transform_size(int N, pffft_transform_t transform, int higher);

int $X_next_power_of_two(int N);
int $X_is_power_of_two(int N);
int $X_simd_size(void);
const char *$X_simd_arch(void);
void *$X_aligned_malloc(size_t nb_bytes);
void $X_aligned_free(void *block);

#ifdef __cplusplus
}
#endif

#endif
