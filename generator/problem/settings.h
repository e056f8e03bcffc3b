/* How a function is to be made: the limits within which the planner chooses. Zero means default. */
#ifndef AMQFT_PROBLEM_SETTINGS_H
#define AMQFT_PROBLEM_SETTINGS_H

#include <stdbool.h>

enum { VARIANT_COUNT = 8, DEFAULT_VARIANT = 2, DEFAULT_STACK = 128 * 1024 };

typedef enum { AMQFT, QFT, SPLIT_RADIX, SPLIT_RADIX_33, JOHNSON_FRIGO, RADIX2, RADIX4 } Algorithm;
typedef enum { CONSTANTS_LITERAL, CONSTANTS_TABLE, CONSTANTS_ON_THE_FLY } Constants;
typedef enum {
    SIMD_OFF,
    SIMD_AUTO,
    SIMD_128,
    SIMD_256,
    SIMD_512,
    SIMD_AARCH64,
    SIMD_DISPATCH
} Simd;
typedef enum { GOAL_NONE, GOAL_SPEED, GOAL_SIZE } Goal;

/* The command line's word for each value above, ended by NULL. A value without a word has "". */
extern const char *const algorithm_words[];
extern const char *const constants_words[];
extern const char *const simd_words[];
extern const char *const goal_words[];

typedef struct {
    Algorithm algorithm;
    int variant;
    Simd simd;
    Constants constants;
    Goal goal;
    int kernel;
    int stack;           /* the most bytes of work area on the stack */
    bool stack_given;    /* by --stack, which may say 0 */
    const char *factors; /* a plan as text, or NULL */
    bool loop;           /* loops are asked for */
    bool may_loop;       /* the planner may choose them: under -O and --factors */
    bool flat_template;  /* the template cannot print loops */
    bool nests;          /* the template prints loops round several stages, and offsets in nests */
    bool dispatch;       /* an x86-64 processor may pick the version at run time */
    bool helium;         /* a bare --simd has a version for Helium too */
    bool aarch64;        /* and one for AArch64 */
    bool basic_steps;    /* fixed point keeps to the steps of template API 1 */
    bool floored;        /* a 32-bit product in fixed point may round down */
    bool work;           /* the caller passes the work area */
    bool fma, no_simplify;
} Settings;

#endif
