#pragma once

#include <stddef.h>
#include <stdio.h>

#ifndef AMQFT_FFTW_COMMON
#define AMQFT_FFTW_COMMON

#define FFTW_FORWARD (-1)
#define FFTW_BACKWARD (+1)
#define FFTW_NO_TIMELIMIT (-1.0)

/* No flag has an effect: planning never touches the arrays, and out of place the input is kept. */
#define FFTW_MEASURE 0U
#define FFTW_DESTROY_INPUT 0x1U
#define FFTW_UNALIGNED 0x2U
#define FFTW_CONSERVE_MEMORY 0x4U
#define FFTW_EXHAUSTIVE 0x8U
#define FFTW_PRESERVE_INPUT 0x10U
#define FFTW_PATIENT 0x20U
#define FFTW_ESTIMATE 0x40U
#define FFTW_NO_SIMD 0x20000U
#define FFTW_WISDOM_ONLY 0x200000U

/* C++ puts these tags into the names of callers' functions, so they are the library's. */
enum fftw_r2r_kind_do_not_use_me {
    FFTW_R2HC,
    FFTW_HC2R,
    FFTW_DHT,
    FFTW_REDFT00,
    FFTW_REDFT01,
    FFTW_REDFT10,
    FFTW_REDFT11,
    FFTW_RODFT00,
    FFTW_RODFT01,
    FFTW_RODFT10,
    FFTW_RODFT11
};

struct fftw_iodim_do_not_use_me {
    int n, is, os;
};

struct fftw_iodim64_do_not_use_me {
    ptrdiff_t n, is, os;
};

#endif
