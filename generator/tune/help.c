#include "tune/help.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"

#define TEXT(number) #number
#define TEXT_OF(macro) TEXT(macro)

static const char usage[] = "amqft-tune -N SIZE [OPTION]...";

static const char about[] =
    "Finds the fastest plan for one transform on this machine. It builds the\n"
    "generator's candidates in the order of their modelled cost, checks each result\n"
    "against the definition, and times them. Then it prints one line: the options of\n"
    "amqft-gen that it was given, with --factors for the fastest. That line gives the\n"
    "same code on any machine.\n"
    "\n"
    "Only the vector width that the compiler builds is tuned. Plans that --factors\n"
    "gives for other widths are kept, and one for this width joins the candidates.\n";

static const struct {
    const char *heading, *term, *meaning;
} entries[] = {
    {"Options", "--time-limit SECONDS",
     "End within this time; " TEXT_OF(DEFAULT_SECONDS) " by default."},
    {NULL, "--plans COUNT", "Try at most this many."},
    {NULL, "--table", "First list each plan, its cost and its nanoseconds."},
    {NULL, "--quiet", "Show no progress."},
    {NULL, "-h, --help[=man]", "Print this help, or the man page."},
    {NULL, "--version", "Print the version."},
    {NULL, "any other", "As for amqft-gen. No output file is written."},
    {"Environment", "CC", "The C compiler; cc by default."},
    {NULL, "CFLAGS", "Its flags; " DEFAULT_FLAGS " by default."},
    {NULL, "TMPDIR", "Where candidates are built and run; /tmp by default."},
    {"Exit status", "0", "A plan was found."},
    {NULL, "1", "None was, or a program could not be run."},
    {NULL, "2", "The command line is wrong."},
};

static const char example[] = "amqft-gen $(amqft-tune -N 480 --type float -O speed) > fft480.c";

static const char *text_help(void) {
    Buffer text = {0};
    buffer_printf(&text, "Usage: %s\n\n%s", usage, about);
    for (int i = 0; i < COUNT_OF(entries); i++) {
        if (entries[i].heading)
            buffer_printf(&text, "\n%s:\n", entries[i].heading);
        buffer_printf(&text, "  %-22s  %s\n", entries[i].term, entries[i].meaning);
    }
    buffer_printf(&text, "\nExample:\n  %s\n", example);
    return buffer_text(&text);
}

static const char *roff(const char *plain) {
    Buffer text = {0};
    for (; *plain; plain++) {
        bool paragraph = plain[0] == '\n' && plain[1] == '\n';
        buffer_printf(&text, "%s%c%s", *plain == '-' ? "\\" : "", *plain, paragraph ? ".PP" : "");
    }
    return buffer_text(&text);
}

static const char *man_page(void) {
    Buffer text = {0};
    buffer_printf(&text,
                  ".TH AMQFT\\-TUNE 1 \"\" \"amqft\\-gen %s\" \"User Commands\"\n.SH NAME\n"
                  "amqft\\-tune \\- find the fastest plan for generated FFT code\n"
                  ".SH SYNOPSIS\n%s\n.SH DESCRIPTION\n%s",
                  AMQFT_VERSION, roff(usage), roff(about));
    for (int i = 0; i < COUNT_OF(entries); i++) {
        if (entries[i].heading) {
            buffer_printf(&text, ".SH ");
            for (const char *letter = entries[i].heading; *letter; letter++)
                buffer_printf(&text, "%c", toupper((unsigned char)*letter));
            buffer_printf(&text, "\n");
        }
        buffer_printf(&text, ".TP\n.B %s\n%s\n", roff(entries[i].term), roff(entries[i].meaning));
    }
    buffer_printf(&text, ".SH EXAMPLE\n.nf\n%s\n.fi\n.SH SEE ALSO\n.BR amqft\\-gen (1)\n",
                  roff(example));
    return buffer_text(&text);
}

const char *tuner_help(const char *form) {
    if (strcmp(form, "man") == 0)
        return man_page();
    if (*form && strcmp(form, "text") != 0)
        refuse("--help does not take '%s'; use text or man", form);
    return text_help();
}
