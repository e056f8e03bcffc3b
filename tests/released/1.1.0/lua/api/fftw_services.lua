-- The functions of FFTW that plan and transform nothing: memory, threads, wisdom and printing.
-- Each is a prototype, in which a name that starts with _ gets the library's prefix, and a body.
local services = {}

services.helpers = [[
static int @threads = 1;

/* The library's syntax with no entries. Its four numbers identify a build of FFTW; no build has
   these. */
static const char @no_wisdom[] = "(fftw-3.3.10 ${X}_wisdom #x0 #x0 #x0 #x0\n)\n";

private char *@copy_text(const char *text) {
    char *copy = (char *)malloc(strlen(text) + 1);
    return copy ? (char *)memcpy(copy, text, strlen(text) + 1) : NULL;
}

private int @read_file(void *file) {
    return getc((FILE *)file);
}

private int @read_text(void *cursor) {
    const char **text = (const char **)cursor;
    return **text ? (unsigned char)*(*text)++ : EOF;
}

private void @describe(const struct ${X}_plan_s *p, char text[64]) {
    const @axis *last = p->axes + p->depth - 1;
    snprintf(text, 64, "(amqft-%s-%lld-x%lld)",
        p->whole || last->line.apart ? "listed" : "bluestein", (long long)last->n,
        (long long)(p->count * (p->cells / p->row)));
}
]]

services.functions = {
    { "void *_malloc(size_t n)", "return @allocate(n);" },
    { "void _free(void *p)", "@release(p);" },
    { "$T *_alloc_real(size_t n)",
        "return n <= SIZE_MAX / sizeof($T) ? ($T *)@allocate(n * sizeof($T)) : NULL;" },
    { "${X}_complex *_alloc_complex(size_t n)",
        "return n <= SIZE_MAX / 2 ? (${X}_complex *)(void *)${X}_alloc_real(2 * n) : NULL;" },
    { "int _alignment_of($T *p)", "return (int)((uintptr_t)p % 16);" },
    { "void _cleanup(void)" },
    { "void _set_timelimit(double seconds)", "(void)seconds;" },

    { "int _init_threads(void)", "return 1;" },
    { "void _cleanup_threads(void)", "@threads = 1;" },
    { "void _plan_with_nthreads(int nthreads)", "@threads = nthreads > 1 ? nthreads : 1;" },
    { "int _planner_nthreads(void)", "return @threads;" },
    { "void _make_planner_thread_safe(void)" },
    { "void _threads_set_callback(void (*parallel_loop)(void *(*work)(char *), char *jobs, "
        .. "size_t job_bytes, int count, void *data), void *data)",
        "(void)parallel_loop, (void)data;" },

    { "void _forget_wisdom(void)" },
    { "void _export_wisdom(${X}_write_char_func write_char, void *data)", [[
for (const char *letter = @no_wisdom; *letter; letter++)
    write_char(*letter, data);]] },
    { "char *_export_wisdom_to_string(void)", "return @copy_text(@no_wisdom);" },
    { "void _export_wisdom_to_file(FILE *file)", "fputs(@no_wisdom, file);" },
    { "int _export_wisdom_to_filename(const char *filename)", [[
FILE *file = fopen(filename, "w");
if (!file)
    return 0;
int written = fputs(@no_wisdom, file) != EOF;
return fclose(file) == 0 && written;]] },
    { "int _import_wisdom(${X}_read_char_func read_char, void *data)", [[
/* Wisdom of this precision is read to its last parenthesis, and dropped. In the pattern, a
   blank stands for any white space and * for the version. */
int letter = read_char(data);
for (const char *wanted = " (fftw-* ${X}_wisdom"; *wanted; wanted++) {
    if (*wanted == ' ' || *wanted == '*')
        while (letter != EOF && (letter <= ' ') == (*wanted == ' '))
            letter = read_char(data);
    else if (letter == *wanted)
        letter = read_char(data);
    else
        return 0;
}
for (long open = 1; letter != EOF; letter = read_char(data)) {
    open += (letter == '(') - (letter == ')');
    if (open == 0)
        return 1;
}
return 0;]] },
    { "int _import_wisdom_from_string(const char *text)",
        "return ${X}_import_wisdom(@read_text, &text);" },
    { "int _import_wisdom_from_file(FILE *file)", "return ${X}_import_wisdom(@read_file, file);" },
    { "int _import_wisdom_from_filename(const char *filename)", [[
FILE *file = fopen(filename, "r");
if (!file)
    return 0;
int imported = ${X}_import_wisdom_from_file(file);
return fclose(file) == 0 && imported;]] },
    { "int _import_system_wisdom(void)",
        'return ${X}_import_wisdom_from_filename("/etc/fftw/wisdom$LETTER");' },

    { "char *_sprint_plan(const ${X}_plan p)",
        "char text[64];\n@describe(p, text);\nreturn @copy_text(text);" },
    { "void _fprint_plan(const ${X}_plan p, FILE *file)",
        "char text[64];\n@describe(p, text);\nfputs(text, file);" },
    { "void _print_plan(const ${X}_plan p)", "${X}_fprint_plan(p, stdout);" },
    -- As for any plan that FFTW has not timed.
    { "double _cost(const ${X}_plan p)", "(void)p;\nreturn 0;" },
}

return services
