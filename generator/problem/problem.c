#include "problem/problem.h"

#include "base/pool.h"

const char *const transform_words[] = {"cdft", "rdft",  "dct0",  "dst0", "dct1", "dct2",
                                       "dct3", "dct4",  "dst1",  "dst2", "dst3", "dst4",
                                       "mdct", "rconv", "cconv", "rfir", "cfir", NULL};
const char *const type_words[] = {"double", "float", "q15", "q31", NULL};
const char *const cell_type_words[] = {"", "int8", "int16", "int32", "float", "double", NULL};
const char *const norm_words[] = {"", "none", "backward", "ortho", "forward", "block", NULL};
const char *const layout_words[] = {"",       "interleaved", "split", "packed", "halfcomplex",
                                    "padded", NULL};

const char *problem_size_text(const Problem *problem) {
    const char *text = pool_format("%d", problem_length(problem, 0));
    for (int d = 1; d < problem_rank(problem); d++)
        text = pool_format("%sx%d", text, problem_length(problem, d));
    return text;
}

bool problem_is_fixed(const Problem *problem) {
    return problem->type == TYPE_Q15 || problem->type == TYPE_Q31;
}

CellType problem_cell_type(const Problem *problem, bool output) {
    if (output && problem->power && problem_is_fixed(problem))
        return problem->type == TYPE_Q15 ? CELL_UINT32 : CELL_UINT64;
    CellType type = output ? problem->output_type : problem->input_type;
    return type == (problem->type == TYPE_FLOAT ? CELL_FLOAT : CELL_DOUBLE) ? CELL_OWN : type;
}

const char *cell_type_name(const Problem *problem, CellType type) {
    if (type == CELL_UINT32 || type == CELL_UINT64)
        return type == CELL_UINT32 ? "uint32" : "uint64";
    return type == CELL_OWN ? type_words[problem->type] : cell_type_words[type];
}

int problem_element_bits(const Problem *problem) {
    static const int bits[] = {
        [TYPE_DOUBLE] = 64, [TYPE_FLOAT] = 32, [TYPE_Q15] = 16, [TYPE_Q31] = 32};
    return bits[problem->type];
}
