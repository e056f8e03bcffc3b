/* Rows of named cells, printed aligned for people or as JSON or CSV for programs. */
#ifndef AMQFT_AUDIT_TABLE_H
#define AMQFT_AUDIT_TABLE_H

#include "base/message.h"

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } Format;

/* The command line's word for each, ended by NULL. */
extern const char *const format_words[];

typedef enum {
    COLUMN_WORD,
    COLUMN_NUMBER,
    COLUMN_RARE, /* a number; the aligned form leaves the column out if all are 0 */
} ColumnKind;

typedef struct Table Table;

/* A table lasts as long as pool memory allocated now, whenever it grows. */
Table *table_new(void);

/* Starts a row. All rows have the same columns in the same order. */
void table_row(Table *table);

/* Adds a cell to the last row. Empty text means no value. The name must outlive the table. */
void table_cell(Table *table, const char *name, ColumnKind kind, const char *format, ...)
    PRINTF_LIKE(4, 5);

const char *table_print(const Table *table, Format format);

#endif
