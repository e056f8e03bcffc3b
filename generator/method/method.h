/* A method is one way to break a task into sweeps and smaller tasks. Its cost is that of what it
   expands to, so it needs no formula of its own. To add one, write its file, and give it a row in
   methods.def. */
#ifndef AMQFT_METHOD_METHOD_H
#define AMQFT_METHOD_METHOD_H

#include "method/schedule.h"
#include "problem/kind.h"

enum { MAX_NUMBERS = 24 };

/* Beyond that size, a table of more twiddles than this gives way to a fine and a coarse one. */
enum { LARGEST_WITH_ONE_TABLE = 65536, LONGEST_TABLE = 4096 };

typedef struct Method Method;

/* One use of a method. What its numbers mean is the method's business. */
typedef struct {
    const Method *method;
    int numbers[MAX_NUMBERS];
    int count;
} Choice;

typedef struct {
    Choice *choices;
    int count;
} Offers;

/* The tasks that a method is asked about: of one dimension, unless it says ANY_RANK. */
enum { TRANSFORMS = 1, CONVOLUTIONS = 2, ANY_RANK = 4 };

struct Method {
    const char *name;   /* in the text of a plan; letters only */
    const char *phrase; /* for the opening comment */

    /* Lists the numbers that are worth trying. NULL if it takes none. */
    void (*offer)(const Form *form, const Task *task, Offers *offers);

    /* The choice may come from a user, with any positive numbers. */
    bool (*applies)(const Form *form, const Task *task, const Choice *choice);
    void (*expand)(Schedule *schedule, const Task *task, const Choice *choice);

    unsigned takes;
};

/* Ended by NULL. */
extern const Method *const methods[];

extern const Method each_method, spectra_method;

/* Offers a choice of one number. */
void method_offer(Offers *offers, int number);

/* Offers lengths from `least` up that have small factors only, and are multiples of 4. */
void method_offer_lengths(Offers *offers, int least);

/* Whether a length is fit for a convolution in place of one of `least` points. */
bool method_is_length(int length, int least);

/* Whether a kernel does the task as it stands, which no method is then asked to better. */
bool method_is_kernel(const Form *form, const Task *task);

/* The paper's signal type for a task of one dimension that is no MDCT. */
SignalType task_signal(const Task *task);

/* The same items and direction, in one dimension. */
static inline Task task_child(const Task *task, Transform transform, int size, const View *time,
                              const View *frequency) {
    Task child = *task;
    child.transform = transform;
    child.size = size;
    child.rank = 1;
    child.time = time;
    child.frequency = frequency;
    return child;
}

#endif
