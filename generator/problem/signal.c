#include "problem/signal.h"

const char *signal_name(SignalType type) {
    static const char *const names[][PARITY_COUNT] = {
        [CONTEXT_DC] = {"dc_tt", "dc_et", "dc_te", "dc_ot", "dc_to", "dc_oe", "dc_eo", "dc_oo"},
        [CONTEXT_DS] = {"ds_tt", "ds_et", "ds_te", "ds_ot", "ds_to", "ds_oe", "ds_eo", "ds_oo"},
        [CONTEXT_RE] = {"re_tt"},
        [CONTEXT_CX] = {"cx_tt"}};
    return names[type.context][type.parities];
}

/* From `first` in steps to `quarters` quarter periods, less `short_by`. */
typedef struct {
    int first, step, quarters, short_by;
} Extent;

/* Samples, in dc and in ds. */
static const Extent sample_extents[PARITY_COUNT][2] = {
    [TT] = {{0, 1, 2, 0}, {1, 1, 2, 1}}, /* 0..N/2        1..N/2-1 */
    [ET] = {{0, 2, 2, 0}, {2, 2, 2, 2}}, /* even 0..N/2   even 2..N/2-2 */
    [TE] = {{0, 1, 1, 0}, {1, 1, 1, 1}}, /* 0..Q          1..Q-1 */
    [OT] = {{1, 2, 2, 1}, {1, 2, 2, 1}}, /* odd 1..N/2-1 */
    [TO] = {{0, 1, 1, 1}, {1, 1, 1, 0}}, /* 0..Q-1        1..Q */
    [OE] = {{1, 2, 1, 1}, {1, 2, 1, 1}}, /* odd 1..Q-1 */
    [EO] = {{0, 2, 1, 2}, {2, 2, 1, 0}}, /* even 0..Q-2   even 2..Q */
    [OO] = {{1, 2, 1, 1}, {1, 2, 1, 1}}, /* odd 1..Q-1 */
};

Indices signal_samples(SignalType type) {
    Extent extent = sample_extents[type.parities][type.context];
    return (Indices){extent.first, extent.quarters * type.period / 4 - extent.short_by,
                     extent.step};
}

/* n and k play the same part, so a type's harmonics are the samples of its transpose. */
Indices signal_harmonics(SignalType type) {
    static const Parities transposed[] = {TT, TE, ET, TO, OT, EO, OE, OO};
    type.parities = transposed[type.parities];
    return signal_samples(type);
}
