/* What the options make of each form of code: its kernels, its work area and its limits. */
#ifndef AMQFT_PLAN_FORM_H
#define AMQFT_PLAN_FORM_H

#include "plan/search.h"
#include "problem/spec.h"

/* With vectors of so many bits, or scalar for 0, in a version for the target. */
Form form_of(const Spec *spec, const Target *target, int bits, bool looped, bool split);

/* The form in which each lane has a transform of a batch. */
Form form_side_by_side(const Spec *spec, const Target *target, int bits);

bool form_may_unroll(const Spec *spec, const Form *form);

/* The search for `kept` plans that do so many transforms at once. */
Search form_search(const Spec *spec, Form form, int transforms, int kept);

/* The samples of so many transforms. */
double data_bytes(const Problem *problem, int transforms);

#endif
