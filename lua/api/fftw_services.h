#pragma once

#include "api/fftw_plan.h"

/* The functions that plan and transform nothing: memory, threads, wisdom and printing. */

static int own_threads = 1;

/* Wisdom is of no use here, but a program that saves it must not lose its user's. This is the text
   that was imported, up to its last parenthesis and with a line end after that; or NULL. */
static char *own_wisdom;

/* Without any: the library's syntax with no entries. Its four numbers identify a build of FFTW,
   and no build has these. */
static const char *own_wisdom_text(void) {
    return own_wisdom ? own_wisdom : "(fftw-3.3.10 $X_wisdom #x0 #x0 #x0 #x0\n)\n";
}

static void own_forget(void) {
    free(own_wisdom);
    own_wisdom = NULL;
}

static char *own_copy_text(const char *text) {
    char *copy = (char *)malloc(strlen(text) + 1);
    return copy ? (char *)memcpy(copy, text, strlen(text) + 1) : NULL;
}

static int own_read_file(void *file) {
    return getc((FILE *)file);
}

static int own_read_text(void *cursor) {
    const char **text = (const char **)cursor;
    return **text ? (unsigned char)*(*text)++ : EOF;
}

/* A text in parentheses with a line end after it, from the heap; or NULL. */
static char *own_read_list($X_read_char_func read_char, void *data) {
    int letter = read_char(data);
    while (letter > 0 && letter <= ' ')
        letter = read_char(data);
    char *text = NULL;
    for (size_t length = 0, open = 0; length ? letter > 0 : letter == '(';
         letter = read_char(data)) {
        char *longer = length % 4096 ? text : (char *)realloc(text, length + 4096 + 2);
        if (!longer)
            break;
        text = longer;
        text[length++] = (char)letter;
        open = open + (letter == '(') - (letter == ')');
        if (open == 0) {
            memcpy(text + length, "\n", 2);
            return text;
        }
    }
    free(text);
    return NULL;
}

/* Adds the entries of a text that the wisdom lacks, and returns whether there was memory. */
static int own_merge_wisdom(char *text, size_t head) {
    size_t length = strlen(own_wisdom) - 2;
    char *merged = (char *)realloc(own_wisdom, length + 3 * strlen(text) + 3);
    if (!merged)
        return 0;
    own_wisdom = merged;
    for (char *entry = text + head; entry && *entry == '(';) {
        char *end = strchr(entry, ')') + 1, after = *end;
        *end = 0;
        if (!strchr(entry + 1, '(') && !strstr(merged, entry))
            length += (size_t)snprintf(merged + length, strlen(entry) + 6, "  %s\n)\n", entry) - 2;
        *end = after;
        entry = strchr(end, '(');
    }
    return 1;
}

/* Entries from one build of FFTW add up. Those of another take their place, if `prevails`. */
static int own_import($X_read_char_func read_char, void *data, int prevails) {
    static const char name[] = "$X_wisdom";
    char *text = own_read_list(read_char, data);
    const char *word = text ? text + strcspn(text, " \t\r\n") : "";
    word += strspn(word, " \t\r\n");
    int imported = text && !strncmp(text, "(fftw-", 6) && !strncmp(word, name, sizeof name - 1);
    const size_t head = imported ? 1 + strcspn(text + 1, "()") : 0;
    size_t build = head;
    while (build > 0 && text[build - 1] <= ' ')
        build--;
    if (imported && own_wisdom && !strncmp(own_wisdom, text, build)) {
        imported = own_merge_wisdom(text, head);
    } else if (imported && (!own_wisdom || (prevails && text[head] == '('))) {
        free(own_wisdom);
        own_wisdom = text;
        return 1;
    }
    free(text);
    return imported;
}

static int own_import_named(const char *filename, int prevails) {
    FILE *file = fopen(filename, "r");
    if (!file)
        return 0;
    int imported = own_import(own_read_file, file, prevails);
    return fclose(file) == 0 && imported;
}

static void own_describe(const struct $X_plan_s *p, char text[64]) {
    const own_axis *last = p->axes + p->depth - 1;
    (void)snprintf(text, 64, "(amqft-%s-%lld-x%lld)",
                   p->whole || last->line.entry ? "listed" : "any", (long long)last->n,
                   (long long)p->count * (p->cells / p->row));
}

/* An estimate: the leading term of the split-radix count, 4 n log2 n for complex points. */
static double own_operations(const struct $X_plan_s *p) {
    double points = 1, bits = 0;
    for (int axis = p->loops; axis < p->depth; axis++)
        points *= (double)p->axes[axis].n;
    double rest = points;
    while (rest >= 2)
        rest /= 2, bits++;
    return (p->units[0] + p->units[1] == 4 ? 4 : 2) * (double)p->count * points * (bits + rest - 1);
}

void *$X_malloc(size_t n) {
    return own_allocate(n);
}

void $X_free(void *p) {
    own_release(p);
}

$T *$X_alloc_real(size_t n) {
    return n <= SIZE_MAX / sizeof($T) ? ($T *)own_allocate(n * sizeof($T)) : NULL;
}

$X_complex *$X_alloc_complex(size_t n) {
    return n <= SIZE_MAX / 2 ? ($X_complex *)(void *)$X_alloc_real(2 * n) : NULL;
}

int $X_alignment_of($T *p) { /* NOLINT(readability-non-const-parameter) */
    return (int)((uintptr_t)p % 16);
}

void $X_cleanup(void) {
    own_forget();
}

void $X_set_timelimit(double seconds) {
    (void)seconds;
}

int $X_init_threads(void) {
    return 1;
}

void $X_cleanup_threads(void) {
    own_threads = 1;
    $X_cleanup();
}

void $X_plan_with_nthreads(int nthreads) {
    own_threads = nthreads > 1 ? nthreads : 1;
}

int $X_planner_nthreads(void) {
    return own_threads;
}

void $X_make_planner_thread_safe(void) {
}

void $X_threads_set_callback(void (*parallel_loop)(void *(*work)(char *), char *jobs,
                                                   size_t job_bytes, int count, void *data),
                             void *data) {
    (void)parallel_loop, (void)data;
}

void $X_forget_wisdom(void) {
    own_forget();
}

void $X_export_wisdom($X_write_char_func write_char, void *data) {
    for (const char *letter = own_wisdom_text(); *letter; letter++)
        write_char(*letter, data);
}

char *$X_export_wisdom_to_string(void) {
    return own_copy_text(own_wisdom_text());
}

void $X_export_wisdom_to_file(FILE *file) {
    (void)fputs(own_wisdom_text(), file);
}

int $X_export_wisdom_to_filename(const char *filename) {
    FILE *file = fopen(filename, "w");
    if (!file)
        return 0;
    int written = fputs(own_wisdom_text(), file) != EOF;
    return fclose(file) == 0 && written;
}

int $X_import_wisdom($X_read_char_func read_char, void *data) {
    return own_import(read_char, data, 1);
}

int $X_import_wisdom_from_string(const char *text) {
    return own_import(own_read_text, &text, 1);
}

int $X_import_wisdom_from_file(FILE *file) {
    return own_import(own_read_file, file, 1);
}

int $X_import_wisdom_from_filename(const char *filename) {
    return own_import_named(filename, 1);
}

int $X_import_system_wisdom(void) {
    return own_import_named("/etc/fftw/wisdom$LETTER", 0);
}

/* NOLINTBEGIN(misc-misplaced-const): the prototypes are the library's */

char *$X_sprint_plan(const $X_plan p) {
    char text[64];
    own_describe(p, text);
    return own_copy_text(text);
}

void $X_fprint_plan(const $X_plan p, FILE *file) {
    char text[64];
    own_describe(p, text);
    (void)fputs(text, file);
}

void $X_print_plan(const $X_plan p) {
    $X_fprint_plan(p, stdout);
}

void $X_flops(const $X_plan p, double *add, double *mul, double *fmas) {
    *mul = (double)(long long)(own_operations(p) / 3);
    *add = 2 * *mul;
    *fmas = 0;
}

double $X_estimate_cost(const $X_plan p) {
    return own_operations(p);
}

double $X_cost(const $X_plan p) {
    (void)p;
    return 0; /* as for any plan that FFTW has not timed */
}

/* NOLINTEND(misc-misplaced-const) */
