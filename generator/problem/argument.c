#include "problem/argument.h"

#include "problem/kind.h"

int problem_arguments(const Problem *problem, Argument arguments[MAX_ARGUMENTS]) {
    static const char *const names[][3] = {[ROLE_IN_PLACE] = {"x", "re", "im"},
                                           [ROLE_INPUT] = {"in", "in_re", "in_im"},
                                           [ROLE_OUTPUT] = {"out", "out_re", "out_im"}};
    int count = 0;
    for (int output = 0; output <= problem->out_of_place; output++) {
        Role role = output ? ROLE_OUTPUT : problem->out_of_place ? ROLE_INPUT : ROLE_IN_PLACE;
        int arrays = problem_side_arrays(problem, output);
        for (int i = 0; i < arrays; i++)
            arguments[count++] =
                (Argument){names[role][arrays - 1 + i], role, problem_cell_type(problem, output),
                           output && problem->accumulate};
    }
    if (problem->preparing) {
        arguments[0].name = "taps";
        arguments[1].name = "kernel";
        return count;
    }
    if (transform_filters(problem->transform))
        arguments[count++] = (Argument){.name = "state", .role = ROLE_STATE};
    if (transform_convolves(problem->transform))
        arguments[count++] = (Argument){.name = "kernel", .role = ROLE_KERNEL};
    return count;
}
