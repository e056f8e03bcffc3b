#include "cli/options.h"

#include <stddef.h>

#include "audit/table.h"
#include "problem/spec.h"

static const char *const help_words[] = {"text", "man", "bash", "markdown", NULL};

const Option options[OPTION_END] = {
    [OPTION_SIZE] =
        {.heading = "What to compute",
         .name = "size",
         .letter = 'N',
         .value = "N",
         .help =
             "Any length from 1, up to four dimensions such as 32x48, or a list such as 64,480. A "
             "range such as 8..256 means the powers of two in it: 2^m+1 for dct1 and 2^m-1 for "
             "dst1. Several sizes give several functions in one file. N is the period of dct0 "
             "and dst0, and the number of results of mdct. With any, which may stand in a list, "
             "the size is chosen at run time."},
    [OPTION_TRANSFORM] =
        {.name = "transform",
         .letter = 't',
         .value = "T",
         .words = transform_words,
         .help = "The complex DFT (cdft or fft, the default), the real DFT (rdft or rfft), a "
                 "cosine or sine transform, the MDCT, a circular convolution (rconv or cconv), or "
                 "a filter for a stream (rfir or cfir). A list such as rfft,irfft gives several "
                 "functions in one file."},
    [OPTION_TYPE] =
        {.name = "type",
         .value = "TYPE",
         .words = type_words,
         .help = "The elements' type; double by default. q15 is int16_t and q31 is int32_t."},
    [OPTION_INVERSE] =
        {.name = "inverse",
         .one_way = true,
         .help = "The inverse transform. It reads the layout that the forward one writes."},
    [OPTION_NORM] =
        {.name = "norm",
         .value = "NORM",
         .words = norm_words,
         .help =
             "none scales neither way, as FFTW; backward, ortho and forward are SciPy's. By "
             "default floating point is not scaled, and fixed point is divided by N both ways. "
             "With block, fixed point scales as far as the data needs, and returns the exponent."},
    [OPTION_LAYOUT] = {.name = "layout",
                       .value = "LAYOUT",
                       .words = layout_words,
                       .help = "Complex data is interleaved (the default) or split into two "
                               "arrays. A real transform's result is packed (the default), "
                               "halfcomplex or padded; in several dimensions only padded."},
    [OPTION_INPUTS] = {.name = "inputs",
                       .one_way = true,
                       .value = "A..B",
                       .help = "Read only these inputs. The others count as zero."},
    [OPTION_BINS] = {.name = "bins",
                     .one_way = true,
                     .value = "A..B",
                     .help = "Compute only these results."},
    [OPTION_WINDOW] =
        {.name = "window",
         .value = "W",
         .help = "Weight the samples before a forward transform, or after an inverse: "
                 "hann, sqrt-hann, hamming, blackman, blackmanharris, flattop, povey, sine, "
                 "vorbis, kaiser:BETA, tukey:ALPHA, kbd:BETA, or a file of numbers. Add "
                 ":symmetric for that form. A list has one for each axis, or none."},
    [OPTION_SAMPLES] =
        {.heading = "The two ends",
         .name = "samples",
         .value = "L",
         .help = "Only the first L samples exist, or LxM in two dimensions. A forward transform "
                 "takes the rest as zero, and an inverse drops them. A window has L weights."},
    [OPTION_INPUT_TYPE] =
        {.name = "input-type",
         .value = "T",
         .words = cell_type_words,
         .one_way = true,
         .help =
             "The input's type, where it is not the floating-point --type. Values are not scaled."},
    [OPTION_OUTPUT_TYPE] =
        {.name = "output-type",
         .value = "T",
         .words = cell_type_words,
         .one_way = true,
         .help =
             "Likewise the output's. Integers are rounded to nearest and saturate; NaN gives 0."},
    [OPTION_SCALE] = {.name = "scale",
                      .value = "X",
                      .help = "One more factor, such as 0.5, -2e-3 or 1/32768."},
    [OPTION_SHIFT] =
        {.name = "shift",
         .help =
             "The bins of a complex DFT are in the order of fftshift, with bin 0 in the middle."},
    [OPTION_POWER] = {.name = "power",
                      .one_way = true,
                      .help = "A forward DFT gives re^2 + im^2 of each bin, after all scaling."},
    [OPTION_ACCUMULATE] = {.name = "accumulate",
                           .help = "Add the results to what the output holds."},
    [OPTION_TAPS] =
        {.heading = "Convolutions and filters",
         .name = "taps",
         .value = "K",
         .help = "The number of taps, or KxM in two dimensions; N by default. A _prepare "
                 "function takes them at run time. Or a file of taps, which are then built in."},
    [OPTION_CORRELATE] = {.name = "correlate",
                          .help = "rconv and cconv correlate the samples with the taps instead."},
    [OPTION_OUT_OF_PLACE] = {.heading = "The function's arguments",
                             .name = "out-of-place",
                             .help =
                                 "Read one array and write another. The input is never written."},
    [OPTION_STRIDE] = {.name = "stride",
                       .one_way = true,
                       .value = "S",
                       .help = "Inputs lie S apart. In place the results do too, and the cells "
                               "between are not touched."},
    [OPTION_BATCH] = {.name = "batch",
                      .help =
                          "The function takes a count of transforms that lie one after another."},
    [OPTION_DISTANCE] = {.name = "distance",
                         .one_way = true,
                         .value = "D",
                         .help = "The inputs of a batch start D apart; by default S times their "
                                 "length. Out of place they may overlap."},
    [OPTION_OUT_STRIDE] = {.name = "out-stride",
                           .value = "S",
                           .one_way = true,
                           .help = "Results lie S apart, and the cells between are not touched."},
    [OPTION_OUT_DISTANCE] = {.name = "out-distance",
                             .value = "D",
                             .one_way = true,
                             .help = "The results of a batch start D apart. With --accumulate they "
                                     "may overlap, and D may be 0."},
    [OPTION_WORK] =
        {.name = "work",
         .help =
             "A last argument replaces the work area on the stack. The header gives its length."},
    [OPTION_STACK] = {.name = "stack",
                      .value = "BYTES",
                      .help = "The most stack that a work area may take, such as 512 or 32k; 128k "
                              "by default. The plan keeps within it, even if that is slower."},
    [OPTION_OPTIMIZE] =
        {.heading = "How to compute it",
         .name = "optimize",
         .letter = 'O',
         .value = "GOAL",
         .words = goal_words,
         .help = "Pick --simd, --kernel and --loop for each size and width; an "
                 "option given beside it wins. With speed, x86-64 code built without AVX2 picks "
                 "its vector width at run time. size gives loops in scalar code."},
    [OPTION_VARIANT] =
        {.name = "variant",
         .letter = 'v',
         .value = "V",
         .help =
             "The variant of AM-QFT, 1 to 8; 2 by default. Reports take a list, a range or all."},
    [OPTION_ALGORITHM] =
        {.name = "algorithm",
         .letter = 'a',
         .value = "A",
         .words = algorithm_words,
         .help = "What does the power of two in N; amqft by default. Reports take a list or all."},
    [OPTION_SIMD] =
        {.name = "simd",
         .value = "W",
         .optional = true,
         .words = simd_words,
         .help = "Vector code of one width in bits: 128 for SSE2 and NEON, 256 for AVX and AVX2, "
                 "512 for AVX-512. aarch64 is faster than 128 on 64-bit Arm, and compiles only "
                 "there. dispatch picks the best for the processor that runs it. Without "
                 "W, the compiler's own macros pick a width, Helium, or scalar code."},
    [OPTION_KERNEL] = {.name = "kernel",
                       .value = "K",
                       .help = "Factor N into unrolled kernels of at most K points, with twiddle "
                               "factors between them. K is a power of two."},
    [OPTION_LOOP] = {.name = "loop",
                     .help = "Run equal kernels in loops. The code is small, and the limit rises "
                             "from 16384 points to 2^20 along an axis and 2^27 in all."},
    [OPTION_FACTORS] = {.name = "factors",
                        .value = "PLAN",
                        .help = "Use this plan, as the opening comment or amqft-tune prints it."},
    [OPTION_FMA] = {.name = "fma",
                    .help = "Fuse multiplications into additions. A few stay, where no unscaled "
                            "term is left to add to; --count shows them."},
    [OPTION_CONSTANTS] = {.name = "constants",
                          .value = "FORM",
                          .words = constants_words,
                          .help = "Constants stand in the code (the default), in one table, or are "
                                  "computed where they are used."},
    [OPTION_NO_SIMPLIFY] = {.name = "no-simplify",
                            .help = "Keep the operations exactly as the diagrams give them."},
    [OPTION_NAME] = {.heading = "Output",
                     .name = "name",
                     .value = "NAME",
                     .help = "The function's name, or with several sizes what stands before the "
                             "size, or with several transforms before each default name. By "
                             "default fft256, ifft256, rfft32x48, dct2_8 and so on, with "
                             "_f32, _q15 or _q31 for those types."},
    [OPTION_SWITCH] = {.name = "switch",
                       .help = "One more function, which takes the size as its first argument and "
                               "returns -1 for one that is not in -N."},
    [OPTION_API] = {.name = "api",
                    .value = "LIBRARY",
                    .help = "The functions and types of a library for the sizes in -N, both ways: "
                            "fftw, kiss, pffft, cmsis, or the path of a Lua file."},
    [OPTION_TEMPLATE] =
        {.name = "template",
         .value = "TEMPLATE",
         .help = "A built-in template's name, or the path of a Lua file; c by default."},
    [OPTION_DEFINE] = {.name = "define",
                       .letter = 'D',
                       .value = "KEY=VALUE",
                       .help = "Set an option of the template. KEY alone turns it on."},
    [OPTION_OUTPUT] =
        {.name = "output",
         .letter = 'o',
         .value = "FILE",
         .help =
             "Write to FILE instead of standard output. All files are written whole, or none is."},
    [OPTION_HEADER] =
        {.name = "header",
         .value = "FILE",
         .help = "Also write a header, with macros for the arrays' lengths and the scale."},
    [OPTION_DEPFILE] =
        {.name = "depfile",
         .value = "FILE",
         .help =
             "Also write a Make rule that lists the outputs, and the template and window files."},
    [OPTION_COUNT] = {.heading = "Reports and checks",
                      .name = "count",
                      .value = "FORMAT",
                      .optional = true,
                      .words = format_words,
                      .help = "Report operation counts instead of code."},
    [OPTION_ACCURACY] = {.name = "accuracy",
                         .value = "FORMAT",
                         .optional = true,
                         .words = format_words,
                         .help = "Report the measured rounding error instead of code."},
    [OPTION_VERIFY] = {.name = "verify",
                       .help = "Check the program exactly against the definition before printing."},
    [OPTION_DUMP] = {.name = "dump",
                     .value = "PASS",
                     .help = "Show what a pass of the generator made, instead of code."},
    [OPTION_LIST_TEMPLATES] = {.heading = "Information",
                               .name = "list-templates",
                               .help = "List the built-in templates and their options."},
    [OPTION_PRINT_TEMPLATE] =
        {.name = "print-template",
         .value = "TEMPLATE",
         .help = "Print the source of a built-in template, or of a module that templates require."},
    [OPTION_HELP] = {.name = "help",
                     .letter = 'h',
                     .value = "FORM",
                     .optional = true,
                     .words = help_words,
                     .help =
                         "Print the help: as text, a man page, a completion script or Markdown."},
    [OPTION_VERSION] = {.name = "version", .help = "Print the version."},
};
