/* Every step is a butterfly, a product, or a sum that is the last use of one of its terms. So the
   values never outnumber the samples by more than one, and the algorithm runs in place. */
#include "kernel/elaboration.h"

#include <stddef.h>

#include "base/message.h"

static bool has(const Sequence *sequence, int index) {
    Indices indices = sequence->indices;
    return indices.first <= index && index <= indices.last &&
           (index - indices.first) % indices.step == 0;
}

/* A term whose index the signal lacks is left out. */
static Value get(const Sequence *sequence, int index) {
    if (!has(sequence, index))
        return ZERO;
    return sequence->values[(index - sequence->indices.first) / sequence->indices.step];
}

static void set(Sequence *sequence, int index, Value value) {
    ENSURE(has(sequence, index));
    sequence->values[(index - sequence->indices.first) / sequence->indices.step] = value;
}

/* Copies the indices that the two have in common. */
static void copy_common(Sequence *to, const Sequence *from) {
    for (int i = to->indices.first; i <= to->indices.last; i += to->indices.step)
        if (has(from, i))
            set(to, i, get(from, i));
}

static void copy_in_order(Sequence *to, const Sequence *from) {
    for (int i = 0; i < indices_count(to->indices); i++)
        to->values[i] = from->values[i];
}

/* D_k, forward: sums and differences of samples that mirror each other about the quarter period. */
static void fold_samples(Family *family) {
    const Sequence *x = &family->mother->samples;
    bool cosine = family->mother->type.context == CONTEXT_DC;
    Sequence *sums = &family->children[cosine ? 0 : 1].samples;
    Sequence *differences = &family->children[cosine ? 1 : 0].samples;
    int quarter = family->mother->type.period / 4;
    for (int n = x->indices.first; n < quarter; n += x->indices.step) {
        set(sums, n, graph_add(family->graph, get(x, n), get(x, 2 * quarter - n)));
        set(differences, n, graph_subtract(family->graph, get(x, n), get(x, 2 * quarter - n)));
    }
    if (has(x, quarter))
        set(sums, quarter, get(x, quarter));
}

/* D_n, backward: its transpose. */
static void unfold_harmonics(Family *family) {
    Sequence *x = &family->mother->harmonics;
    bool cosine = family->mother->type.context == CONTEXT_DC;
    const Sequence *symmetric = &family->children[cosine ? 0 : 1].harmonics;
    const Sequence *antisymmetric = &family->children[cosine ? 1 : 0].harmonics;
    int quarter = family->mother->type.period / 4;
    for (int k = x->indices.first; k < quarter; k += x->indices.step) {
        set(x, k, graph_add(family->graph, get(symmetric, k), get(antisymmetric, k)));
        set(x, 2 * quarter - k,
            graph_subtract(family->graph, get(symmetric, k), get(antisymmetric, k)));
    }
    if (has(x, quarter))
        set(x, quarter, get(symmetric, quarter));
}

/* The half of M_v that multiplies by the carrier. */
static void modulate(const Family *family, Sequence *to, const Sequence *from) {
    const Variant *variant = family->variant;
    int period = family->mother->type.period;
    for (int i = to->indices.first; i <= to->indices.last; i += to->indices.step) {
        Number wave = variant->sine ? number_sin(i, period) : number_cos(i, period);
        Number weight = number_multiply(NUMBER_TWO, wave);
        if (variant->reciprocal)
            weight = number_divide(NUMBER_ONE, weight);
        set(to, i, graph_multiply(family->graph, weight, get(from, i)));
    }
}

/* The half of M_v that joins the side bands: each term from its neighbours, or by a recurrence
   that undoes such a sum. It runs in the direction that frees a term at each step. */
static void demodulate(const Family *family, Sequence *to, const Sequence *from) {
    const Variant *variant = family->variant;
    Graph *graph = family->graph;
    bool harmonics = variant->weights_samples;
    bool upward = harmonics == (family->children[0].type.context == CONTEXT_DC);
    int way = upward ? 1 : -1;
    int start = upward ? to->indices.first : to->indices.last;
    int end = upward ? to->indices.last : to->indices.first;
    for (int i = start; has(to, i); i += 2 * way) {
        Value behind = get(from, i - way);
        Value value;
        if (variant->reciprocal) {
            value = graph_add(graph, behind, negate_if(variant->sine, get(from, i + way)));
        } else {
            value = graph_add(graph, behind, negate_if(!variant->sine, get(to, i - 2 * way)));
            if (i == (harmonics ? start : end))
                value = graph_multiply(graph, NUMBER_HALF, value);
        }
        set(to, i, value);
    }
}

void elaborate_forward(Elaboration elaboration, Family *family) {
    const Sequence *mother = &family->mother->samples;
    Sequence *child = &family->children[0].samples;
    if (elaboration == D_K) {
        fold_samples(family);
    } else if (elaboration == D_N) {
        copy_common(child, mother);
        copy_common(&family->children[1].samples, mother);
    } else if (elaboration == M_V) {
        (family->variant->weights_samples ? modulate : demodulate)(family, child, mother);
    } else {
        copy_in_order(child, mother);
    }
}

void elaborate_backward(Elaboration elaboration, Family *family) {
    Sequence *mother = &family->mother->harmonics;
    const Sequence *child = &family->children[0].harmonics;
    if (elaboration == D_N) {
        unfold_harmonics(family);
    } else if (elaboration == D_K) {
        copy_common(mother, child);
        copy_common(mother, &family->children[1].harmonics);
    } else if (elaboration == M_V) {
        (family->variant->weights_samples ? demodulate : modulate)(family, mother, child);
    } else {
        copy_in_order(mother, child);
    }
}
