#include "fixed/tidy.h"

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

static bool absorb(FixedStep *sum, const FixedStep *product, int other, const int *uses) {
    if (product->op != FIXED_SCALE || product->b != NO_VARIABLE || uses[product->result] > 1)
        return false;
    FixedStep fused = *product;
    fused.result = sum->result;
    fused.bits = sum->bits;
    fused.b = other;
    fused.subtract = sum->op == FIXED_SUB;
    *sum = fused;
    return true;
}

void fixed_fuse(FixedPart *part) {
    FixedStep *steps = part->steps;
    int *uses = NEW(int, part->step_count);
    for (int i = 0; i < part->step_count; i++) {
        if (steps[i].a != NO_VARIABLE)
            uses[steps[i].a]++;
        if (steps[i].b != NO_VARIABLE)
            uses[steps[i].b]++;
    }
    for (FixedStep *sum = steps; sum < steps + part->step_count; sum++)
        if (sum->op == FIXED_ADD || sum->op == FIXED_SUB)
            if (!absorb(sum, &steps[sum->b], sum->a, uses) && sum->op == FIXED_ADD)
                (void)absorb(sum, &steps[sum->a], sum->b, uses);
    pool_free(uses);
}

void fixed_number_variables(FixedPart *part) {
    for (int i = 0; i < part->step_count; i++) {
        FixedStep *step = &part->steps[i];
        step->result = fixed_is_store(step) ? NO_VARIABLE : part->variable_count++;
        step->a = step->a == NO_VARIABLE ? NO_VARIABLE : part->steps[step->a].result;
        step->b = step->b == NO_VARIABLE ? NO_VARIABLE : part->steps[step->b].result;
    }
}
