/* A view says where the points of a transform lie in memory, and with what weights. Methods hand
   views to their children, so reordering, padding, windows and twiddles need no pass of their own.

   Reading a point sums its terms and then multiplies by its factor. Writing multiplies by the
   factor and then stores to every term. */
#ifndef AMQFT_METHOD_VIEW_H
#define AMQFT_METHOD_VIEW_H

#include <stdbool.h>
#include <stdint.h>

#include "number/spectrum.h"

/* An array and a cell in it. The caller's arrays come first, then the regions of the work area. */
typedef int64_t Address;

static inline Address address_of(int array, int cell) {
    return ((Address)array << 32) + cell;
}

/* Both hold for an address a little before its array too. */
static inline int address_array(Address address) {
    return (int)((address + INT32_MAX) >> 32);
}

static inline int address_cell(Address address) {
    return (int)(address - address_of(address_array(address), 0));
}

enum { MAX_TERMS_IN_PART = 2 };

/* The real or the imaginary part of a point. Without terms it reads as zero, and is not written. */
typedef struct {
    Address at[MAX_TERMS_IN_PART];
    Number weights[MAX_TERMS_IN_PART];
    int count;
    bool squared; /* what is written is squared first; see sweep/square.h */
} Terms;

typedef struct {
    Terms re, im;
    Phasor factor;
} Point;

static inline Point point_nowhere(void) {
    return (Point){.factor = {NUMBER_ONE, NUMBER_ZERO}};
}

static inline Terms terms_at(Address address, Number weight) {
    return (Terms){{address}, {weight}, 1, false};
}

Terms terms_negated(Terms terms);
Terms terms_joined(Terms a, Terms b);

Point point_conjugate(Point point);

/* With the factor e^(-2 pi i k / period) too. */
Point point_turned(Point point, long long k, int period);

/* The weights and the factor of one point, in the cells of another. */
Point point_moved(Point weights, Point cells);

/* Whether each point is the one before it moved by a fixed stride, with the same weights. */
typedef enum { UNEVEN, EVEN_BETWEEN_ENDS, EVEN } Evenness;

/* An item is one of several equal transforms. Along each loop of a task's items that is not listed,
   a view must be even. */
typedef struct View View;
typedef struct Dimension Dimension;
typedef Point Locate(const View *view, int item, int index);

struct View {
    Locate *locate;
    const View *inner;
    const void *context;         /* these two are for `locate` */
    const Dimension *dimensions; /* set by view_along() */

    int home; /* the first array that it reaches */

    /* The same cells without weights, if they may hold anything while their own contents are not
       needed; or NULL. That of a real spectrum sees its cells as complex points. */
    const View *room;
    bool natural;     /* each point lies where the room has it, but for the ends of a spectrum */
    bool shifted;     /* it would be natural, but its two halves have changed places */
    bool apart;       /* the parts of a point are not neighbours */
    bool halfcomplex; /* it is the room's cells in that order */
    bool twiddled;    /* its points have factors */
    int shuffles;     /* about how many each vector takes */
    int spacing;      /* in a column: the points of its array from one row to the next */
    Evenness even;
};

static inline Point view_point(const View *view, int item, int index) {
    return view->locate(view, item, index);
}

/* Bin k of a real signal, for any k below its size. */
Point view_bin(const View *bins, int item, int k, int size);

/* Point (item, index) is at item * item_step + index * step, and its imaginary part `gap` further.
   A real view has no gap. It is its own room. */
View *view_plain(int array, int item_step, int step, int gap);

/* A view through another, without a room. */
View *view_over(const View *inner, Locate *locate, const void *context);

/* The same, for a `locate` that only picks evenly spaced points, and so serves for the room too. */
View *view_within(const View *inner, Locate *locate, const void *context);

/* The points from `first` on. */
View *view_from(const View *view, int first);

/* Real samples 2n and 2n + 1 as the parts of point n. */
View *view_pairs(const View *real);

#endif
