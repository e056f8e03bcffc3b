/* The kinds of window, and the values of those that are not made of the transform's roots of unity.
 */
#ifndef AMQFT_PROBLEM_WINDOW_VALUES_H
#define AMQFT_PROBLEM_WINDOW_VALUES_H

typedef enum {
    WINDOW_HANN,
    WINDOW_HAMMING,
    WINDOW_BLACKMAN,
    WINDOW_SINE,
    WINDOW_VORBIS,
    WINDOW_SQRT_HANN,
    WINDOW_BLACKMAN_HARRIS,
    WINDOW_FLAT_TOP,
    WINDOW_POVEY,
    WINDOW_KAISER,
    WINDOW_TUKEY,
    WINDOW_KBD,
    WINDOW_NONE, /* for one axis in a list */
    WINDOW_FILE
} WindowKind;

/* The sum of two doubles, which has about 106 bits. */
typedef struct {
    double high, low;
} WindowValue;

/* A window over the points 0 to `span`, which is its length if it is periodic, or else one less. */
typedef struct {
    WindowKind kind;
    double parameter;
    int span;
} WindowCurve;

WindowValue window_value(WindowCurve curve, int n);

/* The factors of cos(2 pi k n / D) for k from 0, in billionths and ended by 0. NULL if the window
   is no such sum. */
const int *window_cosines(WindowKind kind);

#endif
