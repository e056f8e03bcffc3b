#include "render/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/bits.h"
#include "base/buffer.h"
#include "base/pool.h"

enum { LONGEST_WORD = 32 };

int words_find(const char *const *words, const char *word) {
    for (int i = 0; words[i]; i++)
        if (*words[i] && strcasecmp(words[i], word) == 0)
            return i;
    return -1;
}

const char *words_join(const char *const *words, const char *separator, const char *last) {
    Buffer text = {0};
    for (; *words; words++) {
        if (text.length)
            buffer_printf(&text, "%s", words[1] ? separator : last);
        buffer_printf(&text, "%s", *words);
    }
    return buffer_text(&text);
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters added, dropped, changed or swapped between two words of at most LONGEST_WORD. */
static int slips(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = min_of(min_of(cost[i - 1][j], cost[i][j - 1]) + 1,
                              cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = min_of(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

const char *words_suggestion(const char *const *words, const char *typed, const char *prefix) {
    int typed_length = (int)strnlen(typed, LONGEST_WORD);
    int fewest = min_of(typed_length / 3, 2) + 1;
    const char *nearest = NULL;
    for (; *words; words++) {
        int count = slips(typed, typed_length, *words, (int)strnlen(*words, LONGEST_WORD));
        if (typed_length >= 3 && strncasecmp(typed, *words, (size_t)typed_length) == 0)
            count = min_of(count, 1);
        if (**words && count < fewest) {
            fewest = count;
            nearest = *words;
        }
    }
    return nearest ? pool_format(" (did you mean '%s%s'?)", prefix, nearest) : "";
}
