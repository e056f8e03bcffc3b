/* Points and factors are both random, so a pass that agrees with its definition does so for every
   table. The definitions are those of any/pass.h, as plain sums. */
#include "audit/passes.h"

#include "audit/algebra.h"
#include "audit/exact.h"
#include "audit/random.h"
#include "base/pool.h"

const char verify_kits_statement[] =
    "Checked: each pass, run on random points and factors modulo a prime of over 60 bits, gives\n"
    "exactly its definition, and touches only its own cells.\n"
    "Not checked: rounding, the executor, and how the template spells the passes.";

static const Algebra *const exact = &algebra_exact;

typedef struct {
    const Pass *pass;
    Scalar *in, *out, *table;
} Trial;

static Pair conjugate_if(bool condition, Pair a) {
    return (Pair){a.re, condition ? exact->negate(a.im) : a.im};
}

static Pair difference(Pair a, Pair b) {
    return pair_add(exact, a, (Pair){exact->negate(b.re), exact->negate(b.im)});
}

static Pair point(const Trial *trial, int row, int lane) {
    const Scalar *cell = &trial->in[row * PASS_PITCH + 2 * lane];
    return (Pair){{.residue = cell[0].residue}, {.residue = cell[1].residue}};
}

static Pair factor(const Trial *trial, int index, int lane) {
    const Pass *pass = trial->pass;
    const Scalar *cell = &trial->table[index * pass_factor_cells(pass) + 2 * lane];
    Residue im = cell[pass_doubles_factors(pass) ? pass->lanes + 1 : 1].residue;
    return conjugate_if(pass->inverse, (Pair){{.residue = cell[0].residue}, {.residue = im}});
}

static Pair untangled(const Trial *trial, int row, int lane) {
    int last = pass_points(trial->pass) - 1;
    lane = row ? last - lane : lane;
    Pair a = point(trial, 0, lane), b = conjugate_if(true, point(trial, 1, last - lane));
    Pair t = pair_multiply(exact, factor(trial, 0, lane), difference(a, b));
    return pair_scale(exact, row ? conjugate_if(true, difference(a, t)) : pair_add(exact, b, t),
                      exact->ratio(trial->pass->inverse ? 2 : 1, 1));
}

static Pair expected(const Trial *trial, int bin, int lane) {
    const Pass *pass = trial->pass;
    if (pass->kind == PASS_UNTANGLE)
        return untangled(trial, bin, lane);
    if (pass->kind == PASS_PRODUCT || pass->kind == PASS_CONJUGATE)
        return pair_multiply(exact, factor(trial, 0, lane),
                             conjugate_if(pass->kind == PASS_CONJUGATE, point(trial, 0, lane)));
    Pair sum = {{.residue = 0}, {.residue = 0}};
    for (int row = 0; row < pass->radix; row++) {
        Pair x = point(trial, row, lane);
        if (pass->kind >= PASS_NEXT && row > 0)
            x = pair_multiply(exact, x, factor(trial, row - 1, lane));
        Pair root = conjugate_if(!pass->inverse, exact->root(row * bin % pass->radix, pass->radix));
        sum = pair_add(exact, sum, pair_multiply(exact, x, root));
    }
    return sum;
}

static void double_factors(const Trial *trial) {
    int lanes = trial->pass->lanes;
    for (int index = 0; index < pass_factors(trial->pass); index++)
        for (int lane = 0; lane < lanes; lane += 2) {
            Scalar *cell = &trial->table[2 * index * lanes + lane];
            cell[1] = cell[0];
            cell[lanes] = exact_arithmetic.negate(cell[lanes + 1]);
        }
}

static int result_cell(const Pass *pass, int bin, int lane) {
    return pass->kind == PASS_FIRST ? lane * PASS_PITCH + 2 * bin : bin * PASS_PITCH + 2 * lane;
}

static const char *check_pass(const Pass *pass) {
    const Program *program = &pass->program;
    int inputs = program->arrays[PASS_IN].length, outputs = program->arrays[PASS_OUT].length;
    int cells = inputs + outputs + program->arrays[PASS_TABLE].length;
    Scalar *data = NEW(Scalar, cells);
    bool *elements = NEW(bool, cells);
    Trial trial = {pass, data, data + inputs, data + inputs + outputs};
    uint64_t seed = 0;
    for (int i = 0; i < cells; i++) {
        data[i].residue = random_word(&seed) % residue_modulus.prime;
        elements[i] = i >= inputs + outputs;
    }
    if (pass_doubles_factors(pass))
        double_factors(&trial);
    for (int row = 0; row < pass->radix; row++)
        for (int cell = 0; cell < 2 * pass_points(pass); cell++)
            elements[row * PASS_PITCH + cell] =
                elements[inputs + result_cell(pass, row, cell / 2) + cell % 2] = true;
    const char *fault = interpret(program, &exact_arithmetic, data, elements);
    for (int bin = 0; bin < pass->radix && !fault; bin++)
        for (int lane = 0; lane < pass_points(pass); lane++) {
            const Scalar *got = &trial.out[result_cell(pass, bin, lane)];
            Pair wanted = expected(&trial, bin, lane);
            if (got[0].residue != wanted.re.residue || got[1].residue != wanted.im.residue)
                fault = pool_format("result %d of lane %d differs from the definition", bin, lane);
        }
    return fault;
}

const char *verify_kits(const Kits *kits) {
    number_use_field(kits->field);
    for (const KitVersion *version = kits->versions; version < kits->versions + kits->version_count;
         version++)
        for (const Kit *kit = version->kits; kit < version->kits + version->kit_count; kit++)
            for (const Pass *pass = kit->passes; pass < kit->passes + kit->count; pass++) {
                const char *fault = check_pass(pass);
                if (fault)
                    return pool_format("the %s pass '%s' of radix %d, in %d lanes: %s",
                                       pass->inverse ? "inverse" : "forward",
                                       pass_words[pass->kind], pass->radix, pass->lanes, fault);
            }
    return NULL;
}
