#include "cli/taps_file.h"

#include "base/pool.h"
#include "cli/number_file.h"

static void choose_real(NumberTable *table, const char *path) {
    int all = table->count;
    while (number_table_has_index(table))
        number_table_drop_index(table);
    if (table->count < all && table->columns > 1)
        refuse("%s, line %d: the table is ambiguous: it may be an index beside %d columns of taps, "
               "or %d taps in rows; write one tap on each line",
               path, table->lines[0], table->columns, all);
    if (table->columns == 2 && table->rows > 2 && !table->ragged && !table->flat)
        warning("%s has two columns, which are read row by row as %d real taps; if only one holds "
                "the taps, remove the other",
                path, table->count);
}

static void choose_complex(NumberTable *table, const char *path) {
    if (table->columns != 3 || table->ragged || table->flat)
        return;
    table->indexed = true;
    if (!number_table_has_index(table))
        refuse("%s, line %d: three columns of complex taps must be an index from 0 or 1, re and im",
               path, table->lines[0]);
    number_table_drop_index(table);
}

bool taps_are_counted(const char *value) {
    return !value[strspn(value, "0123456789x")];
}

const Taps *taps_load(const char *path, int rank, bool complex, Type type) {
    if (rank > 2)
        refuse("--taps takes a file in one or two dimensions; in %d, give the taps' lengths, and "
               "pass their values at run time",
               rank);
    NumberTable table = number_file_read(path, "the taps");
    if (table.pairs && !complex)
        refuse("%s, line %d: the taps are complex; choose -t cconv or cfir", path, table.lines[0]);
    if (rank == 2 && table.ragged)
        refuse("%s, line %d: each line is a row of taps, and this one is not %d numbers long as "
               "the first is",
               path, table.ragged, table.columns);
    if (rank == 2 && table.indexed)
        number_table_drop_index(&table);
    if (rank < 2)
        (complex ? choose_complex : choose_real)(&table, path);
    int row = rank == 2 ? table.columns : table.count;
    if (complex && row % 2)
        refuse("%s, line %d: complex taps are pairs of re and im, but the %s has %d number%s", path,
               table.lines[row - 1], rank == 2 ? "row" : "file", row, row == 1 ? "" : "s");
    number_table_settle(&table, path, type);
    row /= complex ? 2 : 1;
    Taps *taps = NEW(Taps, 1);
    *taps = (Taps){path, {rank == 2 ? table.rows : row, rank == 2 ? row : 1}, table.values};
    return taps;
}
