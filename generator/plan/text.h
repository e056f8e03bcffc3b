/* Plans as text, for --factors and the opening comment. Users keep this text: it is format 1.

       plans  = entry {"," entry}
       entry  = [version "="] ("flat" | "loop") [bits] ["split"] ":" choice {":" choice}
       choice = method [number {"x" number}] */
#ifndef AMQFT_PLAN_TEXT_H
#define AMQFT_PLAN_TEXT_H

#include "plan/search.h"

/* Of the plan's form, only `target`, `looped` and `split` are set. */
typedef struct {
    const Target *version; /* NULL: any whose vectors are wide enough */
    Plan plan;
} Entry;

typedef struct {
    Entry *entries;
    int count;
} Entries;

/* Refuses text that is no list of plans. Whether they fit a problem is another matter. */
Entries plan_parse(const char *text);

const char *plan_text(const Plan *plan);
const char *choice_text(const Choice *choice);

/* A sentence for people, or NULL if the plan is one kernel. */
const char *plan_sentence(const Plan *plan, int transforms);

#endif
