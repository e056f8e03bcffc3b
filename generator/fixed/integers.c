#include "fixed/integers.h"

#include <math.h>

#include "base/pool.h"
#include "fixed/builder.h"

int64_t fixed_integer(Number number, int exponent) {
    MPFR_DECL_INIT(scaled, NUMBER_PRECISION);
    mpfr_mul_2si(scaled, number_value(number), -exponent, MPFR_RNDN);
    mpfr_rint(scaled, scaled, MPFR_RNDN);
    return (int64_t)mpfr_get_d(scaled, MPFR_RNDN);
}

int32_t fixed_entry(Number number, int exponent, int bits) {
    int64_t integer = fixed_integer(number, exponent), most = (INT64_C(1) << (bits - 1)) - 1;
    return (int32_t)(integer > most ? most : integer < -most ? -most : integer);
}

static bool is_walked(const Program *program, int table) {
    for (int i = 0; i < program->stage_count; i++) {
        const Stage *stage = &program->stages[i];
        for (int j = 0; j < stage->cursor_count; j++) {
            const Cursor *cursor = &stage->cursors[j];
            for (int loop = 0; loop < stage->loop_count && cursor->array == table; loop++)
                if (cursor->strides[loop] || cursor->offsets)
                    return true;
        }
    }
    return false;
}

/* Returns the exponent of each entry; they share one if a loop walks the table. In 16 bits a
   twiddle of 1 stays exact at the cost of a bit. In 32 bits it falls one last place short. */
static int *convert_table(const Program *program, int index, int spared) {
    const Array *table = &program->arrays[index];
    int bits = program->fixed->constant_bits, *exponents = NEW(int, table->length);
    int32_t *integers = program->fixed->tables[index] = NEW(int32_t, table->length);
    double largest = 0;
    for (int i = 0; i < table->length; i++)
        largest = fmax(largest, fabs(number_to_double(table->numbers[i])));
    bool walked = is_walked(program, index);
    for (int i = 0; i < table->length; i++) {
        double magnitude = walked ? largest : fabs(number_to_double(table->numbers[i]));
        int power;
        bool short_of = bits == 32 && frexp(magnitude, &power) == 0.5;
        exponents[i] = fixed_fit(short_of ? magnitude / 2 : magnitude, bits - spared);
        integers[i] = fixed_entry(table->numbers[i], exponents[i], bits);
    }
    return exponents;
}

void fixed_tables(const Program *program) {
    int **exponents = program->fixed->exponents = NEW(int *, program->array_count);
    program->fixed->tables = NEW(int32_t *, program->array_count);
    for (int i = 0; i < program->array_count; i++)
        if (program->arrays[i].kind == ARRAY_TABLE)
            exponents[i] = convert_table(program, i, 0);
}

static bool is_shared(const Program *program, const Stage *stage, int table) {
    for (const Stage *other = program->stages; other < program->stages + program->stage_count;
         other++)
        for (int i = 0; i < other->cursor_count && other != stage; i++)
            if (other->cursors[i].array == table)
                return true;
    return false;
}

/* The one table by which a stage multiplies, if it multiplies only what it loads; else -1. */
static int twiddles_of(const Stage *stage) {
    const Part *part = stage->parts;
    bool *loaded = NEW(bool, part->variable_count);
    int table = -1;
    for (int i = 0; i < part->instruction_count; i++) {
        const Instruction *in = &part->instructions[i];
        if (in->op == OP_LOAD)
            loaded[in->result] = true;
        if (in->op != OP_MUL || in->factor.cursor == LITERAL)
            continue;
        int array = stage->cursors[in->factor.cursor].array;
        if (!loaded[in->a] || (table >= 0 && array != table))
            return -1;
        table = array;
    }
    return table;
}

void fixed_shorten_twiddles(const Program *program, const Stage *stage, int wanted) {
    enum { MOST_SPARED = 2 };
    int table = stage->part_count == 1 ? twiddles_of(stage) : -1;
    if (table < 0 || !is_walked(program, table) || is_shared(program, stage, table))
        return;
    int **exponents = program->fixed->exponents;
    int spared = wanted - exponents[table][0];
    if (spared > 0 && spared <= MOST_SPARED)
        exponents[table] = convert_table(program, table, spared);
}
