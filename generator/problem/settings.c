#include "problem/settings.h"

#include <stddef.h>

const char *const algorithm_words[] = {"amqft",         "qft",    "split-radix", "split-radix-33",
                                       "johnson-frigo", "radix2", "radix4",      NULL};
const char *const constants_words[] = {"literal", "table", "on-the-fly", NULL};
const char *const simd_words[] = {"", "", "128", "256", "512", "aarch64", "dispatch", NULL};
const char *const goal_words[] = {"", "speed", "size", NULL};
