/* The finished program: all that a template prints and the auditor checks.

   A function has a version for each vector width. A version is one program, or with --batch
   programs for groups of transforms and another for those left over. A program runs its stages in
   turn. A stage runs its parts in turn, once for each round of its loops. A part is straight-line
   code; between parts every live value rests in memory. */
#ifndef AMQFT_LOWER_PROGRAM_H
#define AMQFT_LOWER_PROGRAM_H

#include "problem/argument.h"
#include "problem/shape.h"
#include "sweep/draft.h"

typedef enum {
    ARRAY_DATA,  /* the caller's. These come first, as problem_arguments() lists them. */
    ARRAY_WORK,  /* on the stack, or the argument of --work; it has no value on entry */
    ARRAY_TABLE, /* constants */
} ArrayKind;

typedef struct {
    ArrayKind kind;
    int length;
    Number *numbers; /* a table's */
    bool read_only;  /* an input or a kernel */
    /* A work array that carries elements from one stage to the next. Any other holds only what
       rests between the parts of a stage. */
    bool buffer;
    /* Of the caller's. Loads and stores convert between its type and that of the variables. */
    Argument argument;
} Array;

/* Lane i is element offset + i * stride from a cursor. Lanes outside `mask` are not touched,
   and load as zero. Scalar code has mask 1. */
typedef struct {
    int32_t offset, stride;
    uint16_t mask;
    uint16_t cursor;
} Place;

enum { LITERAL = -1 };

/* The constant of a multiplication; its negative if `negated`. A literal is the same in every
   round. Otherwise lane i is element offset + i % constant_period(constant) from a cursor into
   a table, and `constant` tells what is found there. */
typedef struct {
    Constant constant;
    int32_t offset;
    int16_t cursor; /* or LITERAL */
    bool negated;
} Factor;

typedef struct {
    int32_t variable;
    bool negated;
} SignedVariable;

typedef enum {
    OP_LOAD,        /* result = place */
    OP_STORE,       /* place = a, or place += a in an array that accumulates */
    OP_ZERO,        /* result = 0 */
    OP_NEG,         /* result = -a */
    OP_ADD,         /* result = a + b */
    OP_SUB,         /* result = a - b */
    OP_MUL,         /* result = factor * a; a halving if the factor is the number 1/2 */
    OP_FMA,         /* result = factor * a + b */
    OP_FMS,         /* result = factor * a - b */
    OP_SHUFFLE,     /* result = the stage's patterns[pattern] of a and b */
    OP_PRODUCT,     /* result = multiplier * a */
    OP_PRODUCT_ADD, /* result = multiplier * a + b */
    OP_PRODUCT_SUB, /* result = multiplier * a - b */
} Opcode;

enum { NO_VARIABLE = -1 };

/* Variables are numbered from 0 within a part. Each is assigned once, and is used. */
typedef struct {
    Opcode op;
    int32_t result, a, b; /* or NO_VARIABLE */
    union {
        Place place;
        Factor factor;
        SignedVariable multiplier; /* never negated in OP_PRODUCT */
        int pattern;
    };
    const Origin *origin; /* NULL for loads and stores */
} Instruction;

typedef struct {
    Instruction *instructions;
    int instruction_count, variable_count;
    struct FixedPart *fixed; /* its integer form: see fixed/fixed.h */
} Part;

typedef struct {
    const char *purpose;  /* a phrase for a comment; NULL if the stage is the whole transform */
    int lanes;            /* of every variable; 1 in scalar code */
    bool paired;          /* scalar code that does each operation on two neighbours in turn */
    int loops[MAX_LOOPS]; /* rounds of each, outermost first */
    int listed;           /* the loop that the cursors' offsets go by */
    /* So many of its outermost loops are one with those of the stage before. Unless the settings
       allow nests, that is one at most, and running the stages in turn gives the same results. */
    int shared_loops;
    Cursor *cursors;
    Part *parts;
    Pattern *patterns;
    int loop_count, cursor_count, part_count;
} Stage;

typedef struct {
    int transforms;     /* how many it does at once; they lie the sides' distances apart */
    const char *method; /* a sentence on how N was factored; NULL if it was not */
    const char *plan;   /* as --factors takes it */
    Array *arrays;
    Stage *stages;
    int array_count, stage_count;
    struct FixedProgram *fixed; /* see fixed/fixed.h */
    struct LaneProgram *lanes;  /* in a vector unit's own steps: see lanes/step.h */
    struct Recipes *recipes;    /* for --constants on-the-fly: see lower/recipe.h */
} Program;

typedef struct {
    int bits; /* the vector unit it is for; 0 for scalar code. Stages may use narrower vectors. */
    bool helium;         /* that unit is Arm's M-profile one, of 128 bits */
    bool aarch64;        /* it is that of AArch64, likewise */
    Program programs[3]; /* largest group first; the last does one transform */
    int program_count;
} Version;

typedef struct Function {
    Spec spec;
    Shape shape;
    int field;           /* of its numbers: see number_use_field() */
    Version versions[6]; /* widest first */
    int version_count;
    /* A convolution and the function that makes its kernel have the same versions, and each points
       to the other. */
    const struct Function *preparation, *prepared;
} Function;

/* As --factors calls a version, and as a sentence does. */
const char *version_word(const Version *version);
const char *version_name(const Version *version);

/* The other of those two, or NULL. */
static inline const Function *function_partner(const Function *function) {
    return function->prepared ? function->prepared : function->preparation;
}

/* Adds the next of the caller's arrays. */
void program_add_argument(Program *program, Argument argument, int length);

/* The cells of one transform in one of the caller's arrays: the most that any version needs. */
int function_argument_length(const Function *function, int index);

/* Adds an instruction whose result, if it has one, is the next variable. */
Instruction *part_append(Part *part, Opcode op, int a, int b);

/* Adds an instruction like another, with these operands, and returns its result. A product must be
   a square. */
int part_copy(Part *part, const Instruction *model, int a, int b);

static inline bool instruction_has_factor(const Instruction *instruction) {
    return instruction->op == OP_MUL || instruction->op == OP_FMA || instruction->op == OP_FMS;
}

static inline bool instruction_has_multiplier(const Instruction *instruction) {
    Opcode op = instruction->op;
    return op == OP_PRODUCT || op == OP_PRODUCT_ADD || op == OP_PRODUCT_SUB;
}

/* Whether it is a store that adds to its cells. */
static inline bool instruction_accumulates(const Program *program, const Stage *stage,
                                           const Instruction *instruction) {
    return instruction->op == OP_STORE &&
           program->arrays[stage->cursors[instruction->place.cursor].array].argument.accumulates;
}

/* How often a stage's parts run. */
static inline int stage_rounds(const Stage *stage) {
    int rounds = 1;
    for (int loop = 0; loop < stage->loop_count; loop++)
        rounds *= stage->loops[loop];
    return rounds;
}

/* Where a cursor stands in a round, counting rounds from 0 in the order they run. */
static inline int cursor_position(const Stage *stage, const Cursor *cursor, int round) {
    int position = cursor->start;
    for (int loop = stage->loop_count - 1; loop >= 0; loop--) {
        int counter = round % stage->loops[loop];
        position += counter * cursor->strides[loop];
        position += cursor->offsets && loop == stage->listed ? cursor->offsets[counter] : 0;
        round /= stage->loops[loop];
    }
    return position;
}

#endif
