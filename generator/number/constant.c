/* A constant that is not one Number is a list, stored without its repetitions. */
#include "number/constant.h"

#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

/* The loops that numbers change along, outermost first. */
typedef struct {
    int count;
    Digit of[MAX_DIGITS];
} Digits;

typedef struct {
    const Digit *digits;
    int digit_count;
    int entries, period;
    Number *numbers;
} List;

static List *lists;
static int list_count;
static Map by_hash;

static const List *list_of(Constant c) {
    return &lists[-1 - c];
}

static int entry_of(const Digit *digits, int count, int round) {
    int entry = 0;
    for (const Digit *digit = digits; digit < digits + count; digit++)
        entry = entry * digit->count + round / digit->step % digit->count;
    return entry;
}

static int first_round(const Digits *digits, int entry) {
    int round = 0;
    for (int i = digits->count - 1; i >= 0; entry /= digits->of[i--].count)
        round += entry % digits->of[i].count * digits->of[i].step;
    return round;
}

static int entries_of(const Digit *digits, int count) {
    int entries = 1;
    for (int i = 0; i < count; i++)
        entries *= digits[i].count;
    return entries;
}

static void add_digit(Digits *digits, Digit digit) {
    int at = 0;
    while (at < digits->count && digits->of[at].step > digit.step)
        at++;
    if (at < digits->count && digits->of[at].step == digit.step) {
        ENSURE(digits->of[at].count == digit.count);
        return;
    }
    ENSURE(digits->count < MAX_DIGITS);
    memmove(digits->of + at + 1, digits->of + at, (size_t)(digits->count++ - at) * sizeof digit);
    digits->of[at] = digit;
}

static void add_digits_of(Digits *digits, Constant c) {
    for (int i = 0; !constant_is_number(c) && i < list_of(c)->digit_count; i++)
        add_digit(digits, list_of(c)->digits[i]);
}

static bool repeats(const Number *numbers, int count, int span, int period) {
    for (int i = 0; i < count; i++)
        if (i % span >= period && numbers[i] != numbers[i - period])
            return false;
    return true;
}

/* Takes over the numbers. */
static Constant intern(const Digits *digits, int period, Number *numbers) {
    int entries = entries_of(digits->of, digits->count);
    size_t digit_bytes = (size_t)digits->count * sizeof(Digit);
    uint64_t hash = (uint64_t)period;
    for (int i = 0; i < entries * period; i++)
        hash = hash_mix(hash, (uint64_t)numbers[i]);
    int *slot = map_slot(&by_hash, hash);
    for (; *slot != MAP_ABSENT; slot = map_slot(&by_hash, ++hash)) {
        const List *known = &lists[*slot];
        if (known->digit_count == digits->count && known->period == period &&
            (!digit_bytes || memcmp(known->digits, digits->of, digit_bytes) == 0) &&
            memcmp(known->numbers, numbers, (size_t)(entries * period) * sizeof(Number)) == 0) {
            pool_free(numbers);
            return -1 - *slot;
        }
    }
    if (!lists)
        lists = pool_keep(NEW(List, 1));
    const Digit *kept =
        digit_bytes ? memcpy(pool_keep(NEW(Digit, digits->count)), digits->of, digit_bytes) : NULL;
    *slot = list_count;
    *APPEND(lists, list_count) = (List){kept, digits->count, entries, period, pool_keep(numbers)};
    return -1 - *slot;
}

Constant constant_over(const Number *numbers, const Digit *digits, int digit_count, int lanes) {
    int length = entries_of(digits, digit_count) * lanes;
    Digits changing = {0};
    for (int i = 0, span = length; i < digit_count; span /= digits[i++].count)
        if (!repeats(numbers, length, span, span / digits[i].count))
            add_digit(&changing, digits[i]);
    int period = 1;
    while (!repeats(numbers, length, lanes, period))
        period *= 2;
    int entries = entries_of(changing.of, changing.count);
    if (entries * period == 1)
        return numbers[0];
    Number *kept = NEW(Number, entries * period);
    for (int entry = 0; entry < entries; entry++) {
        int from = entry_of(digits, digit_count, first_round(&changing, entry));
        for (int lane = 0; lane < period; lane++)
            kept[entry * period + lane] = numbers[from * lanes + lane];
    }
    return intern(&changing, period, kept);
}

Constant constant_make(const Number *numbers, int rounds, int lanes) {
    return constant_over(numbers, &(Digit){1, rounds}, 1, lanes);
}

Number constant_at(Constant c, int round, int lane) {
    if (constant_is_number(c))
        return c;
    const List *list = list_of(c);
    return list->numbers[entry_of(list->digits, list->digit_count, round) * list->period +
                         (lane & (list->period - 1))];
}

int constant_rounds(Constant c) {
    const Digit *outermost = constant_is_number(c) ? NULL : list_of(c)->digits;
    return outermost ? outermost->step * outermost->count : 1;
}

bool constant_changes(Constant c, int step) {
    for (int i = 0; !constant_is_number(c) && i < list_of(c)->digit_count; i++)
        if (list_of(c)->digits[i].step == step)
            return true;
    return false;
}

int constant_period(Constant c) {
    return constant_is_number(c) ? 1 : list_of(c)->period;
}

int constant_length(Constant c) {
    return constant_is_number(c) ? 1 : list_of(c)->entries * list_of(c)->period;
}

Number constant_number(Constant c, int index) {
    return constant_is_number(c) ? c : list_of(c)->numbers[index];
}

/* Lane i comes from lane from[i] of `a`, if `from` is given. */
static Constant combine(Number (*operation)(Number, Number), Constant a, const uint8_t *from,
                        Constant b, int lanes) {
    Digits digits = {0};
    add_digits_of(&digits, a);
    add_digits_of(&digits, b);
    int entries = entries_of(digits.of, digits.count);
    Number *numbers = NEW(Number, entries * lanes);
    for (int entry = 0; entry < entries; entry++) {
        int round = first_round(&digits, entry);
        for (int lane = 0; lane < lanes; lane++)
            numbers[entry * lanes + lane] = operation(
                constant_at(a, round, from ? from[lane] : lane), constant_at(b, round, lane));
    }
    Constant result = constant_over(numbers, digits.of, digits.count, lanes);
    pool_free(numbers);
    return result;
}

static Constant by_lanes(Number (*operation)(Number, Number), Constant a, Constant b) {
    if (constant_is_number(a) && constant_is_number(b))
        return operation(a, b);
    return combine(operation, a, NULL, b, max_of(constant_period(a), constant_period(b)));
}

Constant constant_shuffled(Constant c, const uint8_t *from, int lanes) {
    return combine(number_multiply, c, from, NUMBER_ONE, lanes);
}

Constant constant_negate(Constant c) {
    return constant_is_number(c) ? number_negate(c) : constant_multiply(NUMBER_MINUS_ONE, c);
}

Constant constant_multiply(Constant a, Constant b) {
    if (a == NUMBER_ONE || b == NUMBER_ONE)
        return a == NUMBER_ONE ? b : a;
    return by_lanes(number_multiply, a, b);
}

Constant constant_divide(Constant a, Constant b) {
    return b == NUMBER_ONE ? a : by_lanes(number_divide, a, b);
}

/* The first of its numbers that passes a test, or `otherwise`. */
static Number first_that(bool (*test)(Number), Constant c, Number otherwise) {
    for (int i = 0; i < constant_length(c); i++)
        if (test(constant_number(c, i)))
            return constant_number(c, i);
    return otherwise;
}

static bool is_zero(Number a) {
    return a == NUMBER_ZERO;
}

static bool is_not_zero(Number a) {
    return a != NUMBER_ZERO;
}

static bool is_not_sign(Number a) {
    return a != NUMBER_ONE && a != NUMBER_MINUS_ONE;
}

bool constant_is_negative(Constant c) {
    return number_sign(first_that(is_not_zero, c, NUMBER_ZERO)) < 0;
}

bool constant_is_sign(Constant c) {
    return first_that(is_not_sign, c, NUMBER_ONE) == NUMBER_ONE;
}

bool constant_has_zero(Constant c) {
    return first_that(is_zero, c, NUMBER_ONE) == NUMBER_ZERO;
}
