/* A comparison as text and as a plot. */
#ifndef BENCHMARKS_WRITE_H
#define BENCHMARKS_WRITE_H

#include "benchmarks/compare/compare.h"
#include "reports/text.h"

enum { FIRST_ROWS = 20 }; /* of the changes in physics: those that are shown at first sight */

/* TEXT_MARKDOWN begins with the verdict; TEXT_PLAIN ends with it, and cuts a long list short. */
void comparison_write(FILE *out, text_language language, const comparison *result);

/* Writes compare.png, .svg and .pdf, unless there is nothing to draw. */
bool comparison_draw(const comparison *result, report_error *error);

#endif
