/* Numbers stand between line ends, blanks, semicolons and commas. A comma may also be a decimal
   mark, which only the file as a whole can tell. */
#include "cli/number_file.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"
#include "cli/number_list.h"
#include "cli/number_text.h"
#include "render/words.h"

enum { MOST_BYTES = 1 << 27, MOST_VALUES = 1 << 23, LONGEST_QUOTE = 40 };

/* Text between blanks, which may have commas in it. */
typedef struct {
    char *text;
    int line, row;
} Field;

typedef struct {
    Field *fields;
    int count;
    int title;            /* the last line of it, or 0 */
    const char *heading;  /* that line */
    bool other_separator; /* the data has a semicolon, a tab or quotes */
} Fields;

/* What stands for a missing number. */
static bool is_gap(const char *line) {
    static const char *const gaps[] = {"NA", "n/a", "null", "None", NULL};
    line += strspn(line, BLANKS DIGITS ",");
    size_t length = strcspn(line, BLANKS ",");
    return *line == '#' ||
           (!line[length + strspn(line + length, BLANKS ",")] &&
            words_find(gaps, pool_format("%.*s", length < 8 ? (int)length : 8, line)) >= 0);
}

/* A title has words, and no more numbers than words. A number with a slip in it is none, nor is
   a line that starts with a fraction, nor MATLAB's common factor, as in "1.0e+03 *". */
static bool is_title(const char *line) {
    Census census = number_text_census(line);
    bool factor = census.numbers == 1 && census.words == 1 && strstr(line, " *");
    return census.named && census.words >= census.numbers && !census.fraction_first && !factor &&
           !is_gap(line);
}

static void add_fields(Fields *all, char *text, int line, int row) {
    all->other_separator |= strpbrk(text, ";|\t\"") != NULL;
    char *rest = NULL;
    for (char *field = strtok_r(text, BLANKS, &rest); field && all->count <= MOST_VALUES;
         field = strtok_r(NULL, BLANKS, &rest))
        if (field[strspn(field, ",")])
            *APPEND(all->fields, all->count) = (Field){field, line, row};
}

static Fields split(char *text) {
    static const char ends[] = {'\n', END_OF_LINE, END_OF_ROW, '\0'};
    Fields all = {0};
    int line = 1;
    int row = 0;
    /* MATLAB and Octave print a long row in pieces, each under "Columns 1 through 7". */
    bool pieces = false;
    for (char end = '\n'; end && all.count <= MOST_VALUES;) {
        char *piece = text;
        text += strcspn(text, ends);
        end = *text;
        *text++ = '\0';
        bool caption = strncmp(piece + strspn(piece, " "), "Column", 6) == 0 && is_title(piece);
        if (all.count == 0 && is_title(piece)) {
            all.title = line;
            all.heading = piece;
            pieces = caption;
        } else if (caption && pieces && all.fields &&
                   all.fields[all.count - 1].row == all.fields->row) {
            row = all.fields->row;
        } else {
            int before = all.count;
            add_fields(&all, piece, line, row);
            row += end != END_OF_LINE && (all.count > before || end == END_OF_ROW);
        }
        line += end != END_OF_ROW;
    }
    return all;
}

/* The digits after the comma, if the field could be one number with a decimal comma. */
static const char *comma_fraction(const char *text) {
    text += *text == '-' || *text == '+';
    const char *comma = text + strspn(text, DIGITS);
    bool fits = comma > text && *comma == ',' && isdigit((unsigned char)comma[1]) &&
                !strpbrk(comma + 1, ",.");
    return fits ? comma + 1 : NULL;
}

static const char *fault_at(Field field, const char *what) {
    return pool_format("line %d: '%.*s' %s", field.line, LONGEST_QUOTE, field.text, what);
}

/* `between` stands for the comma in the other reading. */
static const char *two_readings(Field field, const char *before, const char *between,
                                const char *advice) {
    int whole = (int)strcspn(field.text, ",");
    const char *fraction = pool_format("%.*s", LONGEST_QUOTE, field.text + whole + 1);
    whole = whole < LONGEST_QUOTE ? whole : LONGEST_QUOTE;
    return fault_at(field, pool_format("is ambiguous: it may be %.*s.%s with a decimal comma, or "
                                       "%s%.*s%s%s; write a decimal point, or %s",
                                       whole, field.text, fraction, before, whole, field.text,
                                       between, fraction, advice));
}

/* What the fields with one comma among digits suggest. */
typedef struct {
    const Field *first;
    bool separate;  /* some other comma can only separate */
    bool points;    /* some number has a decimal point */
    bool decimal;   /* they are no pairs of whole numbers */
    bool thousands; /* each could be a whole number from 1,000 */
    bool pairs;     /* each row is just one of them, and could be two whole numbers */
    bool counting;  /* what stands before the commas counts up from 0 or 1 */
} Commas;

static Commas survey_commas(const Fields *all) {
    Commas commas = {.decimal = all->other_separator, .thousands = true};
    commas.pairs = commas.counting = all->count > 1;
    long start = *all->fields->text == '1';
    for (int i = 0; i < all->count; i++) {
        const Field *field = &all->fields[i];
        const char *fraction = comma_fraction(field->text);
        bool padded = fraction && fraction[0] == '0' && isdigit((unsigned char)fraction[1]);
        bool below_one = field->text[strspn(field->text, "+-")] == '0';
        commas.separate |= !fraction && strchr(field->text, ',');
        commas.points |= strchr(field->text, '.') != NULL;
        commas.decimal |= !fraction || padded || (below_one && strlen(fraction) > 3);
        commas.thousands &= !fraction || (strlen(fraction) == 3 && !below_one);
        commas.pairs &= fraction && !padded && (i == 0 || field->row != field[-1].row);
        commas.counting &= strtol(field->text, NULL, 10) == start + i;
        commas.first = commas.first || !fraction ? commas.first : field;
    }
    commas.pairs &= !all->other_separator;
    return commas;
}

/* Turns decimal commas into points, where nothing else can be meant. */
static const char *settle_commas(const Fields *all) {
    Commas commas = survey_commas(all);
    const char *comma = all->heading ? strchr(all->heading, ',') : NULL;
    /* "n,w" names two columns, but "Hann, N = 4" need not. */
    bool two_names =
        comma && comma[1] && !strchr(comma + 1, ',') && (comma[1] != ' ' || commas.counting);
    if (!commas.first || commas.separate || (commas.pairs && two_names))
        return NULL;
    if (commas.pairs && commas.counting)
        return two_readings(*commas.first, "the index ", " and the value ",
                            "start the file with a heading such as n,w");
    if (commas.thousands && (commas.decimal || commas.points))
        return two_readings(*commas.first, "", "", "no comma between thousands");
    if (commas.points || commas.thousands || !commas.decimal)
        return two_readings(*commas.first, "the two numbers ", " and ",
                            "a blank after a comma between two numbers");
    for (int i = 0; i < all->count; i++) {
        char *mark = strchr(all->fields[i].text, ',');
        if (mark)
            *mark = '.';
    }
    return NULL;
}

/* A table while it is filled. */
typedef struct {
    NumberTable *table;
    int *rows;       /* of each value */
    int imaginaries; /* that stand in the place of an imaginary part */
} Filling;

static const char *add_value(Filling *filling, Field field, double value) {
    NumberTable *table = filling->table;
    if (!isfinite(value))
        return fault_at(field, "is not finite");
    if (table->count == MOST_VALUES)
        return fault_at(field, "is one number too many for any transform");
    size_t room = (size_t)table->count + 1;
    table->lines = pool_reserve(table->lines, room, sizeof(int));
    filling->rows = pool_reserve(filling->rows, room, sizeof(int));
    table->lines[table->count] = field.line;
    filling->rows[table->count] = field.row;
    *APPEND(table->values, table->count) = value;
    return NULL;
}

/* As NumPy and MATLAB write it. NumPy may put blanks before the imaginary part. */
static const char *add_complex(Filling *filling, Field field) {
    const char *text = field.text + (*field.text == '(');
    double parts[2] = {0};
    int count = 0;
    for (size_t length; count < 2 && (count == 0 || *text == '+' || *text == '-') &&
                        (length = number_text_read(text, &parts[count]));
         count++)
        text += length;
    if (!count || !*text || !strchr("ij", *text) ||
        strcmp(text + 1, *field.text == '(' ? ")" : "") != 0)
        return fault_at(field, "is not a number");
    const char *fault = NULL;
    for (int i = 0; i < count && !fault; i++)
        fault = add_value(filling, field, parts[i]);
    filling->table->pairs = true;
    if (!fault && 2 * ++filling->imaginaries != filling->table->count)
        return fault_at(field, "is complex; give every number a real and an imaginary part");
    return fault;
}

static const char *add_number(Filling *filling, Field field) {
    double value = 0;
    size_t length = strlen(field.text);
    if (field.text[strspn(field.text, ".")] == '\0' && length > 1)
        return fault_at(field, "stands for numbers that were left out; save them all, as "
                               "numpy.savetxt does");
    if (number_text_read(field.text, &value) != length)
        return add_complex(filling, field);
    double wrap = length == 6 ? 0x1p16 : 0x1p32;
    if (field.text[0] == '0' && tolower((unsigned char)field.text[1]) == 'x' &&
        (length == 6 || length == 10) && !strpbrk(field.text, ".pP") && value > wrap / 2)
        return fault_at(field, pool_format("is ambiguous: it may be %.0f, or %.0f in two's "
                                           "complement; write it in decimal",
                                           value, value - wrap));
    return add_value(filling, field, value);
}

static const char *add_field(Filling *filling, Field field) {
    const char *fault = NULL;
    char *rest = NULL;
    for (char *text = strtok_r(field.text, ",", &rest); text && !fault;
         text = strtok_r(NULL, ",", &rest)) {
        Field one = {text, field.line, field.row};
        if (text > field.text && text[0] == '0' && isdigit((unsigned char)text[1]))
            return fault_at(one, "follows a comma that is ambiguous: it may be a decimal comma, "
                                 "or stand between two numbers; write a decimal point");
        fault = add_number(filling, one);
    }
    return fault;
}

static void measure_rows(NumberTable *table, const int *rows) {
    table->rows = table->columns = table->ragged = 0;
    for (int start = 0, end = 0; start < table->count; start = end) {
        while (end < table->count && rows[end] == rows[start])
            end++;
        if (table->rows++ == 0)
            table->columns = end - start;
        if (!table->ragged && end - start != table->columns)
            table->ragged = table->lines[start];
    }
}

/* A row that has lost a cell must not turn the index into values. */
static const char *check_index(const NumberTable *table, const int *rows) {
    int next = table->values[0] == 1;
    for (int i = 0; i < table->count; i++)
        if ((i == 0 || rows[i] != rows[i - 1]) && table->values[i] != next++)
            return NULL;
    return table->ragged && table->rows > 3 && !table->flat
               ? pool_format("line %d: the first column is an index, but this row and the first "
                             "differ in length; fill the empty cell",
                             table->ragged)
               : NULL;
}

/* pandas heads its columns 0, 1, 2 and so on, and has nothing above the index. */
static void drop_numbered_heading(NumberTable *table, const int *rows) {
    int names = table->columns;
    for (int i = 0; i < names; i++)
        if (table->values[i] != i)
            return;
    NumberTable below = *table;
    below.values += names;
    below.lines += names;
    below.count -= names;
    below.title = table->lines[0];
    below.indexed = true;
    measure_rows(&below, rows + names);
    if (below.columns == names + 1 && number_table_has_index(&below))
        *table = below;
}

const char *number_file_parse(const char *bytes, size_t length, NumberTable *table) {
    char *text = number_text_decode(bytes, length);
    if (!text)
        return "line 1: this is a binary file; save the numbers as text, as numpy.savetxt does";
    ListForm form = {0};
    const char *fault = number_list_unwrap(text, &form);
    if (fault)
        return fault;
    Fields all = split(text);
    if (!all.count)
        return all.title ? "line 1: no line has only numbers" : "line 1: the file has no numbers";
    *table = (NumberTable){.title = all.title, .flat = form.flat};
    Filling filling = {.table = table};
    fault = form.commas_separate ? NULL : settle_commas(&all);
    for (int i = 0; i < all.count && !fault; i++)
        fault = add_field(&filling, all.fields[i]);
    if (!fault && table->pairs && 2 * filling.imaginaries != table->count)
        fault = fault_at(all.fields[all.count - 1], "is real, but other numbers are complex");
    if (!fault && filling.rows) {
        measure_rows(table, filling.rows);
        fault = check_index(table, filling.rows);
        bool unnamed = all.heading && strchr(",;", all.heading[strspn(all.heading, "\"")]);
        table->indexed = unnamed && number_table_has_index(table);
        drop_numbered_heading(table, filling.rows);
    }
    pool_free(filling.rows);
    pool_free(all.fields);
    pool_free(text);
    return fault;
}

NumberTable number_file_read(const char *path, const char *what) {
    FILE *file = fopen(path, "rb");
    if (!file)
        fail("cannot read %s %s: %s", what, path, strerror(errno));
    Buffer contents = {0};
    char block[BUFSIZ];
    while (!feof(file) && !ferror(file) && contents.length <= MOST_BYTES)
        buffer_add(&contents, block, fread(block, 1, sizeof block, file));
    int error = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (error)
        fail("cannot read %s %s: %s", what, path, strerror(error));
    if (contents.length > MOST_BYTES)
        refuse("%s is too large for %s: the limit is %d MiB", path, what, MOST_BYTES >> 20);
    NumberTable table = {0};
    const char *fault = number_file_parse(buffer_text(&contents), contents.length, &table);
    if (fault)
        refuse("%s, %s", path, fault);
    pool_free(contents.bytes);
    return table;
}
