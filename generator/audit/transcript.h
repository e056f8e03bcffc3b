/* A scalar program that is being written from the steps of another. */
#ifndef AMQFT_AUDIT_TRANSCRIPT_H
#define AMQFT_AUDIT_TRANSCRIPT_H

#include "lower/program.h"

typedef struct {
    Program program;
    int exponent; /* the results are 2^exponent times its own */
    const char *fault;
} Transcript;

/* What follows goes to a new stage with these loops and cursors, or to a new part of it. */
void transcript_stage(Transcript *transcript, const Stage *frame);
void transcript_part(Transcript *transcript);

/* Each of these adds an instruction, and returns its result. */
int transcript_operation(Transcript *transcript, Opcode op, int a, int b);
int transcript_transfer(Transcript *transcript, Opcode op, int a, int cursor, int offset);
int transcript_product(Transcript *transcript, int a, Factor factor);
/* The sum of the squares; b may be NO_VARIABLE. */
int transcript_power(Transcript *transcript, int a, int b);
int transcript_shift(Transcript *transcript, int a, int places);

/* Notes a fault unless an integer is within 1 of a number. */
void transcript_check_integer(Transcript *transcript, int64_t integer, double number);

#endif
