#include "cli/sizes.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/buffer.h"
#include "base/pool.h"
#include "problem/kind.h"

/* Well above any length, so that the message for one that is just too large knows the limit that
   applies. */
enum { MOST_POINTS = 16 * MAX_SIZE };

static int compare_sizes(const void *first, const void *second) {
    const Size *a = first;
    const Size *b = second;
    int order = a->rank - b->rank;
    for (int d = 0; d < a->rank && !order; d++)
        order = a->lengths[d] - b->lengths[d];
    return order;
}

static const char *wanted(Transform transform) {
    return pool_format("a size from %d to %d, a list such as 64,480, a range such as %d..%d, or "
                       "up to four dimensions such as 32x48",
                       transform_smallest_size(transform),
                       transform_largest_size(transform, MAX_SIZE),
                       transform_size_near(transform, 8), transform_size_near(transform, 256));
}

static const char *parse_length(const char *text, int length, Transform transform, int *result) {
    const char *digits = pool_format("%.*s", length, text);
    char *end = NULL;
    long long number = strtoll(digits, &end, 10);
    if (end == digits || *end)
        return pool_format("-N: '%s' is not a whole number; give %s", digits, wanted(transform));
    if (number < 1 || number > MOST_POINTS)
        return pool_format("-N %s is too %s; give %s", digits, number < 1 ? "small" : "large",
                           wanted(transform));
    *result = (int)number;
    return NULL;
}

static const char *add_range(const char *item, Transform transform, Sizes *sizes) {
    const char *dots = strstr(item, "..");
    int first = 0;
    int last = 0;
    const char *fault = parse_length(item, (int)(dots - item), transform, &first);
    fault = fault ? fault : parse_length(dots + 2, (int)strlen(dots + 2), transform, &last);
    if (fault)
        return fault;
    if (first > last)
        return pool_format("-N %s runs backwards; write %d..%d", item, last, first);
    int before = sizes->count;
    for (int power = 1; power <= MOST_POINTS; power *= 2) {
        int length = transform_size_near(transform, power);
        if (max_of(first, transform_smallest_size(transform)) <= length && length <= last)
            *APPEND(sizes->items, sizes->count) = (Size){1, {length}};
    }
    if (sizes->count > before)
        return NULL;
    return pool_format("-N %s holds no size: a range means the powers of two in it; list other "
                       "sizes, as in %d,%d",
                       item, first, last);
}

static const char *add_size(const char *item, Transform transform, Sizes *sizes) {
    Size size = {0};
    long long points = 1;
    for (const char *rest = item; rest; size.rank++) {
        if (size.rank == MAX_RANK)
            return pool_format("-N %s has too many dimensions; the limit is %d", item, MAX_RANK);
        int length = (int)strcspn(rest, "xX");
        const char *fault = parse_length(rest, length, transform, &size.lengths[size.rank]);
        if (fault)
            return fault;
        points *= size.lengths[size.rank];
        if (points > MAX_POINTS)
            return pool_format("-N %s is too large: the limit is %d points", item, MAX_POINTS);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    *APPEND(sizes->items, sizes->count) = size;
    return NULL;
}

const char *sizes_parse(const char *text, Transform transform, Sizes *sizes) {
    Sizes all = {0};
    while (text) {
        text += strspn(text, " ");
        int length = (int)strcspn(text, ",");
        const char *item = pool_format("%.*s", length, text);
        const char *fault = (strstr(item, "..") ? add_range : add_size)(item, transform, &all);
        if (fault)
            return fault;
        text = text[length] ? text + length + 1 : NULL;
    }
    ENSURE(all.items);
    qsort(all.items, (size_t)all.count, sizeof(Size), compare_sizes);
    *sizes = (Sizes){all.items, 1};
    for (int i = 1; i < all.count; i++)
        if (compare_sizes(&all.items[i], &all.items[sizes->count - 1]) != 0)
            all.items[sizes->count++] = all.items[i];
    return NULL;
}

Sizes sizes_read(const char *text, Transform transform) {
    Sizes sizes = {0};
    const char *fault = sizes_parse(text, transform, &sizes);
    if (fault)
        refuse("%s", fault);
    return sizes;
}

void size_apply(Size size, Problem *problem) {
    problem->rank = size.rank;
    problem->size = 1;
    for (int d = 0; d < size.rank; d++) {
        problem->sizes[d] = size.lengths[d];
        problem->size *= size.lengths[d];
    }
}

/* Whether a range that holds `size` goes on with `next`. */
static bool is_followed(Size size, Size next, Transform transform) {
    int power = size.lengths[0] - transform_size_near(transform, 0);
    return size.rank == 1 && next.rank == 1 && is_power_of_two(power) &&
           size.lengths[0] >= transform_smallest_size(transform) &&
           next.lengths[0] == transform_size_near(transform, 2 * power);
}

/* Three or more powers of two in a row make a range. */
const char *sizes_text(Sizes sizes, Transform transform) {
    Buffer text = {0};
    for (int first = 0, last = 0; first < sizes.count; first = ++last) {
        while (last + 1 < sizes.count &&
               is_followed(sizes.items[last], sizes.items[last + 1], transform))
            last++;
        Problem problem = {0};
        size_apply(sizes.items[first], &problem);
        buffer_printf(&text, "%s%s", first ? "," : "", problem_size_text(&problem));
        if (last > first)
            buffer_printf(&text, "%s%d", last > first + 1 ? ".." : ",",
                          sizes.items[last].lengths[0]);
    }
    return buffer_text(&text);
}
