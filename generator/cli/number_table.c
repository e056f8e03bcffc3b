#include "cli/number_table.h"

#include <math.h>

#include "base/message.h"

static bool counts_up(const NumberTable *table, int column) {
    int start = table->values[column] == 1;
    for (int row = 0, at = column; row < table->rows; row++, at += table->columns)
        if (table->values[at] != start + row)
            return false;
    return true;
}

/* The index may also be the second of two columns. */
static int index_column(const NumberTable *table) {
    return table->columns == 2 && table->rows > 3 && !counts_up(table, 0);
}

bool number_table_has_index(const NumberTable *table) {
    if (table->flat || table->pairs || table->ragged || table->columns < 2 ||
        (table->rows < 2 && !table->indexed))
        return false;
    return counts_up(table, index_column(table));
}

void number_table_drop_index(NumberTable *table) {
    int index = index_column(table);
    int kept = 0;
    for (int i = 0; i < table->count; i++) {
        if (i % table->columns == index)
            continue;
        table->values[kept] = table->values[i];
        table->lines[kept++] = table->lines[i];
    }
    table->count = kept;
    table->columns--;
    table->indexed = false;
}

/* Fused code divides weights by each other, and the quotients must fit the type. */
double negligible_share(Type type) {
    return type == TYPE_DOUBLE ? 0x1p-300 : 0x1p-40;
}

void number_table_settle(NumberTable *table, const char *path, Type type) {
    /* Products of weights with each other and with the transform's constants must fit too. */
    double limit = type == TYPE_DOUBLE ? 1e100 : 1e12;
    double largest = 0;
    bool whole = true;
    for (int n = 0; n < table->count; n++) {
        if (fabs(table->values[n]) > limit)
            refuse("%s, line %d: %g is too large for --type %s; the limit is %g", path,
                   table->lines[n], table->values[n], type_words[type], limit);
        largest = fmax(largest, fabs(table->values[n]));
        whole &= table->values[n] == round(table->values[n]);
    }
    for (int n = 0; n < table->count; n++)
        if (fabs(table->values[n]) < largest * negligible_share(type))
            table->values[n] = 0;
    if (table->title && table->columns == 1 && !table->ragged && table->rows > 3 &&
        counts_up(table, 0))
        warning("%s has only numbers that count up, like an index; is a column missing?", path);
    int bits = largest <= 0x1p15 ? 15 : 31;
    if (whole && largest >= ldexp(1, bits - 7) && largest <= ldexp(1, bits))
        warning("%s has whole numbers up to %.0f, which are used as they stand; if they are Q%d, "
                "divide them by %.0f",
                path, largest, bits, ldexp(1, bits));
}
