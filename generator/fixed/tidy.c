#include "fixed/tidy.h"

#include "base/bits.h"
#include "base/pool.h"

void fixed_drop_dead(FixedPart *part) {
    bool *needed = NEW(bool, part->step_count);
    int *names = NEW(int, part->step_count), count = 0;
    for (int i = part->step_count - 1; i >= 0; i--) {
        const FixedStep *step = &part->steps[i];
        needed[i] = needed[i] || fixed_is_store(step);
        if (needed[i] && step->a != NO_VARIABLE)
            needed[step->a] = true;
        if (needed[i] && step->b != NO_VARIABLE)
            needed[step->b] = true;
    }
    for (int i = 0; i < part->step_count; i++) {
        FixedStep step = part->steps[i];
        if (!needed[i])
            continue;
        step.result = names[i] = count;
        step.a = step.a == NO_VARIABLE ? NO_VARIABLE : names[step.a];
        step.b = step.b == NO_VARIABLE ? NO_VARIABLE : names[step.b];
        part->steps[count++] = step;
    }
    part->step_count = count;
    pool_free(needed);
    pool_free(names);
}

/* A part while it is copied. */
typedef struct {
    const FixedProgram *format;
    const FixedStep *old;
    FixedPart copy;
    int *names; /* in the copy, of each old variable */
    int *uses, (*users)[2];
    int *sums; /* of a product and the other term of its butterfly, in the copy; 0 until made */
} Fusion;

static int add_step(Fusion *fusion, FixedStep step) {
    step.result = fusion->copy.step_count;
    *APPEND(fusion->copy.steps, fusion->copy.step_count) = step;
    return step.result;
}

static int name_of(const Fusion *fusion, int variable) {
    return variable == NO_VARIABLE ? NO_VARIABLE : fusion->names[variable];
}

static bool has_room(const Fusion *fusion, int variable) {
    return fusion->old[variable].bits < fusion->format->word_bits;
}

/* Whether a variable is a product, or a chain of them, that can start from another term. */
static bool takes_term(const Fusion *fusion, int variable, int term) {
    const FixedStep *step = &fusion->old[variable];
    if (step->op != FIXED_SCALE && step->op != FIXED_DOT)
        return false;
    return step->b == NO_VARIABLE || (fusion->uses[step->b] == 1 && has_room(fusion, step->b) &&
                                      has_room(fusion, term) && takes_term(fusion, step->b, term));
}

static int add_onto(Fusion *fusion, int product, int term, int bits) {
    FixedStep step = fusion->old[product];
    step.a = fusion->names[step.a];
    step.b = step.b == NO_VARIABLE ? fusion->names[term]
                                   : add_onto(fusion, step.b, term, fusion->format->word_bits);
    step.bits = bits;
    return add_step(fusion, step);
}

/* The sum of a butterfly that is the only use of a product, or NULL. */
static const FixedStep *butterfly_of(const Fusion *fusion, int product, int term) {
    if (fusion->uses[product] != 2 || !has_room(fusion, term))
        return NULL;
    const FixedStep *sum = NULL, *difference = NULL;
    for (int i = 0; i < 2; i++) {
        const FixedStep *user = &fusion->old[fusion->users[product][i]];
        if (user->a == term || user->b == term) {
            sum = user->op == FIXED_ADD ? user : sum;
            difference = user->op == FIXED_SUB ? user : difference;
        }
    }
    return difference ? sum : NULL;
}

/* Copies a sum or a difference with the product inside it. Returns NO_VARIABLE if it cannot. */
static int fuse_step(Fusion *fusion, FixedStep step, int product, int term) {
    if (!takes_term(fusion, product, term))
        return NO_VARIABLE;
    const FixedStep *made = &fusion->old[product], *sum = butterfly_of(fusion, product, term);
    if (fusion->uses[product] == 1) {
        bool negates = step.op == FIXED_SUB;
        if (negates && (product == step.a || made->op == FIXED_DOT || made->b != NO_VARIABLE ||
                        made->floored || fusion->format->constant_bits != 32))
            return NO_VARIABLE;
        int result = add_onto(fusion, product, term, step.bits);
        fusion->copy.steps[result].subtract ^= negates;
        return result;
    }
    if (!sum)
        return NO_VARIABLE;
    if (!fusion->sums[product])
        fusion->sums[product] = add_onto(fusion, product, term, sum->bits);
    if (step.op == FIXED_ADD)
        return fusion->sums[product];
    int twice = add_step(fusion, (FixedStep){FIXED_UP, .a = fusion->names[term], .b = NO_VARIABLE,
                                             .bits = fusion->old[term].bits + 1, .amount = 1,
                                             .origin = step.origin});
    bool reversed = product == step.a;
    step.a = reversed ? fusion->sums[product] : twice;
    step.b = reversed ? twice : fusion->sums[product];
    return add_step(fusion, step);
}

static void note_use(Fusion *fusion, int variable, int user) {
    if (variable != NO_VARIABLE && fusion->uses[variable]++ < 2)
        fusion->users[variable][fusion->uses[variable] - 1] = user;
}

static Fusion start_copy(const FixedProgram *format, const FixedPart *part) {
    int count = part->step_count;
    Fusion fusion = {.format = format,
                     .old = part->steps,
                     .names = NEW(int, count),
                     .uses = NEW(int, count),
                     .users = pool_allocate((size_t)count, sizeof(int[2])),
                     .sums = NEW(int, count)};
    for (int i = 0; i < count; i++) {
        note_use(&fusion, part->steps[i].a, i);
        note_use(&fusion, part->steps[i].b, i);
    }
    return fusion;
}

static void fuse_once(const FixedProgram *format, FixedPart *part) {
    Fusion fusion = start_copy(format, part);
    for (int i = 0; i < part->step_count; i++) {
        FixedStep step = part->steps[i];
        int name = NO_VARIABLE;
        /* Both ends of a butterfly must try their terms in the same order. */
        int later = max_of(step.a, step.b), earlier = min_of(step.a, step.b);
        bool sums = (step.op == FIXED_ADD || step.op == FIXED_SUB) && later != earlier;
        if (sums)
            name = fuse_step(&fusion, step, later, earlier);
        if (sums && name == NO_VARIABLE)
            name = fuse_step(&fusion, step, earlier, later);
        step.a = name_of(&fusion, step.a);
        step.b = name_of(&fusion, step.b);
        fusion.names[i] = name == NO_VARIABLE ? add_step(&fusion, step) : name;
    }
    *part = fusion.copy;
    fixed_drop_dead(part);
}

/* The first time joins the two products of a twiddle, and the second takes in the butterfly. */
void fixed_fuse(const FixedProgram *format, FixedPart *part) {
    fuse_once(format, part);
    fuse_once(format, part);
}

/* The sign with which a sum or a difference takes a variable, or 0. */
static int sign_in(const FixedStep *step, int variable) {
    if ((step->op != FIXED_ADD && step->op != FIXED_SUB) || step->a == step->b)
        return 0;
    return step->a == variable ? 1 : step->b != variable ? 0 : step->op == FIXED_ADD ? 1 : -1;
}

static int copy_once(Fusion *fusion, int variable) {
    FixedStep step = fusion->old[variable];
    step.a = name_of(fusion, step.a);
    step.b = name_of(fusion, step.b);
    if (fusion->names[variable] == NO_VARIABLE)
        fusion->names[variable] = add_step(fusion, step);
    return fusion->names[variable];
}

/* Copies (p - q) + y as p - (q - y), and likewise with other signs, if q is a shifted value and
   the part has q - y anyway. */
static void take_from_other_end(Fusion *fusion, int index, int rounded, int y) {
    FixedStep step = fusion->old[index];
    int sign = sign_in(&step, rounded);
    if (!sign || fusion->names[index] != NO_VARIABLE || fusion->uses[rounded] != 1)
        return;
    const FixedStep *made = &fusion->old[rounded];
    if (made->op != FIXED_SUB || fusion->old[made->b].op != FIXED_DOWN)
        return;
    for (int i = 0; i < min_of(fusion->uses[y], 2); i++) {
        int other = fusion->users[y][i];
        int other_sign = -sign * sign_in(&fusion->old[other], made->b);
        if (other_sign * sign_in(&fusion->old[other], y) != sign_in(&step, y) ||
            (sign < 0 && other_sign < 0))
            continue;
        int p = fusion->names[made->a], end = copy_once(fusion, other);
        step.op = sign == other_sign ? FIXED_ADD : FIXED_SUB;
        step.a = sign > 0 ? p : end;
        step.b = sign > 0 ? end : p;
        fusion->names[index] = add_step(fusion, step);
        return;
    }
}

void fixed_share_roundings(const FixedProgram *format, FixedPart *part) {
    Fusion fusion = start_copy(format, part);
    for (int i = 0; i < part->step_count; i++)
        fusion.names[i] = NO_VARIABLE;
    for (int i = 0; i < part->step_count; i++) {
        take_from_other_end(&fusion, i, part->steps[i].a, part->steps[i].b);
        take_from_other_end(&fusion, i, part->steps[i].b, part->steps[i].a);
        (void)copy_once(&fusion, i);
    }
    *part = fusion.copy;
    fixed_drop_dead(part);
}

void fixed_number_variables(FixedPart *part) {
    for (int i = 0; i < part->step_count; i++) {
        FixedStep *step = &part->steps[i];
        step->result = fixed_is_store(step) ? NO_VARIABLE : part->variable_count++;
        step->a = step->a == NO_VARIABLE ? NO_VARIABLE : part->steps[step->a].result;
        step->b = step->b == NO_VARIABLE ? NO_VARIABLE : part->steps[step->b].result;
    }
}
