#pragma once

#include "api/fftw_common.h"
#include "lint.h"

#ifndef AMQFT_FFTW_$T
#define AMQFT_FFTW_$T

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_Complex_I) && defined(complex) && defined(I) && !defined(FFTW_NO_Complex)
typedef $T _Complex $X_complex;
#else
typedef $T $X_complex[2];
#endif

typedef struct $X_plan_s *$X_plan;
typedef struct fftw_iodim_do_not_use_me $X_iodim;
typedef struct fftw_iodim64_do_not_use_me $X_iodim64;
typedef enum fftw_r2r_kind_do_not_use_me $X_r2r_kind;
typedef void (*$X_write_char_func)(char letter, void *data);
typedef int (*$X_read_char_func)(void *data);

extern const char $X_version[], $X_cc[], $X_codelet_optim[];

$PROTOTYPES

#ifdef __cplusplus
}
#endif

#endif
