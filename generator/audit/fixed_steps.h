#ifndef AMQFT_AUDIT_FIXED_STEPS_H
#define AMQFT_AUDIT_FIXED_STEPS_H

#include "audit/transcript.h"

/* Writes out the integer steps of scalar fixed point, without their rounding. */
void transcribe_fixed(Transcript *transcript, const Program *program);

#endif
