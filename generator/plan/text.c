#include "plan/text.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/pool.h"

enum { LARGEST_NUMBER = 1 << 26, MOST_CHOICES = 256 };

typedef struct {
    const char *text, *at;
} Reader;

static _Noreturn void expected(const Reader *reader, const char *what) {
    refuse(
        "--factors %s: %s is wanted at character %d; a plan is like loop256:half:stockham8x15x4, "
        "as an opening comment or --dump candidates prints it",
        reader->text, what, (int)(reader->at - reader->text) + 1);
}

static bool take(Reader *reader, const char *word) {
    bool there = strncmp(reader->at, word, strlen(word)) == 0;
    reader->at += there ? strlen(word) : 0;
    return there;
}

static int read_number(Reader *reader) {
    int number = 0;
    for (; isdigit((unsigned char)*reader->at) && number <= LARGEST_NUMBER; reader->at++)
        number = 10 * number + (*reader->at - '0');
    if (number < 1 || number > LARGEST_NUMBER)
        expected(reader, "a size from 1");
    return number;
}

static Choice read_choice(Reader *reader) {
    size_t length = strspn(reader->at, "abcdefghijklmnopqrstuvwxyz");
    Choice choice = {0};
    for (const Method *const *method = methods; *method; method++)
        if (strlen((*method)->name) == length && strncmp((*method)->name, reader->at, length) == 0)
            choice.method = *method;
    if (!choice.method)
        expected(reader, "the name of a method");
    reader->at += length;
    for (bool more = choice.method->offer; more; more = take(reader, "x")) {
        if (choice.count == MAX_NUMBERS)
            expected(reader, "a shorter list of factors");
        choice.numbers[choice.count++] = read_number(reader);
    }
    return choice;
}

static Entry read_entry(Reader *reader) {
    Entry entry = {.plan.form.target = target_of_width(0)};
    Form *form = &entry.plan.form;
    for (int i = 0; i < target_count && !entry.version; i++)
        if (take(reader, pool_format("%s=", targets[i].name)))
            entry.version = &targets[i];
    form->looped = take(reader, "loop");
    if (!form->looped && !take(reader, "flat"))
        expected(reader, "flat or loop");
    for (int i = 0; i < target_count && !form->target->bits; i++)
        if (targets[i].bits && target_of_width(targets[i].bits) == &targets[i] &&
            take(reader, targets[i].name))
            form->target = &targets[i];
    form->split = take(reader, "split");
    if (*reader->at != ':')
        expected(reader, "128, 256, 512 or a colon");
    while (entry.plan.count < MOST_CHOICES && take(reader, ":")) {
        Choice choice = read_choice(reader);
        *APPEND(entry.plan.choices, entry.plan.count) = choice;
    }
    return entry;
}

Entries plan_parse(const char *text) {
    Reader reader = {text, text};
    Entries list = {0};
    do {
        Entry entry = read_entry(&reader);
        for (int i = 0; i < list.count; i++)
            if (list.entries[i].version == entry.version)
                refuse("--factors %s has two plans for one version; start each with its own, as in "
                       "512=PLAN,256=PLAN",
                       text);
        *APPEND(list.entries, list.count) = entry;
    } while (take(&reader, ","));
    if (*reader.at)
        expected(&reader, "a colon, a comma or the end");
    return list;
}

static void add_numbers(Buffer *text, const Choice *choice, const char *between) {
    for (int i = 0; i < choice->count; i++)
        buffer_printf(text, "%s%d", i ? between : "", choice->numbers[i]);
}

const char *choice_text(const Choice *choice) {
    Buffer text = {0};
    buffer_printf(&text, "%s", choice->method->name);
    add_numbers(&text, choice, "x");
    return buffer_text(&text);
}

static int vector_bits(const Form *form) {
    return form->lanes == 1 || form->paired ? 0 : 8 * form->lanes * form->element;
}

const char *plan_text(const Plan *plan) {
    Buffer text = {0};
    buffer_printf(&text, "%s", plan->form.looped ? "loop" : "flat");
    if (vector_bits(&plan->form))
        buffer_printf(&text, "%d%s", vector_bits(&plan->form), plan->form.split ? "split" : "");
    for (int i = 0; i < plan->count; i++)
        buffer_printf(&text, ":%s", choice_text(&plan->choices[i]));
    return buffer_text(&text);
}

const char *plan_sentence(const Plan *plan, int transforms) {
    enum { MOST_PHRASES = 4 };
    int bits = vector_bits(&plan->form);
    if (plan->form.side_by_side)
        return pool_format("%d at a time, side by side in vectors of %d bits.", transforms, bits);
    Buffer text = {0};
    if (transforms > 1)
        buffer_printf(&text, "%d %sat a time; ", transforms, plan->form.looped ? "columns " : "");
    for (int i = 0, phrases = 0; i < plan->count && phrases <= MOST_PHRASES; i++) {
        const Choice *choice = &plan->choices[i];
        if (!choice->method->phrase)
            continue;
        if (phrases++ == MOST_PHRASES) {
            buffer_printf(&text, "and so on; ");
            continue;
        }
        buffer_printf(&text, "%s%s", choice->method->phrase, choice->count ? " " : "");
        add_numbers(&text, choice, " x ");
        buffer_printf(&text, "; ");
    }
    if (!text.length)
        return NULL;
    text.bytes[0] = (char)toupper((unsigned char)text.bytes[0]);
    return pool_format("%s%s%s.", buffer_text(&text), plan->form.looped ? "in loops" : "unrolled",
                       bits ? pool_format(", in vectors of %d bits", bits) : "");
}
