#include "audit/table.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "base/pool.h"

const char *const format_words[] = {"text", "json", "csv", NULL};

typedef struct {
    const char *name;
    ColumnKind kind;
    char text[32];
} Entry;

struct Table {
    Entry *entries; /* row after row */
    int entry_count, rows;
};

Table *table_new(void) {
    Table *table = NEW(Table, 1);
    table->entries = NEW(Entry, 1);
    return table;
}

void table_row(Table *table) {
    table->rows++;
}

void table_cell(Table *table, const char *name, ColumnKind kind, const char *format, ...) {
    Entry *entry = APPEND(table->entries, table->entry_count);
    *entry = (Entry){.name = name, .kind = kind};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(entry->text, sizeof entry->text, format, arguments);
    va_end(arguments);
}

static int columns_of(const Table *table) {
    return table->rows ? table->entry_count / table->rows : 0;
}

/* Row -1 is the heading. */
static const char *text_at(const Table *table, int row, int column) {
    return row < 0 ? table->entries[column].name
                   : table->entries[row * columns_of(table) + column].text;
}

typedef struct {
    char *text;
    size_t length;
} Text;

static void put(Text *out, const char *piece) {
    size_t length = strlen(piece);
    out->text = pool_reserve(out->text, out->length + length + 1, 1);
    memcpy(out->text + out->length, piece, length + 1);
    out->length += length;
}

/* 0 for a column that is left out. */
static int width_of(const Table *table, int column) {
    int width = (int)strlen(text_at(table, -1, column));
    bool shown = false;
    for (int row = 0; row < table->rows; row++) {
        const char *text = text_at(table, row, column);
        width = max_of(width, (int)strlen(text));
        shown |= *text && (table->entries[column].kind != COLUMN_RARE || strcmp(text, "0") != 0);
    }
    return shown ? width : 0;
}

static void print_aligned(const Table *table, Text *out) {
    int *widths = NEW(int, columns_of(table));
    for (int column = 0; column < columns_of(table); column++)
        widths[column] = width_of(table, column);
    for (int row = -1; row < table->rows; row++) {
        for (int column = 0; column < columns_of(table); column++) {
            const char *text = text_at(table, row, column);
            int sign = table->entries[column].kind == COLUMN_WORD ? -1 : 1;
            if (widths[column])
                put(out, pool_format("%s%*s", column ? "  " : "", sign * widths[column],
                                     *text ? text : "-"));
        }
        put(out, "\n");
    }
}

static void print_csv(const Table *table, Text *out) {
    for (int row = -1; row < table->rows; row++)
        for (int column = 0; column < columns_of(table); column++) {
            put(out, text_at(table, row, column));
            put(out, column + 1 < columns_of(table) ? "," : "\n");
        }
}

static void print_json(const Table *table, Text *out) {
    put(out, "[\n");
    for (int row = 0; row < table->rows; row++) {
        for (int column = 0; column < columns_of(table); column++) {
            const char *text = text_at(table, row, column);
            const char *quote = table->entries[column].kind == COLUMN_WORD && *text ? "\"" : "";
            put(out, pool_format("%s\"%s\": %s%s%s", column ? ", " : "  {",
                                 text_at(table, -1, column), quote, *text ? text : "null", quote));
        }
        put(out, row + 1 < table->rows ? "},\n" : "}\n");
    }
    put(out, "]\n");
}

const char *table_print(const Table *table, Format format) {
    Text out = {0};
    if (format == FORMAT_JSON)
        print_json(table, &out);
    else if (format == FORMAT_CSV)
        print_csv(table, &out);
    else
        print_aligned(table, &out);
    return out.text ? out.text : "";
}
