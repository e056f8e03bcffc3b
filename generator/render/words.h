/* Finding what the user typed in a list of words, which NULL ends. Empty words never match. */
#ifndef AMQFT_RENDER_WORDS_H
#define AMQFT_RENDER_WORDS_H

/* The word's index, whatever its letter case, or -1. */
int words_find(const char *const *words, const char *word);

/* "a, b, c", with `last` instead of the last `separator`. */
const char *words_join(const char *const *words, const char *separator, const char *last);

/* " (did you mean 'PREFIXword'?)" if a word is a slip or two from `typed`, or else "". */
const char *words_suggestion(const char *const *words, const char *typed, const char *prefix);

#endif
