/* Numbers in text, whatever the locale. */
#ifndef CASE_NUMBER_H
#define CASE_NUMBER_H

/* What is known of the decimal mark. */
typedef enum {
    MARK_UNKNOWN, /* 1.500 is 1.5 and 1,5 is 1.5, but 1,500 is ambiguous */
    MARK_POINT,
    MARK_COMMA
} decimal_mark;

/* Reads all of `text` as a finite number: 1.5e-6, 1,5E-06, 1.5D-6, 1.5-100, 1 500. Returns NULL, or
 * why not, as words that follow the quoted text ("is not a number"). */
const char *number_parse(const char *text, decimal_mark mark, double *value);

/* The mark that a number proves by its spelling. */
decimal_mark number_mark(const char *text);

enum { NUMBER_TEXT_SIZE = 32 };

/* Writes the shortest text that reads back as `value`, and returns it. */
const char *number_format(double value, char text[NUMBER_TEXT_SIZE]);

#endif
