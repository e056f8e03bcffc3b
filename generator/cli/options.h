/* The command line. One table of options drives the parser, the help, the man page and the
   completion script. */
#ifndef AMQFT_CLI_OPTIONS_H
#define AMQFT_CLI_OPTIONS_H

#include <stdbool.h>

typedef enum {
    OPTION_SIZE,
    OPTION_TRANSFORM,
    OPTION_TYPE,
    OPTION_INVERSE,
    OPTION_NORM,
    OPTION_LAYOUT,
    OPTION_INPUTS,
    OPTION_BINS,
    OPTION_WINDOW,
    OPTION_SAMPLES,
    OPTION_INPUT_TYPE,
    OPTION_OUTPUT_TYPE,
    OPTION_SCALE,
    OPTION_SHIFT,
    OPTION_POWER,
    OPTION_ACCUMULATE,
    OPTION_TAPS,
    OPTION_CORRELATE,
    OPTION_OUT_OF_PLACE,
    OPTION_STRIDE,
    OPTION_BATCH,
    OPTION_DISTANCE,
    OPTION_OUT_STRIDE,
    OPTION_OUT_DISTANCE,
    OPTION_WORK,
    OPTION_STACK,
    OPTION_OPTIMIZE,
    OPTION_VARIANT,
    OPTION_ALGORITHM,
    OPTION_SIMD,
    OPTION_KERNEL,
    OPTION_LOOP,
    OPTION_FACTORS,
    OPTION_FMA,
    OPTION_CONSTANTS,
    OPTION_NO_SIMPLIFY,
    OPTION_NAME,
    OPTION_SWITCH,
    OPTION_API,
    OPTION_TEMPLATE,
    OPTION_DEFINE,
    OPTION_OUTPUT,
    OPTION_HEADER,
    OPTION_DEPFILE,
    OPTION_COUNT,
    OPTION_ACCURACY,
    OPTION_VERIFY,
    OPTION_DUMP,
    OPTION_LIST_TEMPLATES,
    OPTION_PRINT_TEMPLATE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_END
} OptionId;

typedef struct {
    const char *name;         /* after "--" */
    const char *value;        /* what the help calls its value; NULL if it takes none */
    const char *const *words; /* the values it takes, if they are words */
    const char *help;
    const char *heading; /* of the group that it opens */
    char letter;         /* after "-"; 0 if it has none */
    bool optional;       /* its value may be left out, and needs "=" */
    bool one_way;        /* it names one direction's input or output, so no list of -t takes it */
} Option;

extern const Option options[OPTION_END];

/* What was typed for each option: NULL if it is absent, and "" if it has no value. */
typedef struct {
    const char *values[OPTION_END];
    const char **definitions; /* every -D, ended by NULL */
    /* Whether the template named here has a word in its `supports`. NULL: no code is printed. */
    bool (*supports)(const char *word);
} Arguments;

/* Refuses what is no option, and an option with two different values. Other names for a value,
   such as f32 for float, are replaced by the value. */
Arguments options_parse(int count, char *const *words);

/* The arguments as if -t had named only this item of its list. */
Arguments options_for_transform(const Arguments *arguments, const char *item);

/* As messages name it: "-N", "--type". */
const char *option_name(OptionId option);

/* The index of a value, or of another name for it, among the option's words. Refuses the rest. */
int option_word(OptionId option, const char *value);

#endif
