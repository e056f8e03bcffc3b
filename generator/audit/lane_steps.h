#ifndef AMQFT_AUDIT_LANE_STEPS_H
#define AMQFT_AUDIT_LANE_STEPS_H

#include "audit/transcript.h"
#include "lanes/step.h"

/* Writes out a vector unit's steps lane by lane, without their rounding. */
void transcribe_lanes(Transcript *transcript, const LaneProgram *program);

#endif
