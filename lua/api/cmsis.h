#pragma once

#include <stdint.h>

#include "lint.h"

#if $NEON
#ifdef ARM_MATH_NEON
#error "with ARM_MATH_NEON the transforms of CMSIS-DSP have other arguments than these"
#endif
#endif

/* Whether CMSIS-DSP has its Helium code for this type, whose instances are longer. */
#if $HELIUM
#define $MVE 1
#else
#define $MVE 0
#endif

/* The library's own headers may come before this one. */
#if !defined(ARM_MATH_TYPES_H_) && !defined(_ARM_MATH_TYPES_H_) && !defined(_ARM_MATH_H) && \
    !defined(AMQFT_CMSIS_TYPES)
#define AMQFT_CMSIS_TYPES
typedef int16_t q15_t;
typedef int32_t q31_t;
typedef float float32_t;
typedef double float64_t;

typedef enum {
    ARM_MATH_SUCCESS = 0,
    ARM_MATH_ARGUMENT_ERROR = -1,
    ARM_MATH_LENGTH_ERROR = -2,
    ARM_MATH_SIZE_MISMATCH = -3,
    ARM_MATH_NANINF = -4,
    ARM_MATH_SINGULAR = -5,
    ARM_MATH_TEST_FAILURE = -6,
    ARM_MATH_DECOMPOSITION_FAILURE = -7
} arm_status;
#endif

#if !defined(TRANSFORM_FUNCTIONS_H_) && !defined(_TRANSFORM_FUNCTIONS_H_) && \
    !defined(_ARM_MATH_H) && !defined(AMQFT_CMSIS_INSTANCES_$SUFFIX)
#define AMQFT_CMSIS_INSTANCES_$SUFFIX
/* Of the members, callers may read only the lengths and the flags. */
typedef struct {
    uint16_t fftLen;
    const $S *pTwiddle;
    const uint16_t *pBitRevTable;
    uint16_t bitRevLength;
#if $MVE
    const void *unused1, *unused2, *unused3, *unused4, *unused5, *unused6;
#endif
} arm_cfft_instance_$SUFFIX;

#if $FLOATING
typedef struct {
    arm_cfft_instance_$SUFFIX Sint;
    uint16_t fftLenRFFT;
    const $S *pTwiddleRFFT;
} arm_rfft_fast_instance_$SUFFIX;
#endif
#if $FIXED
typedef struct {
    uint32_t fftLenReal;
    uint8_t ifftFlagR, bitReverseFlagR;
    uint32_t twidCoefRModifier;
    const $S *pTwiddleAReal, *pTwiddleBReal;
#if $MVE
    arm_cfft_instance_$SUFFIX cfftInst;
#else
    const arm_cfft_instance_$SUFFIX *pCfft;
#endif
} arm_rfft_instance_$SUFFIX;
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

$PROTOTYPES

#ifdef __cplusplus
}
#endif
