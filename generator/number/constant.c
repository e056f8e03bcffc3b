/* A constant that is not one Number is a list, stored without its repetitions. */
#include "number/constant.h"

#include <string.h>

#include "base/bits.h"
#include "base/map.h"
#include "base/pool.h"

typedef struct {
    int rounds, period;
    Number *numbers;
} List;

static List *lists;
static int list_count;
static Map by_hash;

static const List *list_of(Constant c) {
    return &lists[-1 - c];
}

static bool repeats(const Number *numbers, int count, int span, int period) {
    for (int i = 0; i < count; i++)
        if (i % span >= period && numbers[i] != numbers[i - period])
            return false;
    return true;
}

/* Takes over the list's numbers. */
static Constant intern(List list) {
    int count = list.rounds * list.period;
    uint64_t hash = (uint64_t)list.period;
    for (int i = 0; i < count; i++)
        hash = hash_mix(hash, (uint64_t)list.numbers[i]);
    int *slot = map_slot(&by_hash, hash);
    for (; *slot != MAP_ABSENT; slot = map_slot(&by_hash, ++hash)) {
        const List *known = &lists[*slot];
        if (known->rounds == list.rounds && known->period == list.period &&
            memcmp(known->numbers, list.numbers, (size_t)count * sizeof(Number)) == 0) {
            pool_free(list.numbers);
            return -1 - *slot;
        }
    }
    if (!lists)
        lists = pool_keep(NEW(List, 1));
    pool_keep(list.numbers);
    *slot = list_count;
    *APPEND(lists, list_count) = list;
    return -1 - *slot;
}

Constant constant_make(const Number *numbers, int rounds, int lanes) {
    if (repeats(numbers, rounds * lanes, rounds * lanes, lanes))
        rounds = 1;
    int period = 1;
    while (!repeats(numbers, rounds * lanes, lanes, period))
        period *= 2;
    if (rounds * period == 1)
        return numbers[0];
    List list = {rounds, period, NEW(Number, rounds * period)};
    for (int i = 0; i < rounds * period; i++)
        list.numbers[i] = numbers[i / period * lanes + i % period];
    return intern(list);
}

Number constant_at(Constant c, int round, int lane) {
    if (constant_is_number(c))
        return c;
    const List *list = list_of(c);
    return list
        ->numbers[(list->rounds > 1 ? round : 0) * list->period + (lane & (list->period - 1))];
}

int constant_rounds(Constant c) {
    return constant_is_number(c) ? 1 : list_of(c)->rounds;
}

int constant_period(Constant c) {
    return constant_is_number(c) ? 1 : list_of(c)->period;
}

static Constant combine(Number (*operation)(Number, Number), Constant a, Constant b) {
    if (constant_is_number(a) && constant_is_number(b))
        return operation(a, b);
    int rounds = max_of(constant_rounds(a), constant_rounds(b));
    int lanes = max_of(constant_period(a), constant_period(b));
    Number *numbers = NEW(Number, rounds * lanes);
    for (int i = 0; i < rounds * lanes; i++)
        numbers[i] =
            operation(constant_at(a, i / lanes, i % lanes), constant_at(b, i / lanes, i % lanes));
    Constant result = constant_make(numbers, rounds, lanes);
    pool_free(numbers);
    return result;
}

Constant constant_negate(Constant c) {
    return constant_is_number(c) ? number_negate(c) : constant_multiply(NUMBER_MINUS_ONE, c);
}

Constant constant_multiply(Constant a, Constant b) {
    if (a == NUMBER_ONE || b == NUMBER_ONE)
        return a == NUMBER_ONE ? b : a;
    return combine(number_multiply, a, b);
}

Constant constant_divide(Constant a, Constant b) {
    return b == NUMBER_ONE ? a : combine(number_divide, a, b);
}

/* The first of its numbers that passes a test, or `otherwise`. */
static Number first_that(bool (*test)(Number), Constant c, Number otherwise) {
    const Number *numbers = constant_is_number(c) ? &c : list_of(c)->numbers;
    for (int i = 0; i < constant_rounds(c) * constant_period(c); i++)
        if (test(numbers[i]))
            return numbers[i];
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
