/* What the user asked of one generated function. A zeroed Spec with a size means all defaults. */
#ifndef AMQFT_BASE_SPEC_H
#define AMQFT_BASE_SPEC_H

#include <stdbool.h>

enum { MAX_UNROLLED_SIZE = 16384, MAX_SIZE = 65536, VARIANT_COUNT = 8, DEFAULT_VARIANT = 2 };

typedef enum { CDFT, RDFT, DCT0, DST0, DCT1, DCT2, DCT3, DCT4, DST1, DST2, DST3, DST4 } Transform;
typedef enum { AMQFT, QFT, SPLIT_RADIX, SPLIT_RADIX_33, JOHNSON_FRIGO, RADIX2, RADIX4 } Algorithm;
typedef enum { TYPE_DOUBLE, TYPE_FLOAT, TYPE_Q15, TYPE_Q31 } Type;
typedef enum { CONSTANTS_LITERAL, CONSTANTS_TABLE, CONSTANTS_ON_THE_FLY } Constants;
typedef enum { SIMD_OFF, SIMD_AUTO, SIMD_128, SIMD_256, SIMD_512, SIMD_DISPATCH } Simd;

/* The default is NORM_NONE in floating point, and division by N both ways in fixed point. */
typedef enum { NORM_DEFAULT, NORM_NONE, NORM_BACKWARD, NORM_ORTHO, NORM_FORWARD } Norm;

/* DCT and DST have only the default layout. */
typedef enum {
    LAYOUT_DEFAULT,
    LAYOUT_INTERLEAVED,
    LAYOUT_SPLIT,
    LAYOUT_PACKED,
    LAYOUT_HALFCOMPLEX,
    LAYOUT_PADDED
} Layout;

/* The command line's word for each value above, ended by NULL. A value that has no word
   (a default, --simd absent or bare) has "". */
extern const char *const transform_words[];
extern const char *const algorithm_words[];
extern const char *const type_words[];
extern const char *const constants_words[];
extern const char *const simd_words[];
extern const char *const norm_words[];
extern const char *const layout_words[];

/* Indices first..last of what the function reads (--inputs) or writes (--bins), whichever its
   direction. They count complex samples and bins for the DFTs, and array cells otherwise. */
typedef struct {
    bool given;
    int first, last;
} Band;

typedef struct {
    int size;
    int variant; /* 0: not given */
    Transform transform;
    Algorithm algorithm;
    Type type;
    Norm norm;
    Layout layout;
    Band inputs, bins;
    Simd simd;
    Constants constants;
    int kernel; /* 0: not given */
    bool inverse, loop, batch, fma, no_simplify;
} Spec;

bool spec_is_fixed(const Spec *spec);

/* Bits in one array element. */
int spec_element_bits(const Spec *spec);

static inline bool band_has(Band band, int index) {
    return !band.given || (band.first <= index && index <= band.last);
}

#endif
