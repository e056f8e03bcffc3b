#include "kernel/diagram.h"

#include <stddef.h>

#include "problem/settings.h"

const Variant *variant_numbered(int number) {
    static const Variant variants[VARIANT_COUNT] = {
        {1, .weights_samples = true, .sine = false, .reciprocal = false},
        {2, .weights_samples = false, .sine = false, .reciprocal = true},
        {3, .weights_samples = false, .sine = false, .reciprocal = false},
        {4, .weights_samples = true, .sine = false, .reciprocal = true},
        {5, .weights_samples = true, .sine = true, .reciprocal = false},
        {6, .weights_samples = false, .sine = true, .reciprocal = true},
        {7, .weights_samples = false, .sine = true, .reciprocal = false},
        {8, .weights_samples = true, .sine = true, .reciprocal = true}};
    return &variants[number - 1];
}

const char *elaboration_name(Elaboration elaboration, const Variant *variant) {
    static const char *const names[] = {"call", "D_c", "D_r", "D_k", "D_n", "H_n", "H_k", "M_1",
                                        "M_2",  "M_3", "M_4", "M_5", "M_6", "M_7", "M_8"};
    return names[(int)elaboration + (elaboration == M_V ? variant->number - 1 : 0)];
}

int elaboration_children(Elaboration elaboration, const Variant *variant, SignalType mother,
                         SignalType children[2]) {
    static const Parities results[][PARITY_COUNT][2] = {[D_K] = {[TT] = {TE, TO}, [OT] = {OE, OO}},
                                                        [D_N] = {[TT] = {ET, OT}, [TO] = {EO, OO}},
                                                        [H_N] = {[ET] = {TT}, [EO] = {TO}},
                                                        [H_K] = {[TE] = {TT}, [OE] = {OT}},
                                                        [M_V] = {[OO] = {OE, EO}}};
    for (int i = 0; i < 2; i++) {
        children[i] = mother;
        children[i].parities = results[elaboration][mother.parities][i];
    }
    switch (elaboration) {
    case D_C:
        children[0].context = children[1].context = CONTEXT_RE;
        return 2;
    case D_R:
        children[0].context = CONTEXT_DC;
        children[1].context = CONTEXT_DS;
        return 2;
    case D_K:
    case D_N:
        return 2;
    case H_N:
    case H_K:
        children[0].period /= 2;
        return 1;
    case M_V:
        children[0] = children[variant->weights_samples ? 0 : 1];
        if (variant->sine)
            children[0].context = mother.context == CONTEXT_DC ? CONTEXT_DS : CONTEXT_DC;
        return 1;
    case CALL:
        break;
    }
    return 0;
}

const char *function_name(SignalType type) {
    static const char *const names[][PARITY_COUNT] = {
        [CONTEXT_DC] = {[TT] = "dct", [OT] = "dct_ot", [TO] = "dct_to", [OO] = "dct_oo"},
        [CONTEXT_DS] = {[TT] = "dst", [OT] = "dst_ot", [TO] = "dst_to", [OO] = "dst_oo"},
        [CONTEXT_RE] = {"rdft"},
        [CONTEXT_CX] = {"cdft"}};
    return names[type.context][type.parities];
}

int function_base_period(SignalType type) {
    if (type.parities == OO)
        return 8;
    return type.parities == TT && type.context != CONTEXT_DS ? 2 : 4;
}

static const Diagram call = {CALL, {NULL}};
static const Diagram cdft = {D_C, {&call, &call}};
static const Diagram rdft = {D_R, {&call, &call}};
static const Diagram halve_n = {H_N, {&call}};
static const Diagram halve_k = {H_K, {&call}};
static const Diagram split_n = {D_N, {&halve_n, &call}};
static const Diagram split_k = {D_K, {&halve_k, &call}};
static const Diagram halve_and_split_n = {H_N, {&split_n}};
static const Diagram halve_and_split_k = {H_K, {&split_k}};
static const Diagram modulate_harmonics = {M_V, {&halve_and_split_n}};
static const Diagram modulate_samples = {M_V, {&halve_and_split_k}};

/* A variant's own recursion needs only one of ot and to. The other serves types II and III. */
const Diagram *function_diagram(const Variant *variant, SignalType type) {
    static const Diagram *const diagrams[2][PARITY_COUNT] = {
        {[TT] = &split_k, [OT] = &split_k, [TO] = &split_n, [OO] = &modulate_harmonics},
        {[TT] = &split_n, [OT] = &split_k, [TO] = &split_n, [OO] = &modulate_samples}};
    if (type.context == CONTEXT_CX)
        return &cdft;
    return type.context == CONTEXT_RE ? &rdft : diagrams[variant->weights_samples][type.parities];
}
