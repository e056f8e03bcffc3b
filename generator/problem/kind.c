#include "problem/kind.h"

#include "base/bits.h"

static const Kind kinds[TRANSFORM_COUNT] = {
    [CDFT] = {"fft", "complex DFT", CONTEXT_CX, TT, 1, 0, 4, .smallest = 1},
    [RDFT] = {"rfft", "real DFT", CONTEXT_RE, TT, 1, 0, 4, .smallest = 1},
    [DCT0] = {"dct0", "DCT-0", CONTEXT_DC, TT, 1, 0, 1, 2, .even = true},
    [DST0] = {"dst0", "DST-0", CONTEXT_DS, TT, 1, 0, 1, 4, .even = true},
    [DCT1] = {"dct1", "DCT-I", CONTEXT_DC, TT, 2, -1, 8, 2, .doubled = true},
    [DCT2] = {"dct2", "DCT-II", CONTEXT_DC, OT, 4, 0, 8, 1, .doubled = true},
    [DCT3] = {"dct3", "DCT-III", CONTEXT_DC, TO, 4, 0, 8, 1, .doubled = true},
    [DCT4] = {"dct4", "DCT-IV", CONTEXT_DC, OO, 8, 0, 8, 1, .doubled = true},
    [DST1] = {"dst1", "DST-I", CONTEXT_DS, TT, 2, 1, 8, 1, .doubled = true},
    [DST2] = {"dst2", "DST-II", CONTEXT_DS, OT, 4, 0, 8, 1, .doubled = true},
    [DST3] = {"dst3", "DST-III", CONTEXT_DS, TO, 4, 0, 8, 1, .doubled = true},
    [DST4] = {"dst4", "DST-IV", CONTEXT_DS, OO, 8, 0, 8, 1, .doubled = true},
    [MDCT] = {"mdct", "MDCT", CONTEXT_DC, OO, 8, 0, 2, 2, .even = true, .lapped = true},
    [RCONV] = {"rconv", "real convolution", CONTEXT_RE, TT, 1, 0, 4, .smallest = 1},
    [CCONV] = {"cconv", "complex convolution", CONTEXT_CX, TT, 1, 0, 4, .smallest = 1},
    [RFIR] = {"rfir", "real filter", CONTEXT_RE, TT, 1, 0, 4, .smallest = 1},
    [CFIR] = {"cfir", "complex filter", CONTEXT_CX, TT, 1, 0, 4, .smallest = 1},
};

const Kind *transform_kind(Transform transform) {
    return &kinds[transform];
}

bool transform_is_dft(Transform transform) {
    return kinds[transform].context == CONTEXT_CX || kinds[transform].context == CONTEXT_RE;
}

SignalType transform_signal(Transform transform, int length) {
    const Kind *kind = &kinds[transform];
    return (SignalType){kind->context, kind->parities, kind->periods * (length + kind->offset)};
}

int transform_size_near(Transform transform, int power_of_two) {
    return power_of_two - kinds[transform].offset;
}

int transform_smallest_size(Transform transform) {
    return kinds[transform].smallest;
}

int transform_largest_size(Transform transform, int limit) {
    return max_of(limit, transform_size_near(transform, limit));
}
