/* Shorthands for the tests of the readers. */
#ifndef TESTS_INPUTS_READING_H
#define TESTS_INPUTS_READING_H

#include "case/case.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SET(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    flow_case *flow;
    esbgk_status status;
    esbgk_error error;
    char warnings[4096];
} reading;

/* Reads `text` as the file "in.ini". `overrides` ends with NULL, or is NULL. */
reading read_case(const char *text, const char *const *overrides);

/* The same, but a refusal fails the test. */
flow_case *good_case(const char *text, const char *const *overrides);

/* A file of the checkout, to be freed. */
char *source_file(const char *path);

/* UTF-8 text in another encoding, to be freed. */
char *encoded(const char *text, const char *encoding, size_t *size);

void assert_holds(const char *text, const char *part);

/* To a relative `tolerance`; NaN fails. */
void assert_near(double value, double expected, double tolerance);

#endif
