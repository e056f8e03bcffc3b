"""A program that needs no library: `int check(void)` runs each case on built-in input, and returns
the number, from 1, of the first whose result is off, or else 0."""

import numpy as np

from support import native, reference

ROWS = 5  # of a batch: whole groups, and one left over

CHECK = """
static int check{index}(void) {{
    static {type} cells[] = {{{cells}}};
    static const {type} low[] = {{{low}}}, high[] = {{{high}}};
    static const unsigned short places[] = {{{places}}};
    int right = 1;
    f{index}({arguments});
    for (unsigned i = 0; i < sizeof places / sizeof *places; i++)
        right &= low[i] <= cells[places[i]] && cells[places[i]] <= high[i];
    return right;
}}
"""


def listed(case, values):
    if case.fixed:
        return ", ".join(str(int(value)) for value in values)
    return ", ".join(float(case.dtype(value)).hex() + "f" * (case.type == "float")
                     for value in values)


def check_of(index, case):
    """All arrays lie in one, each an odd number of cells after the one before."""
    rows = case.noise(case.most_transforms(ROWS))
    exact = reference.expected(case, rows)
    cells, arguments, places = [], [], []

    def add_array(length):
        cells.extend([0] * (1 + len(cells) % 2))
        arguments.append(f"cells + {len(cells)}")
        cells.extend([0] * length)
        return len(cells) - length

    inputs, outputs = case.positions(len(rows)), case.positions(len(rows), output=True)
    starts = [add_array(inputs.max() + 1) for _ in range(case.arrays)]
    for start, part in zip(starts, np.hsplit(np.nan_to_num(rows), case.arrays)):
        for place, value in zip(inputs.ravel(), part.ravel()):
            cells[start + place] = value
    if case.out_of_place:
        starts = [add_array(outputs.size) for _ in range(case.arrays)]
    arguments += [str(len(rows))] * case.batch
    if case.work:
        add_array(native.work_length(case))
    places = np.hstack([start + outputs for start in starts])[:, case.written].ravel()
    exact = exact[:, case.written].ravel()
    slack = 8 if case.fixed else 16 * np.finfo(case.dtype).eps * np.abs(exact).max()
    return CHECK.format(index=index, type=case.c_type, cells=listed(case, cells),
                        low=listed(case, exact - slack), high=listed(case, exact + slack),
                        places=", ".join(map(str, places)), arguments=", ".join(arguments))


def source(cases):
    tests = "".join(f"    if (!check{i}())\n        return {i + 1};\n" for i in range(len(cases)))
    return (native.paste(cases) + "".join(check_of(*each) for each in enumerate(cases))
            + f'#ifdef __cplusplus\nextern "C"\n#endif\nint check(void);\n'
            + f"int check(void) {{\n{tests}    return 0;\n}}\n")
