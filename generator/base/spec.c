#include "base/spec.h"

#include <stddef.h>

const char *const transform_words[] = {"cdft", "rdft", "dct0", "dst0", "dct1", "dct2", "dct3",
                                       "dct4", "dst1", "dst2", "dst3", "dst4", NULL};
const char *const algorithm_words[] = {"amqft",         "qft",    "split-radix", "split-radix-33",
                                       "johnson-frigo", "radix2", "radix4",      NULL};
const char *const type_words[] = {"double", "float", "q15", "q31", NULL};
const char *const constants_words[] = {"literal", "table", "on-the-fly", NULL};
const char *const simd_words[] = {"", "", "128", "256", "512", "dispatch", NULL};
const char *const norm_words[] = {"", "none", "backward", "ortho", "forward", NULL};
const char *const layout_words[] = {"",       "interleaved", "split", "packed", "halfcomplex",
                                    "padded", NULL};

bool spec_is_fixed(const Spec *spec) {
    return spec->type == TYPE_Q15 || spec->type == TYPE_Q31;
}

int spec_element_bits(const Spec *spec) {
    static const int bits[] = {
        [TYPE_DOUBLE] = 64, [TYPE_FLOAT] = 32, [TYPE_Q15] = 16, [TYPE_Q31] = 32};
    return bits[spec->type];
}
