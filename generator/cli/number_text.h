/* The first steps in reading a file of numbers. Each keeps the text's line numbers. */
#ifndef AMQFT_CLI_NUMBER_TEXT_H
#define AMQFT_CLI_NUMBER_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#define DIGITS "0123456789"

/* Brackets and quotes surround the numbers of JSON, NumPy, C and spreadsheets. */
#define BLANKS " \t;|\"'[]{}"

/* "\n" ends both a line and a row of numbers. These end only one of the two. */
enum { END_OF_LINE = '\r', END_OF_ROW = '\v' };

/* ASCII from UTF-8, UTF-16 or a code page, without comments, and with "?" for what has no place in
   a number. NULL for a binary file. */
char *number_text_decode(const char *bytes, size_t length);

/* How many of the first characters make a number, as C, Rust or Fortran write it; 0 if none do. */
size_t number_text_read(const char *text, double *value);

/* What one line has between blanks and commas. */
typedef struct {
    int numbers, words;
    bool named;          /* a word does not start as a number does */
    bool fraction_first; /* it starts with a number that is not whole */
} Census;

Census number_text_census(const char *line);

/* Puts blanks from `start` up to `end`, except for the ends of lines. */
void number_text_blank(char *start, const char *end);

/* The line on which a character of the text stands, from 1. */
int number_text_line(const char *text, const char *at);

#endif
