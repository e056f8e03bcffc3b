#include "cli/options.h"

#include <stddef.h>

#include "audit/table.h"
#include "problem/spec.h"

static const char *const help_words[] = {"text", "man", "bash", "markdown", NULL};

const Option options[OPTION_END] = {
    [OPTION_SIZE] = {.heading = "What to compute",
                     .name = "size",
                     .letter = 'N',
                     .value = "N",
                     .help =
                         "The length of the transform, or up to four dimensions such as 32x48. A "
                         "list such as 64,480 gives one function for each size. A range such as "
                         "8..256 means the powers of two in it (plus 1 for dct1, minus 1 for "
                         "dst1). With any, alone or in a list, the size is chosen at run time. For "
                         "dct0 and dst0, N is the period, and for mdct the number of results."},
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
    [OPTION_NORM] = {.name = "norm",
                     .value = "NORM",
                     .words = norm_words,
                     .help =
                         "The scaling. none does not scale, as in FFTW; backward, ortho and "
                         "forward are as in SciPy. By default, floating point is not scaled and "
                         "fixed point is divided by N in both directions. With block, fixed point "
                         "is scaled to fit the data, and the function returns the exponent."},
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
         .help =
             "Multiply the samples by a window before a forward transform, or after an inverse. W "
             "is hann, sqrt-hann, hamming, blackman, blackmanharris, flattop, povey, sine, vorbis, "
             "kaiser:BETA, tukey:ALPHA, kbd:BETA, or a file of numbers. Add :symmetric for the "
             "symmetric form. A list gives each axis its own window, or none."},
    [OPTION_SAMPLES] =
        {.heading = "Before and after the transform",
         .name = "samples",
         .value = "L",
         .help = "Use only the first L samples, or LxM in two dimensions. A forward transform pads "
                 "them with zeros, and an inverse drops the rest. A window then has L weights."},
    [OPTION_INPUT_TYPE] =
        {.name = "input-type",
         .value = "T",
         .words = cell_type_words,
         .one_way = true,
         .help = "Convert the input from this type to the floating-point --type, without scaling."},
    [OPTION_OUTPUT_TYPE] = {.name = "output-type",
                            .value = "T",
                            .words = cell_type_words,
                            .one_way = true,
                            .help = "Convert the results to this type. Integers are rounded to "
                                    "nearest and saturate, and NaN gives 0."},
    [OPTION_SCALE] = {.name = "scale",
                      .value = "X",
                      .help = "Multiply the results by a constant, such as 0.5, -2e-3 or 1/32768."},
    [OPTION_SHIFT] =
        {.name = "shift",
         .help =
             "The bins of a complex DFT are in the order of fftshift, with bin 0 in the middle."},
    [OPTION_POWER] = {.name = "power",
                      .one_way = true,
                      .help = "Give re^2 + im^2 for each bin of a forward DFT, after all scaling."},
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
    [OPTION_OUT_OF_PLACE] =
        {.heading = "The function's arguments",
         .name = "out-of-place",
         .help =
             "Read one array and write another. The input is never written. --power, "
             "--accumulate and the options for one side's type or the output's spacing imply it."},
    [OPTION_STRIDE] = {.name = "stride",
                       .one_way = true,
                       .value = "S",
                       .help = "The inputs lie S apart, and in place so do the results. The "
                               "elements between are not touched."},
    [OPTION_BATCH] = {.name = "batch",
                      .help = "The function takes a count, and does that many transforms, which "
                              "lie one after another."},
    [OPTION_DISTANCE] = {.name = "distance",
                         .one_way = true,
                         .value = "D",
                         .help = "The inputs of a batch start D apart; by default S times their "
                                 "length. Out of place they may overlap."},
    [OPTION_OUT_STRIDE] = {.name = "out-stride",
                           .value = "S",
                           .one_way = true,
                           .help = "The results lie S apart, and by default 1 whatever --stride "
                                   "says. The elements between are not touched."},
    [OPTION_OUT_DISTANCE] = {.name = "out-distance",
                             .value = "D",
                             .one_way = true,
                             .help = "The results of a batch start D apart. With --accumulate they "
                                     "may overlap, and D may be 0."},
    [OPTION_WORK] = {.name = "work",
                     .help = "The caller passes the work area as a last argument, instead of the "
                             "function using the stack. The header gives its length."},
    [OPTION_STACK] = {.name = "stack",
                      .value = "BYTES",
                      .help = "Limit the work area on the stack to a size such as 512 or 32k, even "
                              "if that is slower. The default is 128k."},
    [OPTION_OPTIMIZE] =
        {.heading = "How to compute it",
         .name = "optimize",
         .letter = 'O',
         .value = "GOAL",
         .words = goal_words,
         .help =
             "speed chooses the fastest loops and vectors for each size and processor; on x86-64 "
             "without AVX2 flags, the vector width is chosen at run time. size gives compact "
             "scalar loops. A --simd, --kernel or --loop beside it overrides that choice."},
    [OPTION_VARIANT] =
        {.name = "variant",
         .letter = 'v',
         .value = "V",
         .help =
             "The variant of AM-QFT, 1 to 8; 2 by default. Reports take a list, a range or all."},
    [OPTION_ALGORITHM] = {.name = "algorithm",
                          .letter = 'a',
                          .value = "A",
                          .words = algorithm_words,
                          .help = "The algorithm for the power of two in N; amqft by default. "
                                  "Reports take a list or all."},
    [OPTION_SIMD] =
        {.name = "simd",
         .value = "W",
         .optional = true,
         .words = simd_words,
         .help = "Print vector code. Without W, the compiler's flags select a width, Helium or "
                 "scalar code. W may be one width in bits: 128 for SSE2 and NEON, 256 for AVX and "
                 "AVX2, or 512 for AVX-512. aarch64 is faster than 128, but only compiles for "
                 "64-bit Arm. dispatch asks the processor at run time."},
    [OPTION_KERNEL] = {.name = "kernel",
                       .value = "K",
                       .help = "Factor N into unrolled kernels of at most K points, with twiddle "
                               "factors between them. K is a power of two."},
    [OPTION_LOOP] = {.name = "loop",
                     .help =
                         "Use loops instead of unrolling. This makes the code small, and raises "
                         "the limit from 16384 points to 2^20 along an axis and 2^27 in all."},
    [OPTION_FACTORS] = {.name = "factors",
                        .value = "PLAN",
                        .help = "Use this plan, as the opening comment or amqft-tune prints it."},
    [OPTION_FMA] =
        {.name = "fma",
         .help =
             "Use fused multiply-adds. A few plain multiplications remain, which --count shows."},
    [OPTION_CONSTANTS] = {.name = "constants",
                          .value = "FORM",
                          .words = constants_words,
                          .help = "Write the constants in the code (the default), put them in one "
                                  "table, or compute them where they are used."},
    [OPTION_NO_SIMPLIFY] = {.name = "no-simplify",
                            .help = "Keep the operations exactly as the diagrams give them."},
    [OPTION_NAME] = {.heading = "Output",
                     .name = "name",
                     .value = "NAME",
                     .help = "The function's name. With several sizes or transforms, it is a "
                             "prefix. The default is fft256, ifft256, rfft32x48, dct2_8 and so on, "
                             "followed by _f32, _q15 or _q31 for those types."},
    [OPTION_SWITCH] = {.name = "switch",
                       .help = "Add a function that takes the size as its first argument. It "
                               "returns -1 for a size that is not in -N."},
    [OPTION_API] = {.name = "api",
                    .value = "LIBRARY",
                    .help = "Print a replacement for a library, with fast code for the sizes in "
                            "-N. LIBRARY is fftw, kiss, pffft, cmsis, or the path of a Lua file."},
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
         .help = "Write to FILE instead of standard output. After a failure, no file has changed."},
    [OPTION_HEADER] =
        {.name = "header",
         .value = "FILE",
         .help = "Also write a header, with macros for the arrays' lengths and the scale."},
    [OPTION_DEPFILE] =
        {.name = "depfile",
         .value = "FILE",
         .help = "Also write a Make rule that lists the outputs and the files that were read."},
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
