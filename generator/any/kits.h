/* The passes that -N any needs, for each version of the code. */
#ifndef AMQFT_ANY_KITS_H
#define AMQFT_ANY_KITS_H

#include "any/pass.h"

/* All passes of one width, the largest radix first. */
typedef struct {
    int lanes;
    Pass *passes;
    int count;
} Kit;

typedef struct {
    int bits;    /* as in a Version */
    Kit kits[3]; /* ever narrower, down to one point, for sizes that cannot fill a vector */
    int kit_count;
} KitVersion;

/* What the transforms of a file ask of the executor. */
typedef struct {
    bool directions[2]; /* forward and inverse */
    bool real, columns;
} KitNeeds;

typedef struct {
    Spec spec; /* its type and settings apply */
    int field;
    KitVersion versions[4]; /* widest first */
    int version_count;
} Kits;

/* Adds what a transform with this problem needs. */
void kit_need(KitNeeds *needs, const Problem *problem);

Kits *kits_build(const Spec *spec, KitNeeds needs);

#endif
