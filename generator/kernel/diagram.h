/* AM-QFT as data: the elaborations, and the diagram of each function of the recursion.
   The tree walk and the drawings read the same tables. */
#ifndef AMQFT_KERNEL_DIAGRAM_H
#define AMQFT_KERNEL_DIAGRAM_H

#include <stdbool.h>

#include "problem/signal.h"

/* CALL is a leaf of a diagram, where the function for that signal type takes over. */
typedef enum { CALL, D_C, D_R, D_K, D_N, H_N, H_K, M_V } Elaboration;

typedef struct Diagram {
    Elaboration elaboration;
    const struct Diagram *children[2]; /* as many as elaboration_children() gives */
} Diagram;

/* One row for each variant. The modulation weights the samples, or else the harmonics, by
   2 cos or 2 sin, or by the reciprocal. A sine changes the context. */
typedef struct {
    int number;
    bool weights_samples, sine, reciprocal;
} Variant;

const Variant *variant_numbered(int number);

const char *elaboration_name(Elaboration elaboration, const Variant *variant); /* "D_k", "M_2" */

/* Fills in the types of a mother's children, and returns how many there are. */
int elaboration_children(Elaboration elaboration, const Variant *variant, SignalType mother,
                         SignalType children[2]);

/* The function for a signal type that is tt, ot, to or oo: its name ("dct_oo"), the period at
   which its recursion ends, and its diagram for longer periods. */
const char *function_name(SignalType type);
int function_base_period(SignalType type);
const Diagram *function_diagram(const Variant *variant, SignalType type);

#endif
